//! What `prefix_*` does: it tries each token before it takes it, and ends the input at one that cannot come.

use core::ops::Range;

use lrgen_tables::{Action, END};

use crate::ParseError;
use crate::engine::{Halt, Parser, Reducer, Values};
use crate::error::Culprit;
use crate::grammar::Grammar;
use crate::lexing::Input;
use crate::stack::Mark;

impl<G: Grammar, I: Input<Value = V::Token>, V: Values> Parser<G, I, V> {
    /// Parses as much as can go on from `state`, and returns the end of the last token. The value is then on
    /// its stack.
    ///
    /// # Errors
    ///
    /// If the rule cannot end there, or an action fails.
    pub fn prefix<E>(
        &mut self,
        mut state: u16,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<usize, ParseError<E>> {
        let mut end: usize = 0;
        let outcome = self.take_all(&mut state, &mut end, reducer);
        let outcome = outcome.and_then(|()| self.close(state, reducer));
        self.conclude(outcome).map(|()| end)
    }

    fn read_next<E>(
        &mut self,
        state: &mut u16,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<u16, ParseError<E>> {
        self.reduce_without_lookahead(state, reducer)?;
        Ok(self.scan(Mark::State(*state), |condition, text| reducer.holds(condition, text)))
    }

    /// Takes the current token if it is accepted, and says whether it was.
    fn try_to_take<E>(
        &mut self,
        state: &mut u16,
        terminal: u16,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<bool, ParseError<E>> {
        let is_accepted: bool = terminal != END && self.accepts(*state, terminal);
        if is_accepted {
            self.lookahead_fits = true;
            self.feed(state, terminal, I::span, Some(I::take), reducer)?;
            self.input.release();
        }
        Ok(is_accepted)
    }

    /// Stops with a token that cannot come as the current one. What layout makes of no text moves no `end`.
    fn take_all<E>(
        &mut self,
        state: &mut u16,
        end: &mut usize,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<(), ParseError<E>> {
        loop {
            let terminal: u16 = self.read_next(state, reducer)?;
            let span: Range<usize> = self.input.span();
            if !self.try_to_take(state, terminal, reducer)? {
                return Ok(());
            }
            if !(span.is_empty() && self.grammar.tables().terminals.is_of_layout(terminal)) {
                *end = span.end;
            }
        }
    }

    /// Ends the input before the current token. Layout may end the line and the blocks on the way.
    fn close<E>(
        &mut self,
        mut state: u16,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<Halt, ParseError<E>> {
        let mut error: Option<ParseError<E>> = None;
        loop {
            if self.accepts(state, END) {
                let end: usize = self.end();
                self.input.cut();
                self.lookahead_fits = true;
                if self.feed(&mut state, END, |_| end..end, Some(I::take), reducer)?
                    == Action::Accept
                {
                    return Ok(Halt::Accepted);
                }
                self.reduce_without_lookahead(&mut state, reducer)?;
                continue;
            }
            let is_first: bool = error.is_none();
            let rejection: ParseError<E> = error.take().unwrap_or_else(|| {
                let culprit: Culprit = self.culprit();
                self.error_in(state, culprit).widen()
            });
            let goes_on: bool = (!is_first || self.input.cut()) && {
                let terminal: u16 = self.read_next(&mut state, reducer)?;
                self.try_to_take(&mut state, terminal, reducer)?
            };
            if !goes_on {
                self.stack.push(state);
                return Err(rejection);
            }
            error = Some(rejection);
        }
    }
}
