//! The lossless trees of valid and broken files.

mod corpus;
#[path = "../../../../tests/src/tree_laws.rs"]
mod tree_laws;

use lua_example::nodes::{Chunk, StatKind};
use lua_example::tree_chunk;

/// The statements at the top of a file, with a `?` for each error node.
fn statements(source: &str) -> Vec<String> {
    let tree = tree_chunk(source.as_bytes());
    tree_laws::check(&tree);
    let text = |statement: StatKind| {
        let mark: &str = if matches!(statement, StatKind::Error(_)) { "?" } else { "" };
        format!("{mark}{}", &source[statement.span()])
    };
    Chunk::cast(tree.root()).unwrap().body().stats().map(text).collect()
}

#[test]
fn an_unfinished_line_does_not_take_the_function_after_it() {
    assert_eq!(statements("x =\nfunction f() end"), ["x =", "function f() end"]);
    assert_eq!(statements("g(a,\nfunction f() end"), ["g(a,", "function f() end"]);
}

#[test]
fn a_file_goes_on_after_a_stray_end_and_after_a_return() {
    assert_eq!(statements("f()\nend\ng()"), ["f()", "?end", "g()"]);
    assert_eq!(
        statements("return 1;\nend\nfunction f() end"),
        ["?return 1;", "?end", "function f() end"]
    );
}

#[test]
#[ignore = "needs Debian's lua-penlight and luarocks"]
fn real_files_have_trees_whole_and_with_a_piece_cut_out() {
    let mut random = fastrand::Rng::with_seed(1);
    for mut source in corpus::sources() {
        let tree = tree_chunk(&source);
        assert_eq!(tree.errors(), []);
        tree_laws::check(&tree);
        let written = tree.tokens().filter(|token| !token.is_skipped()).map(|token| token.span());
        assert!(written.eq(lua_example::tokens(&source).map(|(_, span)| span)));
        let start: usize = random.usize(..source.len());
        source.drain(start..source.len().min(start + random.usize(..40)));
        tree_laws::check(&tree_chunk(&source));
    }
}
