//! What GLR and the bases of modes add, used with its types spelled out.

use lrgen_interface::forks::parse_pick;
use lrgen_runtime::{ErrorKind, ParseError};

#[test]
fn a_ranked_ambiguity_is_none() {
    assert_eq!([parse_pick("a"), parse_pick("!1aa")], [Ok(1), Ok(3)]);
}

#[test]
fn errors_of_forks() {
    let error: ParseError = parse_pick("!1aaa").unwrap_err();
    let alternatives: Option<[&'static str; 2]> = error.alternatives();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 2..5));
    assert_eq!(alternatives, Some(["Pairs -> Pairs Pairs"; 2]));
    assert_eq!(
        parse_pick(&format!("!1{}", "a".repeat(5000))).unwrap_err().kind(),
        ErrorKind::TooComplex
    );
}
