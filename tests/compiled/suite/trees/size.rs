//! Inputs on which recursion would overflow the stack, or quadratic time would take long.

use lrgen_runtime::ErrorKind;
use lrgen_runtime::tree::{Kind, Tree};
use lrgen_tests::trees::checked;

use crate::parsers::grammars::{tree_blocks, tree_hard, tree_items};

const TIMES: usize = 10_000;

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128_000).spawn(work).unwrap().join().unwrap();
}

fn errors<K: Kind<Text: AsRef<[u8]>>>(tree: Tree<K>) -> usize {
    checked(tree).errors().len()
}

#[test]
fn nothing_recurses() {
    on_a_small_stack(|| {
        for (source, count) in [
            ("(".repeat(TIMES) + "a" + &")".repeat(TIMES), 0),
            ("a + ".repeat(TIMES) + "a", 0),
            ("a ^ ".repeat(TIMES) + "a", 0),
            ("(".repeat(TIMES), 1),
        ] {
            let tree = tree_items::tree_expr(&source);
            let ends = [0, source.len() - 1].map(|offset| tree.token_at(offset).unwrap());
            let middle = tree.token_at(TIMES).unwrap_or(ends[0]);
            assert!(ends.iter().chain([&middle]).any(|own| own.ancestors().count() >= TIMES));
            assert!(format!("{:#?}", tree.clone()).len() < 1000 * TIMES);
            assert_eq!(errors(tree), count);
        }
    });
}

#[test]
fn errors_have_no_cap() {
    assert_eq!(errors(tree_items::tree_file(&"const a = ;\n".repeat(TIMES))), TIMES);
    let unfinished: String = "fn a(\n".repeat(TIMES / 10);
    let tree = checked(tree_items::tree_file(&unfinished));
    assert_eq!([tree.errors().len(), tree.root().children().count()], [TIMES / 10; 2]);
}

#[test]
fn many_errors_on_a_deep_stack_cost_no_more() {
    assert_eq!(errors(tree_items::tree_expr(&"a ) ^ ".repeat(TIMES))), TIMES + 1);
    assert_eq!(errors(tree_items::tree_expr(&"( ; ".repeat(TIMES))), TIMES);
    assert!(errors(tree_hard::tree_chain(&"a b ; ".repeat(TIMES))) >= TIMES);
    assert!(errors(tree_blocks::tree_file("\"{(a : ".repeat(TIMES / 10).as_bytes())) > TIMES / 20);
}

#[test]
fn a_message_under_many_open_rules_costs_no_more() {
    let source: String = "a ) ^ ".repeat(TIMES);
    let tree = tree_items::tree_expr(&source);
    // It is worded from the innermost rules alone, which do not know that the input could end.
    assert_eq!(tree.errors()[TIMES - 1].to_string(), "expected `+`, `-` or `^`, found `)`");
}

#[test]
fn an_item_is_closed_however_deep_it_is() {
    let source: String = format!("const a = {}\nconst b = 1;", "(".repeat(TIMES));
    let tree = tree_items::tree_file(&source);
    assert_eq!(tree.root().children().last().unwrap().text(), "const b = 1;");
}

#[test]
fn paths_that_are_too_many_to_follow_are_an_error_node() {
    let source: String = format!("a; {}; a;", "a ".repeat(500));
    let tree = checked(tree_hard::tree_tangles(&source));
    assert!(tree.errors().iter().any(|error| error.kind() == ErrorKind::TooComplex));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_source_past_the_offsets_is_one_skipped_token_and_an_error() {
    // The system maps these pages only if they are touched.
    let source: Vec<u8> = vec![0; (1 << 32) + 5];
    let tree = tree_blocks::tree_file(&source);
    let [error] = tree.errors() else { panic!() };
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    assert!(
        error
            .to_string()
            .starts_with("the input is too large for a tree (the limit is 4294967294 bytes")
    );
    let token = tree.token_at(source.len() - 1).unwrap();
    assert_eq!((token.span(), tree.tokens().count()), (0..source.len(), 1));
    assert_eq!(tree_blocks::nodes::File::cast(tree.root()).unwrap().body().count(), 0);
}
