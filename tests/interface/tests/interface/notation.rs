//! Flags, conditions, `#[not]`, `insert` and `OrKeyword`.

use lrgen_interface::notation::nodes::{Block, Expr, Statement};
use lrgen_interface::notation::{parse_block, tree_block};

#[test]
fn each_form_reads_as_a_specification_would() {
    for (source, value) in [
        ("a\nin b", 2),
        ("a\u{2028}b", 2),
        ("{ await a }", 1),
        ("for a in b in c", 3),
        (".for", 3),
        ("{}", 0),
    ] {
        assert_eq!(parse_block(source), Ok(value), "{source}");
    }
    assert!(parse_block("await a").is_err() && parse_block("{ await await a }").is_err());
}

#[test]
fn all_instances_have_one_view() {
    let tree = tree_block("for a in b in c");
    let Some(Statement::For(each)) = Block::cast(tree.root()).unwrap().items().next() else {
        panic!()
    };
    let Statement::Eval(body) = each.body() else { panic!() };
    assert!(matches!([each.first(), body.value()], [Expr::Variable(_), Expr::Has(_)]));
}
