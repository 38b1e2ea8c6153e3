//! A parser at work, and the steps that its drivers take. The order of events that the manual
//! states follows from these, so it is the same whichever driver calls them.
//!
//! The current state is the driver's own. Whenever a step fails, that state has been pushed, so the
//! states on the stack are exactly those whose symbols have values.

use core::ops::Range;

use super::lookahead::accepts_at_mark;
use super::stack::Mark;
use super::verdicts::Verdicts;
use super::{Action, Conditions, Reducer, Sink, Stack, Tables, Values, present, reduce_all};
use crate::ParseError;
use crate::lexing::{Feedback, Input};

/// In place of a terminal: the next token has not been read.
pub const UNREAD: u16 = u16::MAX;

/// Why a driver stops, if it is not for an error of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The value of the whole input is on its stack.
    Accepted,
    /// The token that was read last cannot come here.
    Rejected,
}

/// What a driver returns.
pub type Outcome<E> = Result<Halt, ParseError<E>>;

/// A parser of the input `I`, with the typed stacks `V`.
pub struct Parser<I, V> {
    /// The states below the current one.
    pub stack: Stack,
    /// The values of their symbols.
    pub values: V,
    pub(crate) input: I,
    /// The terminal that was read last, before any soft keyword fell back.
    pub(crate) scanned: u16,
    /// Whether each token is tried before any action runs on it, as a repair needs.
    pub(crate) corrects_lookahead: bool,
    pub(super) recovers: bool,
    pub(crate) verdicts: Verdicts,
}

/// The sink that runs the grammar's actions.
struct Actions<'a, V, R, O, E> {
    values: &'a mut V,
    reduce: &'a mut R,
    observe: O,
    error: core::marker::PhantomData<E>,
}

impl<V: Values, R: Reducer<V, E>, O, E> Sink<Stack> for Actions<'_, V, R, O, E>
where
    O: FnMut(&Stack, u16, Action),
{
    type Stop = ParseError<E>;

    #[inline(always)]
    fn decide(&mut self) -> Action {
        self.values.forks_mut().and_then(|forks| forks.decisions.pop()).unwrap_or(Action::Fork)
    }

    #[inline(always)]
    fn observe(&mut self, below: &Stack, state: u16, action: Action) -> Result<(), Self::Stop> {
        (self.observe)(below, state, action);
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, below: &mut Stack, production: u16) -> Result<(), Self::Stop> {
        if V::HAS_SPANS && V::HAS_EMPTY_PRODUCTIONS && V::TABLES.length(production) == 0 {
            below.begin_empty();
        }
        if V::COUNTS_LEFT_DEPTH {
            let (stack, deepens): (u16, bool) = V::TABLES.nestings[usize::from(production)];
            present(self.values.left_depths()).reduce::<V>(below.depth() - 1, stack, deepens);
        }
        self.reduce.reduce(self.values, below, production)
    }
}

/// The parser as its lexer sees it, on a stack that has been marked.
pub(crate) struct Situation<'a, V: Values> {
    pub(crate) stack: &'a mut Stack,
    pub(crate) verdicts: &'a mut Verdicts,
    pub(crate) conditions: &'a mut dyn Conditions<V::Token>,
}

impl<V: Values> Feedback<V::Token> for Situation<'_, V> {
    fn accepts(&mut self, terminal: u16) -> bool {
        let mut accepts = |terminal: u16| self.verdicts.accepts::<V>(self.stack, terminal);
        accepts(terminal) || V::TABLES.fallback(terminal).is_some_and(accepts)
    }

    fn holds(&mut self, condition: u16, text: V::Token) -> bool {
        (self.conditions)(condition, text)
    }
}

impl<I, V: Values> Parser<I, V> {
    /// Only one that `recovers` can be taken over by [`Self::recover`].
    #[inline]
    pub fn new(input: I, recovers: bool) -> Self {
        Self {
            stack: Stack::default(),
            input,
            scanned: UNREAD,
            corrects_lookahead: recovers && V::TABLES.insertable.is_some(),
            recovers,
            verdicts: Verdicts::default(),
            values: V::EMPTY,
        }
    }

    /// Makes the reductions that `lookahead` calls for, and returns the action that ends them.
    #[inline(always)]
    pub(super) fn reduce_observed<E>(
        &mut self,
        tables: &Tables,
        state: &mut u16,
        lookahead: Option<u16>,
        reduce: &mut impl Reducer<V, E>,
        observe: impl FnMut(&Stack, u16, Action),
    ) -> Result<Action, ParseError<E>> {
        let (values, error) = (&mut self.values, core::marker::PhantomData);
        let sink = &mut Actions { values, reduce, observe, error };
        reduce_all(tables, &mut self.stack, state, lookahead, sink)
    }

    /// The same, for a driver that is moved a token at a time.
    pub(crate) fn reduce<E>(
        &mut self,
        state: &mut u16,
        lookahead: Option<u16>,
        reduce: &mut impl Reducer<V, E>,
    ) -> Result<Action, ParseError<E>> {
        self.reduce_observed(V::TABLES, state, lookahead, reduce, |_, _, _| {})
    }

    /// Shifts a `terminal` at `span`, but for its value. The state that it leaves has been pushed.
    #[inline(always)]
    pub(crate) fn shift_span<E>(
        &mut self,
        terminal: u16,
        span: Range<usize>,
    ) -> Result<(), ParseError<E>> {
        if V::TABLES.max_depth != usize::MAX && self.stack.depth() > V::TABLES.max_depth {
            return Err(ParseError::too_deep(
                V::TABLES.max_depth,
                "open symbols",
                super::cover(span.start, span.end),
            ));
        }
        if V::COUNTS_LEFT_DEPTH {
            self.check_left_depth(super::cover(span.start, span.end))?;
        }
        if V::HAS_SPANS {
            self.stack.begin_token(span.start, V::HAS_EMPTY_PRODUCTIONS);
        }
        // A repair may look back at any token.
        if V::NOTES_OPENERS
            && (V::is_opener(terminal) || V::TABLES.insertable.is_some() && self.corrects_lookahead)
        {
            self.stack.note_token(&span);
        }
        if V::HAS_END || V::COUNTS_LEFT_DEPTH {
            self.stack.end = span.end;
        }
        Ok(())
    }

    /// For direct code: counts a reduction whose states have been popped, and whose value goes on `stack`.
    #[inline(always)]
    pub fn nest(&mut self, stack: u16, deepens: bool) {
        if V::COUNTS_LEFT_DEPTH {
            present(self.values.left_depths()).reduce::<V>(self.stack.depth() - 1, stack, deepens);
        }
    }

    /// Fails at `span` if the last reductions have nested a value too deeply to the left.
    #[inline]
    fn check_left_depth<E>(&mut self, span: Range<usize>) -> Result<(), ParseError<E>> {
        if present(self.values.left_depths()).is_too_deep {
            return Err(ParseError::too_deep(V::TABLES.max_depth, "levels", span));
        }
        Ok(())
    }

    /// Fails if the value of an input that has been accepted nests too deeply to the left.
    #[inline(always)]
    pub(crate) fn check_result<E>(&mut self) -> Result<(), ParseError<E>> {
        if V::COUNTS_LEFT_DEPTH {
            self.check_left_depth(self.stack.end..self.stack.end)
        } else {
            Ok(())
        }
    }

    /// Takes the states back to where the last token was read, and returns the current one.
    pub(crate) fn rewind(&mut self) -> u16 {
        let mark: Mark = self.stack.rewind();
        self.stack.state_at(mark, V::TABLES)
    }

    /// Drops the value of the symbol that leads to `state`, and has just been popped.
    pub(crate) fn discard(&mut self, state: u16) {
        if V::COUNTS_LEFT_DEPTH {
            present(self.values.left_depths()).truncate(self.stack.depth());
        }
        if let Some(&stack) = V::TABLES.value_stacks.get(usize::from(state)) {
            self.values.discard(stack);
        }
    }

    /// Drops the values of a parse that has failed, the latest first.
    pub(crate) fn unwind(&mut self) {
        if V::HAS_FORKS
            && let Some(forks) = self.values.forks_mut()
        {
            forks.waiting.clear();
        }
        while let Some(state) = self.stack.pop_symbol(&mut (0..0)) {
            self.discard(state);
        }
    }
}

impl<I: Input<Value = V::Token>, V: Values> Parser<I, V> {
    /// Reads the next token in `state`, which has not been pushed. None if it is rejected at once.
    #[inline(always)]
    pub fn read(&mut self, state: u16, conditions: impl Conditions<V::Token>) -> Option<u16> {
        self.read_at(Mark::State(state), conditions)
    }

    /// The same in the state that a reduction by `production` has just led to.
    #[inline(always)]
    pub fn read_after(
        &mut self,
        production: u16,
        conditions: impl Conditions<V::Token>,
    ) -> Option<u16> {
        self.read_at(Mark::After(production), conditions)
    }

    #[inline(always)]
    fn read_at(&mut self, mark: Mark, mut conditions: impl Conditions<V::Token>) -> Option<u16> {
        self.stack.mark(mark, V::HAS_EMPTY_PRODUCTIONS);
        if I::IS_CONTEXTUAL || !V::TABLES.fallbacks.is_empty() {
            self.verdicts.note_depth(self.stack.depth());
        }
        if V::HAS_FORKS
            && let Some(terminal) = self.read_waiting()
        {
            return Some(terminal);
        }
        let (stack, verdicts, conditions) = (&mut self.stack, &mut self.verdicts, &mut conditions);
        let mut terminal: u16 =
            self.input.advance(&mut Situation::<V> { stack, verdicts, conditions });
        self.scanned = terminal;
        if let Some(fallback) = V::TABLES.fallback(terminal) {
            if self.verdicts.accepts::<V>(&mut self.stack, terminal) {
                return Some(terminal);
            }
            self.input.fall_back(fallback);
            terminal = fallback;
        }
        let is_checked: bool = V::TABLES.insertable.is_some() && self.corrects_lookahead;
        if is_checked && !self.accepts(mark, terminal) { None } else { Some(terminal) }
    }

    #[inline(always)]
    fn accepts(&mut self, mark: Mark, terminal: u16) -> bool {
        #[inline(never)]
        fn by_trial<V: Values>(stack: &mut Stack, mark: Mark, terminal: u16) -> bool {
            let state: u16 = stack.state_at(mark, V::TABLES);
            accepts_at_mark::<V>(stack, state, terminal)
        }
        mark.is_always_viable(V::TABLES, terminal) || by_trial::<V>(&mut self.stack, mark, terminal)
    }

    /// Shifts the token that was read last, but for its value. Its state has been pushed.
    ///
    /// # Errors
    ///
    /// If the stack gets too deep.
    #[inline(always)]
    pub fn shift<E>(&mut self) -> Result<(), ParseError<E>> {
        self.shift_span(self.scanned, self.input.span())
    }

    /// What the token that was just shifted carries.
    #[inline(always)]
    pub fn take(&mut self) -> V::Token {
        self.input.take()
    }

    /// Drops the token that was just shifted, whose value nothing reads.
    #[inline(always)]
    pub fn release(&mut self) {
        self.input.release();
    }

    /// A whole shift of `terminal`.
    #[inline(always)]
    pub(super) fn shift_with_value<E>(&mut self, terminal: u16) -> Result<(), ParseError<E>> {
        self.shift()?;
        self.values.shift(terminal, || self.input.take());
        self.input.release();
        Ok(())
    }
}
