//! The memory that a parser takes. This is a binary of its own, since its allocator is slow and
//! touches every page.

use lrgen_tests::back_ends::both;

mod counting {
    include!(concat!(env!("OUT_DIR"), "/grammars/counting.rs"));
}

fn peak_bytes(depth: usize, items: usize) -> u64 {
    let item = format!("{}a{}", "(a, ".repeat(depth), ")".repeat(depth));
    let source = vec![item; items].join(", ");
    let work = || assert_eq!(counting::parse_names(&source), Ok(items * (depth + 1)));
    allocation_counter::measure(work).bytes_max
}

#[test]
fn memory_grows_with_nesting_and_not_with_length() {
    both(|| {
        assert_eq!(peak_bytes(3, 10_000), peak_bytes(3, 2));
        assert!(peak_bytes(10_000, 2) > peak_bytes(3, 2));
    });
}
