//! The stack of states, and of the offsets at which their symbols begin.
//!
//! A parser may reduce on a token that it then rejects, and those reductions hide tokens that
//! would have been accepted. So the stack can go back to where the token was read. That is nearly
//! free: the current state lives outside the stack and popping erases nothing, so only an empty
//! production ever overwrites an entry before the next shift.
//!
//! Beside each state stands the beginning of the symbol above it. A reduction keeps the entry of
//! its first symbol, so the rule begins where that did, and no reduction has to move an offset.

use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::Tables;

use crate::error::Site;
use crate::reductions::States;
use crate::values::cover;

/// The start of an empty symbol is that of the next token, which may not have been read yet.
const UNKNOWN: usize = usize::MAX;

#[derive(Clone, Copy, Debug)]
struct Beginning {
    /// The end of the token before the symbol.
    before: usize,
    /// The start of its first token.
    start: usize,
}

/// Where a token was read. Most are never rejected, so a goto is looked up only if one is.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub(crate) enum Mark {
    State(u16),
    /// In the state that a reduction by this production leads to.
    After(u16),
}

impl Default for Mark {
    fn default() -> Self {
        Self::State(0)
    }
}

/// The states below the current one.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    /// The stack, followed by popped entries.
    states: Vec<u16>,
    depth: usize,
    /// Empty if the grammar reads no spans.
    beginnings: Vec<Beginning>,
    has_unknown_starts: bool,
    /// In their place, the bytes of those tokens that a message may point to. Any other entry is
    /// left over from an earlier one.
    tokens: Vec<(usize, usize)>,
    /// The end of the last token that was shifted.
    pub(crate) end: usize,
    marked_depth: usize,
    mark: Mark,
    /// The states that were overwritten since the mark, with their indices.
    overwritten: Vec<(usize, u16)>,
}

#[inline(always)]
fn set<T: Copy>(entries: &mut Vec<T>, index: usize, entry: T) {
    match entries.as_mut_slice().get_mut(index) {
        Some(slot) => *slot = entry,
        None => grow(entries, index, entry),
    }
}

#[cold]
#[inline(never)]
fn grow<T: Copy>(entries: &mut Vec<T>, index: usize, entry: T) {
    entries.resize(index * 2 + 32, entry);
}

impl Stack {
    /// Pushes a state that no [`Self::rewind`] will have to take back.
    #[inline(always)]
    pub fn push(&mut self, state: u16) {
        let depth: usize = self.depth;
        set(&mut self.states, depth, state);
        self.depth = depth + 1;
    }

    /// Pushes a state while the lookahead may yet be rejected.
    #[inline]
    pub fn push_undoably(&mut self, state: u16) {
        if self.depth < self.marked_depth {
            self.overwritten.push((self.depth, self.states[self.depth]));
        }
        self.push(state);
    }

    /// Pops `count` states.
    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        self.depth -= count;
    }

    /// The state pushed last.
    #[inline(always)]
    #[must_use]
    pub fn top(&self) -> u16 {
        // This cannot panic, so it costs nothing where the result is not used.
        match self.states.as_slice().get(self.depth.wrapping_sub(1)) {
            Some(&state) => state,
            None => 0,
        }
    }

    #[inline(always)]
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[u16] {
        &self.states[..self.depth]
    }

    /// The state that the parse began in, once any has been pushed.
    pub(crate) fn bottom(&self) -> Option<u16> {
        self.states.first().copied()
    }

    /// In the reduction of this number: where in the parse it is.
    #[inline]
    #[must_use]
    pub fn site(&self, reduction: u16) -> Site {
        Site { end: self.end, depth: self.depth, reduction }
    }

    /// Notes that a token is being read.
    #[inline(always)]
    pub(crate) fn mark(&mut self, mark: Mark, has_empty_productions: bool) {
        (self.marked_depth, self.mark) = (self.depth, mark);
        if has_empty_productions {
            self.overwritten.clear();
        }
    }

    /// The state in which the stack was marked. The stack is as it was then.
    #[inline(always)]
    pub(crate) fn marked_state(&self, tables: &Tables) -> u16 {
        match self.mark {
            Mark::State(state) => state,
            Mark::After(production) => tables.goto(self.top(), production),
        }
    }

    /// Whether `terminal` will be shifted at the mark, whatever lies below.
    #[inline(always)]
    pub(crate) fn is_always_viable(&self, tables: &Tables, terminal: u16) -> bool {
        match self.mark {
            Mark::State(state) => tables.is_always_viable(state, terminal),
            Mark::After(production) => tables.is_always_viable_after(production, terminal),
        }
    }

    /// Takes the states back to the mark.
    #[inline]
    pub(crate) fn rewind(&mut self) {
        while let Some((index, state)) = self.overwritten.pop() {
            self.states[index] = state;
        }
        self.depth = self.marked_depth;
    }

    /// Notes that the symbol above the top state is a token at `start`.
    #[inline(always)]
    pub(crate) fn begin_token(&mut self, start: usize, has_empty_productions: bool) {
        set(&mut self.beginnings, self.depth - 1, Beginning { before: self.end, start });
        if has_empty_productions && self.has_unknown_starts {
            self.start_empty_symbols(start);
        }
    }

    /// Notes a token that a message may point to, in a grammar that reads no spans.
    #[inline(always)]
    pub(crate) fn note_token(&mut self, span: &Range<usize>) {
        set(&mut self.tokens, self.depth - 1, (span.start, span.end));
    }

    /// Notes that the symbol above the top state is empty.
    #[inline]
    pub fn begin_empty(&mut self) {
        set(&mut self.beginnings, self.depth - 1, Beginning { before: self.end, start: UNKNOWN });
        self.has_unknown_starts = true;
    }

    #[inline(never)]
    fn start_empty_symbols(&mut self, start: usize) {
        let below = self.beginnings[..self.depth - 1].iter_mut().rev();
        below.take_while(|empty| empty.start == UNKNOWN).for_each(|empty| empty.start = start);
        self.has_unknown_starts = false;
    }

    /// In a reduction by a production of `length` symbols: the bytes of the symbols `first..last`.
    #[inline(always)]
    #[must_use]
    pub fn span(&self, first: usize, last: usize, length: usize) -> Range<usize> {
        let beginning = |index: usize| &self.beginnings.as_slice()[self.depth - 1 + index];
        let end: usize = if last == length { self.end } else { beginning(last).before };
        if first == last { end..end } else { cover(beginning(first).start, end) }
    }

    /// Where the symbol above the state at `index` starts, unless it and all above it are empty.
    pub(crate) fn start_above(&self, index: usize) -> Option<usize> {
        let beginning: &Beginning = self.beginnings.get(index).filter(|_| index < self.depth)?;
        (beginning.start != UNKNOWN).then_some(beginning.start)
    }

    /// The end of the token before the symbol above the state at `index`.
    pub(crate) fn end_before(&self, index: usize) -> usize {
        self.beginnings[index].before
    }

    /// The bytes of the symbol above the state at `index`, or of its first token if that was noted.
    pub(crate) fn span_above(&self, index: usize) -> Option<Range<usize>> {
        if let Some(&(start, end)) = self.tokens.get(index) {
            return Some(start..end);
        }
        let next: Option<&Beginning> =
            self.beginnings.get(index + 1).filter(|_| index + 1 < self.depth);
        Some(cover(self.start_above(index)?, next.map_or(self.end, |next| next.before)))
    }

    /// [`Self::span_above`] for a node of a graph on this stack, given the bytes above each of its own nodes.
    pub(crate) fn span_in_graph(
        &self,
        node: usize,
        upper: &[Range<usize>],
    ) -> Option<Range<usize>> {
        node.checked_sub(self.depth)
            .map_or_else(|| self.span_above(node), |index| upper.get(index).cloned())
    }

    /// Forgets the topmost symbol, and lets `lost` start where it did. Returns the state below it.
    pub(crate) fn pop_symbol(&mut self, lost: &mut Range<usize>) -> Option<u16> {
        self.depth = self.depth.checked_sub(1)?;
        if let Some(&Beginning { before, start }) = self.beginnings.get(self.depth) {
            self.end = before;
            lost.start = if start == UNKNOWN { lost.start } else { start };
        }
        Some(self.states[self.depth])
    }
}

impl States for Stack {
    #[inline(always)]
    fn push(&mut self, state: u16) {
        self.push_undoably(state);
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.pop(count);
    }

    #[inline(always)]
    fn top(&self) -> u16 {
        self.top()
    }
}
