//! `lrgen parse --tree` on a grammar with `#![tree]`.

use crate::support::{Outcome, assert_has, command, in_repository, lrgen};

fn parse(grammar: &str, source: &str, options: &[&str]) -> Outcome {
    let path = in_repository(&format!("tests/grammars/{grammar}.lr"));
    Outcome::of(command().arg("parse").arg(path).args(options).write_stdin(source))
}

#[test]
fn it_takes_the_other_options() {
    let names: Outcome =
        parse("tree_items", "Name + what", &["--tree", "--tokens", "--start", "Expr"]);
    assert_has(&names.out, &["Sum 0..11\n  left: Variable 0..4", "right: Error 7..11"]);
    let drawn: String =
        parse("tree_items", "a+1", &["--format", "dot", "--start", "Expr"]).success();
    assert_has(&drawn, &["digraph", "left: Variable 0..1", "0 -> 4"]);
    assert_has(
        &parse("tree_items", "const a = 1;", &["--tree", "--derivation"]).success(),
        &["└─ Item+", "⇒"],
    );
    assert_has(
        &parse("tree_items", &"const a;\n".repeat(103), &["--tree"]).err,
        &["and 3 more errors"],
    );
    assert_eq!(parse("tree_names", "a", &["--tree"]).status, 2, "its `if` is Rust");
}

#[test]
fn no_field_takes_a_symbol_that_has_an_underscore() {
    let rest: &str = r#"token Name = r"[a-z]"; token End = r"[;.]";
        #[flatten] rule Line { Name _:End } rule Ended<X> { X _:End }"#;
    for items in [
        "(Name _:End)*",
        "(Name (_:End)?)*",
        "(Name | _:End)*",
        "(Name (\",\" | _:End))*",
        "Line*",
        "Ended<Name>*",
    ] {
        let grammar = format!("#![tree] pub rule File {{ items:{items} }} {rest}");
        let tree: String = lrgen("parse", grammar, &["a;", "--tree"]).success();
        assert_eq!(tree, "File 0..2\n  items: Name 0..1 \"a\"\n  End 1..2 \";\"\n", "{items}");
    }
}
