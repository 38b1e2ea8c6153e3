//! What `recover_*` does once a token is rejected.
//!
//! Up to then it runs the very parser that `parse_*` does. From then on it goes a token at a time,
//! and hands back to the tables as soon as no token is queued and errors are reported again.
//! Once the list of errors is full, it keeps the parse, since its own steps remember what they find
//! out about a deep stack.
//!
//! With `#![recover]`, each token is tried on the states alone before any action runs on it. So a
//! repair starts from the stack on which the token was read, and actions run only on its path.

use alloc::vec::Vec;
use core::mem;
use core::ops::{ControlFlow, Range};

use lrgen_tables::{Action, Tables};

use super::budget::Budget;
use super::preview::{Fate, Place, Preview, Previewed, Token};
use crate::engine::{Halt, Outcome, Parser, Reducer, Values};
use crate::error::{Culprit, Expected, MOST_ERRORS, ParseError, Recovered};
use crate::expectation::{self, Survey};
use crate::glr::Waiting;
use crate::grammar::Grammar;
use crate::lexing::{Answers, Explorer};
use crate::values::unwrap;

/// For an error that is not listed, no more states than this are walked over without a budget.
pub(super) const SHALLOW: usize = 256;

/// Why a parse ends.
pub(super) enum End<E> {
    Accepted,
    GaveUp,
    Failed(ParseError<E>),
}

pub(super) type Flow<E, T = ()> = ControlFlow<End<E>, T>;

fn or_fail<T, E>(result: Result<T, ParseError<E>>) -> Flow<E, T> {
    result.map_or_else(|error| Flow::Break(End::Failed(error)), Flow::Continue)
}

fn insert_in_order<E>(errors: &mut Vec<ParseError<E>>, error: ParseError<E>) {
    let is_later = |other: &ParseError<E>| other.span().start > error.span().start;
    errors.insert(errors.iter().position(is_later).unwrap_or(errors.len()), error);
}

/// Adds `others` to the errors of `recovered`, and keeps the first [`MOST_ERRORS`]. An error that has
/// ended the parse stays in any case.
fn merge_errors<E>(recovered: &mut Recovered<(), E>, others: impl Iterator<Item = ParseError<E>>) {
    let errors: &mut Vec<ParseError<E>> = &mut recovered.errors;
    let fatal: Option<ParseError<E>> = if recovered.value.is_none() { errors.pop() } else { None };
    others.for_each(|error| insert_in_order(errors, error));
    errors.truncate(MOST_ERRORS - usize::from(fatal.is_some()));
    errors.extend(fatal);
}

impl<G: Grammar, I: Previewed<Value = V::Token>, V: Values> Parser<G, I, V> {
    /// Lets the parser go past mistakes and reports.
    #[inline]
    pub fn allow_reported(&mut self) {
        if let Some(reported) = self.values.reported() {
            reported.are_allowed = true;
        }
    }

    /// Goes on from the driver's `outcome` to the end. If it has a value, that is on its stack.
    #[inline]
    pub fn recover<E>(
        &mut self,
        outcome: Outcome<E>,
        reducer: impl Reducer<V, E>,
    ) -> Recovered<(), E>
    where
        V: Values<Error = E>,
    {
        let mut recovered: Recovered<(), E> = match outcome {
            Ok(Halt::Accepted) => Recovered { value: Some(()), errors: Vec::new() },
            _ => self.go_on(outcome, reducer),
        };
        if let Some(Err(error)) = recovered.value.map(|()| self.check_result()) {
            recovered.value = None;
            recovered.errors.truncate(MOST_ERRORS - 1);
            recovered.errors.push(error);
        }
        if let Some(reported) = self.values.reported() {
            merge_errors(&mut recovered, reported.errors.drain(..));
        }
        if G::HAS_FORKS
            && let Some(forks) = self.values.forks_mut()
        {
            merge_errors(&mut recovered, forks.ambiguities().take(MOST_ERRORS));
        }
        if !recovered.errors.is_empty() {
            self.review(&mut recovered.errors);
        }
        recovered
    }

    #[inline]
    fn go_on<E>(&mut self, outcome: Outcome<E>, reducer: impl Reducer<V, E>) -> Recovered<(), E> {
        let grammar: G = self.grammar;
        let driver = Driver {
            tables: grammar.tables(),
            parser: self,
            state: 0,
            preview: I::Preview::default(),
            place: None,
            next: None,
            reading: None,
            reducer,
            errors: Vec::new(),
            cause: None,
            quiet: 0,
            budget: Budget::FULL,
        };
        driver.run(outcome)
    }
}

pub(super) struct Driver<'a, G, I: Previewed, V: Values, E, R> {
    pub(super) tables: &'a Tables<'a>,
    pub(super) parser: &'a mut Parser<G, I, V>,
    pub(super) state: u16,
    pub(super) preview: I::Preview,
    /// The place after the last token. There is one as soon as a token has been rejected.
    pub(super) place: Option<Place<I>>,
    /// The token that comes there, if it has been looked at.
    pub(super) next: Option<Token<I>>,
    /// What that token reads as, if a search among readings has found out.
    pub(super) reading: Option<u16>,
    pub(super) reducer: R,
    /// The errors that are listed, and then the latest of the others.
    pub(super) errors: Vec<ParseError<E>>,
    /// Under `#![error_details]`, the error that the next `error` is for.
    pub(super) cause: Option<ParseError>,
    /// How many more tokens must be shifted before an error is reported.
    pub(super) quiet: u8,
    pub(super) budget: Budget,
}

impl<G, I, V, E, R> Driver<'_, G, I, V, E, R>
where
    G: Grammar,
    I: Previewed<Value = V::Token>,
    V: Values,
    R: Reducer<V, E>,
{
    #[cold]
    #[inline(never)]
    fn run(mut self, mut outcome: Outcome<E>) -> Recovered<(), E> {
        let end: End<E> = loop {
            if let Flow::Break(end) = self.take_over(outcome) {
                break end;
            }
            outcome = self.parser.run(self.state, &mut self.reducer);
        };
        let Self { parser, state, preview, mut errors, .. } = self;
        let value: Option<()> = matches!(end, End::Accepted).then_some(());
        match end {
            End::Accepted => {}
            End::GaveUp => parser.stack.push(state),
            End::Failed(error) => errors.push(error),
        }
        drop(preview);
        if value.is_none() {
            parser.input.release();
            parser.unwind();
        }
        let mut recovered = Recovered { value, errors };
        merge_errors(&mut recovered, core::iter::empty());
        recovered
    }

    /// Whether an error has come that the list has no room for.
    pub(super) fn is_past_the_list(&self) -> bool {
        self.errors.len() > MOST_ERRORS
    }

    /// Goes on from where the driver has halted, until it can run again.
    fn take_over(&mut self, outcome: Outcome<E>) -> Flow<E> {
        if or_fail(outcome)? == Halt::Accepted {
            return Flow::Break(End::Accepted);
        }
        if self.parser.has_failed_search() {
            let (error, state): (ParseError<E>, u16) = self.parser.halting_error();
            self.parser.stack.push(state);
            return Flow::Break(End::Failed(error));
        }
        // The tables do not note how far down they have popped.
        self.parser.trials.note_depth(0);
        let Parser { input, scanned, .. } = self.parser;
        let (place, token) = self.preview.adopt(input, *scanned, self.tables.terminals.names);
        (self.place, self.next, self.reading) = (Some(place), Some(token), None);
        if let Some(state) = self.parser.stopped_in() {
            self.state = state;
        } else if self.parser.corrects_lookahead() {
            // Direct code may have read the token before the reductions that need none.
            let state: u16 = self.parser.rewind();
            self.state = self.parser.reduce_again(state, None);
        } else {
            let culprit: Culprit = self.culprit();
            let (error, state): (ParseError, u16) = self.parser.rejection(culprit);
            self.state = state;
            self.report(error);
            self.shift_error()?;
        }
        while self.quiet > 0
            || self.is_past_the_list()
            || self.next.is_some()
            || !self.preview.is_drained()
            || self.parser.stopped_in().is_some()
        {
            self.step()?;
        }
        Flow::Continue(())
    }

    fn step(&mut self) -> Flow<E> {
        self.reduce_without_lookahead()?;
        let terminal: u16 = self.next_terminal();
        if let Some(error) = self.parser.fork_failure() {
            self.parser.stack.push(self.state);
            return Flow::Break(End::Failed(error));
        }
        if (self.quiet == 0 || self.tables.has_error_details) && !self.accepts(terminal) {
            // Each search reads all the tokens that wait at a fork.
            if self.is_past_the_list() && self.parser.waiting().len() > SHALLOW {
                return self.take_one_path();
            }
            let culprit: Culprit = self.culprit();
            let (expected, survey) = self.prospects();
            self.report(ParseError::rejecting(culprit, &self.tables.terminals, expected));
            if self.quiet == 0
                && let Some(plan) = self.search(survey.as_ref())
            {
                self.cause = None;
                return self.apply(&plan);
            }
            if self.tables.error.is_none() {
                return self.skip();
            }
        }
        if self.take_next()? { Flow::Continue(()) } else { self.shift_error() }
    }

    /// What can come next. A survey walks down the stack, so on a deep one only a listed error has one.
    fn prospects(&mut self) -> (Expected, Option<Survey>) {
        let is_listed: bool = self.quiet == 0 && self.errors.len() < MOST_ERRORS;
        if is_listed || self.parser.stack.depth() + self.parser.waiting().len() <= SHALLOW {
            return self.parser.prospects(self.state);
        }
        let terminals = &self.tables.terminals;
        let accepted = expectation::accepted(terminals, &mut |terminal| self.accepts(terminal));
        (expectation::plain(terminals, &accepted), None)
    }

    /// Makes the reductions that `terminal` calls for, up to any fork.
    pub(super) fn reduce_on(&mut self, terminal: u16) -> Flow<E> {
        self.parser.trials.note_depth(self.parser.stack.depth());
        or_fail(
            self.parser.reduce(&mut self.state, Some(terminal), 0..0, &mut self.reducer).map(drop),
        )
    }

    pub(super) fn reduce_without_lookahead(&mut self) -> Flow<E> {
        or_fail(self.parser.reduce_without_lookahead(&mut self.state, &mut self.reducer))
    }

    /// Symbols can be dropped only from one stack.
    pub(super) fn take_one_path(&mut self) -> Flow<E> {
        or_fail(self.parser.take_one_path(&mut self.state, &mut self.reducer))
    }

    pub(super) fn accepts(&mut self, terminal: u16) -> bool {
        self.parser.accepts(self.state, terminal)
    }

    pub(super) fn peek(&mut self) -> Token<I> {
        if let Some(token) = &self.next {
            return token.clone();
        }
        self.parser.mark(self.state);
        let mut token: Token<I> = self.look();
        if G::HAS_FORKS && self.tables.forks_on_readings() {
            token = self.choose_reading(token);
        }
        self.next.insert(token).clone()
    }

    /// The token that the lexer finds best, of those that the parser accepts or the plan has.
    fn look(&mut self) -> Token<I> {
        let (planned, terminals) = (self.parser.planned(), &self.tables.terminals);
        let (input, mut oracle) = self.parser.input_and_oracle();
        let fits = |scanned: u16| match planned {
            Some(planned) => terminals.fits(scanned, |reading| reading == planned),
            None => oracle.fits(scanned),
        };
        let holds = |condition: u16, text: V::Token| self.reducer.holds(condition, text);
        self.preview.look(input, unwrap(self.place), &mut Answers(fits, holds))
    }

    /// The token that the paths want in place of the lexer's `first` choice.
    fn choose_reading(&mut self, first: Token<I>) -> Token<I> {
        let (mut token, place): (Token<I>, Place<I>) = (first, unwrap(self.place));
        let terminal: u16 = self.parser.reading(self.state, token.terminal);
        if self.parser.planned().is_none()
            && self.parser.may_read_otherwise(token.terminal, terminal)
        {
            let holds = &mut |condition: u16, text: V::Token| self.reducer.holds(condition, text);
            let explore = |input: &mut I, explorer: &mut Explorer| {
                self.preview.explore(input, place, holds, explorer)
            };
            if self.parser.make_plan(token.span.clone(), explore).is_ok() {
                token = self.look();
            }
        }
        self.reading = self.parser.follow_plan(token.terminal);
        token
    }

    /// Forgets the plan, since the text or the stack is no longer what it was made for.
    pub(super) fn give_up_plan(&mut self) {
        if G::HAS_FORKS
            && let Some(forks) = self.parser.values.forks_mut()
        {
            forks.give_up_plan();
            self.reading = None;
        }
    }

    pub(super) fn move_to(&mut self, place: Place<I>) {
        self.preview.settle(&mut self.parser.input, place);
        (self.place, self.next, self.reading) = (Some(place), None, None);
    }

    pub(super) fn pass(&mut self, token: &Token<I>, fate: Fate) {
        if !matches!(fate, Fate::Shifted(_)) {
            self.give_up_plan();
        }
        let place: Place<I> = self.preview.after(&mut self.parser.input, token, fate);
        self.move_to(place);
    }

    /// The next token, as an error describes it.
    pub(super) fn culprit(&mut self) -> Culprit {
        let token: Token<I> = self.peek();
        let (found, span) =
            self.preview.found(&self.parser.input, &token, self.tables.terminals.names);
        V::culprit(found, span, token.terminal, self.preview.value(&token))
    }

    /// What the next token reads as here.
    pub(super) fn next_terminal(&mut self) -> u16 {
        let scanned: u16 = self.peek().terminal;
        self.reading.unwrap_or_else(|| self.parser.reading(self.state, scanned))
    }

    /// Adds `error` to the others, unless it comes too soon after the last `error` token.
    fn report(&mut self, mut error: ParseError) {
        self.parser.judge(&mut error, self.state);
        self.cause = self.tables.has_error_details.then(|| error.clone());
        if self.quiet == 0 {
            self.errors.truncate(MOST_ERRORS);
            self.errors.push(error.widen());
        }
    }

    /// Ends the parse if the grammar lets `error` take in no invalid text, and `token`, the next, is such.
    pub(super) fn stop_if_invalid(&mut self, token: &Token<I>) -> Flow<E> {
        let is_invalid: bool = token.terminal == self.tables.terminals.invalid();
        if !(self.tables.stops_at_invalid_tokens && self.tables.error.is_some() && is_invalid) {
            return Flow::Continue(());
        }
        // Outside the silence after an `error`, this is the token that was just reported.
        if mem::take(&mut self.quiet) > 0 {
            self.next = Some(token.clone());
            let (culprit, expected): (Culprit, Expected) = (self.culprit(), self.prospects().0);
            self.report(ParseError::rejecting(culprit, &self.tables.terminals, expected));
        }
        Flow::Break(End::GaveUp)
    }

    /// Whether a token that has been fed to the parser was taken.
    fn is_taken(outcome: Result<Action, ParseError<E>>) -> Flow<E, bool> {
        match or_fail(outcome)? {
            Action::Accept => Flow::Break(End::Accepted),
            action => Flow::Continue(action != Action::Reject),
        }
    }

    pub(super) fn take_next(&mut self) -> Flow<E, bool> {
        let (terminal, token): (u16, Token<I>) = (self.next_terminal(), self.peek());
        let Self { parser, state, preview, reducer, .. } = self;
        let (span, value) =
            (|_: &I| token.span.clone(), |input: &mut I| preview.take(input, &token));
        parser.trials.note_depth(parser.stack.depth());
        let is_taken: bool =
            Self::is_taken(parser.feed(state, terminal, span, Some(value), reducer))?;
        if is_taken {
            self.pass(&token, Fate::Shifted(terminal));
            self.quiet = self.quiet.saturating_sub(1);
            if self.is_past_the_list() {
                self.budget.earn_token();
            }
        }
        Flow::Continue(is_taken)
    }

    pub(super) fn insert(&mut self, terminal: u16, span: Range<usize>) -> Flow<E> {
        self.give_up_plan();
        let missing = Waiting { terminal, span, value: None };
        Self::is_taken(self.parser.feed_waiting(&mut self.state, missing, &mut self.reducer))
            .map_continue(drop)
    }

    /// Drops the topmost symbol, and lets `lost` start where it did.
    pub(super) fn pop(&mut self, lost: &mut Range<usize>) -> Flow<E> {
        let Some(below) = self.parser.stack.pop_symbol(lost) else {
            return Flow::Break(End::GaveUp);
        };
        self.parser.discard(mem::replace(&mut self.state, below));
        self.parser.trials.note_depth(self.parser.stack.depth());
        Flow::Continue(())
    }
}
