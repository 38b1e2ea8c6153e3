//! Every prefix of a valid module has no syntax error, or is incomplete.

#[path = "../../../../tests/src/cases.rs"]
mod cases;

#[expect(dead_code, reason = "the test suite has invalid files")]
mod corpus;

use lrgen_runtime::ParseError;
use python_example::tree_file;

fn assert_prefixes_go_on(source: &[u8]) {
    for prefix in (0..source.len()).map(|length| &source[..length]) {
        let tree = tree_file(prefix);
        assert!(tree.errors().iter().all(ParseError::is_incomplete), "{}", prefix.escape_ascii());
    }
}

#[test]
fn of_the_samples() {
    for source in cases::inputs(include_str!("cases/valid.txt")) {
        assert_prefixes_go_on(source.as_bytes());
    }
}

#[test]
#[ignore = "needs Debian's Python"]
fn of_the_standard_library() {
    // The work is quadratic, so each statement of a module is taken alone, and only the short ones.
    let (most, stride): (usize, usize) = if cfg!(debug_assertions) { (200, 20) } else { (1000, 4) };
    let mut count: usize = 0;
    for path in corpus::paths(&corpus::LIBRARY) {
        let source: Vec<u8> = std::fs::read(path).unwrap();
        let tree = tree_file(&source);
        for statement in tree.root().children().filter(|node| node.span().len() <= most) {
            count += 1;
            if count.is_multiple_of(stride) {
                assert_prefixes_go_on(statement.text());
            }
        }
    }
    assert!(count > 5000, "{count}");
}
