//! What generated reductions do with values and positions.

use alloc::vec::Vec;
use core::ops::Range;

use crate::ParseError;

/// Where the next token is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// The end of the token before it.
    pub before: usize,
    /// Its start.
    pub start: usize,
    /// Its end.
    pub end: usize,
}

impl Place {
    /// Moves past the token. Only `before` holds until the next [`Self::advance`].
    #[inline]
    pub fn pass(&mut self) {
        self.before = self.end;
    }

    /// Moves on to the token at `span`.
    #[inline]
    pub fn advance(&mut self, span: Range<usize>) {
        *self = Self { before: self.end, start: span.start, end: span.end };
    }
}

/// A grammar's typed stacks. `T` is what a token carries.
pub trait Values<T>: Default {
    /// Pushes as much of a token as the grammar reads.
    fn shift(&mut self, terminal: u16, token: T, place: Place);
}

/// Unwraps what the automaton guarantees to be there.
#[inline]
pub fn present<T>(value: Option<T>) -> T {
    value.unwrap_or_else(|| out_of_step())
}

#[cold]
fn out_of_step() -> ! {
    unreachable!("the values of a generated parser are out of step with its states")
}

/// Takes the top of a typed stack.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    present(stack.pop())
}

/// Takes `count` states off the stack of a direct parser, and returns the last of them.
#[inline]
pub fn pop_states(states: &mut Vec<u16>, count: usize) -> u16 {
    let length: usize = states.len().wrapping_sub(count);
    let state: u16 = *present(states.get(length));
    states.truncate(length);
    state
}

/// The top of a typed stack.
#[inline]
pub fn peek<T>(stack: &mut [T]) -> &mut T {
    present(stack.last_mut())
}

/// A list of `item`, with the room that pushing it on an empty one would make.
#[inline]
pub fn begun<T>(item: T) -> Vec<T> {
    appended(Vec::with_capacity(4), item)
}

/// `list` with `item` at its end.
#[inline]
pub fn appended<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// The span of some symbols. If they cover no token, `start` is that of the next token and lies
/// past `end`, which is where the empty range belongs.
#[inline]
#[must_use]
pub fn cover(start: usize, end: usize) -> Range<usize> {
    start.min(end)..end
}

/// The error for an action that failed on the alternative at `span`.
#[cold]
pub fn action_failed<E>(error: E, span: Range<usize>) -> ParseError<E> {
    ParseError::action(error, span)
}

/// The error for the token at `span`, which does not fit on the stack.
#[cold]
#[must_use]
pub fn too_deep<E>(limit: usize, span: Range<usize>) -> ParseError<E> {
    ParseError::too_deep(limit, span)
}
