//! A table-driven parser that is moved a token at a time, for pushing and for recovery.

use alloc::vec::Vec;
use core::ops::Range;

use super::expected::{accepts, expected};
use super::machine::settle;
use super::{Action, Place, StateStack, Tables, cover, resolve_soft_keyword, too_deep};
use crate::ParseError;

pub(crate) struct Stepper<V> {
    pub(crate) tables: &'static Tables,
    pub(crate) stack: StateStack,
    pub(crate) state: u16,
    pub(crate) values: V,
    /// The end of the last token that was shifted.
    pub(crate) end: usize,
}

impl<V: Default> Stepper<V> {
    pub(crate) fn new(tables: &'static Tables, start: u16) -> Self {
        Self { tables, stack: StateStack::default(), state: start, values: V::default(), end: 0 }
    }

    /// What `terminal` reads as here.
    pub(crate) fn resolve(&self, terminal: u16) -> u16 {
        resolve_soft_keyword(self.tables, &self.stack, self.state, terminal)
    }

    pub(crate) fn accepts(&self, terminal: u16) -> bool {
        accepts(self.tables, self.stack.as_slice(), self.state, terminal)
    }

    pub(crate) fn expected(&self) -> Vec<&'static str> {
        expected(self.tables, self.stack.as_slice(), self.state)
    }

    /// The place of a token at `span` that comes next.
    pub(crate) fn place(&self, span: &Range<usize>) -> Place {
        Place { before: self.end, start: span.start, end: span.end }
    }

    /// Makes the reductions that `terminal` calls for, and returns the action that ends them.
    pub(crate) fn settle<E>(
        &mut self,
        terminal: u16,
        mut reduce: impl FnMut(&mut V, u16) -> Result<(), ParseError<E>>,
    ) -> Result<Action, ParseError<E>> {
        settle(self.tables, &mut self.stack, &mut self.state, terminal, |_, _, action| match action
        {
            Action::Reduce(production) => reduce(&mut self.values, production),
            _ => Ok(()),
        })
    }

    /// Moves to `target`. The caller pushes the token's value.
    pub(crate) fn shift<E>(&mut self, target: u16, place: Place) -> Result<(), ParseError<E>> {
        if self.stack.depth() >= self.tables.max_depth {
            return Err(too_deep(self.tables.max_depth, cover(place.start, place.end)));
        }
        self.stack.push(self.state);
        (self.state, self.end) = (target, place.end);
        Ok(())
    }
}
