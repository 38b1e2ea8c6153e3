//! The grammar's Rust, as the driver calls it.

use core::ops::Range;

use lrgen_tables::Action;

use super::Values;
use crate::ParseError;
use crate::stack::Stack;

/// Runs the grammar's actions and conditions. It holds the context.
pub trait Reducer<V: Values, E> {
    /// Whether it observes every step. No chain of unit productions is skipped then.
    const TRACES: bool = false;

    /// Whether the driver reads a token even before reductions that need none.
    #[inline(always)]
    fn reads_early(&self) -> bool {
        false
    }

    /// Sees an `action` before it is taken, with the bytes of the next token.
    #[inline(always)]
    fn observe(&mut self, _below: &Stack, _state: u16, _action: Action, _lookahead: Range<usize>) {}

    /// Runs the actions of a production, whose states have been popped.
    ///
    /// # Errors
    ///
    /// If one of them fails.
    fn reduce(&mut self, values: &mut V, stack: &Stack, production: u16) -> Reduced<E>;

    /// Evaluates the `if` of a token. A grammar without any that name the context is never asked.
    #[inline]
    fn holds(&mut self, _condition: u16, _text: V::Token) -> bool {
        false
    }
}

type Reduced<E> = Result<(), ParseError<E>>;

impl<V: Values, E, R: FnMut(&mut V, &Stack, u16) -> Reduced<E>> Reducer<V, E> for R {
    #[inline(always)]
    fn reduce(&mut self, values: &mut V, stack: &Stack, production: u16) -> Reduced<E> {
        self(values, stack, production)
    }
}

/// Two closures cannot both hold a `&mut`, so this lends the `context` to each in turn.
#[inline]
pub fn with_conditions<C, V: Values, E>(
    context: C,
    reduce: impl FnMut(&mut C, &mut V, &Stack, u16) -> Reduced<E>,
    holds: impl FnMut(&mut C, u16, V::Token) -> bool,
) -> impl Reducer<V, E> {
    WithConditions { context, reduce, holds }
}

struct WithConditions<C, R, H> {
    context: C,
    reduce: R,
    holds: H,
}

impl<C, V: Values, E, R, H> Reducer<V, E> for WithConditions<C, R, H>
where
    R: FnMut(&mut C, &mut V, &Stack, u16) -> Reduced<E>,
    H: FnMut(&mut C, u16, V::Token) -> bool,
{
    #[inline(always)]
    fn reduce(&mut self, values: &mut V, stack: &Stack, production: u16) -> Reduced<E> {
        (self.reduce)(&mut self.context, values, stack, production)
    }

    #[inline]
    fn holds(&mut self, condition: u16, text: V::Token) -> bool {
        (self.holds)(&mut self.context, condition, text)
    }
}

/// Evaluates the conditions that name the context, given the number of one and the text `T`.
pub trait Conditions<T>: FnMut(u16, T) -> bool {}

impl<T, F: FnMut(u16, T) -> bool> Conditions<T> for F {}

/// The conditions of a grammar that has none.
#[inline]
pub fn no_conditions<T>(_condition: u16, _text: T) -> bool {
    false
}

/// Gives the closures of all the places where direct code reads one type, and so one reader.
#[inline]
pub fn lend<'a, T>(
    conditions: &'a mut (impl FnMut(u16, T) -> bool + 'a),
) -> &'a mut (dyn FnMut(u16, T) -> bool + 'a) {
    conditions
}
