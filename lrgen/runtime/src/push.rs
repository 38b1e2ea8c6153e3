//! A parser that is fed a token at a time, for grammars with `#![push]`.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use lrgen_tables::{Action, END, Terminals};

use crate::ParseError;
use crate::engine::{Parser, Reducer, Values};
use crate::error::{Culprit, Found};
use crate::glr::Waiting;
use crate::grammar::Grammar;
use crate::lexing::Carried;

/// A token is tried before any action runs, so one that is rejected changes nothing.
pub struct PushParser<G, V> {
    parser: Parser<G, (), V>,
    state: u16,
    start: u16,
}

impl<G: Grammar, V: Values<Token: Carried + Default> + Default> PushParser<G, V> {
    /// A parser in the state `start`, with `values` until it starts over.
    #[must_use]
    pub fn new(grammar: G, values: V, start: u16) -> Self {
        Self { parser: Parser::new(grammar, (), values, false), state: start, start }
    }

    /// The names of the tokens that can come next.
    #[must_use]
    pub fn expected(&self) -> Vec<&'static str> {
        self.parser.prospects(self.state).0.tokens
    }

    /// Whether `scanned` can come next, without making a mistake.
    #[must_use]
    pub fn accepts(&self, scanned: u16) -> bool {
        let terminals: &Terminals = &self.parser.grammar.tables().terminals;
        if V::HAS_MISTAKES
            && let (_, Some(survey)) = self.parser.prospects(self.state)
        {
            return crate::expectation::is_among(terminals, scanned, &survey.correct);
        }
        terminals.fits(scanned, self.parser.acceptor(self.state))
    }

    /// Takes one token.
    ///
    /// # Errors
    ///
    /// If the token cannot come next. After any other error, the parser starts over.
    pub fn feed<E>(
        &mut self,
        scanned: u16,
        token: V::Token,
        mut span: Range<usize>,
        mut reducer: impl Reducer<V, E>,
    ) -> Result<(), ParseError<E>> {
        let terminal: u16 = self.parser.reading(self.state, scanned);
        let is_accepted: bool = self.parser.accepts(self.state, terminal);
        let terminals: &Terminals = &self.parser.grammar.tables().terminals;
        if !is_accepted {
            let found: Found = match terminals.layout.iter().find(|made| made.terminal == scanned) {
                Some(made) => Found::Layout(made.description),
                None => token.found(scanned, terminals.names),
            };
            return Err(self.reject(V::culprit(found, span, scanned, Some(&token))));
        }
        // A dedent is shown at the next line, but is a part of the block that it ends.
        if terminals.dedent() == Some(terminal) {
            span = self.parser.end()..self.parser.end();
        }
        self.take(Waiting { terminal, span, value: Some(token) }, &mut reducer).map(drop)
    }

    /// Ends the input, and returns stacks that hold its value. Then the parser starts over.
    ///
    /// # Errors
    ///
    /// As for [`Self::feed`].
    pub fn finish<E>(&mut self, mut reducer: impl Reducer<V, E>) -> Result<V, ParseError<E>> {
        let span: Range<usize> = self.parser.end()..self.parser.end();
        while self.parser.accepts(self.state, END) {
            let end =
                Waiting { terminal: END, span: span.clone(), value: Some(V::Token::default()) };
            if self.take(end, &mut reducer)? == Action::Accept {
                return Ok(self.start_over().values);
            }
        }
        Err(self.reject(V::culprit(Found::End, span, END, None)))
    }

    fn reject<E>(&self, culprit: Culprit) -> ParseError<E> {
        self.parser.error_in(self.state, culprit).widen()
    }

    /// Shifts a token that is acceptable, and makes the reductions that need no other after it.
    fn take<E>(
        &mut self,
        token: Waiting<V::Token>,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<Action, ParseError<E>> {
        let Self { parser, state, .. } = self;
        let outcome = parser.feed_waiting(state, token, reducer).and_then(|action| {
            match action {
                Action::Shift(_) => parser.reduce_without_lookahead(state, reducer)?,
                Action::Accept => parser.check_result()?,
                _ => {}
            }
            Ok(action)
        });
        outcome.inspect_err(|_| self.start_over().unwind())
    }

    /// Returns the parser as it was.
    fn start_over(&mut self) -> Parser<G, (), V> {
        mem::replace(self, Self::new(self.parser.grammar, V::default(), self.start)).parser
    }
}
