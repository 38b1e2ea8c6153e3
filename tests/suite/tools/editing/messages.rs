//! The messages that the server sends as one types, and their quick fixes.

use std::fs;

use serde_json::{Value, json};

use super::client::Client;
use crate::support::{Outcome, assert_has, command, files_under, in_repository, strings};

fn is_explained(messages: &[Value]) -> bool {
    !messages.iter().any(|own| own["message"].as_str().unwrap().contains("still searching"))
}

#[test]
fn they_are_those_of_check() {
    let folder = in_repository("tests/messages");
    let mut client = Client::in_folder(&folder, &Value::Null);
    for path in files_under(&folder, &["lr"]).iter().filter(|path| fs::read_to_string(path).is_ok())
    {
        let file: &str = path.file_name().unwrap().to_str().unwrap();
        let summary: Value =
            Outcome::of(command().args(["check", "--format", "json"]).arg(path)).json();
        let expected: &[Value] = summary["diagnostics"].as_array().unwrap();
        client.open(file);
        let found: Vec<Value> = client.messages_when(file, is_explained);
        assert_eq!(found.len(), expected.len(), "{file}");
        for (found, expected) in found.iter().zip(expected) {
            let line: u64 = found["range"]["start"]["line"].as_u64().unwrap() + 1;
            let severity = ["", "error", "warning"]
                [usize::try_from(found["severity"].as_u64().unwrap()).unwrap()];
            assert_eq!(
                json!([found["code"], line, severity]),
                json!([expected["code"], expected["line"], expected["severity"]])
            );
            let text: &str = found["message"].as_str().unwrap();
            assert_has(text, &[strings(&expected["notes"]), strings(&expected["helps"])].concat());
            assert!(text.starts_with(expected["message"].as_str().unwrap()), "{text}");
            let labels: usize = expected["labels"].as_array().unwrap().len();
            assert_eq!(found["relatedInformation"].as_array().unwrap().len() + 1, labels);
        }
        client.close(file);
    }
}

#[test]
fn they_follow_the_edits_among_accents_emoji_and_crlf() {
    for mark in ["", "\u{feff}"] {
        let mut client = Client::with_text(&format!(
            "{mark}pub rule É {{ \"😀\" Één }}\r\n/* ñ😀 */ rule Eén {{ \"é\" Twee }}\r\n"
        ));
        assert_eq!(client.marks("a.lr"), ["unknown-name Één", "unknown-name Twee"]);
        client.replace("a.lr", "Één", "\r\n  \"😀😀\"  Eén");
        assert_eq!(client.marks("a.lr"), ["unknown-name Twee"]);
        client.replace("a.lr", "Twee", "(");
        assert_eq!(client.marks("a.lr"), ["unclosed ("]);
        assert_eq!(client.about("formatting", "a.lr", json!({})), Ok(Value::Null));
        client.replace("a.lr", "(", "");
        let edits: Value = client.about("formatting", "a.lr", json!({})).unwrap();
        client.edit("a.lr", &edits);
        let expected = format!(
            "{mark}pub rule É {{ \"😀\" \"😀😀\" Eén }}\r\n/* ñ😀 */ rule Eén {{ \"é\" }}\r\n"
        );
        assert_eq!((client.text("a.lr"), client.marks("a.lr")), (expected, vec![]));
        assert_eq!(client.about("formatting", "a.lr", json!({})), Ok(json!([])));
    }
}

/// Applies the fix with this title, and checks that no error is left.
#[track_caller]
fn fixed(text: &str, title: &str) -> String {
    let mut client = Client::with_text(text);
    let messages: Vec<Value> = client.messages_when("a.lr", is_explained);
    let fixes: Vec<Value> =
        messages.iter().flat_map(|message| client.fixes("a.lr", message)).collect();
    let fix: &Value = fixes
        .iter()
        .find(|fix| fix["title"] == title)
        .unwrap_or_else(|| panic!("{fixes:#?} {messages:#?}"));
    client.apply(&fix["edit"]);
    let left: Vec<Value> = client.messages_when("a.lr", |_| true);
    assert!(
        left.iter().all(|message| message["severity"] == 2),
        "{}{left:#?}",
        client.text("a.lr")
    );
    client.text("a.lr")
}

#[test]
fn each_did_you_mean_is_a_quick_fix() {
    for (text, wrong, right) in [
        ("pub rule S { Trem } rule Term { () }", "Trem", "Term"),
        ("pub rule S { T } rul T { () }", "rul ", "rule "),
        ("#![recovr] pub rule S { () }", "recovr", "recover"),
        ("pub rule S { #[prefer_shft] () }", "prefer_shft", "prefer_shift"),
        ("pub rule Start { () } #[extend] rule Strat { \"a\" }", "Strat", "Start"),
        ("token N; layout { newlin N; } skip \"\\n\"; pub rule S { N }", "newlin ", "newline "),
        ("pub rule S { T<\"a\"> } rule T<Kind> { \"b\" if Kidn == \"a\" }", "Kidn", "Kind"),
        ("token Plus = \"+\"; precedence { left Pls; } pub rule S { Plus }", "Pls", "Plus"),
        ("precedence { level \"neg\"; } pub rule S { #[prec(\"nge\")] () }", "\"nge\"", "\"neg\""),
        (
            "#[push(Inenr)] token A = \"a\"; mode Inner { skip \" \"; } pub rule S { A }",
            "Inenr",
            "Inner",
        ),
    ] {
        assert_eq!(
            fixed(text, &format!("Change to `{}`", right.trim())),
            text.replace(wrong, right)
        );
    }
}

#[test]
fn each_tried_fix_of_a_conflict_is_a_quick_fix() {
    let sum: &str = "/// Sums.\npub rule E { E \"+\" E, \"n\" }\n";
    let left: &str = "Add `left \"+\";`";
    assert_eq!(
        fixed(&format!("// Top.\n\n{sum}"), left),
        format!("// Top.\n\nprecedence {{\n    left \"+\";\n}}\n\n{sum}")
    );
    for (before, after) in [
        ("precedence {}", "precedence { left \"+\"; }"),
        ("precedence { level \"n\" }", "precedence { level \"n\"; left \"+\"; }"),
        (
            "precedence {\r\n  level \"n\"; // N.\r\n}\r\n",
            "precedence {\r\n  level \"n\"; // N.\r\n  left \"+\";\r\n}\r\n",
        ),
    ] {
        let sum: String = sum.replace('\n', if before.contains('\r') { "\r\n" } else { "\n" });
        assert_eq!(fixed(&format!("{sum}{before}"), left), format!("{sum}{after}"));
    }
    let text: &str = "pub rule E { E Op E, \"n\" }\n#[name(\"a sign\")]\nrule Op { \"+\", \"-\" }";
    let both: String = fixed(text, "Add `left \"+\" \"-\";`, and `#[inline]` to `Op`");
    assert!(both.ends_with("#[name(\"a sign\")]\n#[inline]\nrule Op { \"+\", \"-\" }"), "{both}");

    let text: &str = "pub rule S {\n    \"if\" S,\n    \"if\" S \"else\" S,\n    \"x\",\n}";
    assert_eq!(
        fixed(text, "Add `#[prefer_shift]`"),
        text.replacen("\"if\"", "#[prefer_shift]\n    \"if\"", 1)
    );

    let text: &str =
        "pub rule S { A \"x\" \"y\", B \"x\" \"z\" } rule A { \"a\" } rule B { \"a\" }";
    assert_eq!(
        fixed(text, "Decide at run time, with `#[glr]`"),
        text.replace("A { ", "A { #[glr] ")
    );

    let text: &str = "pub rule S { L \"=\" R, R } rule L { \"*\" R, \"n\" } rule R { L }";
    let stronger: String =
        fixed(&format!("#![algorithm(slr)] {text}"), "Use `#![algorithm(lalr)]`");
    assert_eq!(stronger, format!("#![algorithm(lalr)] {text}"));
}

#[test]
fn an_included_file_is_checked_as_a_part_of_its_grammar() {
    let mut client = Client::with_files(&[
        ("src/parts/atoms.lr", "rule Atom { \"(\" Sum \")\", Numbr }"),
        (
            "calc.lr",
            "include \"src/parts/atoms.lr\";\ntoken Number = \"1\";\npub rule Sum { Atom }",
        ),
    ]);
    assert_eq!(client.marks("src/parts/atoms.lr"), ["unknown-name Numbr"]);
    client.replace("src/parts/atoms.lr", "rule Atom", "rule Atmo");
    let messages: Vec<Value> = client.messages_when("calc.lr", |all| !all.is_empty());
    assert_eq!(client.mark("calc.lr", &messages[0]), "unknown-name Atom");

    // What is on disk counts again, and with no open file there is nothing to say.
    client.close("src/parts/atoms.lr");
    client.messages_when("calc.lr", <[Value]>::is_empty);
    client.messages_when("src/parts/atoms.lr", <[Value]>::is_empty);
}

#[test]
fn they_follow_the_settings_and_the_files_on_disk() {
    let mut client =
        Client::with_text("#[cfg(feature = \"x\")] include \"x.lr\"; pub rule S { () }");
    assert_eq!(client.marks("a.lr"), [""; 0]);
    client.notify(
        "workspace/didChangeConfiguration",
        &json!({ "settings": { "lrgen": { "features": ["x"] } } }),
    );
    assert_eq!(client.messages_when("a.lr", |all| !all.is_empty())[0]["code"], "bad-include");
    fs::write(client.folder.join("x.lr"), "").unwrap();
    let changes = json!({ "changes": [{ "uri": client.uri("x.lr"), "type": 1 }] });
    client.notify("workspace/didChangeWatchedFiles", &changes);
    client.messages_when("a.lr", <[Value]>::is_empty);
}

#[test]
fn they_follow_the_default_features_of_the_manifest() {
    let manifest =
        |default: &str| format!("[package]\nname = 'a'\n[features]\ndefault = [{default}]\nx = []");
    let grammar: &str = "pub rule S { (), #[cfg(feature = \"x\")] Unknown }";
    let mut client = Client::with_files(&[("a.lr", grammar), ("Cargo.toml", &manifest("'x'"))]);
    assert_eq!(client.marks("a.lr"), ["unknown-name Unknown"]);
    fs::write(client.folder.join("Cargo.toml"), manifest("")).unwrap();
    let changes = json!({ "changes": [{ "uri": client.uri("Cargo.toml"), "type": 2 }] });
    client.notify("workspace/didChangeWatchedFiles", &changes);
    client.messages_when("a.lr", <[Value]>::is_empty);

    // Without word of the change, the next edit finds it.
    fs::write(client.folder.join("Cargo.toml"), manifest("'x'")).unwrap();
    client.replace("a.lr", "Unknown", "Missing");
    assert_eq!(client.marks("a.lr"), ["unknown-name Missing"]);
    for (settings, count) in
        [(json!({ "noDefaultFeatures": true }), 0), (json!({ "allFeatures": true }), 1)]
    {
        client.notify("workspace/didChangeConfiguration", &json!({ "settings": settings }));
        client.messages_when("a.lr", |all| all.len() == count);
    }
}

#[test]
fn a_file_that_is_turned_off_is_checked_for_its_syntax() {
    let root: &str = "#[cfg(false)] include \"off.lr\"; pub rule S { () }";
    let mut client = Client::with_files(&[("off.lr", "rule T { Unknown ( }"), ("a.lr", root)]);
    assert_eq!(client.marks("off.lr"), ["unclosed ("]);
}
