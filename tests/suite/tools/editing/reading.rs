//! A mistake costs no more of a file than it must.

use std::fs;

use serde_json::Value;

use super::own_grammars;
use crate::support::{lrgen, read, seeds};

/// The line and the text of each message.
fn messages(grammar: &str) -> Vec<String> {
    let summary: Value = lrgen("check", grammar, &["--format", "json"]).json();
    let line = |own: &Value| format!("{} {}", own["line"], own["message"].as_str().unwrap());
    summary["diagnostics"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn what_follows_an_unclosed_bracket_or_string_is_still_checked() {
    for (broken, expected) in [
        ("rule A { \"a\"", "2 unclosed `{`"),
        ("rule A {\n    \"a\" => f(1,\n    \"b\" => 2,\n}", "3 unclosed `(`"),
        ("rule A {\n    \"a\" => {\n        1\n    \"b\" => 2,\n}", "3 unclosed `{`"),
        ("rule A { \"a\" => f(1] }", "2 unclosed `(`"),
        ("rule A { (\"a\" \"b\" }", "2 unclosed `(`"),
        ("rule A { \"a\" => f(1)) }", "2 `)` closes nothing"),
        ("rule A {\n    \"a\" => { 1 }}\n    \"b\" => 2,\n}", "5 `}` closes nothing"),
        ("rule A { \"a }", "2 unclosed string"),
        ("rule A {\n    \"( S \")\" => {\n        1\n    }\n}", "3 unclosed string"),
        ("token A = r\"[a-z]+;", "2 unclosed string"),
        ("#[name(\"a\"]\ntoken A = \"a\";", "2 unclosed `(`"),
        ("precedence { left \"b\";\nrule A { \"a\" }", "2 unclosed `{`"),
        ("rule A { \"a\" § }", "2 no Rust token starts with '§' here"),
    ] {
        let grammar = format!("pub rule S {{ A Last }}\n{broken}\nrule Last {{ \"z\" Lost }}\n");
        let last = format!("{} there is no rule or token `Lost`", grammar.lines().count());
        assert_eq!(messages(&grammar), [expected, &last], "{broken}");
    }
}

#[test]
fn a_sound_rule_may_be_indented_in_any_way_beside_a_broken_one() {
    let odd: &str = "    pub rule S {\n\"a\" => f(\n1,\n),\nB => {\n}\n}\n";
    assert_eq!(messages(&format!("{odd}rule B {{ \"b\" }}")), [""; 0]);
    assert_eq!(messages(&format!("{odd}rule B {{ \"b\"")), ["8 unclosed `{`"]);
}

#[test]
fn what_is_in_the_brackets_of_an_action_is_left_to_rustc_but_not_of_a_type() {
    assert_eq!(messages("pub rule S { () => a[][ ](é é) + [] + #[/* é */] {;;} }"), [""; 0]);
    assert_eq!(
        messages("pub rule S -> (u8 /** A. */, u8) { () => 1 }"),
        ["1 this is not a Rust type"]
    );
}

#[test]
fn any_closer_may_be_missing_from_the_lua_grammar() {
    let lua: String = read("lrgen/examples/lua-example/lua.lr") + "rule Last { Lost }\n";
    let is_code = |offset: usize| {
        let line: &str = lua[..offset].rsplit('\n').next().unwrap();
        !line.contains("//") && line.matches('"').count().is_multiple_of(2)
    };
    let rules = lua.find("pub rule").unwrap()..lua.find("rule Last").unwrap();
    let closers = lua.match_indices([')', ']', '}']).map(|(offset, _)| offset);
    let closers: Vec<usize> = closers.filter(|&at| rules.contains(&at) && is_code(at)).collect();
    assert!(closers.len() > 150);
    for offset in closers.into_iter().step_by(3) {
        let found: Vec<String> = messages(&[&lua[..offset], &lua[offset + 1..]].concat());
        let line: usize = lua[..offset].lines().count();
        assert!(
            found.len() == 2 && found[0].contains("unclosed") && found[1].contains("`Lost`"),
            "{line}: {found:?}"
        );
    }
}

#[test]
fn damaged_grammars_keep_the_laws_of_the_reader_and_upset_no_request() {
    let texts = own_grammars().into_iter().map(|path| fs::read(path).unwrap());
    let texts: Vec<Vec<u8>> = texts.filter(|text| text.len() < 3000).collect();
    let pieces: Vec<&str> =
        "{ } ( ) [ ] \" r#\" ' /* // => -> # , ; : < > é 😀 \n rule".split(' ').collect();
    for seed in seeds(100) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text: Vec<u8> = texts[random.usize(..texts.len())].clone();
        for _ in 0..random.usize(..4) {
            let start: usize = random.usize(..=text.len());
            let end: usize = text.len().min(start + random.usize(..4));
            text.splice(start..end, pieces[random.usize(..pieces.len())].bytes());
        }
        lrgen::reference::exercise_editing(&text);
    }
}
