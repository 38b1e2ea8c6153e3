//! Stacks for a trial, which leave the parser's own as it is.

use alloc::vec::Vec;

use crate::reductions::States;
use crate::values::unwrap;

/// A stack on top of another.
pub(crate) struct Overlay<'a> {
    /// What is left of the other stack.
    pub(crate) shared: &'a [u16],
    pub(crate) pushed: &'a mut Vec<u16>,
}

impl States for Overlay<'_> {
    #[inline]
    fn push(&mut self, state: u16) {
        self.pushed.push(state);
    }

    #[inline]
    fn pop(&mut self, count: usize) {
        let from_pushed: usize = count.min(self.pushed.len());
        self.pushed.truncate(self.pushed.len() - from_pushed);
        self.shared = &self.shared[..self.shared.len() - (count - from_pushed)];
    }

    #[inline]
    fn top(&self) -> u16 {
        *unwrap(self.pushed.last().or(self.shared.last()))
    }
}

/// Without empty productions, a trial only pops.
impl States for &[u16] {
    fn push(&mut self, _state: u16) {
        unreachable!("the grammar has no empty production")
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        *self = &self[..self.len() - count];
    }

    #[inline(always)]
    fn top(&self) -> u16 {
        *unwrap(self.last())
    }
}
