//! What generated code does with values.
//!
//! These are functions because generated code calls no method: a trait that the grammar imports
//! could take the call over.

use alloc::vec::Vec;
use core::ops::Range;

use crate::ParseError;
use crate::error::Site;

/// Unwraps what the automaton guarantees to be there.
#[inline(always)]
pub fn unwrap<T>(value: Option<T>) -> T {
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

/// Puts `value` on a typed stack, on the way to an error.
#[cold]
#[inline(never)]
pub fn spill<T>(stack: &mut Vec<T>, value: T) {
    stack.push(value);
}

/// Takes the top of a typed stack.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    unwrap(stack.pop())
}

/// Drops the top of a typed stack.
pub fn discard<T>(stack: &mut Vec<T>) {
    stack.pop();
}

/// Lengthens the list on top of a typed stack.
#[inline]
pub fn append<T>(lists: &mut [Vec<T>], item: T) {
    unwrap(lists.last_mut()).push(item);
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

/// For a stream: `list` with the texts that its items stand for.
#[inline]
pub fn map_list<T, U>(list: Vec<T>, lend: impl FnMut(T) -> U) -> Vec<U> {
    list.into_iter().map(lend).collect()
}

/// The span of some symbols. If they cover no token, `start` lies past `end`, which is where the
/// empty range belongs.
#[inline]
#[must_use]
pub fn cover(start: usize, end: usize) -> Range<usize> {
    start.min(end)..end
}

/// The result of an action that may fail, given the span of its alternative and its site.
///
/// # Errors
///
/// If it has.
#[inline]
pub fn blame<T, E>(
    result: Result<T, E>,
    place: impl FnOnce() -> (Range<usize>, Site),
) -> Result<T, ParseError<E>> {
    result.map_err(|error| {
        let (span, site): (Range<usize>, Site) = place();
        ParseError::action(error, span).made_at(site)
    })
}

/// Takes the value out of an `extern` token, or gives the token back.
type Taker<T, V> = fn(T) -> Result<V, T>;

/// The value of an `extern` token. It has several `takers` if soft keywords fall back to it.
#[inline(always)]
pub fn take_value<T, V>(token: Option<T>, takers: &[Taker<T, V>]) -> V {
    let mut token: T = unwrap(token);
    for take in takers {
        match take(token) {
            Ok(value) => return value,
            Err(other) => token = other,
        }
    }
    out_of_step()
}
