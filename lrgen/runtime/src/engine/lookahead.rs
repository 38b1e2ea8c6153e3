//! Lookahead correction (Denny and Malloy, 2010): whether a token will be shifted, found by
//! reducing on it without actions. Most tokens need no such trial, or only its first steps: the
//! tables know of many that a state will shift them whatever lies below it.

use alloc::vec::Vec;

use super::{Action, Sink, Stack, States, Tables, present, reduce_all};

/// A trial stack on top of another, which it leaves as it is.
pub(super) struct Overlay<'a> {
    pub(super) shared: &'a [u16],
    pub(super) own: Vec<u16>,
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

#[inline(always)]
pub(super) fn is_viable(
    tables: &Tables,
    below: &mut impl States,
    mut state: u16,
    terminal: u16,
) -> bool {
    let sink = &mut UntilViable { tables, terminal };
    reduce_all(tables, below, &mut state, Some(terminal), sink) != Ok(Action::Reject)
}

pub(crate) fn accepts(tables: &Tables, below: &[u16], state: u16, terminal: u16) -> bool {
    is_viable(tables, &mut Overlay { shared: below, own: Vec::new() }, state, terminal)
}

/// As [`accepts`], but without allocating, on a stack that has just been marked in `state`.
#[inline(always)]
pub(super) fn accepts_at_mark(
    tables: &Tables,
    stack: &mut Stack,
    state: u16,
    terminal: u16,
) -> bool {
    let is_accepted: bool = is_viable(tables, stack, state, terminal);
    stack.rewind();
    is_accepted
}

/// What `terminal` reads as in `state`.
pub(crate) fn resolve_soft_keyword(
    tables: &Tables,
    below: &[u16],
    state: u16,
    terminal: u16,
) -> u16 {
    tables
        .fallback(terminal)
        .filter(|_| !accepts(tables, below, state, terminal))
        .unwrap_or(terminal)
}

/// The names of the tokens that can come next.
pub(crate) fn expected(tables: &Tables, below: &[u16], state: u16) -> Vec<&'static str> {
    let accepted = |terminal: u16| accepts(tables, below, state, terminal);
    let mut names: Vec<&'static str> = (tables.listed.iter().copied())
        .filter(|&terminal| accepted(terminal) || tables.fallback(terminal).is_some_and(accepted))
        .map(|terminal| tables.names[usize::from(terminal)])
        .collect();
    names.dedup();
    names
}
