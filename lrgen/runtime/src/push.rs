//! A parser that is fed a token at a time, for grammars with `#![push]`.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::ParseError;
use crate::engine::{Action, END, Place, Stepper, Tables, Values};
use crate::lexing::{Carried, Found};

/// A token is tried before any action runs, so one that is rejected changes nothing.
pub struct PushParser<V> {
    stepper: Stepper<V>,
    start: u16,
}

impl<V: Default> PushParser<V> {
    /// A parser in the state `start`.
    #[must_use]
    pub fn new(tables: &'static Tables, start: u16) -> Self {
        Self { stepper: Stepper::new(tables, start), start }
    }

    /// The names of the tokens that can come next.
    #[must_use]
    pub fn expected(&self) -> Vec<&'static str> {
        self.stepper.expected()
    }

    /// Whether `terminal` can come next.
    #[must_use]
    pub fn accepts(&self, terminal: u16) -> bool {
        self.stepper.accepts(self.stepper.resolve(terminal))
    }

    /// Takes one token.
    ///
    /// # Errors
    ///
    /// If the token cannot come next. After any other error, the parser starts over.
    pub fn feed<T: Carried, E>(
        &mut self,
        (terminal, token, span): (u16, T, Range<usize>),
        reduce: impl FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
    ) -> Result<(), ParseError<E>>
    where
        V: Values<T>,
    {
        let terminal: u16 = self.stepper.resolve(terminal);
        if !self.stepper.accepts(terminal) {
            let found: Found = token.found(terminal, self.stepper.tables.names);
            return Err(ParseError::syntax(found, span, self.expected()));
        }
        self.take(terminal, token, &span, reduce).map(drop)
    }

    /// Ends the input, and returns stacks that hold its value. Then the parser starts over.
    ///
    /// # Errors
    ///
    /// As for [`Self::feed`].
    pub fn finish<T: Default, E>(
        &mut self,
        mut reduce: impl FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
    ) -> Result<V, ParseError<E>>
    where
        V: Values<T>,
    {
        let span: Range<usize> = self.stepper.end..self.stepper.end;
        while self.stepper.accepts(END) {
            if self.take(END, T::default(), &span, &mut reduce)? == Action::Accept {
                return Ok(self.start_over());
            }
        }
        Err(ParseError::syntax(Found::End, span, self.expected()))
    }

    fn take<T, E>(
        &mut self,
        terminal: u16,
        token: T,
        span: &Range<usize>,
        mut reduce: impl FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
    ) -> Result<Action, ParseError<E>>
    where
        V: Values<T>,
    {
        let place: Place = self.stepper.place(span);
        let settled =
            self.stepper.settle(terminal, |values, production| reduce(values, production, place));
        let shifted = settled.and_then(|action| {
            if let Action::Shift(target) = action {
                self.stepper.shift(target, place)?;
                self.stepper.values.shift(terminal, token, place);
            }
            Ok(action)
        });
        shifted.inspect_err(|_| drop(self.start_over()))
    }

    fn start_over(&mut self) -> V {
        let fresh = Stepper::new(self.stepper.tables, self.start);
        mem::replace(&mut self.stepper, fresh).values
    }
}
