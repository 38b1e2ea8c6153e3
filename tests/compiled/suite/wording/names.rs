//! Names of rules, openers, and repairs in words.

use super::messages;
use crate::parsers::grammars::worded::{ProgramParser, Token};
use crate::support::{lrgen, read};

fn message(source: &str) -> String {
    both!(worded::parse_program(source)).unwrap_err().to_string()
}

fn advice(source: &str) -> Vec<String> {
    let all: Vec<String> = messages(&both!(worded::recover_program(source)));
    all.iter().map(|own| own.rsplit_once("; ").map_or("", |(_, end)| end).to_owned()).collect()
}

#[test]
fn a_name_stands_for_first_tokens_through_templates_inlining_and_chains() {
    for (source, wanted) in [
        ("=", "a statement or end of input"),
        ("let a = ;", "an expression"),
        ("let a = 1 * ;", "an expression"),
        ("let a ;", "a type annotation or `=`"),
        ("let a : ;", "a type"),
        ("use ;", "a list"),
        ("return =", "an expression or `;`"),
    ] {
        assert_eq!(message(source).split(", found").next().unwrap(), format!("expected {wanted}"));
    }
}

#[test]
fn what_only_continues_a_rule_is_left_out_but_still_expected() {
    assert_eq!(message("if a = 1 then end"), "expected `then`, found `=`");
    assert_eq!(message("let a : b ;"), "expected `=`, found `;`");
    assert_eq!(message("let a = (1 2"), "expected `)`, found `2`");
    let error = both!(worded::parse_program("if a = 1 then end")).unwrap_err();
    assert_eq!(error.expected(), ["`*`", "`+`", "`==`", "`then`"]);
    assert_eq!(error.found(), Some("`=`"));
}

#[test]
fn two_rules_of_one_name_are_one_thing_unless_nothing_else_is_left() {
    let grammar: &str = r#"skip " "; pub rule S { "(" Item ")", "(" Loop ")", Line }
        #[name("an item")] rule Item { "a" }   #[name("an item")] rule Loop { Item "for" }
        #[name("a line")] rule Simple { "b" }  #[name("a line")] rule Line { Simple ";" }"#;
    assert!(lrgen("parse", grammar, &["( a a"]).err.contains("expected `)`, found"));
    assert!(lrgen("parse", grammar, &["b a"]).err.contains("expected `;`, found"));
}

#[test]
fn the_opener_of_an_expected_closer_is_known() {
    for (source, wanted) in [
        ("let a = ((1) + 2;", Some(8..9)),
        ("if a then if b then end", Some(0..2)),
        ("let a : b<c, d<e> = 1;", Some(9..10)),
        ("use {a, b;", Some(4..5)),
        ("if a then f(1 end", Some(11..12)),
        ("let a = (1 + ;", None),
        ("let a = (1) 2", None),
    ] {
        assert_eq!(both!(worded::parse_program(source)).unwrap_err().opener(), wanted, "{source}");
        assert_eq!(both!(worded::recover_program(source)).errors[0].opener(), wanted, "{source}");
    }
    assert_eq!(both!(repair::parse_sum("(1", &mut Vec::new())).unwrap_err().opener(), None);
}

#[test]
fn the_command_and_a_push_parser_show_the_opener_too() {
    let source: &str = "if a then\n\n  f(1);";
    let drawn: String = both!(worded::parse_program(source)).unwrap_err().render("<input>", source);
    assert!(drawn.contains("1 | if a then\n  | -- opened here\n...\n3 |"), "{drawn}");
    assert!(lrgen("parse", read("tests/grammars/worded.lr"), &[source]).err.contains(&drawn));

    let mut parser = ProgramParser::new();
    for (index, token) in [Token::Name, Token::LParen, Token::Name].into_iter().enumerate() {
        parser.feed(token, "a", index..index + 1).unwrap();
    }
    assert_eq!(parser.finish().unwrap_err().opener(), Some(1..2));
}

#[test]
fn a_repair_is_worded_as_a_person_would() {
    for (source, wanted) in [
        ("if a = 1 then end", "replace `=` with `==`"),
        ("let a = ;", "an expression is missing"),
        ("let = 1;", "a name is missing"),
        ("retrun a;", "replace `retrun` with `return`"),
        ("if a tehn end", "replace `tehn` with `then`"),
        ("f((1;", "insert `) )`"),
        ("use {a b};", "insert `,`"),
        ("use {a,, b};", "delete `,`"),
        ("f(1};", "replace `}` with `)`"),
    ] {
        assert_eq!(advice(source), [wanted], "{source}");
    }
}

#[test]
fn a_guess_is_made_but_not_advised() {
    let recovered = both!(worded::recover_program("let a = 1 2; return;"));
    assert_eq!(messages(&recovered), ["expected `;`, found `2`"]);
    assert!(recovered.value.unwrap().ends_with(";^;") && recovered.errors[0].repairs().len() == 1);
}

#[test]
fn names_hold_with_layout_modes_and_forks() {
    for (source, wanted, opener) in [
        ("(a, (b, c) = d\n", "expected `)` or `,`, found `=`; insert `)`", Some(0..1)),
        (
            "(a, ) = d\n",
            "expected an expression or a pattern, found `)`; an expression is missing",
            None,
        ),
        ("a = \"x${b\"\"}\"\n", "expected `}`, found `\"`; insert `+`", Some(6..8)),
        ("while a:\nb\n", "expected an indent, found `b`; indent the line", None),
        (
            "whiel a:\n b\n",
            "expected `=` or end of line, found `a`; replace `whiel` with `while`",
            None,
        ),
    ] {
        let recovered = both!(worded_blocks::recover_file(source.as_bytes()));
        assert_eq!((&*messages(&recovered)[0], recovered.errors[0].opener()), (wanted, opener));
    }
}

#[test]
fn a_deep_stack_has_its_innermost_opener() {
    let source: String = format!("f{}1;", "(".repeat(3000));
    let error = both!(worded::parse_program(&source)).unwrap_err();
    assert_eq!(
        (error.to_string(), error.opener()),
        ("expected `)`, found `;`".into(), Some(3000..3001))
    );
}
