//! The stacks on which a search tries its repairs, without changing the parser's own.
//!
//! They may be thousands, and differ only near the top. So they are the paths of one tree, in
//! which each state points to the one below it. A push reuses the child that has its state, so
//! equal stacks are the same node: a [`TrialStack`] is copied and compared in constant time. The
//! parser's own states become nodes only as far down as some trial pops.
//!
//! At a [fork](crate::glr) a trial comes to have several stacks, and is *undecided*. It is then a
//! frontier of a graph whose base is in the tree, until one stack is left.

use alloc::vec;
use alloc::vec::Vec;

use lrgen_tables::{Action, Tables};

use super::driver::SHALLOW;
use crate::glr::{Advance, Frontier, Graph};
use crate::grammar::Grammar;
use crate::reductions::{Sink, States, reduce_all};

/// In place of a state: the trial is undecided, and `below` is the index of its frontier.
const UNDECIDED: u16 = u16::MAX;
/// One token of an undecided trial may take this many steps, and is rejected past them.
const MOST_STEPS: usize = 1_000_000;
/// A graph takes about this many steps for what is one action on a single stack.
const STEPS_PER_ACTION: usize = 3;
/// A longer path stays in the graph, since each trial would copy it to the tree again.
const LONGEST_PATH: usize = 64;

/// A stack: its current state, and the node of the tree that has the states below.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TrialStack {
    below: usize,
    pub(crate) state: u16,
}

struct Node {
    state: u16,
    parent: Option<usize>,
    first_child: Option<usize>,
    next_sibling: Option<usize>,
}

/// What a token does to a stack, or to something that has one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect<T = TrialStack> {
    Shifted(T),
    Accepted,
    Rejected,
}

pub(crate) struct TrialStacks<'a> {
    pub(crate) tables: &'a Tables<'a>,
    tree: Tree<'a>,
    /// How many actions have been looked up. Each adds at most one node.
    pub(crate) steps: usize,
    /// If some, a trial is rejected once it reduces far down the stack: at once for a token that is
    /// inserted, and for one of the input when `steps` has come to this number.
    pub(super) ration: Option<usize>,
    graph: Graph,
    frontiers: Vec<Frontier>,
    /// [`Self::try_on_every_path`], whose code a grammar without forks is spared.
    at_fork: fn(&mut Self, TrialStack, &[u16]) -> Effect,
}

struct Tree<'a> {
    /// The states of the parser's stack that no trial has reached down to yet.
    unreached: &'a [u16],
    nodes: Vec<Node>,
    /// The stack that a trial is running on.
    current: usize,
}

impl Tree<'_> {
    /// Makes a node of the topmost unreached state. Below the last lies one that is never read.
    fn reach(&mut self, first_child: Option<usize>) -> usize {
        let state: u16 = self.unreached.split_off_last().copied().unwrap_or_default();
        self.nodes.push(Node { state, parent: None, first_child, next_sibling: None });
        self.nodes.len() - 1
    }
}

impl States for Tree<'_> {
    fn push(&mut self, state: u16) {
        let (parent, nodes): (usize, &mut Vec<Node>) = (self.current, &mut self.nodes);
        let next_sibling: Option<usize> = nodes[parent].first_child;
        let mut children = core::iter::successors(next_sibling, |&child| nodes[child].next_sibling);
        self.current = children.find(|&child| nodes[child].state == state).unwrap_or_else(|| {
            nodes[parent].first_child = Some(nodes.len());
            nodes.push(Node { state, parent: Some(parent), first_child: None, next_sibling });
            nodes.len() - 1
        });
    }

    fn pop(&mut self, count: usize) {
        for _ in 0..count {
            let child: usize = self.current;
            self.current = self.nodes[child].parent.unwrap_or_else(|| self.reach(Some(child)));
            self.nodes[child].parent = Some(self.current);
        }
    }

    fn top(&self) -> u16 {
        self.nodes[self.current].state
    }
}

/// A sink that runs no action, but counts `steps`, and stops when they pass `limit`.
struct Counter<'a> {
    steps: &'a mut usize,
    limit: usize,
}

impl<S> Sink<S> for Counter<'_> {
    type Stop = ();

    fn observe(&mut self, _below: &S, _state: u16, _action: Action) -> Result<(), ()> {
        *self.steps += 1;
        if *self.steps > self.limit { Err(()) } else { Ok(()) }
    }
}

impl<'a> TrialStacks<'a> {
    /// Returns the stacks, and the one to start from: the parser's own.
    #[inline]
    pub(crate) fn over<G: Grammar>(
        tables: &'a Tables<'a>,
        below: &'a [u16],
        state: u16,
    ) -> (Self, TrialStack) {
        let mut tree = Tree { unreached: below, nodes: vec![], current: 0 };
        let stack = TrialStack { below: tree.reach(None), state };
        let at_fork = if G::HAS_FORKS { Self::try_on_every_path } else { Self::reject };
        let (graph, frontiers) = (Graph::EMPTY, Vec::new());
        (Self { tables, tree, steps: 0, ration: None, graph, frontiers, at_fork }, stack)
    }

    /// `stack` after the tokens that wait at a fork, which cost no steps. None if they take too many.
    pub(super) fn after(
        &mut self,
        mut stack: TrialStack,
        waiting: impl Iterator<Item = u16>,
    ) -> Option<TrialStack> {
        for terminal in waiting {
            let Effect::Shifted(next) = self.try_exactly(stack, terminal) else { return None };
            stack = next;
        }
        self.steps = 0;
        Some(stack)
    }

    #[expect(clippy::unused_self, reason = "it stands in for a method")]
    fn reject(&mut self, _stack: TrialStack, _readings: &[u16]) -> Effect {
        Effect::Rejected
    }

    fn try_on_every_path(
        &mut self,
        TrialStack { below, state }: TrialStack,
        readings: &[u16],
    ) -> Effect {
        let Self { tables, tree, graph, frontiers, .. } = self;
        let from: Frontier =
            if state == UNDECIDED { frontiers[below] } else { graph.begin(state, below) };
        let base = |handle: usize| {
            tree.current = handle;
            tree.pop(1);
            (tree.nodes[handle].state, tree.current)
        };
        graph.steps_left = MOST_STEPS;
        let advance: Advance = graph.advance(tables, base, from, readings);
        self.steps += 1 + (MOST_STEPS - graph.steps_left) / STEPS_PER_ACTION;
        let top: Frontier = match advance {
            Advance::Shifted(top) => top,
            Advance::Accepted(_) => return Effect::Accepted,
            Advance::Rejected | Advance::Exhausted => return Effect::Rejected,
        };
        let Some((states, handle)) = graph.short_path(top, LONGEST_PATH) else {
            frontiers.push(top);
            return Effect::Shifted(TrialStack { below: frontiers.len() - 1, state: UNDECIDED });
        };
        tree.current = handle;
        states[1..].iter().rev().for_each(|&state| tree.push(state));
        Effect::Shifted(TrialStack { below: tree.current, state: states[0] })
    }

    /// A stack that is not undecided, without its topmost symbol.
    pub(crate) fn popped(&mut self, stack: TrialStack) -> TrialStack {
        self.tree.current = stack.below;
        let state: u16 = self.tree.top();
        self.tree.pop(1);
        TrialStack { below: self.tree.current, state }
    }

    /// `stack` with one more symbol, which leads to `state`.
    #[inline]
    pub(crate) fn pushed(&mut self, stack: TrialStack, state: u16) -> TrialStack {
        self.steps += 1;
        self.tree.current = stack.below;
        self.tree.push(stack.state);
        TrialStack { below: self.tree.current, state }
    }

    /// The state below the current one of `stack`.
    #[inline]
    pub(crate) fn origin(&self, stack: TrialStack) -> u16 {
        self.tree.nodes[stack.below].state
    }

    /// Tries to insert `terminal`, which is refused where it could only be part of a mistake.
    pub(crate) fn try_inserting(&mut self, stack: TrialStack, terminal: u16) -> Option<TrialStack> {
        let Effect::Shifted(next) = self.try_within(stack, terminal, self.ration.map(|_| 0)) else {
            return None;
        };
        let is_mistake: bool = self.tables.outline.is_some_and(|outline| match next.state {
            UNDECIDED => {
                self.graph.states(self.frontiers[next.below]).all(|s| outline.is_in_mistake(s))
            }
            state => outline.is_in_mistake(state),
        });
        (!is_mistake).then_some(next)
    }

    /// Makes the reductions that `terminal` calls for, and shifts it. It has no second reading.
    pub(crate) fn try_exactly(&mut self, stack: TrialStack, terminal: u16) -> Effect {
        self.try_within(stack, terminal, self.ration)
    }

    /// [`Self::try_exactly`] under a `ration` of its own.
    #[inline]
    fn try_within(&mut self, stack: TrialStack, terminal: u16, ration: Option<usize>) -> Effect {
        if stack.state == UNDECIDED {
            return (self.at_fork)(self, stack, &[terminal]);
        }
        let limit: usize = ration.map_or(usize::MAX, |steps| steps.max(self.steps + SHALLOW));
        let (mut state, counter) = (stack.state, &mut Counter { steps: &mut self.steps, limit });
        self.tree.current = stack.below;
        match reduce_all(self.tables, &mut self.tree, &mut state, Some(terminal), counter) {
            Ok(Action::Shift(target)) => {
                self.tree.push(state);
                Effect::Shifted(TrialStack { below: self.tree.current, state: target })
            }
            Ok(Action::Accept) => Effect::Accepted,
            Ok(Action::Fork) => {
                (self.at_fork)(self, TrialStack { below: self.tree.current, state }, &[terminal])
            }
            _ => Effect::Rejected,
        }
    }

    /// Tries a token of the input, and returns the terminal that it was read as too. A soft keyword
    /// that is rejected is tried again as what it falls back to, and under GLR in any case.
    pub(crate) fn try_token(&mut self, stack: TrialStack, terminal: u16) -> (Effect, u16) {
        match (self.try_exactly(stack, terminal), self.tables.terminals.fallback(terminal)) {
            (Effect::Rejected, Some(fallback)) => (self.try_exactly(stack, fallback), fallback),
            (Effect::Shifted(_), Some(fallback)) if self.tables.forks_on_readings() => {
                ((self.at_fork)(self, stack, &[terminal, fallback]), terminal)
            }
            (effect, _) => (effect, terminal),
        }
    }
}
