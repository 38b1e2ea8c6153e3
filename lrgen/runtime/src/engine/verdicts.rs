//! Whether a soft keyword or a contextual token can come next, in constant time on average.
//!
//! The answer comes from a trial, which may reduce far down the stack. Where the token is then
//! shifted, the parser makes the same reductions, and so has paid for them. But where another token
//! is read in its place, the stack stays as deep as it was. In `(a = b ⏎ = c ⏎ = d ..`, each line
//! break would be tried all the way down to the `(`, which takes quadratic time.
//!
//! So a long trial leaves its verdict at each depth that it passes, and the next one stops there. A
//! verdict holds until the stack is popped below its depth. To keep that off the parser's hot path,
//! the depth is only noted once for each token. In between it may dip lower, but by no more than
//! the parser can push again without a token: the *margin*.

mod prefixes;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

pub(crate) use self::prefixes::Prefixes;
use super::lookahead::{Overlay, by_graph, verdict};
use super::{Action, Sink, Stack, Tables, Values, reduce_all};
use crate::glr::accepts_by_graph;

/// A trial of up to this many steps is cheaper to repeat than to remember.
const SHORT_TRIAL: usize = 64;

/// The number of states below the current one, that state, and the terminal.
type Question = (usize, u16, u16);

/// Gives the verdict on a stack, a state and a terminal whose trial has met a fork.
type AtFork = fn(&Tables, &[u16], u16, u16) -> bool;

/// A run of empty productions that pushed a state twice would never end.
fn margin<V: Values>() -> usize {
    if V::HAS_EMPTY_PRODUCTIONS { 2 * V::TABLES.states.len() + 1 } else { 1 }
}

#[derive(Default)]
pub(crate) struct Verdicts {
    known: BTreeMap<Question, bool>,
    /// The least depth that was noted since the last long trial.
    lowest: usize,
}

impl Verdicts {
    #[inline(always)]
    pub(crate) fn note_depth(&mut self, depth: usize) {
        self.lowest = self.lowest.min(depth);
    }

    /// Whether `terminal` itself will be shifted on a stack that has just been marked.
    #[inline(always)]
    pub(crate) fn accepts<V: Values>(&mut self, stack: &mut Stack, terminal: u16) -> bool {
        stack.mark.is_always_viable(V::TABLES, terminal) || self.by_trial::<V>(stack, terminal)
    }

    /// The same for a parser that notes every depth which it comes down to, and so needs no margin.
    #[inline]
    pub(crate) fn accepts_without_margin(
        &mut self,
        tables: &Tables,
        stack: &mut Stack,
        terminal: u16,
    ) -> bool {
        stack.mark.is_always_viable(tables, terminal)
            || self.trial(tables, 1, stack, terminal, accepts_by_graph)
    }

    #[inline(never)]
    fn by_trial<V: Values>(&mut self, stack: &mut Stack, terminal: u16) -> bool {
        self.trial(V::TABLES, margin::<V>(), stack, terminal, |_, below, state, terminal| {
            by_graph::<V>(below, state, terminal)
        })
    }

    #[inline(always)]
    fn trial(
        &mut self,
        tables: &Tables,
        margin: usize,
        stack: &mut Stack,
        terminal: u16,
        at_fork: AtFork,
    ) -> bool {
        let state: u16 = stack.state_at(stack.mark, tables);
        let sink = &mut Short { tables, terminal, steps: 0 };
        let outcome = reduce_all(tables, stack, &mut state.clone(), Some(terminal), sink);
        stack.rewind();
        let below: &[u16] = stack.as_slice();
        match outcome {
            Ok(action) => {
                verdict(action).unwrap_or_else(|| at_fork(tables, below, state, terminal))
            }
            Err(Some(verdict)) => verdict,
            Err(None) => self.by_long_trial(tables, margin, below, state, terminal, at_fork),
        }
    }

    /// Forgets the verdicts on what may have been popped. The stack now has `depth` states.
    fn forget_popped(&mut self, margin: usize, depth: usize) {
        drop(self.known.split_off(&(self.lowest.saturating_sub(margin) + 1, 0, 0)));
        self.lowest = depth;
    }

    /// Not generic, or every user's crate would compile the map.
    #[cold]
    fn by_long_trial(
        &mut self,
        tables: &Tables,
        margin: usize,
        below: &[u16],
        state: u16,
        terminal: u16,
        at_fork: AtFork,
    ) -> bool {
        self.forget_popped(margin, below.len());
        let (known, deepest) = (&self.known, below.len().saturating_sub(margin));
        let mut sink = Long { tables, terminal, known, deepest, passed: Vec::new() };
        let overlay = &mut Overlay { shared: below, own: Vec::new() };
        let outcome = reduce_all(tables, overlay, &mut state.clone(), Some(terminal), &mut sink);
        let verdict: bool = outcome
            .map_or_else(Some, verdict)
            .unwrap_or_else(|| at_fork(tables, below, state, terminal));
        self.known.extend(sink.passed.into_iter().map(|question| (question, verdict)));
        verdict
    }
}

/// Stops with the verdict once the tables know it, and without one if the trial gets long.
struct Short<'a> {
    tables: &'a Tables,
    terminal: u16,
    steps: usize,
}

impl Sink<Stack> for Short<'_> {
    type Stop = Option<bool>;

    #[inline(always)]
    fn observe(&mut self, _below: &Stack, state: u16, _action: Action) -> Result<(), Self::Stop> {
        self.steps += 1;
        if self.tables.is_always_viable(state, self.terminal) {
            return Err(Some(true));
        }
        if self.steps < SHORT_TRIAL { Ok(()) } else { Err(None) }
    }
}

/// Stops with a verdict that is known, and lists the questions that it will answer too.
struct Long<'a> {
    tables: &'a Tables,
    terminal: u16,
    known: &'a BTreeMap<Question, bool>,
    /// A verdict on a stack that is deeper than this would be forgotten at once.
    deepest: usize,
    passed: Vec<Question>,
}

impl Sink<Overlay<'_>> for Long<'_> {
    type Stop = bool;

    fn observe(&mut self, below: &Overlay, state: u16, _action: Action) -> Result<(), bool> {
        if self.tables.is_always_viable(state, self.terminal) {
            return Err(true);
        }
        if below.own.is_empty() && below.shared.len() <= self.deepest {
            let question: Question = (below.shared.len(), state, self.terminal);
            self.known.get(&question).map_or(Ok(()), |&verdict| Err(verdict))?;
            self.passed.push(question);
        }
        Ok(())
    }
}
