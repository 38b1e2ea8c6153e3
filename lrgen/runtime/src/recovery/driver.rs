//! The parser behind `recover_*`.
//!
//! Each token is tried on the states alone before any action runs, so a repair starts from the
//! stack as the last shift left it, and actions run only on the path that is chosen.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use super::queue::{Lookahead, Queue};
use super::search::{Edit, Search};
use super::stacks::Stacks;
use super::{Mendable, Recovered, Remedies, Repair, RepairReport};
use crate::ParseError;
use crate::engine::{Action, END, Place, Stepper, Tables, Values, accepts, present};
use crate::lexing::Input;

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

/// Parses the whole input from the state `start`. The value is on the stacks that it returns.
pub fn recover<I: Input, V: Values<I::Value> + Mendable, E>(
    tables: &'static Tables,
    remedies: &'static Remedies,
    start: u16,
    input: I,
    reduce: impl FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
) -> Recovered<V, E> {
    let mut driver = Driver {
        remedies,
        parser: Stepper::new(tables, start),
        queue: Queue::new(input, tables.names),
        reduce,
        beginnings: Vec::new(),
        errors: Vec::new(),
        quiet: 0,
        shared_steps: SHARED_STEPS,
    };
    let end: End<E> = loop {
        if let Flow::Break(end) = driver.step() {
            break end;
        }
    };
    let value: Option<V> = matches!(end, End::Accepted).then_some(driver.parser.values);
    if let End::Failed(error) = end {
        driver.errors.push(error);
    }
    Recovered { value, errors: driver.errors }
}

struct Driver<I: Input, V, E, R> {
    remedies: &'static Remedies,
    parser: Stepper<V>,
    queue: Queue<I>,
    reduce: R,
    /// For each symbol on the stack, the place of its first token.
    beginnings: Vec<Place>,
    errors: Vec<ParseError<E>>,
    /// How many more tokens must be shifted before an error is reported.
    quiet: u8,
    shared_steps: usize,
}

impl<I, V, E, R> Driver<I, V, E, R>
where
    I: Input,
    V: Values<I::Value> + Mendable,
    R: FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
{
    fn step(&mut self) -> Flow<E> {
        let terminal: u16 = self.parser.resolve(self.queue.peek(0).terminal);
        if self.quiet == 0 && !self.parser.accepts(terminal) {
            let (found, span) = self.queue.found();
            self.errors.push(ParseError::syntax(found, span, self.parser.expected()));
            if self.errors.len() == MOST_ERRORS {
                return Flow::Break(End::GaveUp);
            }
            if let Some(edits) = self.search() {
                return self.apply(&edits);
            }
            if self.remedies.error.is_none() {
                return self.skip();
            }
        }
        if self.take_next()? { Flow::Continue(()) } else { self.shift_error() }
    }

    /// Reduces and shifts, but for the token's value. Returns false if the token is rejected.
    fn take(&mut self, terminal: u16, place: Place) -> Flow<E, bool> {
        let tables: &Tables = self.parser.tables;
        let action: Action = or_fail(self.parser.settle(terminal, |values, production| {
            match tables.production(production).1.checked_sub(1) {
                Some(count) => self.beginnings.truncate(self.beginnings.len() - count),
                None => self.beginnings.push(place),
            }
            (self.reduce)(values, production, place)
        }))?;
        match action {
            Action::Shift(target) => {
                self.beginnings.push(place);
                or_fail(self.parser.shift(target, place).map(|()| true))
            }
            Action::Accept => Flow::Break(End::Accepted),
            _ => Flow::Continue(false),
        }
    }

    fn take_next(&mut self) -> Flow<E, bool> {
        let next: &Lookahead<I::Value> = self.queue.peek(0);
        let (terminal, place) = (self.parser.resolve(next.terminal), self.parser.place(&next.span));
        let is_taken: bool = self.take(terminal, place)?;
        if is_taken {
            self.parser.values.shift(terminal, self.queue.next().value, place);
            self.quiet = self.quiet.saturating_sub(1);
        }
        Flow::Continue(is_taken)
    }

    fn insert(&mut self, terminal: u16, place: Place) -> Flow<E> {
        self.take(terminal, place)?;
        self.parser.values.insert(terminal, place);
        Flow::Continue(())
    }

    /// Drops the topmost symbol, and returns the place of its first token.
    fn pop(&mut self) -> Option<Place> {
        let beginning: Place = self.beginnings.pop()?;
        self.parser.values.discard(self.remedies.symbols[usize::from(self.parser.state)]);
        self.parser.state = self.parser.stack.top();
        self.parser.stack.pop(1);
        self.parser.end = beginning.before;
        Some(beginning)
    }

    fn search(&mut self) -> Option<Vec<Edit>> {
        let insertable: &[u16] = self.remedies.insertable?;
        let stacks =
            Stacks::new(self.parser.tables, self.parser.stack.as_slice(), self.parser.state);
        let mut search = Search::new(stacks, |position| self.queue.peek(position).terminal);
        let edits: Option<Vec<Edit>> = search.run(insertable, OWN_STEPS + self.shared_steps / 2);
        self.shared_steps =
            self.shared_steps.saturating_sub(search.stacks.steps.saturating_sub(OWN_STEPS));
        edits
    }

    /// Makes the edits, and says so in the latest error.
    fn apply(&mut self, edits: &[Edit]) -> Flow<E> {
        let mut report = RepairReport::default();
        let flow: Flow<E> = edits.iter().try_for_each(|edit| match *edit {
            Edit::Insert(terminal) => {
                let (token, at) =
                    (self.parser.tables.names[usize::from(terminal)], self.parser.end);
                report.say("insert", token);
                report.repairs.push(Repair::Insert { token, at });
                self.insert(terminal, self.parser.place(&(at..at)))
            }
            Edit::Delete => {
                report.say("delete", self.queue.found().0.as_object());
                report.repairs.push(Repair::Delete { span: self.queue.next().span });
                Flow::Continue(())
            }
            Edit::Keep => {
                report.say("keep", self.queue.found().0.as_object());
                self.take_next().map_continue(drop)
            }
        });
        present(self.errors.last_mut()).set_repair(report);
        flow
    }

    /// Does as yacc does: drops symbols until `error` can be shifted, and first the next token too
    /// if nothing has followed the last `error`.
    fn shift_error(&mut self) -> Flow<E> {
        let Some(error) = self.remedies.error else { return Flow::Break(End::GaveUp) };
        // As for any symbol that covers no token, the start lies past the end.
        let mut skipped: Range<usize> = self.queue.peek(0).span.start..self.parser.end;
        if self.quiet == QUIET_TOKENS {
            let token: Lookahead<I::Value> = self.queue.next();
            if token.terminal == END {
                return Flow::Break(End::GaveUp);
            }
            skipped = token.span;
        }
        self.quiet = QUIET_TOKENS;
        while !matches!(self.parser.tables.action(self.parser.state, error), Action::Shift(_)) {
            let Some(beginning) = self.pop() else { return Flow::Break(End::GaveUp) };
            skipped.start = beginning.start;
        }
        self.insert(error, self.parser.place(&skipped))
    }

    /// The last resort: skips to a token that fits after some of the topmost symbols are dropped.
    fn skip(&mut self) -> Flow<E> {
        let mut is_hopeless: Vec<bool> = vec![false; self.parser.tables.names.len() + 1];
        loop {
            let terminal: u16 = self.queue.peek(0).terminal;
            if !core::mem::replace(&mut is_hopeless[usize::from(terminal)], true)
                && let Some(count) = self.drops_for(terminal)
            {
                (0..count).for_each(|_| _ = self.pop());
                return self.take_next().map_continue(drop);
            }
            if self.queue.next().terminal == END {
                return Flow::Break(End::GaveUp);
            }
        }
    }

    /// The fewest symbols to drop so that `terminal` is accepted.
    fn drops_for(&self, terminal: u16) -> Option<usize> {
        let (tables, below): (&Tables, &[u16]) = (self.parser.tables, self.parser.stack.as_slice());
        (0..=below.len().min(MOST_DROPPED)).find(|&count| {
            let (kept, dropped) = below.split_at(below.len() - count);
            let state: u16 = dropped.first().copied().unwrap_or(self.parser.state);
            accepts(tables, kept, state, terminal)
        })
    }
}
