//! How a `.bnf` file is read. `textbook.rs` has what becomes of it.

use fastrand::Rng;

use crate::support::{Outcome, assert_has, lrgen, seeds, strings};

/// The rules on one line, from a file that gets no message.
fn rules(text: &str) -> String {
    let outcome: Outcome = lrgen("report", text, &["--format", "json"]);
    assert_eq!(outcome.err, "");
    let line = |rule: &serde_json::Value| {
        format!(
            "{}: {}",
            rule["nonterminal"].as_str().unwrap(),
            strings(&rule["symbols"]).join(" ")
        )
    };
    let json = outcome.json();
    let written = json["rules"].as_array().unwrap().iter().filter(|rule| rule["number"] != 0);
    written.map(line).collect::<Vec<String>>().join("; ")
}

#[test]
fn each_way_that_books_print_a_grammar_is_read() {
    let list: &str = "L: a L; L: ";
    for (text, wanted) in [
        ("L -> a L | ε", list),
        ("\u{feff}# Lists\r\n\r\nL → a L\r\n  | λ\r\n", list),
        ("L ::= a L |\n  %empty", list),
        ("1. L --> aL\n(2) L ⟶", list),
        ("L->'a'L\n ->\"\"", list),
        ("L' → L\nL → a L | epsilon", list),
        ("0 S → L $\n1 L →\u{a0}a L\n2 L → ϵ", list),
        ("E → TE′\nE’ → +TE' | ε\nT → (E)|id", "E: T E'; E': + T E'; E': ; T: ( E ); T: id"),
        ("S → 0S1 | S0 | 0", "S: 0 S 1; S: S 0; S: 0"),
        ("S → aSb | aaSb | ab", "S: a S b; S: a a S b; S: a b"),
        (
            "S → IF E THEN S | id:=E\nE → E-id | E||num | id",
            "S: IF E THEN S; S: id := E; E: E - id; E: E || num; E: id",
        ),
        (
            "stmt-list → stmt-list ; end-if | '|' '->'",
            "stmt-list: stmt-list ; end-if; stmt-list: \"|\" \"->\"",
        ),
        (
            "<if stmt> ::= if <T> < <id> | T<T>\nT ::= λ x . T | 'T' error",
            "<if stmt>: if < T > < id; <if stmt>: T < T >; T: λ x . T; T: \"T\" \"error\"",
        ),
        ("T → a -> T | b", "T: a \"->\" T; T: b"),
    ] {
        assert_eq!(rules(text), wanted, "{text}");
        let formatted: String = lrgen("fmt", text, &[]).success();
        assert_eq!(rules(&formatted), wanted, "{formatted}");
        assert_eq!(lrgen("fmt", &formatted, &["--check"]).status, 0, "{formatted}");
        assert_eq!(
            lrgen("check", lrgen("import", text, &[]).success(), &["--no-examples"]).status,
            lrgen("check", text, &["--no-examples"]).status
        );
    }
}

#[test]
fn what_is_unclear_gets_a_message() {
    for (line, message) in [
        ("A = b", "2:1"),
        ("a A -> b", "left of an arrow stands one name"),
        ("A -> b, B -> c", "a second arrow"),
        ("A -> 'b", "unclosed quote"),
        ("S -> xyS", "`xyS` is read as one terminal"),
        ("S -> <terms>\n<term> -> b", "did you mean `<term>`"),
        ("S -> b S'", "`S'` is read as one terminal"),
        ("S -> S1 + b", "`S1` is read as one terminal"),
        ("S -> S", "derives itself"),
    ] {
        assert_has(&lrgen("check", format!("S -> a\n{line}"), &[]).err, &[message]);
    }
    assert_has(&lrgen("check", "E -> E + E | n", &[]).err, &["as with `%left +`"]);
}

#[test]
fn an_import_has_names_that_rust_takes() {
    let text: &str = "<if stmt> -> E' EPrime fn left\nE' -> a\nEPrime -> b\nfn -> c\nleft -> d";
    assert_has(
        &lrgen("import", text, &[]).success(),
        &["skip r\"\\s+\";", "pub rule IfStmt {\n    EPrime2 EPrime Fn Left,"],
    );
    assert_has(&lrgen("generate", text, &[]).success(), &["fn parse_if_stmt"]);
}

#[test]
fn no_text_makes_the_reader_panic() {
    let pieces: Vec<&str> =
        "S|E′|E'|é|ab|→|->|\n|\n| | | | |<|>|⟨|⟩|'|\"|“|”|ε|$|-|1|(|%left |#|\t"
            .split('|')
            .chain(["|"])
            .collect();
    for mut random in seeds(60).map(Rng::with_seed) {
        let text: String =
            (0..random.usize(..25)).map(|_| *random.choice(&pieces).unwrap()).collect();
        for verb in ["import", "fmt"] {
            let Outcome { status, err, .. } = lrgen(verb, format!("S → E′ a\nE' → {text}"), &[]);
            assert!(status <= 1, "{text:?}: {err}");
        }
    }
}
