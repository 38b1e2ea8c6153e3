//! A parser at work, and the steps that it takes. The order of events that the manual states follows
//! from these, so it is the same whether the driver calls them or direct code does.
//!
//! The current state is the caller's own. Whenever a step fails, that state has been pushed, so the
//! states on the stack are exactly those whose symbols have values.

use core::marker::PhantomData;
use core::ops::Range;

use lrgen_tables::{Action, Gotos, Nesting, Tables};

use super::{Conditions, Reducer, Values};
use crate::ParseError;
use crate::grammar::Grammar;
use crate::lexing::{Feedback, Input};
use crate::reductions::{Sink, reduce_all};
use crate::stack::{Mark, Stack};
use crate::trial::{Oracle, Trials};
use crate::values::{cover, unwrap};

/// In place of a terminal: the next token has not been read.
pub const UNREAD: u16 = u16::MAX;

/// Why a parser stops, if it is not for an error of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The value of the whole input is on its stack.
    Accepted,
    /// The token that was read last cannot come here, or is undecided.
    Rejected,
}

/// What the driver and direct code return.
pub type Outcome<E> = Result<Halt, ParseError<E>>;

/// A parser of the grammar `G`, which reads the input `I` and makes the values `V`.
pub struct Parser<G, I, V> {
    /// The states below the current one.
    pub stack: Stack,
    /// The values of their symbols.
    pub values: V,
    /// Where tokens come from.
    pub input: I,
    pub(crate) grammar: G,
    pub(crate) trials: Trials,
    /// The terminal that was read last, before any soft keyword fell back.
    pub(crate) scanned: u16,
    /// Whether that token is known to be shifted. Only mistakes and lookahead correction keep this.
    pub(crate) lookahead_fits: bool,
    /// Whether a token is tried before any action runs on it, as a repair needs.
    pub(crate) corrects: bool,
    pub(super) recovers: bool,
    /// What the first error has found out about the input.
    pub(super) is_incomplete: Option<bool>,
}

/// What a parser tells its lexer.
struct Guide<'a, G, T, C> {
    oracle: Oracle<'a, G, T>,
    conditions: C,
}

impl<G: Grammar, T, C: Conditions<T>> Feedback<T> for Guide<'_, G, T, C> {
    #[inline]
    fn accepts(&mut self, terminal: u16) -> bool {
        self.oracle.fits(terminal)
    }

    #[inline]
    fn holds(&mut self, condition: u16, text: T) -> bool {
        (self.conditions)(condition, text)
    }

    #[inline]
    fn state(&self) -> Option<u16> {
        self.oracle.state()
    }
}

/// The sink that hands reductions to a [`Reducer`].
struct Actions<'a, V, R, E> {
    tables: &'a Tables<'a>,
    has_empty_productions: bool,
    values: &'a mut V,
    trials: &'a mut Trials,
    reducer: &'a mut R,
    /// The bytes of the next token, for a trace.
    lookahead: Range<usize>,
    error: PhantomData<E>,
}

impl<V: Values, R: Reducer<V, E>, E> Sink<Stack> for Actions<'_, V, R, E> {
    type Stop = ParseError<E>;

    #[inline(always)]
    fn gotos<'t>(tables: &'t Tables) -> &'t Gotos<'t> {
        if R::TRACES { &tables.glossary().gotos } else { &tables.gotos }
    }

    #[inline(always)]
    fn decide(&mut self) -> Action {
        self.values.forks_mut().and_then(|forks| forks.decisions.pop()).unwrap_or(Action::Fork)
    }

    #[inline(always)]
    fn observe(&mut self, below: &Stack, state: u16, action: Action) -> Result<(), Self::Stop> {
        if R::TRACES {
            self.reducer.observe(below, state, action, self.lookahead.clone());
        }
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, below: &mut Stack, production: u16) -> Result<(), Self::Stop> {
        if V::HAS_SPANS && self.has_empty_productions && self.tables.length(production) == 0 {
            below.begin_empty();
        }
        if V::COUNTS_LEFT_DEPTH
            && let Some(&nesting) = self.tables.nestings.get(usize::from(production))
        {
            unwrap(self.values.left_depths()).reduce::<V>(below.depth() - 1, nesting);
        }
        if V::MAY_REJECT_OFTEN {
            self.trials.note_depth(below.depth());
        }
        self.reducer.reduce(self.values, below, production)
    }
}

impl<G: Grammar, I, V: Values> Parser<G, I, V> {
    /// Only a parser that `recovers` can be taken over by [`Self::recover`].
    #[inline(always)]
    pub fn new(grammar: G, input: I, values: V, recovers: bool) -> Self {
        let tables: &Tables = grammar.tables();
        // A run of empty productions that pushed a state twice would never end.
        let may_push: bool = G::HAS_EMPTY_PRODUCTIONS && !V::MAY_REJECT_OFTEN;
        Self {
            stack: Stack::default(),
            values,
            input,
            grammar,
            trials: Trials::with_margin(if may_push { 2 * tables.states.len() + 1 } else { 1 }),
            scanned: UNREAD,
            lookahead_fits: true,
            corrects: recovers && tables.insertable.is_some(),
            recovers,
            is_incomplete: None,
        }
    }

    /// This parser on another `input`, and the one that it had.
    pub(crate) fn with_input<J>(self, input: J) -> (Parser<G, J, V>, I) {
        let parser = Parser {
            stack: self.stack,
            values: self.values,
            input,
            grammar: self.grammar,
            trials: self.trials,
            scanned: self.scanned,
            lookahead_fits: self.lookahead_fits,
            corrects: self.corrects,
            recovers: self.recovers,
            is_incomplete: self.is_incomplete,
        };
        (parser, self.input)
    }

    #[inline(always)]
    pub(crate) fn corrects_lookahead(&self) -> bool {
        (V::MAY_REJECT_OFTEN || self.grammar.tables().insertable.is_some()) && self.corrects
    }

    /// The oracle answers for the state in which the stack was marked.
    #[inline(always)]
    pub(crate) fn input_and_oracle(&mut self) -> (&mut I, Oracle<'_, G, V::Token>) {
        let Self { grammar, stack, trials, values, input, .. } = self;
        (input, Oracle { grammar: *grammar, stack, trials, forks: values.forks_mut() })
    }

    /// Readies the stack for trials in `state`.
    #[inline]
    pub(crate) fn mark(&mut self, state: u16) {
        self.stack.mark(Mark::State(state), G::HAS_EMPTY_PRODUCTIONS);
        self.trials.note_depth(self.stack.depth());
    }

    /// Whether `terminal` itself will be shifted in `state`, or on some path from there.
    pub(crate) fn accepts(&mut self, state: u16, terminal: u16) -> bool {
        self.mark(state);
        self.input_and_oracle().1.accepts(terminal)
    }

    /// The terminal that `scanned` reads as in `state`.
    pub(crate) fn reading(&mut self, state: u16, scanned: u16) -> u16 {
        let grammar: G = self.grammar;
        grammar.tables().terminals.reading(scanned, |terminal| self.accepts(state, terminal))
    }

    /// Makes the reductions that `terminal` calls for, and returns the action that ends them. A
    /// trace shows it at `span`.
    #[inline(always)]
    pub(crate) fn reduce<E>(
        &mut self,
        state: &mut u16,
        terminal: Option<u16>,
        span: Range<usize>,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<Action, ParseError<E>> {
        let Self { grammar, stack, values, trials, .. } = self;
        let tables: &Tables = grammar.tables();
        let sink = &mut Actions {
            tables,
            has_empty_productions: G::HAS_EMPTY_PRODUCTIONS,
            values,
            trials,
            reducer,
            lookahead: span,
            error: PhantomData,
        };
        reduce_all(tables, stack, state, terminal, sink)
    }

    /// Makes the reductions that need no token.
    #[inline(always)]
    pub(crate) fn reduce_without_lookahead<E>(
        &mut self,
        state: &mut u16,
        reducer: &mut impl Reducer<V, E>,
    ) -> Result<(), ParseError<E>> {
        self.reduce(state, None, self.stack.end..self.stack.end, reducer)?;
        Ok(())
    }

    /// Shifts a `terminal` at `span`, but for its value. The state that it leaves has been pushed.
    #[inline(always)]
    pub(super) fn shift_span<E>(
        &mut self,
        terminal: u16,
        span: Range<usize>,
    ) -> Result<(), ParseError<E>> {
        if V::HAS_MISTAKES {
            self.lookahead_fits = true;
        }
        if V::LIMITS_DEPTH {
            self.check_depth(cover(span.start, span.end))?;
        }
        if V::HAS_SPANS {
            self.stack.begin_token(span.start, G::HAS_EMPTY_PRODUCTIONS);
        }
        // A repair may look back at any token.
        if V::NOTES_OPENERS
            && (V::is_opener(self.grammar.tables().terminals.token(terminal))
                || self.corrects_lookahead())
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
            let first: usize = self.stack.depth() - 1;
            unwrap(self.values.left_depths()).reduce::<V>(first, Nesting { stack, deepens });
        }
    }

    /// Fails at `span` if the stack is deeper than `#![max_depth]`, or a value is to the left.
    #[inline(always)]
    fn check_depth<E>(&mut self, span: Range<usize>) -> Result<(), ParseError<E>> {
        match self.grammar.tables().max_depth {
            Some(limit) if self.stack.depth() > limit => {
                Err(ParseError::too_deep(limit, "open symbols", span))
            }
            _ => self.check_left_depth(span),
        }
    }

    #[inline(always)]
    fn check_left_depth<E>(&mut self, span: Range<usize>) -> Result<(), ParseError<E>> {
        if V::COUNTS_LEFT_DEPTH
            && let Some(limit) = self.grammar.tables().max_depth
            && unwrap(self.values.left_depths()).greatest > limit
        {
            return Err(ParseError::too_deep(limit, "levels", span));
        }
        Ok(())
    }

    /// Fails if the value of an input that has been accepted nests too deeply to the left.
    #[inline(always)]
    pub(crate) fn check_result<E>(&mut self) -> Result<(), ParseError<E>> {
        self.check_left_depth(self.stack.end..self.stack.end)
    }

    /// Takes the states back to where the last token was read, and returns the current one.
    pub(crate) fn rewind(&mut self) -> u16 {
        self.stack.rewind();
        self.stack.marked_state(self.grammar.tables())
    }

    /// Drops the value of the symbol that leads to `state`, and has just been popped.
    pub(crate) fn discard(&mut self, state: u16) {
        if V::COUNTS_LEFT_DEPTH {
            unwrap(self.values.left_depths()).truncate(self.stack.depth());
        }
        if let Some(&stack) = self.grammar.tables().value_stacks.get(usize::from(state)) {
            self.values.discard(stack);
        }
    }

    /// Drops the values of a parse that has failed, the latest first.
    pub(crate) fn unwind(&mut self) {
        if G::HAS_FORKS
            && let Some(forks) = self.values.forks_mut()
        {
            forks.waiting.clear();
        }
        while let Some(state) = self.stack.pop_symbol(&mut (0..0)) {
            self.discard(state);
        }
    }
}

impl<G: Grammar, I: Input<Value = V::Token>, V: Values> Parser<G, I, V> {
    /// Moves the input to its next token, and returns the terminal that this reads as at `mark`.
    #[inline(always)]
    pub(crate) fn scan(&mut self, mark: Mark, mut conditions: impl Conditions<V::Token>) -> u16 {
        let grammar: G = self.grammar;
        let tables: &Tables = grammar.tables();
        self.stack.mark(mark, G::HAS_EMPTY_PRODUCTIONS);
        if self.input.is_contextual() || !tables.terminals.fallbacks.is_empty() {
            self.trials.note_depth(self.stack.depth());
        }
        if V::HAS_MISTAKES || tables.insertable.is_some() {
            self.lookahead_fits = false;
        }
        if G::HAS_FORKS && tables.forks_on_readings() {
            return self.scan_among_readings(&mut conditions);
        }
        self.scan_first_choice(conditions)
    }

    /// The token that the lexer finds best of those that the parser accepts. The stack has been marked.
    #[inline(always)]
    pub(super) fn scan_first_choice(&mut self, conditions: impl Conditions<V::Token>) -> u16 {
        let grammar: G = self.grammar;
        let (input, oracle) = self.input_and_oracle();
        let guide = &mut Guide { oracle, conditions };
        let scanned: u16 = input.advance(guide);
        let terminal: u16 =
            grammar.tables().terminals.reading(scanned, |keyword| guide.oracle.accepts(keyword));
        if terminal != scanned {
            input.fall_back(terminal);
        }
        self.scanned = scanned;
        terminal
    }

    /// For direct code: the next token in `state`, which has not been pushed.
    #[inline(always)]
    pub fn read(&mut self, state: u16, conditions: impl Conditions<V::Token>) -> u16 {
        self.read_at(Mark::State(state), conditions)
    }

    /// For direct code: the next token in the state that a reduction by `production` has just led to.
    #[inline(always)]
    pub fn read_after(&mut self, production: u16, conditions: impl Conditions<V::Token>) -> u16 {
        self.read_at(Mark::After(production), conditions)
    }

    #[inline(always)]
    fn read_at(&mut self, mark: Mark, conditions: impl Conditions<V::Token>) -> u16 {
        if G::HAS_FORKS
            && let Some(terminal) = self.read_waiting()
        {
            self.trials.note_depth(self.stack.depth());
            return terminal;
        }
        self.scan(mark, conditions)
    }

    /// For direct code: lookahead correction, before a reduction by `production` that `terminal` has
    /// called for. If that is empty, the current state has been pushed.
    #[inline(always)]
    pub fn may_reduce(&mut self, production: u16, terminal: u16) -> bool {
        let tables: &Tables = self.grammar.tables();
        if !self.corrects || tables.is_always_viable_after(production, terminal) {
            return true;
        }
        let (states, length): (&[u16], usize) = (self.stack.as_slice(), tables.length(production));
        let below: &[u16] = &states[..states.len() - length.saturating_sub(1)];
        let state: u16 = tables.goto(*unwrap(below.last()), production);
        self.lookahead_fits = tables.is_always_viable(state, terminal)
            || self.lookahead_fits
            || self.trials.afresh(self.grammar, below, state, terminal);
        self.lookahead_fits
    }

    /// For direct code: shifts the current token, but for its value. Its state has been pushed.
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
}
