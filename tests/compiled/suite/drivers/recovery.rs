//! The `error` token, repair, and push parsers.

use lrgen_runtime::{ErrorKind, ParseError};

use crate::parsers::grammars;
use crate::parsers::grammars::repair::{SumParser, Token};

/// The value and the messages.
fn mended(source: &str) -> (Option<String>, Vec<String>) {
    let recovered = both!(repair::recover_sum(source, &mut Vec::new()));
    (recovered.value, recovered.errors.iter().map(ParseError::to_string).collect())
}

#[test]
fn the_error_token_has_the_range_that_was_skipped() {
    let recovered =
        both!(statements::recover_program("let a = b; let = c d; let e = f; let % g; let h = i;"));
    assert_eq!(recovered.value, Some(vec![Ok("a"), Err(11..20), Ok("e"), Err(33..40), Ok("h")]));
    assert_eq!(recovered.errors.iter().map(ParseError::span).collect::<Vec<_>>(), [15..16, 37..38]);
    assert_eq!(both!(statements::recover_program("let a")).value, None);
    assert_eq!(both!(statements::parse_program("let ;")).unwrap_err().expected(), ["Name"]);
}

#[test]
fn a_repair_is_said() {
    assert_eq!(
        mended("(1 + 2"),
        (Some("(1+2)".into()), vec!["expected `)` or `+`, found end of input; insert `)`".into()])
    );
    assert_eq!(mended("1 + 2) + 3").1, ["expected `+` or end of input, found `)`; delete `)`"]);
    assert_eq!(mended("1 + % 2").0.unwrap(), "1+2");
    assert_eq!(mended("((1 + 2 + 3 4 + 5 + 6").0.unwrap(), "((1+2+3+4+5+6))");
}

#[test]
fn one_more_edit_is_made_if_it_spares_a_second_repair() {
    let (value, messages) = mended("1 + + 2 + 3 + 4)");
    assert_eq!((value.unwrap(), messages.len()), ("1+(0+2+3+4)".to_owned(), 1));
    assert_eq!(mended("1 + + 2 + 3 + 4 + + 5").1.len(), 2);
}

#[test]
fn only_a_token_with_a_placeholder_is_made_up() {
    assert_eq!(mended("1 +").0.unwrap(), "1+0");
    assert_eq!(mended("$ + 1").0.unwrap(), "1");
}

#[test]
fn actions_run_only_on_the_path_chosen() {
    both!({
        let mut log: Vec<String> = Vec::new();
        assert_eq!(repair::recover_sum("(1 + + 2)", &mut log).value.unwrap(), "(1+0+2)");
        assert_eq!(log, ["1", "0", "2"]);
    });
}

#[test]
fn what_no_search_can_mend_still_ends() {
    assert_eq!(mended(&"(".repeat(100_000)).0, None);
    assert_eq!(mended(&format!("1 {}+ 2", "x ".repeat(100_000))).0.unwrap(), "1+2");
}

#[test]
fn only_the_list_of_errors_has_a_cap() {
    for lines in [99, 100, 101, 500] {
        let source: String = "a; b; c; d\n".repeat(lines) + "z;";
        let repaired = both!(countless_errors::recover_list(&source));
        assert_eq!(repaired.value.unwrap().concat(), "abcd".repeat(lines) + "z");
        let starts = repaired.errors.iter().map(|error| error.span().start);
        assert!(starts.eq((1..=lines.min(100)).map(|line| 11 * line)));
        assert!(repaired.errors.iter().all(|error| error.repairs().len() == 1));

        let source: String = "let a b; let c = d;".repeat(lines);
        let skipped = both!(statements::recover_program(&source));
        assert_eq!(
            (skipped.value.unwrap().len(), skipped.errors.len()),
            (2 * lines, lines.min(100))
        );

        let source: String = "a b;".repeat(lines);
        let detailed = both!(error_details::recover_lines(&source));
        assert!(detailed.value.unwrap()[lines - 1].ends_with("expected `=`, found `b`"));
    }
}

#[test]
fn the_error_that_ends_a_parse_is_listed_however_late() {
    let source: String = "let a b; let c = d;".repeat(150) + "let";
    let recovered = both!(statements::recover_program(&source));
    assert_eq!((recovered.value, recovered.errors.len()), (None, 100));
    assert_eq!(recovered.errors[99].found(), Some("end of input"));
}

/// In quadratic time, each of these would take minutes.
#[test]
fn errors_on_a_deep_stack_do_not_each_walk_down_it() {
    const ITEMS: usize = 10_000;
    let source: String = "a; b; c; } d; e; f; g; h i; j;".repeat(ITEMS / 10) + "{";
    assert_eq!(grammars::countless_errors::recover_chain(&source).value, Some(ITEMS));
    let source: String = "[a = .]".repeat(ITEMS) + ".";
    assert_eq!(grammars::error_details::recover_chain(&source).value, Some(ITEMS));
}

#[test]
fn a_detailed_error_goes_where_lalrpop_puts_it() {
    for (source, value) in [("<a; ; <b;", ["bad name", "set"]), ("<a <b;", ["set", "set"])] {
        assert_eq!(both!(error_details::recover_settings(source)).value.unwrap(), value);
    }
    // Somewhere a `}` can follow a setting, so that has ended, and the error can go nowhere.
    assert_eq!(both!(error_details::recover_settings("<a; } <b;")).value, None);
}

#[test]
fn invalid_text_ends_the_parse_if_the_grammar_asks() {
    for (source, starts) in [("a % b; c = d;", &[2][..]), ("a b % ; c = d;", &[2, 4])] {
        let recovered = both!(error_details::recover_lines(source));
        assert_eq!(recovered.value, None);
        assert!(recovered.errors.iter().map(|error| error.span().start).eq(starts.iter().copied()));
        assert_eq!(recovered.errors[starts.len() - 1].kind(), ErrorKind::InvalidToken);
    }
}

#[test]
fn a_rejected_token_leaves_a_push_parser_as_it_was() {
    let (mut parser, log) = (SumParser::new(), &mut Vec::new());
    parser.feed(Token::LParen, "(", 0..1, log).unwrap();
    parser.feed(Token::Num, "7", 1..2, log).unwrap();
    assert_eq!(parser.expected(), ["`)`", "`+`"]);
    assert_eq!(
        parser.feed(Token::Num, "8", 2..3, log).unwrap_err().to_string(),
        "expected `)` or `+`, found `8`"
    );
    assert!(parser.finish(log).unwrap_err().is_incomplete() && *log == ["7"]);
    assert!(parser.accepts(Token::RParen) && !parser.accepts(Token::LParen));
    parser.feed(Token::RParen, ")", 2..3, log).unwrap();
    assert_eq!(parser.finish(log).unwrap(), "(7)");
}
