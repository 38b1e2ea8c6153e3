//! `#![max_depth]` and values that nest to the left. The limit of `grammars/depth.lr` is 20.

use std::ops::Range;

use lrgen_runtime::{ErrorKind, ParseError};

#[derive(Debug)]
pub struct Tree(#[expect(dead_code, reason = "only its drop matters")] pub Vec<Tree>);

impl Tree {
    pub const LEAF: Self = Self(Vec::new());

    pub fn wrap(self) -> Self {
        Self(vec![self])
    }

    pub fn wrap_in_place(&mut self) {
        *self = std::mem::replace(self, Self::LEAF).wrap();
    }
}

pub struct Block {
    pub items: Vec<Tree>,
    pub count: usize,
}

#[derive(Clone, Copy)]
pub struct Id(pub usize);

pub struct Call {
    pub callee: Id,
    pub arguments: Vec<Id>,
}

pub type Name = String;

/// Where `source` is too deep, on which all drivers of all back ends must agree.
fn too_deep(source: &str) -> Option<Range<usize>> {
    let place = |error: ParseError| {
        assert_eq!(error.kind(), ErrorKind::TooDeep, "{error}");
        error.span()
    };
    both!({
        let push = || {
            let mut parser = depth::AnyParser::new();
            for (token, span) in depth::tokens(source) {
                parser.feed(token.unwrap(), &source[span.clone()], span)?;
            }
            parser.finish()
        };
        let (parsed, mut recovered) = (depth::parse_any(source), depth::recover_any(source));
        assert_eq!(recovered.value.is_some(), parsed.is_ok());
        let parsed: Option<Range<usize>> = parsed.err().map(place);
        for other in [push().err(), depth::trace_any(source, |_| ()).err(), recovered.errors.pop()]
        {
            assert_eq!(other.map(place), parsed);
        }
        parsed
    })
}

fn links(count: usize) -> String {
    "+1".repeat(count)
}

#[test]
fn each_round_of_left_recursion_is_a_level() {
    for kind in ["sum", "mutual", "unit", "template", "mutating", "middle", "closure"] {
        let chain = |count: usize| format!("{kind} 1{}", links(count));
        let end: usize = chain(21).len();
        assert_eq!(too_deep(&chain(20)), None, "{kind}");
        // A mid-rule action has run before the link's last token.
        let places =
            if kind == "middle" { [end - 1..end, end - 1..end] } else { [end..end, end..end + 1] };
        assert_eq!([21, 100_000].map(|count| too_deep(&chain(count))), places.map(Some), "{kind}");
    }
    let error = both!(depth::parse_sum(&format!("1{}", links(21))).unwrap_err().to_string());
    assert_eq!(error, "the input nests too deeply (the limit is 20 levels)");
}

#[test]
fn a_chain_that_waits_for_a_fork_counts() {
    assert_eq!(too_deep(&format!("fork 1{}?", links(20))), None);
    assert_eq!(too_deep(&format!("fork 1{}?", links(500))), Some(48..49));
}

#[test]
fn chains_inside_chains_add_up_and_those_side_by_side_do_not() {
    let inner: String = links(12);
    for nested in [format!("(1{inner})"), format!("[1, -(1{inner}), 1]"), format!("1+(1{inner})")] {
        assert_eq!(too_deep(&format!("sum {nested}{}", links(8))), None, "{nested}");
        assert!(too_deep(&format!("sum {nested}{}", links(9))).is_some(), "{nested}");
    }
    assert_eq!(too_deep(&format!("sum [{}1]", format!("1{},", links(20)).repeat(50))), None);
    assert_eq!(too_deep(&format!("sum 1{inner}+(1{})", links(20))), None);
}

#[test]
fn long_flat_lists_and_shallow_types_have_no_limit() {
    for kind in ["star", "list", "moved", "block", "valueless", "number", "arena", "text"] {
        assert_eq!(too_deep(&format!("{kind} 1{}", links(200))), None, "{kind}");
    }
}

#[test]
fn nesting_to_the_right_is_held_to_the_stack_alone() {
    let brackets = |count: usize| format!("sum {}1{}", "(".repeat(count), ")".repeat(count));
    assert_eq!([17, 30].map(|count| too_deep(&brackets(count))), [None, Some(23..24)]);
    assert_eq!(too_deep(&format!("sum {}1", "-".repeat(18))), None);
}

#[test]
fn recovery_goes_on_counting_after_an_error() {
    let kinds = |count: usize| {
        both!({
            let recovered = depth::recover_sum(&format!("1{}+{}", links(10), links(count)));
            (
                recovered.value.is_some(),
                recovered.errors.last().unwrap().kind() == ErrorKind::TooDeep,
            )
        })
    };
    assert_eq!([5, 11, 100_000].map(kinds), [(true, false), (false, true), (false, true)]);
}

#[test]
fn a_fork_at_the_start_takes_no_room_on_the_stack() {
    assert!(both!(depth_at_fork::parse_s("an").is_ok()));
}
