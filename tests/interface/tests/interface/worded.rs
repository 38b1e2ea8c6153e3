//! What names, mistakes and the details of errors add, used with their types spelled out.

use std::ops::Range;

use lrgen_interface::worded::{parse_item, recover_item};
use lrgen_runtime::{ErrorKind, ParseError, Recovery, Report};

fn tokens(source: &str) -> impl Iterator<Item = (Result<char, u8>, Range<usize>)> + '_ {
    source.char_indices().map(|(at, c)| (if c == '%' { Err(7) } else { Ok(c) }, at..at + 1))
}

#[test]
fn what_an_error_knows() {
    let error: ParseError = parse_item(tokens("(aa")).unwrap_err();
    let found: (Option<&'static str>, Option<&char>) = (error.found(), error.found_token());
    let opener: Option<Range<usize>> = error.opener();
    assert_eq!((found, opener), ((Some("`a`"), Some(&'a')), Some(0..1)));
    assert_eq!(parse_item(tokens(")")).unwrap_err().to_string(), "expected an item, found `)`");
    assert_eq!(parse_item(tokens("b")).unwrap_err().kind(), ErrorKind::Mistake);
    let taken: Result<u8, ParseError> = parse_item(tokens("%")).unwrap_err().into_lexer_error();
    assert_eq!(taken, Ok(7));
}

#[test]
fn what_the_error_token_knows() {
    let lost: Recovery<char> = recover_item(tokens("(aa)")).value.unwrap().unwrap();
    let (error, span): (ParseError, Range<usize>) = (lost.error, lost.span);
    let dropped: Vec<(char, Range<usize>)> = lost.dropped;
    assert_eq!((error.span(), span, dropped), (2..3, 1..3, vec![('a', 2..3)]));
}

#[test]
fn reports() {
    let error: ParseError = parse_item(tokens("(aa")).unwrap_err();
    let report: Report<'_> = error.report("f", "(aa");
    let own: Report<'_> = Report::new(&error, "f", b"(aa", 2..3).label(0..1, "opened here");
    assert_eq!([report.to_string(), own.to_string()], [0; 2].map(|_| error.render("f", "(aa")));
    assert!(report.color(true).to_string().contains('\x1b'));
}
