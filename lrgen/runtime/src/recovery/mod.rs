//! Parsing on after a syntax error: by a cheapest repair, by yacc's `error` token, or by skipping.

mod driver;
mod preview;
mod queue;
mod repair;
mod search;
mod stacks;

use alloc::vec::Vec;
use core::convert::Infallible;

pub use self::preview::{Fate, Preview, Seen};
pub use self::queue::Queue;
pub use self::repair::Repair;
pub(crate) use self::repair::RepairReport;
use crate::ParseError;

/// What a `recover_*` function returns. `E` is the grammar's `type Error`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Recovered<T, E = Infallible> {
    /// The value of the input as it was mended. None if the parser had to give up.
    pub value: Option<T>,
    /// In the order of the input. The parser gives up at the hundredth.
    pub errors: Vec<ParseError<E>>,
}

/// Gives a recovery that has reached the end the value that `take` finds.
#[inline]
pub fn map_recovered<T, E>(from: Recovered<(), E>, take: impl FnOnce(()) -> T) -> Recovered<T, E> {
    Recovered { value: from.value.map(take), errors: from.errors }
}
