//! Which tokens a stack accepts, found by running the tables without actions.

use alloc::vec::Vec;

use super::{Action, StateStack, Tables};
use crate::ParseError;
use crate::lexing::Input;

/// A trial run on top of a stack, which it leaves as it is.
struct Probe<'a> {
    tables: &'a Tables,
    shared: &'a [u16],
    own: Vec<u16>,
    state: u16,
}

impl<'a> Probe<'a> {
    fn new(tables: &'a Tables, shared: &'a [u16], state: u16) -> Self {
        Self { tables, shared, own: Vec::new(), state }
    }

    /// Reduces as `terminal` demands, and returns the action that ends the reductions.
    fn settle(&mut self, terminal: u16) -> Action {
        loop {
            let action: Action = self.tables.action(self.state, terminal);
            let Action::Reduce(production) = action else { return action };
            let (nonterminal, length) = self.tables.production(production);
            match length.checked_sub(1) {
                None => self.own.push(self.state),
                Some(count) => {
                    let from_own: usize = count.min(self.own.len());
                    self.own.truncate(self.own.len() - from_own);
                    self.shared = &self.shared[..self.shared.len() - (count - from_own)];
                }
            }
            let origin: u16 = *super::present(self.own.last().or(self.shared.last()));
            self.state = self.tables.goto(origin, nonterminal);
        }
    }

    fn shift(&mut self, target: u16) {
        self.own.push(self.state);
        self.state = target;
    }
}

pub(crate) fn accepts(tables: &Tables, below: &[u16], state: u16, terminal: u16) -> bool {
    Probe::new(tables, below, state).settle(terminal) != Action::Reject
}

/// What `terminal` reads as after a shift that led to `state`.
#[inline]
#[must_use]
pub fn resolve_soft_keyword(tables: &Tables, stack: &StateStack, state: u16, terminal: u16) -> u16 {
    match tables.fallback(terminal) {
        Some(fallback) if !accepts(tables, stack.as_slice(), state, terminal) => fallback,
        _ => terminal,
    }
}

/// The names of the tokens that can follow a shift that led to `state`.
pub(crate) fn expected(tables: &Tables, below: &[u16], state: u16) -> Vec<&'static str> {
    let accepted = |terminal: u16| accepts(tables, below, state, terminal);
    let mut names: Vec<&'static str> = (tables.listed.iter().copied())
        .filter(|&terminal| accepted(terminal) || tables.fallback(terminal).is_some_and(accepted))
        .map(|terminal| tables.names[usize::from(terminal)])
        .collect();
    names.dedup();
    names
}

/// The error for the current token of `input`, given a stack that was marked at every shift.
#[cold]
pub fn reject<E>(tables: &Tables, stack: &mut StateStack, input: &mut impl Input) -> ParseError<E> {
    let state: u16 = stack.rewind();
    let (found, span) = input.found(tables.names);
    ParseError::syntax(found, span, expected(tables, stack.as_slice(), state))
}

/// The first error in `input`, for a parser that keeps too little to tell what it expected.
#[cold]
#[inline(never)]
pub fn reject_by_replay<E>(tables: &Tables, start: u16, mut input: impl Input) -> ParseError<E> {
    let mut probe = Probe::new(tables, &[], start);
    loop {
        let terminal: u16 = input.advance();
        if !accepts(tables, &probe.own, probe.state, terminal) {
            break;
        }
        let Action::Shift(target) = probe.settle(terminal) else { break };
        probe.shift(target);
    }
    let (found, span) = input.found(tables.names);
    ParseError::syntax(found, span, expected(tables, &probe.own, probe.state))
}
