//! Parsing on after a syntax error: by a cheapest repair, by yacc's `error` token, or by skipping.

mod driver;
mod queue;
mod repair;
mod search;
mod stacks;

use alloc::vec::Vec;
use core::convert::Infallible;

pub use self::driver::recover;
pub use self::repair::Repair;
pub(crate) use self::repair::RepairReport;
use crate::ParseError;
use crate::engine::Place;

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

/// Replaces the stacks that a recovery returns by the value on them.
pub fn map_recovered<V, T, E>(from: Recovered<V, E>, take: impl FnOnce(V) -> T) -> Recovered<T, E> {
    Recovered { value: from.value.map(take), errors: from.errors }
}

/// What recovery needs to know of a grammar, beyond its tables.
#[derive(Debug)]
pub struct Remedies {
    /// The symbol that leads into each state, as [`Mendable::discard`] takes it.
    pub symbols: &'static [u16],
    /// The terminal `error`, if a rule uses it.
    pub error: Option<u16>,
    /// With `#![recover]`: the terminals that a repair may insert, the likeliest first.
    pub insertable: Option<&'static [u16]>,
}

/// Typed stacks that can follow a recovery.
pub trait Mendable: Default {
    /// Pushes a token that is not in the input: `error`, or one that a repair inserts.
    fn insert(&mut self, terminal: u16, place: Place);

    /// Drops what the topmost symbol has on the stacks.
    fn discard(&mut self, symbol: u16);
}
