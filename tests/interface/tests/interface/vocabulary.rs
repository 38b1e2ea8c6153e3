//! What the remaining words of the notation mean.

use lrgen_interface::vocabulary::parse_whole;
use lrgen_runtime::ErrorKind;

#[test]
fn tokens() {
    assert_eq!(parse_whole("/* a */ [Abc, 2:(*, <XY>, (* (* *) *) #LENGTH length,]"), Ok(15));
}

#[test]
fn precedence_and_conflicts() {
    assert_eq!(parse_whole("-aa ^ aa ^ aaa - a - a"), Ok(254));
    assert_eq!(parse_whole("a = a = a").unwrap_err().span(), 6..7);
    assert_eq!(parse_whole("if if a else aa"), Ok(2));
    assert_eq!(parse_whole("do !!? ! a"), Ok(1));
}

#[test]
fn the_greatest_depth() {
    assert_eq!(parse_whole(&"[".repeat(50)).unwrap_err().kind(), ErrorKind::TooDeep);
}
