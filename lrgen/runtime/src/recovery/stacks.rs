//! Many trial stacks on top of the parser's own. Equal stacks are the same node of one tree.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

use crate::engine::{Action, Sink, States, Tables, reduce_all};

/// A stack, as the node of the states below its current one, and that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TrialStack {
    below: usize,
    state: u16,
}

struct Node {
    state: u16,
    parent: Option<usize>,
    first_child: Option<usize>,
    next_sibling: Option<usize>,
}

/// What a token does to a stack, or to something that has one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect<T = TrialStack> {
    Shifted(T),
    Accepted,
    Rejected,
}

pub(super) struct Stacks<'a> {
    tables: &'a Tables,
    tree: Tree<'a>,
    /// How many actions have been looked up. Each adds at most one node.
    pub(super) steps: usize,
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

struct Counter<'a>(&'a mut usize);

impl<S> Sink<S> for Counter<'_> {
    type Stop = Infallible;

    fn observe(&mut self, _below: &S, _state: u16, _action: Action) -> Result<(), Infallible> {
        *self.0 += 1;
        Ok(())
    }
}

impl<'a> Stacks<'a> {
    /// The second is the parser's own stack.
    pub(super) fn new(tables: &'a Tables, below: &'a [u16], state: u16) -> (Self, TrialStack) {
        let mut tree = Tree { unreached: below, nodes: vec![], current: 0 };
        let below: usize = tree.reach(None);
        (Self { tables, tree, steps: 0 }, TrialStack { below, state })
    }

    /// Tries `terminal` as itself.
    pub(super) fn try_exactly(&mut self, stack: TrialStack, terminal: u16) -> Effect {
        let (mut state, counter) = (stack.state, &mut Counter(&mut self.steps));
        self.tree.current = stack.below;
        match reduce_all(self.tables, &mut self.tree, &mut state, Some(terminal), counter) {
            Ok(Action::Shift(target)) => {
                self.tree.push(state);
                Effect::Shifted(TrialStack { below: self.tree.current, state: target })
            }
            Ok(Action::Accept) => Effect::Accepted,
            _ => Effect::Rejected,
        }
    }

    /// Tries a token of the input, which may be a soft keyword, and says what it reads as.
    pub(super) fn try_token(&mut self, stack: TrialStack, terminal: u16) -> (Effect, u16) {
        match (self.try_exactly(stack, terminal), self.tables.fallback(terminal)) {
            (Effect::Rejected, Some(fallback)) => (self.try_exactly(stack, fallback), fallback),
            (effect, _) => (effect, terminal),
        }
    }
}
