//! Whether a token can come next, found by reducing on it without actions: a *trial*.
//!
//! Soft keywords, contextual tokens, lookahead correction (Denny and Malloy, 2010) and the list of
//! what was expected all ask this. Most tokens need no trial, or only its first steps: the tables
//! know of many that a state will shift them whatever lies below it.
//!
//! A trial may reduce far down the stack. Where the token is then shifted, the parser makes the same
//! reductions, and so has paid for them. But where another token is read in its place, the stack
//! stays as deep as it was. In `(a = b ⏎ = c ⏎ = d ..`, each line break would be tried all the way
//! down to the `(`, which takes quadratic time.
//!
//! So a long trial leaves its verdict at each depth that it passes, and the next one stops there. A
//! verdict holds until the stack is popped below its depth. To keep that off the parser's hot path,
//! the depth is only noted once for each token. In between it may dip lower, but by no more than
//! the parser can push again without a token: the *margin*.

mod overlay;
mod prefixes;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use lrgen_tables::{Action, Tables};

pub(crate) use self::overlay::Overlay;
pub(crate) use self::prefixes::Prefixes;
use crate::glr::{Forks, accepts_by_graph};
use crate::grammar::Grammar;
use crate::reductions::{Sink, reduce_all};
use crate::stack::Stack;

/// A trial of up to this many steps is cheaper to repeat than to remember.
const SHORT_TRIAL: usize = 64;

/// The number of states below the current one, that state, and the terminal.
type Question = (usize, u16, u16);

/// Gives the verdict on a stack, a state and a terminal whose trial has met a fork.
type AtFork = fn(&Tables, &[u16], u16, u16) -> bool;

/// Only a grammar that has forks links the graph's code.
#[inline(always)]
fn at_fork<G: Grammar>() -> AtFork {
    if G::HAS_FORKS { accepts_by_graph } else { |_, _, _, _| false }
}

/// Says which tokens a parser can take in the state that its stack was marked in.
pub(crate) struct Oracle<'a, G, T> {
    pub(crate) grammar: G,
    pub(crate) stack: &'a Stack,
    pub(crate) trials: &'a mut Trials,
    pub(crate) forks: Option<&'a mut Forks<T>>,
}

impl<G: Grammar, T> Oracle<'_, G, T> {
    /// Whether `terminal` itself will be shifted, on some path.
    #[inline(always)]
    pub(crate) fn accepts(&mut self, terminal: u16) -> bool {
        let (tables, stack): (&Tables, &Stack) = (self.grammar.tables(), self.stack);
        if G::HAS_FORKS
            && let Some(forks) = &mut self.forks
            && forks.stopped_in().is_some()
        {
            return forks.accepts(tables, stack.as_slice(), terminal);
        }
        stack.is_always_viable(tables, terminal)
            || self.trials.remembered(self.grammar, stack, terminal)
    }

    /// The state that it answers for, unless the parser is undecided.
    #[inline(always)]
    pub(crate) fn state(&self) -> Option<u16> {
        let is_undecided: bool =
            G::HAS_FORKS && self.forks.as_ref().is_some_and(|forks| forks.stopped_in().is_some());
        (!is_undecided).then(|| self.stack.marked_state(self.grammar.tables()))
    }

    /// Whether `scanned` will be shifted, itself or as what it falls back to.
    #[inline(always)]
    pub(crate) fn fits(&mut self, scanned: u16) -> bool {
        let grammar: G = self.grammar;
        grammar.tables().terminals.fits(scanned, |terminal| self.accepts(terminal))
    }
}

/// What a parser keeps from one trial to the next.
#[derive(Default)]
pub(crate) struct Trials {
    known: BTreeMap<Question, bool>,
    /// The least depth that was noted since the last long trial.
    lowest: usize,
    margin: usize,
    /// Room for the states that a trial pushes.
    pushed: Vec<u16>,
}

impl Trials {
    /// For a parser that may pop `margin` states below any depth that it notes.
    #[inline]
    pub(crate) fn with_margin(margin: usize) -> Self {
        Self { known: BTreeMap::new(), lowest: 0, margin, pushed: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn note_depth(&mut self, depth: usize) {
        self.lowest = self.lowest.min(depth);
    }

    /// Whether `terminal` will be shifted in `state`, however long it takes to tell.
    #[inline(never)]
    pub(crate) fn afresh<G: Grammar>(
        &mut self,
        grammar: G,
        below: &[u16],
        state: u16,
        terminal: u16,
    ) -> bool {
        self.within(usize::MAX, grammar, below, state, terminal) == Some(true)
    }

    /// Whether `terminal` will be shifted at the mark, in constant time on average.
    #[inline(never)]
    fn remembered<G: Grammar>(&mut self, grammar: G, stack: &Stack, terminal: u16) -> bool {
        let (tables, below): (&Tables, &[u16]) = (grammar.tables(), stack.as_slice());
        let state: u16 = stack.marked_state(tables);
        self.within(SHORT_TRIAL, grammar, below, state, terminal)
            .unwrap_or_else(|| self.long(tables, below, state, terminal, at_fork::<G>()))
    }

    /// None if the trial takes more than so many `steps`.
    #[inline(always)]
    fn within<G: Grammar>(
        &mut self,
        steps: usize,
        grammar: G,
        below: &[u16],
        state: u16,
        terminal: u16,
    ) -> Option<bool> {
        let tables: &Tables = grammar.tables();
        let (sink, mut current) = (&mut UntilKnown { tables, terminal, steps }, state);
        let outcome: Result<Action, Option<bool>> = if G::HAS_EMPTY_PRODUCTIONS {
            self.pushed.clear();
            let overlay = &mut Overlay { shared: below, pushed: &mut self.pushed };
            reduce_all(tables, overlay, &mut current, Some(terminal), sink)
        } else {
            reduce_all(tables, &mut { below }, &mut current, Some(terminal), sink)
        };
        match outcome {
            Ok(Action::Fork) => Some(at_fork::<G>()(tables, below, state, terminal)),
            Ok(action) => Some(action != Action::Reject),
            Err(verdict) => verdict,
        }
    }

    /// Forgets the verdicts on what may have been popped. The stack now has `depth` states.
    fn forget_popped(&mut self, depth: usize) {
        drop(self.known.split_off(&(self.lowest.saturating_sub(self.margin) + 1, 0, 0)));
        self.lowest = depth;
    }

    /// Not generic, or every user's crate would compile the map.
    #[cold]
    fn long(
        &mut self,
        tables: &Tables,
        below: &[u16],
        state: u16,
        terminal: u16,
        at_fork: AtFork,
    ) -> bool {
        self.forget_popped(below.len());
        let (known, deepest) = (&self.known, below.len().saturating_sub(self.margin));
        let mut sink = Remembering { tables, terminal, known, deepest, passed: Vec::new() };
        let overlay = &mut Overlay { shared: below, pushed: &mut Vec::new() };
        let verdict: bool =
            match reduce_all(tables, overlay, &mut { state }, Some(terminal), &mut sink) {
                Ok(Action::Fork) => at_fork(tables, below, state, terminal),
                Ok(action) => action != Action::Reject,
                Err(verdict) => verdict,
            };
        self.known.extend(sink.passed.into_iter().map(|question| (question, verdict)));
        verdict
    }
}

/// Stops with the verdict once the tables know it, and without one when its steps run out.
struct UntilKnown<'a> {
    tables: &'a Tables<'a>,
    terminal: u16,
    steps: usize,
}

impl<S> Sink<S> for UntilKnown<'_> {
    type Stop = Option<bool>;

    #[inline(always)]
    fn observe(&mut self, _below: &S, state: u16, _action: Action) -> Result<(), Self::Stop> {
        if self.tables.is_always_viable(state, self.terminal) {
            return Err(Some(true));
        }
        self.steps -= 1;
        if self.steps == 0 { Err(None) } else { Ok(()) }
    }
}

/// Stops with a verdict that is known, and lists the questions that it will answer too.
struct Remembering<'a> {
    tables: &'a Tables<'a>,
    terminal: u16,
    known: &'a BTreeMap<Question, bool>,
    /// A verdict on a stack that is deeper than this would be forgotten at once.
    deepest: usize,
    passed: Vec<Question>,
}

impl Sink<Overlay<'_>> for Remembering<'_> {
    type Stop = bool;

    fn observe(&mut self, below: &Overlay, state: u16, _action: Action) -> Result<(), bool> {
        if self.tables.is_always_viable(state, self.terminal) {
            return Err(true);
        }
        if below.pushed.is_empty() && below.shared.len() <= self.deepest {
            let question: Question = (below.shared.len(), state, self.terminal);
            self.known.get(&question).map_or(Ok(()), |&verdict| Err(verdict))?;
            self.passed.push(question);
        }
        Ok(())
    }
}
