//! The driver, which runs the tables.
//!
//! [`Parser::run`] reads its own tokens, for `parse_*`, `recover_*`, `trace_*`, `tree_*` and
//! `lrgen parse`. A push parser and a recovery choose each token, and hand it to the same step,
//! [`Parser::feed`].

use core::mem;
use core::ops::{ControlFlow, Range};

use lrgen_tables::Action;

use super::{Halt, Outcome, Parser, Reducer, Values};
use crate::ParseError;
use crate::glr::{Progress, Waiting};
use crate::grammar::Grammar;
use crate::lexing::{Input, UNDECIDED};
use crate::stack::Mark;
use crate::values::unwrap;

impl<G: Grammar, I: Input<Value = V::Token>, V: Values> Parser<G, I, V> {
    /// Runs from `state`, in which the next token has not been read, to the end or to an error.
    ///
    /// # Errors
    ///
    /// If an action fails, the stack gets too deep, or forks cannot be decided.
    #[inline]
    pub fn run<E>(&mut self, state: u16, reducer: &mut impl Reducer<V, E>) -> Outcome<E> {
        Ok(unwrap(self.run_until(state, &[], reducer)?.break_value()))
    }

    /// As [`Self::run`], but it stops before it reads a token in one of the `entries`, and says which. A stream's
    /// direct code can go on from those.
    ///
    /// # Errors
    ///
    /// As for [`Self::run`].
    #[inline(always)]
    pub fn run_until<E>(
        &mut self,
        mut state: u16,
        entries: &[u16],
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<ControlFlow<Halt, (u16, usize)>, ParseError<E>> {
        loop {
            if !reducer.reads_early() {
                self.reduce_without_lookahead(&mut state, reducer)?;
            }
            if I::MAY_WAIT
                && self.stopped_in().is_none()
                && let Ok(index) = entries.binary_search(&state)
            {
                return Ok(ControlFlow::Continue((state, index)));
            }
            let conditions = |condition: u16, text: V::Token| reducer.holds(condition, text);
            let terminal: u16 = self.scan(Mark::State(state), conditions);
            if I::MAY_WAIT && terminal == UNDECIDED
                || self.corrects_lookahead() && !self.will_shift(state, terminal)
            {
                return Ok(ControlFlow::Break(Halt::Rejected));
            }
            match self.feed(&mut state, terminal, I::span, Some(I::take), reducer)? {
                Action::Shift(_) | Action::Fork => self.input.release(),
                Action::Accept => return Ok(ControlFlow::Break(Halt::Accepted)),
                _ => return Ok(ControlFlow::Break(Halt::Rejected)),
            }
        }
    }

    /// Lookahead correction. An undecided parser needs none, since it runs no actions.
    #[inline(always)]
    fn will_shift(&mut self, state: u16, terminal: u16) -> bool {
        if V::MAY_REJECT_OFTEN {
            return self.stopped_in().is_some() || self.input_and_oracle().1.accepts(terminal);
        }
        self.grammar.tables().is_always_viable(state, terminal)
            || self.stopped_in().is_some()
            || self.trials.afresh(self.grammar, self.stack.as_slice(), state, terminal)
    }
}

impl<G: Grammar, I, V: Values> Parser<G, I, V> {
    /// Takes a token, at once or when the path is known. Returns the last action that is no
    /// reduction, which is a fork while the parser is undecided.
    ///
    /// `value` is called only if the token is taken. A token that is not in the input has none.
    #[inline(always)]
    pub(crate) fn feed<E, R: Reducer<V, E>>(
        &mut self,
        state: &mut u16,
        terminal: u16,
        span: impl Fn(&I) -> Range<usize>,
        value: Option<impl FnOnce(&mut I) -> V::Token>,
        reducer: &mut R,
    ) -> Result<Action, ParseError<E>> {
        let action: Action = if self.stopped_in().is_some() {
            Action::Fork
        } else {
            let shown: Range<usize> = if R::TRACES { span(&self.input) } else { 0..0 };
            self.reduce(state, Some(terminal), shown, reducer)?
        };
        match action {
            Action::Shift(target) => self.shift_to(state, target, terminal, span, value)?,
            Action::Fork if G::HAS_FORKS => {
                let span: Range<usize> = span(&self.input);
                let progress: Progress = self.advance_paths(*state, terminal, span, value);
                return self.follow(progress, state, reducer);
            }
            _ => {}
        }
        Ok(action)
    }

    /// A whole shift, into the state `target`.
    #[inline(always)]
    pub(super) fn shift_to<E>(
        &mut self,
        state: &mut u16,
        target: u16,
        terminal: u16,
        span: impl Fn(&I) -> Range<usize>,
        value: Option<impl FnOnce(&mut I) -> V::Token>,
    ) -> Result<(), ParseError<E>> {
        self.stack.push(mem::replace(state, target));
        self.shift_span(terminal, span(&self.input))?;
        let Self { grammar, input, values, .. } = self;
        let token: u16 = grammar.tables().terminals.token(terminal);
        match value {
            Some(value) => values.shift(token, span(input), || value(input)),
            None => values.insert(token, span(input)),
        }
        Ok(())
    }

    /// [`Self::feed`] for a token that is not the input's current one.
    #[inline(never)]
    pub(crate) fn feed_waiting<E>(
        &mut self,
        state: &mut u16,
        Waiting { terminal, span, value }: Waiting<V::Token>,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<Action, ParseError<E>> {
        self.trials.note_depth(self.stack.depth());
        let value = value.map(|value| |_: &mut I| value);
        self.feed(state, terminal, |_| span.clone(), value, reducer)
    }
}
