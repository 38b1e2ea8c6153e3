//! Many trial stacks on top of the parser's own. Equal stacks are the same node of one tree.

use alloc::vec;
use alloc::vec::Vec;

use crate::engine::{Action, Tables};

/// A stack, as the place of its top in the tree.
pub(super) type Stack = usize;

/// The parser's own stack.
pub(super) const ORIGINAL: Stack = 0;

struct Node {
    state: u16,
    parent: Option<Stack>,
    first_child: Option<Stack>,
    next_sibling: Option<Stack>,
}

/// What a token does to a stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Shifted(Stack),
    Accepted,
    Rejected,
}

pub(super) struct Stacks<'a> {
    tables: &'a Tables,
    /// The states of the parser's stack that no trial has reached down to yet.
    unreached: &'a [u16],
    nodes: Vec<Node>,
    /// How many actions have been looked up. Each adds at most one node.
    pub(super) steps: usize,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(tables: &'a Tables, below: &'a [u16], state: u16) -> Self {
        let top = Node { state, parent: None, first_child: None, next_sibling: None };
        Self { tables, unreached: below, nodes: vec![top], steps: 0 }
    }

    fn popped(&mut self, stack: Stack) -> Stack {
        self.nodes[stack].parent.unwrap_or_else(|| {
            let (&state, unreached) = crate::engine::present(self.unreached.split_last());
            self.unreached = unreached;
            self.nodes[stack].parent = Some(self.nodes.len());
            self.nodes.push(Node {
                state,
                parent: None,
                first_child: Some(stack),
                next_sibling: None,
            });
            self.nodes.len() - 1
        })
    }

    fn pushed(&mut self, stack: Stack, state: u16) -> Stack {
        let first_child: Option<Stack> = self.nodes[stack].first_child;
        let mut children =
            core::iter::successors(first_child, |&child| self.nodes[child].next_sibling);
        children.find(|&child| self.nodes[child].state == state).unwrap_or_else(|| {
            self.nodes[stack].first_child = Some(self.nodes.len());
            self.nodes.push(Node {
                state,
                parent: Some(stack),
                first_child: None,
                next_sibling: first_child,
            });
            self.nodes.len() - 1
        })
    }

    /// Tries `terminal` as itself.
    pub(super) fn try_exactly(&mut self, mut stack: Stack, terminal: u16) -> Move {
        loop {
            self.steps += 1;
            match self.tables.action(self.nodes[stack].state, terminal) {
                Action::Shift(target) => return Move::Shifted(self.pushed(stack, target)),
                Action::Accept => return Move::Accepted,
                Action::Reject => return Move::Rejected,
                Action::Reduce(production) => {
                    let (nonterminal, length) = self.tables.production(production);
                    let origin: Stack = (0..length).fold(stack, |stack, _| self.popped(stack));
                    stack = self
                        .pushed(origin, self.tables.goto(self.nodes[origin].state, nonterminal));
                }
            }
        }
    }

    /// Tries a token of the input, which may be a soft keyword.
    pub(super) fn try_token(&mut self, stack: Stack, terminal: u16) -> Move {
        match (self.try_exactly(stack, terminal), self.tables.fallback(terminal)) {
            (Move::Rejected, Some(fallback)) => self.try_exactly(stack, fallback),
            (outcome, _) => outcome,
        }
    }
}
