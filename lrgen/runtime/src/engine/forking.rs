//! The steps of a parser that may be undecided. [`crate::glr`] explains the design.
//!
//! A driver that reads its own tokens calls [`Parser::look_further`] at a fork, and then finds them
//! waiting as it reads on. One that is moved a token at a time calls [`Parser::feed`].

use core::mem;
use core::ops::Range;

use super::{Action, Conditions, Parser, Reducer, Values, present};
use crate::ParseError;
use crate::glr::{Forks, Progress, Waiting};
use crate::lexing::{Answers, Input};

/// What [`Parser::choose`] says if the side is no reduction.
const NO_PRODUCTION: u16 = u16::MAX;

impl<I, V: Values> Parser<I, V> {
    /// The state that the parser has stopped in, if it is undecided.
    #[inline(always)]
    pub(crate) fn stopped_in(&self) -> Option<u16> {
        self.values.forks().and_then(Forks::stopped_in)
    }

    /// The end of the last token that was taken.
    pub(crate) fn end(&self) -> usize {
        let last = self.values.forks().and_then(|forks| forks.waiting.last());
        last.map_or(self.stack.end, |last| last.span.end)
    }

    /// If the parser is undecided, whether some path takes `terminal`.
    #[inline(always)]
    pub(crate) fn some_path_accepts(&mut self, terminal: u16) -> Option<bool> {
        if !V::HAS_FORKS {
            return None;
        }
        let forks = self.values.forks_mut().filter(|forks| forks.stopped_in().is_some())?;
        Some(forks.accepts(V::TABLES, self.stack.as_slice(), terminal))
    }

    /// Why the last stretch has ended the parse, if it has.
    pub(crate) fn fork_failure<E>(&mut self) -> Option<ParseError<E>> {
        if V::HAS_FORKS { self.values.forks_mut()?.failure(self.recovers) } else { None }
    }

    /// Takes a token, at once or when the path is known. Returns the last action that is no
    /// reduction, which is a fork while the parser is undecided. `value` is called only if the token
    /// is taken, and gives None for one that is not in the input.
    pub(crate) fn feed<E>(
        &mut self,
        state: &mut u16,
        (terminal, span): (u16, Range<usize>),
        value: impl FnOnce(&I) -> Option<V::Token>,
        reduce: &mut impl Reducer<V, E>,
    ) -> Result<Action, ParseError<E>> {
        if self.stopped_in().is_none() {
            self.verdicts.note_depth(self.stack.depth());
            let action: Action = self.reduce(state, Some(terminal), reduce)?;
            if let Action::Shift(target) = action {
                let value: Option<V::Token> = value(&self.input);
                self.shift_to(state, target, Waiting { terminal, span, value })?;
                return Ok(action);
            }
            if action != Action::Fork {
                return Ok(action);
            }
        }
        if !V::HAS_FORKS {
            return Ok(Action::Reject);
        }
        let (forks, value) = (present(self.values.forks_mut()), || value(&self.input));
        let progress: Progress = forks.advance(
            (V::TABLES, self.recovers),
            (&self.stack, *state),
            (terminal, span),
            value,
        );
        self.follow(progress, state, reduce)
    }

    /// If the parser is undecided, takes the waiting tokens on the first of its paths.
    pub(crate) fn force<E>(
        &mut self,
        state: &mut u16,
        reduce: &mut impl Reducer<V, E>,
    ) -> Result<(), ParseError<E>> {
        if V::HAS_FORKS && self.stopped_in().is_some() {
            let progress: Progress =
                present(self.values.forks_mut()).force(V::TABLES, self.stack.as_slice());
            self.follow(progress, state, reduce)?;
        }
        Ok(())
    }

    fn follow<E>(
        &mut self,
        progress: Progress,
        state: &mut u16,
        reduce: &mut impl Reducer<V, E>,
    ) -> Result<Action, ParseError<E>> {
        let mut action = Action::Fork;
        match progress {
            Progress::Undecided => return Ok(action),
            Progress::Rejected => return Ok(Action::Reject),
            Progress::Failed => {
                self.stack.push(*state);
                return Err(present(self.fork_failure()));
            }
            Progress::Decided => {}
        }
        while let Some(token) = present(self.values.forks_mut()).waiting.pop() {
            self.verdicts.note_depth(self.stack.depth());
            action = self.reduce(state, Some(token.terminal), reduce)?;
            if let Action::Shift(target) = action {
                self.shift_to(state, target, token)?;
            }
        }
        Ok(action)
    }

    fn shift_to<E>(
        &mut self,
        state: &mut u16,
        target: u16,
        Waiting { terminal, span, value }: Waiting<V::Token>,
    ) -> Result<(), ParseError<E>> {
        self.stack.push(mem::replace(state, target));
        self.shift_span(terminal, span.clone())?;
        match value {
            Some(value) => self.values.shift(terminal, || value),
            None => self.values.insert(terminal, span),
        }
        Ok(())
    }
}

impl<I: Input<Value = V::Token>, V: Values> Parser<I, V> {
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
    pub(super) fn look_further(
        &mut self,
        state: u16,
        mut terminal: u16,
        conditions: &mut dyn Conditions<V::Token>,
    ) -> bool {
        let Self { stack, values, input, scanned, recovers, .. } = self;
        let forks: &mut Forks<V::Token> = present(values.forks_mut());
        loop {
            let token: (u16, Range<usize>) = (terminal, input.span());
            match forks
                .advance((V::TABLES, *recovers), (stack, state), token, || Some(input.take()))
            {
                Progress::Undecided => {}
                Progress::Decided => return self.read_waiting().is_some(),
                Progress::Rejected | Progress::Failed => return false,
            }
            let either = |own: u16| forks.accepts_either(V::TABLES, stack.as_slice(), own);
            *scanned = input.advance(&mut Answers(either, &mut *conditions));
            let accepts = |own: u16| forks.accepts(V::TABLES, stack.as_slice(), own);
            terminal = super::resolve_soft_keyword(V::TABLES, *scanned, accepts);
            if terminal != *scanned {
                input.fall_back(terminal);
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
