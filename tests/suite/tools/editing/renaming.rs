//! Renaming.

use serde_json::{Value, json};

use super::client::Client;
use super::navigation::FILES;
use crate::support::read;

/// The error is the reason for a refusal.
fn rename(client: &mut Client, file: &str, place: &str, new: &str) -> Result<(), String> {
    let params = json!({ "position": client.position(file, place), "newName": new });
    let edit = client.about("rename", file, params);
    client.apply(&edit.map_err(|error: Value| error["message"].as_str().unwrap().to_owned())?);
    Ok(())
}

#[test]
fn a_rule_changes_in_every_file_and_a_rust_type_of_its_name_does_not() {
    let mut client = Client::with_files(&FILES);
    let range: Value = client.at("prepareRename", "calc.lr", "{ At^om");
    assert_eq!(client.covered("calc.lr", &range), "Atom");
    rename(&mut client, "calc.lr", "{ At^om", "Élément").unwrap();
    let kept = |text: &str| text.replace("Atom", "Élément").replace("> Élément", "> Atom");
    assert_eq!(FILES.map(|(file, _)| client.text(file)), FILES.map(|(_, text)| kept(text)));
}

#[test]
fn a_shared_file_ties_two_grammars_together_and_no_third() {
    let files = [
        ("a.lr", "include \"shared.lr\"; pub rule S { Word }"),
        ("b.lr", "include \"shared.lr\"; pub rule S { Word Word }"),
        ("shared.lr", "token Word = \"w\";"),
        ("c.lr", "token Word = \"w\"; pub rule S { Word }"),
    ];
    let mut client = Client::with_files(&files);
    rename(&mut client, "a.lr", "^Word", "Name").unwrap();
    rename(&mut client, "a.lr", "^S {", "Top").unwrap();
    let counts = |word: &str| files.map(|(file, _)| client.text(file).matches(word).count());
    assert_eq!((counts("Name"), counts("Top")), ([1, 2, 1, 0], [1, 0, 0, 0]));
}

#[test]
fn a_binding_changes_in_its_action_where_it_is_a_variable() {
    for (before, after) in [
        (
            "x:A => f(x, y.x, x.x(), x::x, x!(), 0..x), x:B => x",
            "n:A => f(n, y.x, n.x(), x::x, x!(), 0..n), x:B => x",
        ),
        ("x:A => P { x, y: x, z: Q { x: 1 } }", "n:A => P { x: n, y: n, z: Q { x: 1 } }"),
        (
            "x:A => if y == None { x } else { P { x } }",
            "n:A => if y == None { n } else { P { x: n } }",
        ),
        (
            "x:A => if let P { x } = y { x } else { 0 }",
            "n:A => if let P { x: n } = y { n } else { 0 }",
        ),
        (
            "x:A => format!(\"x {x} {x:x$} {{x}} {y:x}\") + \"{x}\"",
            "n:A => format!(\"x {n} {n:n$} {{x}} {y:x}\") + \"{x}\"",
        ),
        (r#"x:A => matches!(x, "{x}")"#, r#"n:A => matches!(n, "{x}")"#),
        (
            r#"x:A => assert_eq!(f::<A, B>(x), "{x}", "{x:>0x$.x$} {{{x}}} {}", "{x}")"#,
            r#"n:A => assert_eq!(f::<A, B>(n), "{x}", "{n:>0n$.n$} {{{n}}} {}", "{x}")"#,
        ),
        (
            r##"x:A => (write!(w, r#"\u{x}"#), format!("\\u{x:{<2} {x }"), vec!["{x}"])"##,
            r##"n:A => (write!(w, r#"\u{n}"#), format!("\\u{n:{<2} {n }"), vec!["{x}"])"##,
        ),
        (
            r#"x:A => (format!("{x}", x = x + 1), info!(target: "{x}", "{x}"), stringify!((x)))"#,
            r#"n:A => (format!("{x}", x = n + 1), info!(target: "{x}", "{n}"), stringify!((x)))"#,
        ),
        (
            "x:A => (P::<Vec<u8>> { x }, point { #[cfg(x)] x }, || -> a::B<u8> { x })",
            "n:A => (P::<Vec<u8>> { x: n }, point { #[cfg(x)] x: n }, || -> a::B<u8> { n })",
        ),
        (
            "x:A => match y { P::<u8> { ref x } if z => Q { x, f: |a, x: u8| x }, _ => loop { x } }",
            "n:A => match y { P::<u8> { x: ref n } if z => Q { x: n, f: |a, n: u8| n }, _ => loop { n } }",
        ),
        (
            "x:A => if match y { _ => 1 } == MAX { x } else if a < b && c > d { x } else { x }",
            "n:A => if match y { _ => 1 } == MAX { n } else if a < b && c > d { n } else { n }",
        ),
        ("x@A do { g(x) } B => x != x", "n@A do { g(n) } B => n != n"),
        ("(P { mut x, y }):A => x", "(P { x: mut n, y }):A => n"),
    ] {
        let mut client = Client::with_text(&format!("rule S {{ {before} }}"));
        rename(&mut client, "a.lr", "^x", "n").unwrap();
        assert_eq!(client.text("a.lr"), format!("rule S {{ {after} }}"));
    }
}

#[test]
fn a_format_string_gets_no_raw_name_and_none_that_an_argument_has() {
    let mut client = Client::with_text(r#"rule S { x:A => format!("{x} {n}", n = x) }"#);
    assert_eq!(rename(&mut client, "a.lr", "^x", "n"), Err("`n` is in use already".to_owned()));
    rename(&mut client, "a.lr", "^x", "r#type").unwrap();
    assert_eq!(client.text("a.lr"), r#"rule S { r#type:A => format!("{type} {n}", n = r#type) }"#);
}

#[test]
fn a_name_that_would_change_the_meaning_is_refused() {
    let mut client = Client::with_files(&FILES);
    for (place, new, reason) in [
        ("rule ^Atom", "Number", "`Number` is in use already"),
        ("rule ^Atom", "NEG", "`NEG` is in use already"),
        ("rule ^Atom", "two words", "`two words` is not a name"),
        ("rule ^Atom", "error", "`error` has a meaning of its own"),
        ("rule ^List", "X", "`X` is in use already"),
        ("^n:", "depth", "`depth` is in use already"),
        ("^n:", "fn", "`fn` has a meaning of its own"),
        ("n, ^depth", "n", "`n` is in use already"),
        ("^\"-\"", "Minus", "a literal is text of the language, and has no name to change"),
        ("=> ^Atom", "Other", "the grammar does not declare `Atom`"),
        ("^rule", "Other", "there is no name of the grammar here"),
    ] {
        assert_eq!(rename(&mut client, "parts/rules.lr", place, new), Err(reason.to_owned()));
    }
}

#[test]
fn the_python_grammar_has_no_message_after_a_rule_a_token_and_a_mode_are_renamed() {
    let mut client = Client::with_text(&read("lrgen/examples/python-example/python.lr"));
    for (place, new) in [
        ("rule ^Block", "Suite"),
        ("token ^Newline", "Eol"),
        ("mode ^Quoted", "Inside"),
        ("rule Tuple<^X", "T"),
    ] {
        rename(&mut client, "a.lr", place, new).unwrap();
        assert_eq!(client.marks("a.lr"), [""; 0]);
    }
    assert!(client.text("a.lr").contains("rule Suite -> Block {\n    Eol Indent"));
}
