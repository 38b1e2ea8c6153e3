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

use super::queue::{Lookahead, Queue};
use super::search::{Edit, Search};
use super::stacks::Stacks;
use super::{Recovered, Repair, RepairReport};
use crate::ParseError;
use crate::engine::{
    Action, END, Halt, Outcome, Parser, Reducer, Values, accepts, expected, present,
    resolve_soft_keyword, run_tables,
};
use crate::lexing::{Carried, Found, Input};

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
        if let Ok(Halt::Accepted) = outcome {
            return Recovered { value: Some(()), errors: Vec::new() };
        }
        let driver = Driver {
            parser: self,
            state: 0,
            queue: Queue::new(V::TABLES.names),
            reduce,
            errors: Vec::new(),
            quiet: 0,
            shared_steps: SHARED_STEPS,
        };
        driver.run(outcome)
    }
}

struct Driver<'a, I, V: Values, E, R> {
    parser: &'a mut Parser<I, V>,
    state: u16,
    queue: Queue<V::Token>,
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
        let Self { parser, state, queue, mut errors, .. } = self;
        match end {
            End::Accepted => return Recovered { value: Some(()), errors },
            End::GaveUp => parser.stack.push(state),
            End::Failed(error) => errors.push(error),
        }
        drop(queue);
        parser.input.release();
        parser.unwind();
        Recovered { value: None, errors }
    }

    /// Goes on from where a driver has halted, until it can run again.
    fn take_over(&mut self, outcome: Outcome<E>) -> Flow<E> {
        if or_fail(outcome)? == Halt::Accepted {
            return Flow::Break(End::Accepted);
        }
        self.queue.adopt(&mut self.parser.input, self.parser.scanned);
        if self.parser.corrects_lookahead {
            self.state = self.parser.rewind();
        } else {
            let found: (Found, Range<usize>) = self.found();
            let (error, state) = self.parser.rejection(found);
            self.state = state;
            self.report(error)?;
            self.shift_error()?;
        }
        while self.quiet > 0 || !self.queue.is_empty() {
            self.step()?;
        }
        Flow::Continue(())
    }

    fn step(&mut self) -> Flow<E> {
        or_fail(self.parser.reduce(&mut self.state, None, &mut self.reduce))?;
        let terminal: u16 = self.next_terminal();
        if self.quiet == 0 && !accepts(V::TABLES, self.below(), self.state, terminal) {
            let (found, span) = self.found();
            let expected: Vec<&str> = expected(V::TABLES, self.below(), self.state);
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

    fn below(&self) -> &[u16] {
        self.parser.stack.as_slice()
    }

    fn peek(&mut self) -> &Lookahead<V::Token> {
        self.queue.peek(&mut self.parser.input, 0)
    }

    fn next(&mut self) -> Lookahead<V::Token> {
        self.queue.next(&mut self.parser.input)
    }

    fn found(&mut self) -> (Found, Range<usize>) {
        self.queue.found(&mut self.parser.input)
    }

    /// What the next token reads as here.
    fn next_terminal(&mut self) -> u16 {
        let scanned: u16 = self.peek().terminal;
        resolve_soft_keyword(V::TABLES, self.below(), self.state, scanned)
    }

    fn report(&mut self, error: ParseError<E>) -> Flow<E> {
        self.errors.push(error);
        if self.errors.len() < MOST_ERRORS { Flow::Continue(()) } else { Flow::Break(End::GaveUp) }
    }

    /// Reduces and shifts, but for the token's value. Returns false if the token is rejected.
    fn take(&mut self, terminal: u16, span: Range<usize>) -> Flow<E, bool> {
        match or_fail(self.parser.reduce(&mut self.state, Some(terminal), &mut self.reduce))? {
            Action::Shift(target) => {
                self.parser.stack.push(mem::replace(&mut self.state, target));
                or_fail(self.parser.shift_span(span).map(|()| true))
            }
            Action::Accept => Flow::Break(End::Accepted),
            _ => Flow::Continue(false),
        }
    }

    fn take_next(&mut self) -> Flow<E, bool> {
        let (terminal, span) = (self.next_terminal(), self.peek().span.clone());
        let is_taken: bool = self.take(terminal, span)?;
        if is_taken {
            let token: V::Token = self.next().value;
            self.parser.values.shift(terminal, || token);
            self.quiet = self.quiet.saturating_sub(1);
        }
        Flow::Continue(is_taken)
    }

    fn insert(&mut self, terminal: u16, span: Range<usize>) -> Flow<E> {
        self.take(terminal, span.clone())?;
        self.parser.values.insert(terminal, span);
        Flow::Continue(())
    }

    /// Drops the topmost symbol, and lets `lost` start where it did.
    fn pop(&mut self, lost: &mut Range<usize>) -> Flow<E> {
        let Some(below) = self.parser.stack.pop_symbol(lost) else {
            return Flow::Break(End::GaveUp);
        };
        self.parser.discard(mem::replace(&mut self.state, below));
        Flow::Continue(())
    }

    fn search(&mut self) -> Option<Vec<Edit>> {
        let insertable: &[u16] = V::TABLES.insertable?;
        let (stacks, original) = Stacks::new(V::TABLES, self.parser.stack.as_slice(), self.state);
        let peek = |position: usize| self.queue.peek(&mut self.parser.input, position).terminal;
        let mut search = Search::new(stacks, original, peek);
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
                let (token, at) = (V::TABLES.names[usize::from(terminal)], self.parser.stack.end);
                report.say("insert", token);
                report.repairs.push(Repair::Insert { token, at });
                self.insert(terminal, at..at)
            }
            Edit::Delete => {
                report.say("delete", self.found().0.as_object());
                report.repairs.push(Repair::Delete { span: self.next().span });
                Flow::Continue(())
            }
            Edit::Keep => {
                report.say("keep", self.found().0.as_object());
                self.take_next().map_continue(drop)
            }
        });
        present(self.errors.last_mut()).set_repair(report);
        flow
    }

    /// Does as yacc does: drops symbols until `error` can be shifted, and first the next token too
    /// if nothing has followed the last `error`.
    fn shift_error(&mut self) -> Flow<E> {
        let Some(error) = V::TABLES.error else { return Flow::Break(End::GaveUp) };
        // As for any symbol that covers no token, the start lies past the end.
        let mut lost: Range<usize> = self.peek().span.start..self.parser.stack.end;
        if self.quiet == QUIET_TOKENS {
            let token: Lookahead<V::Token> = self.next();
            if token.terminal == END {
                return Flow::Break(End::GaveUp);
            }
            lost = token.span;
        }
        self.quiet = QUIET_TOKENS;
        while !matches!(V::TABLES.action(self.state, Some(error)), Action::Shift(_)) {
            self.pop(&mut lost)?;
        }
        self.insert(error, lost)
    }

    /// The last resort: skips to a token that fits after some of the topmost symbols are dropped.
    fn skip(&mut self) -> Flow<E> {
        let mut is_hopeless: Vec<bool> = vec![false; V::TABLES.names.len() + 1];
        loop {
            let terminal: u16 = self.peek().terminal;
            if !mem::replace(&mut is_hopeless[usize::from(terminal)], true)
                && let Some(count) = self.drops_for(terminal)
            {
                (0..count).try_for_each(|_| self.pop(&mut (0..0)))?;
                return self.take_next().map_continue(drop);
            }
            if self.next().terminal == END {
                return Flow::Break(End::GaveUp);
            }
        }
    }

    /// The fewest symbols to drop so that `terminal` is accepted.
    fn drops_for(&self, terminal: u16) -> Option<usize> {
        let below: &[u16] = self.below();
        (0..=below.len().min(MOST_DROPPED)).find(|&count| {
            let (kept, dropped) = below.split_at(below.len() - count);
            accepts(V::TABLES, kept, dropped.first().copied().unwrap_or(self.state), terminal)
        })
    }
}
