//! A parser that is fed a token at a time, for grammars with `#![push]`.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::ParseError;
use crate::engine::{
    Action, Culprit, END, Parser, Reducer, Values, accepts, present, resolve_soft_keyword,
};
use crate::lexing::{Carried, Found};

/// A token is tried before any action runs, so one that is rejected changes nothing.
pub struct PushParser<V> {
    parser: Parser<(), V>,
    state: u16,
    start: u16,
}

impl<V: Values<Token: Carried + Default>> PushParser<V> {
    /// A parser in the state `start`.
    #[must_use]
    pub fn new(start: u16) -> Self {
        Self { parser: Parser::new((), false), state: start, start }
    }

    /// The names of the tokens that can come next.
    #[must_use]
    pub fn expected(&self) -> Vec<&'static str> {
        self.parser.prospects(self.state).0.tokens
    }

    /// Whether `terminal` can come next.
    #[must_use]
    pub fn accepts(&self, terminal: u16) -> bool {
        if V::HAS_MISTAKES
            && let (_, Some(survey)) = self.parser.prospects(self.state)
        {
            return V::TABLES.terminals().reads_as_one_of(terminal, &survey.correct);
        }
        let below: &[u16] = self.parser.stack.as_slice();
        let mut readings = [terminal].into_iter().chain(V::TABLES.fallback(terminal));
        if V::HAS_FORKS && self.parser.stopped_in().is_some() {
            let forks = present(self.parser.values.forks());
            return readings.any(|reading| {
                forks.is_always_viable(V::TABLES, reading)
                    || forks.copy().expects(V::TABLES, below, reading)
            });
        }
        readings.any(|reading| accepts::<V>(below, self.state, reading))
    }

    /// Whether `terminal` itself can come next. It is quicker on an undecided parser.
    fn takes(&mut self, terminal: u16) -> bool {
        let verdict: Option<bool> = self.parser.some_path_accepts(terminal);
        verdict.unwrap_or_else(|| accepts::<V>(self.parser.stack.as_slice(), self.state, terminal))
    }

    /// Takes one token.
    ///
    /// # Errors
    ///
    /// If the token cannot come next. After any other error, the parser starts over.
    pub fn feed<E>(
        &mut self,
        (scanned, token, span): (u16, V::Token, Range<usize>),
        mut reduce: impl Reducer<V, E>,
    ) -> Result<(), ParseError<E>> {
        let terminal: u16 = resolve_soft_keyword(V::TABLES, scanned, |own| self.takes(own));
        if !self.takes(terminal) {
            let found: Found = token.found(terminal, V::TABLES.names);
            return Err(self.reject(Culprit::new::<V>((found, span), scanned, Some(&token))));
        }
        self.take(terminal, token, span, &mut reduce).map(drop).inspect_err(|_| self.give_up())
    }

    /// Ends the input, and returns stacks that hold its value. Then the parser starts over.
    ///
    /// # Errors
    ///
    /// As for [`Self::feed`].
    pub fn finish<E>(&mut self, mut reduce: impl Reducer<V, E>) -> Result<V, ParseError<E>> {
        let span: Range<usize> = self.parser.end()..self.parser.end();
        while self.takes(END) {
            let action = self.take(END, V::Token::default(), span.clone(), &mut reduce);
            if action.inspect_err(|_| self.give_up())? == Action::Accept {
                return Ok(mem::replace(self, Self::new(self.start)).parser.values);
            }
        }
        Err(self.reject(Culprit::new::<V>((Found::End, span), END, None)))
    }

    fn reject<E>(&self, culprit: Culprit) -> ParseError<E> {
        ParseError::rejecting(culprit, V::TABLES.names, self.parser.prospects(self.state).0).widen()
    }

    /// Shifts a token that is acceptable, and makes the reductions that need no other after it.
    fn take<E>(
        &mut self,
        terminal: u16,
        token: V::Token,
        span: Range<usize>,
        reduce: &mut impl Reducer<V, E>,
    ) -> Result<Action, ParseError<E>> {
        let action: Action =
            self.parser.feed(&mut self.state, (terminal, span), |()| Some(token), reduce)?;
        if let Action::Shift(_) = action {
            self.parser.reduce(&mut self.state, None, reduce)?;
        } else if action == Action::Accept {
            self.parser.check_result()?;
        }
        Ok(action)
    }

    fn give_up(&mut self) {
        self.parser.unwind();
        *self = Self::new(self.start);
    }
}
