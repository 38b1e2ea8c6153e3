//! What `recover_*` does once a token is rejected.
//!
//! Up to then it runs the very parser that `parse_*` does. From then on it goes a token at a time,
//! and hands back to the tables as soon as no token is queued and errors are reported again.
//!
//! With `#![recover]`, each token is tried on the states alone before any action runs on it. So a
//! repair starts from the stack on which the token was read, and actions run only on its path.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::ops::{ControlFlow, Range};

use super::preview::{Fate, Place, Preview, Token};
use super::search::{Ahead, Edit, Search};
use super::stacks::Stacks;
use super::{Recovered, Repair, RepairReport};
use crate::ParseError;
use crate::engine::{
    Action, END, Halt, Mark, Outcome, Parser, Reducer, Situation, Values, accepts, present,
    run_tables,
};
use crate::lexing::{Answers, Carried, Found, Input};

const MOST_ERRORS: usize = 100;
/// The steps that each search may take, and those that all the searches of a parse share.
const OWN_STEPS: usize = 20_000;
const SHARED_STEPS: usize = 400_000;
/// As in yacc, this many tokens must follow `error` before another error is reported.
const QUIET_TOKENS: u8 = 3;
/// How many symbols skipping may drop in order to go on.
const MOST_DROPPED: usize = 32;

/// Why a parse ends.
enum End<E> {
    Accepted,
    GaveUp,
    Failed(ParseError<E>),
}

type Flow<E, T = ()> = ControlFlow<End<E>, T>;

fn or_fail<T, E>(result: Result<T, ParseError<E>>) -> Flow<E, T> {
    result.map_or_else(|error| Flow::Break(End::Failed(error)), Flow::Continue)
}

impl<I: Input<Value = V::Token>, V: Values<Token: Carried>> Parser<I, V> {
    /// Goes on from a driver's `outcome` to the end. If it has a value, that is on its stack.
    #[inline]
    pub fn recover<E>(
        &mut self,
        outcome: Outcome<E>,
        reduce: impl Reducer<V, E>,
    ) -> Recovered<(), E> {
        let mut recovered: Recovered<(), E> = match outcome {
            Ok(Halt::Accepted) => Recovered { value: Some(()), errors: Vec::new() },
            _ => self.go_on(outcome, reduce),
        };
        if V::HAS_FORKS
            && let Some(forks) = self.values.forks_mut()
        {
            for ambiguity in forks.ambiguities() {
                let is_later = |error: &ParseError<E>| error.span().start > ambiguity.span().start;
                let errors: &mut Vec<ParseError<E>> = &mut recovered.errors;
                errors.insert(errors.iter().position(is_later).unwrap_or(errors.len()), ambiguity);
            }
        }
        recovered
    }

    #[inline]
    fn go_on<E>(&mut self, outcome: Outcome<E>, reduce: impl Reducer<V, E>) -> Recovered<(), E> {
        let driver = Driver {
            parser: self,
            state: 0,
            preview: I::Preview::default(),
            place: None,
            next: None,
            reduce,
            errors: Vec::new(),
            quiet: 0,
            shared_steps: SHARED_STEPS,
        };
        driver.run(outcome)
    }
}

struct Driver<'a, I: Input, V: Values, E, R> {
    parser: &'a mut Parser<I, V>,
    state: u16,
    preview: I::Preview,
    /// The place after the last token. There is one as soon as a token has been rejected.
    place: Option<Place<I>>,
    /// The token that comes there, if it has been looked at.
    next: Option<Token<I>>,
    reduce: R,
    errors: Vec<ParseError<E>>,
    /// How many more tokens must be shifted before an error is reported.
    quiet: u8,
    shared_steps: usize,
}

impl<I, V, E, R> Driver<'_, I, V, E, R>
where
    I: Input<Value = V::Token>,
    V: Values<Token: Carried>,
    R: Reducer<V, E>,
{
    #[cold]
    #[inline(never)]
    fn run(mut self, mut outcome: Outcome<E>) -> Recovered<(), E> {
        let end: End<E> = loop {
            if let Flow::Break(end) = self.take_over(outcome) {
                break end;
            }
            outcome = run_tables(self.parser, self.state, &mut self.reduce);
        };
        let Self { parser, state, preview, mut errors, .. } = self;
        match end {
            End::Accepted => return Recovered { value: Some(()), errors },
            End::GaveUp => parser.stack.push(state),
            End::Failed(error) => errors.push(error),
        }
        drop(preview);
        parser.input.release();
        parser.unwind();
        Recovered { value: None, errors }
    }

    /// Goes on from where a driver has halted, until it can run again.
    fn take_over(&mut self, outcome: Outcome<E>) -> Flow<E> {
        if or_fail(outcome)? == Halt::Accepted {
            return Flow::Break(End::Accepted);
        }
        if let Some(state) = self.parser.stopped_in()
            && let Some(error) = self.parser.fork_failure()
        {
            self.parser.stack.push(state);
            return Flow::Break(End::Failed(error));
        }
        let Parser { input, scanned, .. } = self.parser;
        let (place, token) = self.preview.adopt(input, *scanned, V::TABLES.names);
        (self.place, self.next) = (Some(place), Some(token));
        if let Some(state) = self.parser.stopped_in() {
            self.state = state;
        } else if self.parser.corrects_lookahead {
            self.state = self.parser.rewind();
        } else {
            let found: (Found, Range<usize>) = self.found();
            let (error, state) = self.parser.rejection(found);
            self.state = state;
            self.report(error)?;
            self.shift_error()?;
        }
        while self.quiet > 0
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
        if self.quiet == 0 && !self.accepts(terminal) {
            let (found, span) = self.found();
            let expected: Vec<&str> = self.parser.expected(self.state);
            self.report(ParseError::syntax(found, span, expected))?;
            if let Some(edits) = self.search() {
                return self.apply(&edits);
            }
            if V::TABLES.error.is_none() {
                return self.skip();
            }
        }
        if self.take_next()? { Flow::Continue(()) } else { self.shift_error() }
    }

    fn reduce_without_lookahead(&mut self) -> Flow<E> {
        or_fail(self.parser.reduce(&mut self.state, None, &mut self.reduce).map(drop))
    }

    /// Symbols can be dropped only from one stack.
    fn take_one_path(&mut self) -> Flow<E> {
        or_fail(self.parser.force(&mut self.state, &mut self.reduce))
    }

    /// Readies the stack for a trial.
    fn mark(&mut self) {
        self.parser.stack.mark(Mark::State(self.state), V::HAS_EMPTY_PRODUCTIONS);
        self.parser.verdicts.note_depth(self.parser.stack.depth());
    }

    fn accepts(&mut self, terminal: u16) -> bool {
        self.parser.some_path_accepts(terminal).unwrap_or_else(|| {
            self.mark();
            self.parser.verdicts.accepts::<V>(&mut self.parser.stack, terminal)
        })
    }

    fn peek(&mut self) -> Token<I> {
        if let Some(token) = &self.next {
            return token.clone();
        }
        self.mark();
        let Self { parser, preview, place, reduce, .. } = self;
        let Parser { input, stack, verdicts, values, .. } = parser;
        let conditions = &mut |condition: u16, text: V::Token| reduce.holds(condition, text);
        if V::HAS_FORKS
            && let Some(forks) = values.forks_mut()
            && forks.stopped_in().is_some()
        {
            let accepts =
                |terminal: u16| forks.accepts_either(V::TABLES, stack.as_slice(), terminal);
            let answers = &mut Answers(accepts, conditions);
            return self.next.insert(preview.look(input, present(*place), answers)).clone();
        }
        let situation = &mut Situation::<V> { stack, verdicts, conditions };
        self.next.insert(preview.look(input, present(*place), situation)).clone()
    }

    fn move_to(&mut self, place: Place<I>) {
        self.preview.settle(&mut self.parser.input, place);
        (self.place, self.next) = (Some(place), None);
    }

    fn pass(&mut self, token: &Token<I>, fate: Fate) {
        let place: Place<I> = self.preview.after(&mut self.parser.input, token, fate);
        self.move_to(place);
    }

    fn found(&mut self) -> (Found, Range<usize>) {
        let token: Token<I> = self.peek();
        self.preview.found(&self.parser.input, &token)
    }

    /// What the next token reads as here.
    fn next_terminal(&mut self) -> u16 {
        let scanned: u16 = self.peek().terminal;
        V::TABLES.fallback(scanned).filter(|_| !self.accepts(scanned)).unwrap_or(scanned)
    }

    fn report(&mut self, error: ParseError<E>) -> Flow<E> {
        self.errors.push(error);
        if self.errors.len() < MOST_ERRORS { Flow::Continue(()) } else { Flow::Break(End::GaveUp) }
    }

    /// Whether a token that has been fed to the parser was taken.
    fn is_taken(outcome: Result<Action, ParseError<E>>) -> Flow<E, bool> {
        match or_fail(outcome)? {
            Action::Accept => Flow::Break(End::Accepted),
            action => Flow::Continue(action != Action::Reject),
        }
    }

    fn take_next(&mut self) -> Flow<E, bool> {
        let (terminal, token): (u16, Token<I>) = (self.next_terminal(), self.peek());
        let Self { parser, state, preview, reduce, .. } = self;
        let value = |input: &I| Some(preview.take(input, &token));
        let is_taken =
            Self::is_taken(parser.feed(state, (terminal, token.span.clone()), value, reduce))?;
        if is_taken {
            self.pass(&token, Fate::Shifted(terminal));
            self.quiet = self.quiet.saturating_sub(1);
        }
        Flow::Continue(is_taken)
    }

    fn insert(&mut self, terminal: u16, span: Range<usize>) -> Flow<E> {
        let Self { parser, state, reduce, .. } = self;
        Self::is_taken(parser.feed(state, (terminal, span), |_| None, reduce)).map_continue(drop)
    }

    /// Drops the topmost symbol, and lets `lost` start where it did.
    fn pop(&mut self, lost: &mut Range<usize>) -> Flow<E> {
        let Some(below) = self.parser.stack.pop_symbol(lost) else {
            return Flow::Break(End::GaveUp);
        };
        self.parser.discard(mem::replace(&mut self.state, below));
        self.parser.verdicts.note_depth(self.parser.stack.depth());
        Flow::Continue(())
    }

    fn search(&mut self) -> Option<Vec<Edit>> {
        let insertable: &[u16] = V::TABLES.insertable?;
        let (place, token): (Place<I>, Token<I>) = (self.place?, self.peek());
        let (input, preview) = (&mut self.parser.input, &mut self.preview);
        preview.begin_search(input, place, &token);
        let (stacks, original) =
            Stacks::new(&self.parser.values, self.parser.stack.as_slice(), self.state)?;
        let conditions = &mut |condition: u16, text: V::Token| self.reduce.holds(condition, text);
        let mut search =
            Search::new(stacks, Ahead { input, preview, conditions }, (original, place));
        let edits: Option<Vec<Edit>> = search.run(insertable, OWN_STEPS + self.shared_steps / 2);
        self.shared_steps =
            self.shared_steps.saturating_sub(search.stacks.steps.saturating_sub(OWN_STEPS));
        edits
    }

    /// Makes the edits, and says so in the latest error.
    fn apply(&mut self, edits: &[Edit]) -> Flow<E> {
        let mut report = RepairReport::default();
        let mut flow: Flow<E, bool> = Flow::Continue(true);
        for &edit in edits {
            if let Flow::Continue(true) = flow {
                flow = self.edit(edit, &mut report);
            }
        }
        present(self.errors.last_mut()).set_repair(report);
        flow.map_continue(drop)
    }

    /// Returns false if the edit no longer fits. The search runs no actions, and those of the
    /// earlier edits may have changed what a token's condition says.
    fn edit(&mut self, edit: Edit, report: &mut RepairReport) -> Flow<E, bool> {
        if self.preview.depends_on_parser() {
            self.reduce_without_lookahead()?;
        }
        match edit {
            Edit::Insert(terminal) if self.accepts(terminal) => {
                let (token, at) = (V::TABLES.names[usize::from(terminal)], self.parser.end());
                report.say("insert", token);
                report.repairs.push(Repair::Insert { token, at });
                self.insert(terminal, at..at)?;
                let (input, place) = (&mut self.parser.input, present(self.place));
                let place: Place<I> = self.preview.after_inserting(input, place, terminal);
                self.move_to(place);
            }
            Edit::Delete if self.peek().terminal != END => {
                let (token, found): (Token<I>, Found) = (self.peek(), self.found().0);
                // A faulty indentation is not deleted, but read as the nearest that is right.
                if !matches!(found, Found::Indentation(_)) {
                    report.say("delete", found.as_object());
                    report.repairs.push(Repair::Delete { span: token.span.clone() });
                }
                self.pass(&token, Fate::Deleted);
            }
            Edit::Keep => {
                let terminal: u16 = self.next_terminal();
                if !self.accepts(terminal) {
                    return Flow::Continue(false);
                }
                report.say("keep", self.found().0.as_object());
                self.take_next()?;
            }
            Edit::Insert(_) | Edit::Delete => return Flow::Continue(false),
        }
        Flow::Continue(true)
    }

    /// Does as yacc does: drops symbols until `error` can be shifted, and first the next token too
    /// if nothing has followed the last `error`.
    fn shift_error(&mut self) -> Flow<E> {
        let Some(error) = V::TABLES.error else { return Flow::Break(End::GaveUp) };
        let token: Token<I> = self.peek();
        self.take_one_path()?;
        // As for any symbol that covers no token, the start lies past the end.
        let mut lost: Range<usize> = token.span.start..self.parser.stack.end;
        if self.quiet == QUIET_TOKENS {
            if let Some((place, newline)) = self.at_statement(&token)
                && self.accepts(newline)
            {
                self.move_to(place);
                return Flow::Continue(());
            }
            self.pass(&token, Fate::Dropped);
            if token.terminal == END {
                return Flow::Break(End::GaveUp);
            }
            lost = token.span;
        }
        self.quiet = QUIET_TOKENS;
        while !V::TABLES.shifts(self.state, error) {
            self.pop(&mut lost)?;
        }
        if self.preview.depends_on_parser() {
            self.move_to(present(self.place));
        }
        self.insert(error, lost)
    }

    fn at_statement(&mut self, token: &Token<I>) -> Option<(Place<I>, u16)> {
        self.preview.at_statement(&mut self.parser.input, self.place?, token)
    }

    /// The last resort: skips to a token that fits after some of the topmost symbols are dropped.
    fn skip(&mut self) -> Flow<E> {
        self.take_one_path()?;
        let mut known: Vec<Option<Drops>> = vec![None; V::TABLES.names.len() + 1];
        loop {
            let (below, state): (&[u16], u16) = (self.parser.stack.as_slice(), self.state);
            let mut drops_for = |terminal: u16| {
                *known[usize::from(terminal)]
                    .get_or_insert_with(|| drops::<V>(below, state, terminal))
            };
            let fits = |terminal: u16| drops_for(terminal).is_some();
            let holds = |condition: u16, text: V::Token| self.reduce.holds(condition, text);
            let (input, place) = (&mut self.parser.input, present(self.place));
            let token: Token<I> = self.preview.look(input, place, &mut Answers(fits, holds));
            if let Some((place, _)) = self.preview.at_statement(input, place, &token) {
                self.move_to(place);
            } else if let Some(count) = drops_for(token.terminal) {
                self.next = Some(token);
                (0..count).try_for_each(|_| self.pop(&mut (0..0)))?;
                return self.take_next().map_continue(drop);
            } else {
                self.pass(&token, Fate::Dropped);
                if token.terminal == END {
                    return Flow::Break(End::GaveUp);
                }
            }
        }
    }
}

/// A number of symbols to drop. None if no number helps.
type Drops = Option<usize>;

/// The fewest symbols to drop so that `terminal` is accepted.
fn drops<V: Values>(below: &[u16], state: u16, terminal: u16) -> Drops {
    (0..=below.len().min(MOST_DROPPED)).find(|&count| {
        let (kept, dropped) = below.split_at(below.len() - count);
        accepts::<V>(kept, dropped.first().copied().unwrap_or(state), terminal)
    })
}
