//! How a parser makes the error for a token that cannot come next, and how a parse ends in one.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use super::{Halt, Outcome, Parser, Stack, Tables, Values, accepts, present};
use super::{Overlay, Sink, reduce_all, resolve_soft_keyword};
use crate::expectation::{Expected, Outline, Stacks, Survey};
use crate::glr::Forks;
use crate::lexing::{Found, Input, Kept};
use crate::{ErrorKind, ParseError};

/// The token that an error is about.
pub(crate) struct Culprit {
    pub(crate) found: Found,
    pub(crate) span: Range<usize>,
    /// Before any soft keyword falls back.
    pub(crate) terminal: u16,
    pub(crate) kept: Option<Kept>,
}

impl Culprit {
    /// Adds what the grammar asks to know of an `extern` token that carries `value`.
    pub(crate) fn new<V: Values>(
        (mut found, span): (Found, Range<usize>),
        terminal: u16,
        value: Option<&V::Token>,
    ) -> Self {
        found.show(value.and_then(V::display));
        Self { found, span, terminal, kept: value.and_then(V::keep) }
    }
}

/// What can come next, with the survey that says so if the grammar has an outline.
pub(crate) type Prospects = (Expected, Option<Survey>);

/// Notes whether it has seen the reduction of a mistake.
struct MistakeFinder<'a>(&'a Outline, bool);

impl Sink<Overlay<'_>> for MistakeFinder<'_> {
    type Stop = Infallible;

    fn reduce(&mut self, _below: &mut Overlay, production: u16) -> Result<(), Infallible> {
        self.1 |= self.0.mistakes(production).next().is_some();
        Ok(())
    }
}

/// The stack after the reductions that need no lookahead, and whether one of them is a mistake.
/// A driver may read a token before it makes them, if nobody can tell; so no message may tell.
fn settled<'a>(tables: &Tables, below: &'a [u16], mut state: u16) -> (Overlay<'a>, u16, bool) {
    let mut stack = Overlay { shared: below, own: Vec::new() };
    let mut finder = MistakeFinder(present(tables.outline), false);
    let Ok(_) = reduce_all(tables, &mut stack, &mut state, None, &mut finder);
    (stack, state, finder.1)
}

/// Not generic, so that users' crates do not each compile it. If the parser is undecided, `graph`
/// has its stacks, and the bytes of the token that lies on each of their upper nodes.
fn prospects(
    tables: &Tables,
    (stack, state): (&Stack, u16),
    accepted: Vec<bool>,
    graph: Option<(Stacks, Vec<Range<usize>>)>,
) -> Prospects {
    let Some(outline) = tables.outline else {
        return (Expected::plain(tables.terminals(), &accepted), None);
    };
    let below: Vec<u16>;
    let (stacks, spans) = if let Some(graph) = graph {
        graph
    } else {
        let (overlay, state, _) = settled(tables, stack.as_slice(), state);
        below = [overlay.shared, &overlay.own].concat();
        (Stacks::single(&below, state), Vec::new())
    };
    let survey = Survey::new(outline, &stacks, accepted);
    let span_above = |node: usize| stack.span_in_graph(node, &spans);
    (Expected::surveyed(tables.terminals(), &survey, &span_above), Some(survey))
}

impl<I, V: Values> Parser<I, V> {
    /// What can come next in `state`, or on any path from it.
    pub(crate) fn prospects(&self, state: u16) -> Prospects {
        let (tables, below): (&Tables, &[u16]) = (V::TABLES, self.stack.as_slice());
        if V::HAS_FORKS && self.stopped_in().is_some() {
            let mut forks: Forks<V::Token> = present(self.values.forks()).copy();
            let accepted =
                tables.terminals().accepted(&mut |own| forks.expects(tables, below, own));
            let graph = tables.outline.map(|_| forks.stacks(tables, below));
            return prospects(tables, (&self.stack, state), accepted, graph);
        }
        let accepted = tables.terminals().accepted(&mut |own| accepts::<V>(below, state, own));
        prospects(tables, (&self.stack, state), accepted, None)
    }

    /// The error for a token that was rejected after the reductions that it called for, and the
    /// state in which they ended. Direct code does not say which that was, so they are made again.
    pub(crate) fn rejection(&mut self, culprit: Culprit) -> (ParseError, u16) {
        let (tables, mut state): (&Tables, u16) = (V::TABLES, self.rewind());
        let error = ParseError::rejecting(culprit, tables.names, self.prospects(state).0);
        let below: &[u16] = self.stack.as_slice();
        let terminal: u16 =
            resolve_soft_keyword(tables, self.scanned, |own| accepts::<V>(below, state, own));
        let Ok(_) = reduce_all(tables, &mut self.stack, &mut state, Some(terminal), &mut ());
        (error, state)
    }
}

impl<I: Input<Value = V::Token>, V: Values> Parser<I, V> {
    /// Ends a parse that stops at the first error. If there is none, the value is on its stack.
    ///
    /// # Errors
    ///
    /// That of the `outcome`, or the syntax error that it stands for.
    #[inline]
    pub fn conclude<E>(&mut self, outcome: Outcome<E>) -> Result<(), ParseError<E>> {
        match outcome {
            Ok(Halt::Accepted) => self.check_result(),
            other => Err(self.fail(other.err())),
        }
    }

    #[cold]
    #[inline(never)]
    fn fail<E>(&mut self, error: Option<ParseError<E>>) -> ParseError<E> {
        let error: ParseError<E> = match error {
            Some(error) if V::HAS_MISTAKES && error.kind() == ErrorKind::Mistake => {
                self.hidden_rejection().map_or(error, ParseError::widen)
            }
            Some(error) => error,
            None => {
                let (error, state): (ParseError<E>, u16) = self.halting_error();
                self.stack.push(state);
                error
            }
        };
        self.input.release();
        self.unwind();
        error
    }

    /// The error of a driver that has halted, and the state that it was in.
    fn halting_error<E>(&mut self) -> (ParseError<E>, u16) {
        if V::HAS_FORKS
            && let Some(state) = self.stopped_in()
        {
            return (self.fork_failure().unwrap_or_else(|| self.error_in(state).widen()), state);
        }
        let culprit: Culprit = self.culprit();
        let (error, state): (ParseError, u16) = self.rejection(culprit);
        (error.widen(), state)
    }

    /// A mistake may have been reduced on a token that cannot follow it. Whether it is depends on
    /// the algorithm, so the error is that token's.
    fn hidden_rejection(&mut self) -> Option<ParseError> {
        let is_unshifted: bool = self.scanned == super::END
            || self.scanned != super::UNREAD && self.input.span().end != self.stack.end;
        let after_reductions: Stack = is_unshifted.then(|| self.stack.clone())?;
        let (state, below): (u16, &[u16]) = (self.rewind(), self.stack.as_slice());
        let mut readings = [self.scanned].into_iter().chain(V::TABLES.fallback(self.scanned));
        let is_rejected: bool = !settled(V::TABLES, below, state).2
            && !readings.any(|reading| accepts::<V>(below, state, reading));
        let error: Option<ParseError> = is_rejected.then(|| self.error_in(state));
        self.stack = after_reductions;
        error
    }

    fn error_in(&mut self, state: u16) -> ParseError {
        ParseError::rejecting(self.culprit(), V::TABLES.names, self.prospects(state).0)
    }

    fn culprit(&mut self) -> Culprit {
        let found: (Found, Range<usize>) = self.input.found(V::TABLES.names);
        let value: Option<V::Token> = matches!(found.0, Found::Token(_)).then(|| self.input.take());
        let culprit = Culprit::new::<V>(found, self.scanned, value.as_ref());
        if let Some(value) = value {
            self.input.restore(self.input.span(), value);
        }
        culprit
    }
}
