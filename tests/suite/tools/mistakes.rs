//! The command on grammars with `#[mistake]`.

use crate::support::{lrgen, read};

#[test]
fn the_command_reports_it_however_it_parses() {
    let grammar: &str = r#"skip " "; pub rule S { "a" T } rule T { "b", #[mistake("not c")] "c" }"#;
    for options in [&["a c"][..], &["a c", "--all"], &["a c", "--algorithm", "ll1"]] {
        let outcome = lrgen("parse", grammar, options);
        assert!(outcome.status == 1 && outcome.err.contains("error: not c\n"), "{}", outcome.err);
    }
    let outcome = lrgen("parse", read("tests/grammars/worded.lr"), &["return a === b;"]);
    assert!(outcome.err.contains("compare with `==`"));
}

#[test]
fn a_transformed_grammar_does_not_accept_it() {
    let grammar: &str =
        r#"skip " "; pub rule S { "a", S "+" "a", S Wrong } rule Wrong { #[mistake("no")] "b" }"#;
    let rewritten: String = lrgen("transform", grammar, &["--remove-left-recursion"]).success();
    assert_eq!(["a + a", "a b"].map(|input| lrgen("parse", &rewritten, &[input]).status), [0, 1]);
}
