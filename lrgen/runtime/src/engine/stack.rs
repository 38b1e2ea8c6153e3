//! The stack of states.
//!
//! A parser may reduce on a token that it then rejects, and those reductions hide tokens that
//! would have been accepted. So the stack can go back to the last shift. That is nearly free: the
//! current state lives outside the stack and popping erases nothing, so only an empty production
//! ever overwrites an entry before the next shift.

use alloc::vec::Vec;

/// The states below the current one.
#[derive(Clone, Debug, Default)]
pub struct StateStack {
    /// The stack, followed by popped entries.
    states: Vec<u16>,
    depth: usize,
    marked_depth: usize,
    marked_state: u16,
    /// The entries overwritten since the mark, with their places.
    overwritten: Vec<(usize, u16)>,
}

impl StateStack {
    /// Pushes the state that a shift leaves.
    #[inline]
    pub fn push(&mut self, state: u16) {
        match self.states.get_mut(self.depth) {
            Some(entry) => *entry = state,
            None => self.grow(state),
        }
        self.depth += 1;
    }

    #[cold]
    fn grow(&mut self, state: u16) {
        self.states.resize(self.depth * 2 + 16, state);
    }

    /// Pushes a state while the next token may yet be rejected.
    #[inline]
    pub fn push_undoably(&mut self, state: u16) {
        if self.depth < self.marked_depth {
            self.overwritten.push((self.depth, self.states[self.depth]));
        }
        self.push(state);
    }

    /// Pops `count` states.
    #[inline]
    pub fn pop(&mut self, count: usize) {
        self.depth -= count;
    }

    /// The state pushed last.
    #[inline]
    #[must_use]
    pub fn top(&self) -> u16 {
        self.states[self.depth - 1]
    }

    /// Notes that a shift has just led to `state`.
    #[inline]
    pub fn mark(&mut self, state: u16) {
        self.marked_depth = self.depth;
        self.marked_state = state;
        self.overwritten.clear();
    }

    /// Goes back to the mark, and returns the state that was current there.
    pub(crate) fn rewind(&mut self) -> u16 {
        while let Some((place, state)) = self.overwritten.pop() {
            self.states[place] = state;
        }
        self.depth = self.marked_depth;
        self.marked_state
    }

    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    pub(crate) fn as_slice(&self) -> &[u16] {
        &self.states[..self.depth]
    }
}
