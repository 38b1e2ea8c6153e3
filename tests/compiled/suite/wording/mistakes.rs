//! Alternatives with `#[mistake]`.

use lrgen_runtime::{ErrorKind, ParseError};

use super::messages;
use crate::parsers::grammars::worded::{ProgramParser, Token};

#[test]
fn a_mistake_is_an_error_with_exactly_its_text() {
    let error: ParseError = both!(worded::parse_program("return a === b;")).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Mistake, 9..12));
    assert_eq!(error.to_string(), "compare with `==`");
    assert!(error.expected().is_empty() && !error.is_incomplete());

    let error: ParseError = both!(worded::parse_program(" var a = 1;")).unwrap_err();
    assert_eq!(
        (error.to_string(), error.span()),
        (r#"variables start with "let" {}\n"#.into(), 1..11)
    );
}

#[test]
fn recovery_takes_its_value_and_keeps_the_errors_in_order() {
    let recovered = both!(worded::recover_program("var a = (1 === 2; return a;"));
    assert_eq!(recovered.value.unwrap(), "a=(1==2);^a;");
    let spans: Vec<_> = recovered.errors.iter().map(ParseError::span).collect();
    assert_eq!(spans, [0..17, 11..14, 16..17]);
}

#[test]
fn mistakes_past_the_most_errors_are_not_listed() {
    for count in [99, 100, 5000] {
        let recovered = both!(worded::recover_program(&"var a = 1;".repeat(count)));
        assert_eq!(recovered.value.unwrap(), "a=1;".repeat(count));
        assert_eq!(recovered.errors.len(), count.min(100));
    }
}

#[test]
fn it_is_never_expected_and_never_a_repair() {
    let recovered = both!(worded::recover_program("vra a = 1;"));
    assert_eq!(recovered.errors.len(), 1);
    assert!(!messages(&recovered)[0].contains("`var`"));
    assert!(!ProgramParser::new().expected().contains(&"`var`"));
    assert_eq!(both!(worded::parse_program("var ;")).unwrap_err().to_string(), "unexpected `;`");
}

#[test]
fn a_push_parser_fails_on_the_token_that_ends_it() {
    let mut parser = ProgramParser::new();
    for token in [Token::Var, Token::Name, Token::Eq, Token::Name] {
        parser.feed(token, "a", 0..1).unwrap();
    }
    assert_eq!(parser.feed(Token::Semi, ";", 1..2).unwrap_err().kind(), ErrorKind::Mistake);
}

#[test]
fn it_may_lie_behind_a_fork() {
    let recovered = both!(worded_blocks::recover_file(b"(a, b) := c\n(a, b)\n"));
    assert_eq!((recovered.value, messages(&recovered)), (Some(2), vec!["assign with `=`".into()]));
}
