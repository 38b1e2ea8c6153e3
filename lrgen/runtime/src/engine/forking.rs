//! The steps of a parser that may be undecided. [`crate::glr`] explains the design.
//!
//! The driver feeds each token to every path, and takes the waiting tokens when one is left. Direct
//! code cannot leave its place, so it calls [`Parser::choose`] at a fork, and then finds the tokens
//! waiting as it reads on.

use core::ops::Range;

use lrgen_tables::Action;

use super::{Conditions, Parser, Reducer, Values};
use crate::ParseError;
use crate::glr::{Forks, Progress, Waiting};
use crate::grammar::Grammar;
use crate::lexing::{Input, UNDECIDED};
use crate::stack::Mark;
use crate::values::unwrap;

/// What [`Parser::choose`] says if the side is no reduction.
const NO_PRODUCTION: u16 = u16::MAX;

impl<G: Grammar, I, V: Values> Parser<G, I, V> {
    /// The state that the parser has stopped in, if it is undecided.
    #[inline(always)]
    pub fn stopped_in(&self) -> Option<u16> {
        if G::HAS_FORKS { self.values.forks().and_then(Forks::stopped_in) } else { None }
    }

    /// The tokens that wait for a fork to be decided.
    pub(crate) fn waiting(&self) -> &[Waiting<V::Token>] {
        self.values.forks().map_or(&[], |forks| &forks.waiting)
    }

    /// The end of the last token that was taken.
    pub(crate) fn end(&self) -> usize {
        self.waiting().last().map_or(self.stack.end, |last| last.span.end)
    }

    /// Why the last stretch has ended the parse, if it has.
    pub(crate) fn fork_failure<E>(&mut self) -> Option<ParseError<E>> {
        if G::HAS_FORKS { self.values.forks_mut()?.failure(self.recovers) } else { None }
    }

    /// Gives a token to every path from `state`.
    #[inline(always)]
    pub(super) fn advance_paths(
        &mut self,
        state: u16,
        terminal: u16,
        span: Range<usize>,
        value: Option<impl FnOnce(&mut I) -> V::Token>,
    ) -> Progress {
        let Self { grammar, stack, input, values, recovers, .. } = self;
        let token = || Waiting { terminal, span, value: value.map(|value| value(input)) };
        unwrap(values.forks_mut()).advance(
            grammar.tables(),
            *recovers,
            stack,
            state,
            terminal,
            token,
        )
    }

    /// If the parser is undecided, takes the waiting tokens on the first of its paths.
    ///
    /// # Errors
    ///
    /// As for [`Self::run`].
    pub fn take_one_path<E>(
        &mut self,
        state: &mut u16,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<(), ParseError<E>> {
        if G::HAS_FORKS && self.stopped_in().is_some() {
            let forks: &mut Forks<V::Token> = unwrap(self.values.forks_mut());
            let progress: Progress = forks.force(self.grammar.tables(), self.stack.as_slice());
            self.follow(progress, state, reducer)?;
        }
        Ok(())
    }

    /// Takes the waiting tokens, if `progress` says that their path is known.
    #[inline(always)]
    pub(super) fn follow<E>(
        &mut self,
        progress: Progress,
        state: &mut u16,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<Action, ParseError<E>> {
        match progress {
            Progress::Undecided => Ok(Action::Fork),
            Progress::Rejected => Ok(Action::Reject),
            Progress::Failed => {
                self.stack.push(*state);
                Err(unwrap(self.fork_failure()))
            }
            Progress::Decided => {
                let action: Action;
                (*state, action) = self.take_waiting(*state, reducer)?;
                Ok(action)
            }
        }
    }

    /// Returns the state after the last waiting token, and the action that has taken it.
    #[inline(never)]
    fn take_waiting<E>(
        &mut self,
        mut state: u16,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<(u16, Action), ParseError<E>> {
        self.lookahead_fits = true;
        let mut action = Action::Fork;
        while let Some(Waiting { terminal, span, value }) =
            unwrap(self.values.forks_mut()).waiting.pop()
        {
            self.trials.note_depth(self.stack.depth());
            action = self.reduce(&mut state, Some(terminal), span.clone(), reducer)?;
            if let Action::Shift(target) = action {
                let value = value.map(|value| |_: &mut I| value);
                self.shift_to(&mut state, target, terminal, |_| span.clone(), value)?;
            }
        }
        Ok((state, action))
    }
}

impl<G: Grammar, I: Input<Value = V::Token>, V: Values> Parser<G, I, V> {
    /// For direct code at a fork: the production to reduce by, or a number that is none if the
    /// token is to be taken. None if the parse cannot go on. `state` has not been pushed.
    #[inline(never)]
    pub fn choose(
        &mut self,
        state: u16,
        terminal: u16,
        mut conditions: impl Conditions<V::Token>,
    ) -> Option<u16> {
        let is_known: bool = !self.values.forks()?.decisions.is_empty();
        (is_known || self.look_further(state, terminal, &mut conditions)).then_some(())?;
        match self.values.forks_mut()?.decisions.pop()? {
            Action::Reduce(production) => Some(production),
            _ => Some(NO_PRODUCTION),
        }
    }

    /// Reads on from a fork until one path is left, and then goes back to the token `terminal`.
    /// Returns false if the parse cannot go on. The token that was read last is then the current one.
    #[inline(never)]
    fn look_further(
        &mut self,
        state: u16,
        mut terminal: u16,
        conditions: &mut dyn Conditions<V::Token>,
    ) -> bool {
        loop {
            match self.advance_paths(state, terminal, self.input.span(), Some(I::take)) {
                Progress::Undecided => {
                    terminal = self.scan(Mark::State(state), &mut *conditions);
                    if I::MAY_WAIT && terminal == UNDECIDED {
                        return false;
                    }
                }
                Progress::Decided => {
                    self.lookahead_fits = true;
                    return self.read_waiting().is_some();
                }
                Progress::Rejected | Progress::Failed => return false,
            }
        }
    }

    /// Makes the first waiting token the current one, and returns its terminal.
    #[inline(always)]
    pub(super) fn read_waiting(&mut self) -> Option<u16> {
        let Waiting { terminal, span, value } = self.values.forks_mut()?.waiting.pop()?;
        self.input.restore(span, value?);
        Some(terminal)
    }
}
