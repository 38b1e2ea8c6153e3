//! What generated code does with values.
//!
//! These are functions because generated code calls no method: a trait that the grammar imports
//! could take the call over.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{LeftDepths, Tables};
use crate::glr::Forks;
use crate::lexing::Kept;
use crate::mistakes::Mistakes;
use crate::{ParseError, Recovery};

/// A grammar's typed stacks, through which the runtime knows the grammar.
pub trait Values {
    /// What a token carries.
    type Token;

    /// The stacks, with nothing on them. A constant is not built in a temporary first.
    const EMPTY: Self;

    /// The grammar's tables.
    const TABLES: &'static Tables;

    /// Whether anything asks where a symbol begins.
    const HAS_SPANS: bool;

    /// Whether anything asks where the last token ended.
    const HAS_END: bool;

    /// Without them, a parser has less to note.
    const HAS_EMPTY_PRODUCTIONS: bool;

    /// Whether any conflict is left to run time.
    const HAS_FORKS: bool = false;

    /// What the parser knows of those. It is kept here so that no other grammar has room for it.
    #[inline(always)]
    fn forks(&self) -> Option<&Forks<Self::Token>> {
        None
    }

    /// The same.
    #[inline(always)]
    fn forks_mut(&mut self) -> Option<&mut Forks<Self::Token>> {
        None
    }

    /// Whether any alternative is a `#[mistake]`.
    const HAS_MISTAKES: bool = false;

    /// Those that the parser has gone past.
    #[inline(always)]
    fn mistakes(&mut self) -> Option<&mut Mistakes> {
        None
    }

    /// Whether `#![max_depth]` has to count left recursion: some of it makes a value that is dropped.
    const COUNTS_LEFT_DEPTH: bool = false;

    /// The counts so far.
    #[inline(always)]
    fn left_depths(&mut self) -> Option<&mut LeftDepths> {
        None
    }

    /// The name of the type on one of the stacks, unless it needs no drop.
    #[must_use]
    fn dropped_type(_stack: u16) -> Option<&'static str> {
        None
    }

    /// Whether messages point to openers, in a grammar that otherwise needs no spans.
    const NOTES_OPENERS: bool = false;

    /// Whether `terminal` is one of those.
    #[inline(always)]
    #[must_use]
    fn is_opener(_terminal: u16) -> bool {
        false
    }

    /// The text of an `extern` token, under `#[display]`.
    fn display(_token: &Self::Token) -> Option<String> {
        None
    }

    /// A clone of it, under `#[keep_found]`.
    fn keep(_token: &Self::Token) -> Option<Kept> {
        None
    }

    /// A clone of any token, for [`Recovery::found`].
    fn duplicate(_token: &Self::Token) -> Option<Self::Token> {
        None
    }

    /// Pushes the value of a token of the input, if some action reads it.
    fn shift(&mut self, terminal: u16, token: impl FnOnce() -> Self::Token);

    /// The same for a token that is not in the input: `error`, or one that a repair inserts.
    fn insert(&mut self, terminal: u16, span: Range<usize>);

    /// The same for `error` under `#![error_details]`, where [`Self::insert`] does nothing.
    fn insert_error(&mut self, _recovery: Recovery<Self::Token>) {}

    /// Drops the top of one of the stacks. A number that is no stack's does nothing.
    fn discard(&mut self, stack: u16);
}

/// Unwraps what the automaton guarantees to be there.
#[inline(always)]
pub fn present<T>(value: Option<T>) -> T {
    match value {
        Some(value) => value,
        None => out_of_step(),
    }
}

#[cold]
fn out_of_step() -> ! {
    unreachable!("the values of a generated parser are out of step with its states")
}

/// Puts `value` on a typed stack.
#[inline]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    stack.push(value);
}

/// The same, on the way to an error.
#[cold]
#[inline(never)]
pub fn spill<T>(stack: &mut Vec<T>, value: T) {
    stack.push(value);
}

/// Takes the top of a typed stack.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    present(stack.pop())
}

/// Drops the top of a typed stack.
pub fn discard<T>(stack: &mut Vec<T>) {
    stack.pop();
}

/// Lengthens the list on top of a typed stack.
#[inline]
pub fn append<T>(lists: &mut [Vec<T>], item: T) {
    present(lists.last_mut()).push(item);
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

/// The span of some symbols. If they cover no token, `start` lies past `end`, which is where the
/// empty range belongs.
#[inline]
#[must_use]
pub fn cover(start: usize, end: usize) -> Range<usize> {
    start.min(end)..end
}

/// The result of an action that may fail, on the alternative at `span`.
///
/// # Errors
///
/// If it has.
#[inline]
pub fn blame<T, E>(
    result: Result<T, E>,
    span: impl FnOnce() -> Range<usize>,
) -> Result<T, ParseError<E>> {
    result.map_err(|error| ParseError::action(error, span()))
}

/// Takes the value out of an `extern` token, or gives the token back.
type Taker<T, V> = fn(T) -> Result<V, T>;

/// The value of an `extern` token. It has several `takers` if soft keywords fall back to it.
#[inline(always)]
pub fn take_value<T, V>(token: Option<T>, takers: &[Taker<T, V>]) -> V {
    let mut token: T = present(token);
    for take in takers {
        match take(token) {
            Ok(value) => return value,
            Err(other) => token = other,
        }
    }
    out_of_step()
}
