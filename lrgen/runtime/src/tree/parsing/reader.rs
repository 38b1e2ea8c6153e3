//! A matcher that lists the named skips which the scanner passes, and that has the context.

use alloc::vec::Vec;
use core::ops::Range;

use crate::lexing::{LexerTables, Matcher};
use crate::tree::tables::{NONE, TreeTables};
use crate::tree::{Leaf, narrow};

pub(super) struct Reader<'a, M: Matcher, G> {
    matcher: M,
    /// Evaluates the conditions that name the context, and is false for the others.
    conditions: &'a mut dyn FnMut(u16, M::Text) -> bool,
    tree_tables: G,
    pub(super) skips: Vec<Leaf>,
}

impl<'a, M: Matcher, G: Fn() -> &'static TreeTables> Reader<'a, M, G> {
    pub(super) fn new(
        matcher: M,
        tree_tables: G,
        conditions: &'a mut dyn FnMut(u16, M::Text) -> bool,
    ) -> Self {
        Self { matcher, conditions, tree_tables, skips: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn tree_tables(&self) -> &'static TreeTables {
        (self.tree_tables)()
    }

    /// Whether a named skip may have a line break that counts, or an indentation.
    pub(super) fn may_overlap_layout(&self, source: &[u8]) -> bool {
        let mut modes = (0..).zip(self.matcher.tables().modes);
        let may_end_lines: bool = modes.any(|(index, mode)| {
            let mut rules = mode.rules.iter().zip(self.tree_tables().skips.row(index));
            rules.any(|(rule, &kind)| kind != NONE && rule.ends_lines)
        });
        may_end_lines
            || self.skips.iter().any(|skip| source[skip.start as usize].is_ascii_whitespace())
    }

    /// Forgets the skips from `offset` on, since that text will be read again.
    pub(super) fn go_back_to(&mut self, offset: usize) {
        while self.skips.pop_if(|skip| skip.start as usize >= offset).is_some() {}
    }
}

impl<M: Matcher, G: Fn() -> &'static TreeTables> Matcher for Reader<'_, M, G> {
    type Text = M::Text;
    const HAS_CONTEXT: bool = true;

    #[inline(always)]
    fn tables(&self) -> &'static LexerTables {
        self.matcher.tables()
    }

    #[inline(always)]
    fn longest(&mut self, mode: u16, offset: usize) -> (Option<u16>, usize) {
        self.matcher.longest(mode, offset)
    }

    #[inline(always)]
    fn text(&self, span: Range<usize>) -> Self::Text {
        self.matcher.text(span)
    }

    #[inline(always)]
    fn scan_rest(&mut self, function: u16, opener: Range<usize>) -> Option<usize> {
        self.matcher.scan_rest(function, opener)
    }

    #[inline(always)]
    fn holds(&mut self, condition: u16, span: Range<usize>) -> bool {
        self.matcher.holds(condition, span.clone())
            || (self.conditions)(condition, self.matcher.text(span))
    }

    #[inline]
    fn skipped(&mut self, (mode, rule): (u16, u16), span: Range<usize>) {
        let kind: u16 = self.tree_tables().skips.row(mode)[usize::from(rule)];
        if kind != NONE {
            self.skips.push(Leaf { start: narrow(span.start), end: narrow(span.end), kind });
        }
    }
}
