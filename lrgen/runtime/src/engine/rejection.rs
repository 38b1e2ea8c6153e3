//! How a parser makes the error for a token that cannot come next, and how a parse ends in one.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use lrgen_tables::{Outline, Tables};

use super::{Halt, Outcome, Parser, Values};
use crate::error::{Culprit, Expected, Found};
use crate::expectation::{self, Stacks, Survey};
use crate::glr::Forks;
use crate::grammar::Grammar;
use crate::lexing::Input;
use crate::reductions::{Sink, reduce_all};
use crate::stack::Stack;
use crate::trial::{Overlay, Trials};
use crate::values::unwrap;
use crate::{ErrorKind, ParseError};

/// What can come next, with the survey that says so if the grammar has an outline.
pub(crate) type Prospects = (Expected, Option<Survey>);

/// Notes whether it has seen the reduction of a mistake.
struct MistakeFinder<'a> {
    outline: &'a Outline<'a>,
    has_found: bool,
}

impl Sink<Overlay<'_>> for MistakeFinder<'_> {
    type Stop = Infallible;

    fn reduce(&mut self, _below: &mut Overlay, production: u16) -> Result<(), Infallible> {
        self.has_found |= !self.outline.is_correct(production);
        Ok(())
    }
}

/// A stack after the reductions that need no lookahead. Direct code may read a token before it makes
/// them, if nobody can tell; so no message may tell.
struct Settled {
    below: Vec<u16>,
    state: u16,
    /// Whether one of those reductions is a mistake.
    has_mistake: bool,
}

impl Settled {
    fn new(tables: &Tables, below: &[u16], mut state: u16) -> Self {
        let mut stack = Overlay { shared: below, pushed: &mut Vec::new() };
        let mut finder = MistakeFinder { outline: unwrap(tables.outline), has_found: false };
        let Ok(_) = reduce_all(tables, &mut stack, &mut state, None, &mut finder);
        Self { below: [stack.shared, stack.pushed].concat(), state, has_mistake: finder.has_found }
    }
}

/// Not generic, so that users' crates do not each compile it. If the parser is undecided, `graph`
/// has its stacks, and the bytes of the token that lies on each of their upper nodes.
fn prospects(
    tables: &Tables,
    stack: &Stack,
    state: u16,
    accepted: Vec<bool>,
    graph: Option<(Stacks, Vec<Range<usize>>)>,
) -> Prospects {
    let Some(outline) = tables.outline else {
        return (expectation::plain(&tables.terminals, &accepted), None);
    };
    let settled: Settled;
    let (stacks, spans) = if let Some(graph) = graph {
        graph
    } else {
        settled = Settled::new(tables, stack.as_slice(), state);
        (Stacks::single(&settled.below, settled.state), Vec::new())
    };
    let survey = Survey::new(outline, &stacks, accepted);
    let span_above = |node: usize| stack.span_in_graph(node, &spans);
    (expectation::surveyed(tables, &survey, &span_above), Some(survey))
}

impl<G: Grammar, I, V: Values> Parser<G, I, V> {
    /// Says which terminals are accepted in `state`, or on any path from it, without changing the parser.
    pub(crate) fn acceptor(&self, state: u16) -> impl FnMut(u16) -> bool {
        let (below, mut trials): (&[u16], Trials) = (self.stack.as_slice(), Trials::default());
        let mut paths: Option<Forks<V::Token>> = None;
        move |terminal: u16| {
            if G::HAS_FORKS && self.stopped_in().is_some() {
                let (tables, forks) = (self.grammar.tables(), unwrap(self.values.forks()));
                return forks.is_always_viable(tables, terminal)
                    || paths.get_or_insert_with(|| forks.copy()).expects(tables, below, terminal);
            }
            trials.afresh(self.grammar, below, state, terminal)
        }
    }

    /// What can come next in `state`, or on any path from it.
    pub(crate) fn prospects(&self, state: u16) -> Prospects {
        let tables: &Tables = self.grammar.tables();
        let accepted: Vec<bool> =
            expectation::accepted(&tables.terminals, &mut self.acceptor(state));
        let graph = if G::HAS_FORKS && self.stopped_in().is_some() && tables.outline.is_some() {
            Some(unwrap(self.values.forks()).copy().stacks(tables, self.stack.as_slice()))
        } else {
            None
        };
        let (own, survey): Prospects = prospects(tables, &self.stack, state, accepted, graph);
        (self.with_other_readings(own), survey)
    }

    /// The error for a `culprit` that cannot come in `state`.
    pub(crate) fn error_in(&self, state: u16, culprit: Culprit) -> ParseError {
        ParseError::rejecting(culprit, &self.grammar.tables().terminals, self.prospects(state).0)
    }

    /// The error for a token that was rejected after the reductions that it called for, and the
    /// state in which they ended. Direct code does not say which that was, so they are made again.
    pub(crate) fn rejection(&mut self, culprit: Culprit) -> (ParseError, u16) {
        let state: u16 = self.rewind();
        let error: ParseError = self.error_in(state, culprit);
        let terminals = &self.grammar.tables().terminals;
        let terminal: u16 = if self.has_failed_search() || self.meets_dead_end() {
            terminals.invalid()
        } else {
            terminals.reading(self.scanned, self.acceptor(state))
        };
        (error, self.reduce_again(state, Some(terminal)))
    }

    /// Repeats on the states alone the reductions that have been taken back. Returns the current state.
    pub(crate) fn reduce_again(&mut self, mut state: u16, lookahead: Option<u16>) -> u16 {
        let Ok(_) =
            reduce_all(self.grammar.tables(), &mut self.stack, &mut state, lookahead, &mut ());
        state
    }
}

impl<G: Grammar, I: Input<Value = V::Token>, V: Values> Parser<G, I, V> {
    /// Ends a parse that stops at the first error. If there is none, the value is on its stack.
    ///
    /// # Errors
    ///
    /// That of the `outcome`, or the syntax error that it stands for.
    #[inline]
    pub fn conclude<E>(&mut self, outcome: Outcome<E>) -> Result<(), ParseError<E>> {
        match outcome {
            Ok(Halt::Accepted) => self.check_result().map_err(|error| self.explain(Some(error))),
            other => Err(self.fail(other.err())),
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn fail<E>(&mut self, error: Option<ParseError<E>>) -> ParseError<E> {
        let error: ParseError<E> = self.explain(error);
        self.input.release();
        self.unwind();
        error
    }

    /// What a parse ends in that has stopped with `error`, or else at a token that it rejects. The
    /// current state has then been pushed.
    #[cold]
    pub fn explain<E>(&mut self, error: Option<ParseError<E>>) -> ParseError<E> {
        let mut error: ParseError<E> = match error {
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
        self.review(core::slice::from_mut(&mut error));
        error
    }

    /// The error of a parser that has halted, and the state that it was in.
    pub(crate) fn halting_error<E>(&mut self) -> (ParseError<E>, u16) {
        if G::HAS_FORKS
            && let Some(state) = self.stopped_in()
        {
            let error: ParseError<E> = self.fork_failure().unwrap_or_else(|| {
                let culprit: Culprit = self.culprit();
                self.error_in(state, culprit).widen()
            });
            return (error, state);
        }
        let culprit: Culprit = self.culprit();
        let (error, state): (ParseError, u16) = self.rejection(culprit);
        (self.fork_failure().unwrap_or_else(|| error.widen()), state)
    }

    /// A mistake may have been reduced on a token that cannot follow it. Whether it is depends on
    /// the algorithm, so the error is that token's.
    fn hidden_rejection(&mut self) -> Option<ParseError> {
        let after_reductions: Stack = (!self.lookahead_fits).then(|| self.stack.clone())?;
        let (grammar, state): (G, u16) = (self.grammar, self.rewind());
        let tables: &Tables = grammar.tables();
        let is_rejected: bool = !Settled::new(tables, self.stack.as_slice(), state).has_mistake
            && (self.meets_dead_end()
                || !tables.terminals.fits(self.scanned, self.acceptor(state)));
        let culprit: Option<Culprit> = is_rejected.then(|| self.culprit());
        let error: Option<ParseError> = culprit.map(|culprit| self.error_in(state, culprit));
        self.stack = after_reductions;
        error
    }

    pub(crate) fn culprit(&mut self) -> Culprit {
        let (found, span) = self.input.found(self.grammar.tables().terminals.names);
        let value: Option<V::Token> = matches!(found, Found::Token(_)).then(|| self.input.take());
        let culprit: Culprit = V::culprit(found, span, self.scanned, value.as_ref());
        if let Some(value) = value {
            self.input.restore(self.input.span(), value);
        }
        culprit
    }
}
