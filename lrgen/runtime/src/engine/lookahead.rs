//! Lookahead correction (Denny and Malloy, 2010): whether a token will be shifted, found by
//! reducing on it without actions. Most tokens need no such trial, or only its first steps: the
//! tables know of many that a state will shift them whatever lies below it.

use alloc::vec::Vec;

use super::{Action, Sink, Stack, States, Tables, Values, present, reduce_all};
use crate::glr::accepts_by_graph;

/// A trial stack on top of another, which it leaves as it is.
pub(crate) struct Overlay<'a> {
    pub(crate) shared: &'a [u16],
    pub(crate) own: Vec<u16>,
}

impl States for Overlay<'_> {
    fn push(&mut self, state: u16) {
        self.own.push(state);
    }

    fn pop(&mut self, count: usize) {
        let from_own: usize = count.min(self.own.len());
        self.own.truncate(self.own.len() - from_own);
        self.shared = &self.shared[..self.shared.len() - (count - from_own)];
    }

    fn top(&self) -> u16 {
        *present(self.own.last().or(self.shared.last()))
    }
}

/// Without empty productions, a trial only pops.
impl States for &[u16] {
    fn push(&mut self, _state: u16) {
        unreachable!("the grammar has no empty production")
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        *self = &self[..self.len() - count];
    }

    #[inline(always)]
    fn top(&self) -> u16 {
        *present(self.last())
    }
}

/// Stops a trial as soon as the tables know that it will end in a shift.
struct UntilViable<'a> {
    tables: &'a Tables,
    terminal: u16,
}

impl<S> Sink<S> for UntilViable<'_> {
    type Stop = ();

    #[inline(always)]
    fn observe(&mut self, _below: &S, state: u16, _action: Action) -> Result<(), ()> {
        if self.tables.is_always_viable(state, self.terminal) { Err(()) } else { Ok(()) }
    }
}

/// None if the trial ends at a fork.
#[inline(always)]
pub(super) fn is_viable(
    tables: &Tables,
    below: &mut impl States,
    mut state: u16,
    terminal: u16,
) -> Option<bool> {
    let sink = &mut UntilViable { tables, terminal };
    reduce_all(tables, below, &mut state, Some(terminal), sink).map_or(Some(true), verdict)
}

/// What the action that ends a trial says of its token.
#[inline(always)]
pub(super) fn verdict(action: Action) -> Option<bool> {
    (action != Action::Fork).then_some(action != Action::Reject)
}

/// The verdict where a trial has met a fork. Only a grammar that has forks links the graph's code.
#[inline(always)]
pub(super) fn by_graph<V: Values>(below: &[u16], state: u16, terminal: u16) -> bool {
    V::HAS_FORKS && accepts_by_graph(V::TABLES, below, state, terminal)
}

/// Not generic, so that users' crates do not each compile it.
fn by_overlay(tables: &Tables, below: &[u16], state: u16, terminal: u16) -> Option<bool> {
    is_viable(tables, &mut Overlay { shared: below, own: Vec::new() }, state, terminal)
}

pub(crate) fn accepts<V: Values>(below: &[u16], state: u16, terminal: u16) -> bool {
    by_overlay(V::TABLES, below, state, terminal)
        .unwrap_or_else(|| by_graph::<V>(below, state, terminal))
}

/// As [`accepts`], but without allocating, on a stack that has just been marked in `state`.
#[inline(always)]
pub(super) fn accepts_at_mark<V: Values>(stack: &mut Stack, state: u16, terminal: u16) -> bool {
    let verdict: Option<bool> = if V::HAS_EMPTY_PRODUCTIONS {
        let verdict: Option<bool> = is_viable(V::TABLES, stack, state, terminal);
        stack.rewind();
        verdict
    } else {
        is_viable(V::TABLES, &mut stack.as_slice(), state, terminal)
    };
    verdict.unwrap_or_else(|| by_graph::<V>(stack.as_slice(), state, terminal))
}

/// What `terminal` reads as, given which terminals are accepted.
pub(crate) fn resolve_soft_keyword(
    tables: &Tables,
    terminal: u16,
    accepts: impl FnOnce(u16) -> bool,
) -> u16 {
    tables.fallback(terminal).filter(|_| !accepts(terminal)).unwrap_or(terminal)
}
