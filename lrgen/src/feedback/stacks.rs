//! All the stacks that one side of a GLR fork may have, as a finite graph.
//!
//! A node is a state, with edges to the nodes that it has been pushed on. Below the fork, any
//! predecessor of a state may stand, and a state may make any of its reductions whatever the next
//! token. So the graph has every real stack, and some more.

use std::rc::Rc;

use crate::automaton::{StateId, Table};
use crate::collections::{IdVec, Map, Set, distinct};
use crate::grammar::{Grammar, NonterminalId, ProductionId};

/// Depths below a fork are counted modulo this number, which keeps the graph finite.
const DEPTHS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    pub state: StateId,
    /// How many of the states from before the fork have been popped.
    depth: usize,
    /// Whether it is one of those states.
    is_old: bool,
}

/// A reduction to a nonterminal that reaches this deep below the fork. Two sides that make the same
/// have one stack from then on.
pub type Junction = (NonterminalId, usize);

/// One way to reduce from a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reduction {
    pub production: ProductionId,
    pub junction: Option<Junction>,
    pub top: Node,
}

pub struct PossibleStacks<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    predecessors: &'a IdVec<StateId, Vec<StateId>>,
    /// The nodes that a node which is not old has been pushed on.
    below: Map<Node, Vec<Node>>,
    edges: Set<[Node; 2]>,
    known_reductions: Map<Node, Rc<[Reduction]>>,
    /// The number of edges when `known_reductions` was last emptied.
    edges_before: usize,
}

impl Node {
    pub fn of_fork(state: StateId) -> Self {
        Self { state, depth: 0, is_old: true }
    }
}

impl<'a> PossibleStacks<'a> {
    pub fn new(
        grammar: &'a Grammar,
        table: &'a Table,
        predecessors: &'a IdVec<StateId, Vec<StateId>>,
    ) -> Self {
        let (below, edges, known_reductions) = Default::default();
        Self { grammar, table, predecessors, below, edges, known_reductions, edges_before: 0 }
    }

    /// Lets later reductions use the edges that are new since the last call. False if there are none.
    pub fn refresh(&mut self) -> bool {
        let has_grown: bool = self.edges_before < self.edges.len();
        while std::mem::replace(&mut self.edges_before, self.edges.len()) < self.edges.len() {
            for node in std::mem::take(&mut self.known_reductions).into_keys() {
                self.reductions(node);
            }
        }
        has_grown
    }

    pub fn push(&mut self, below: Node, state: StateId) -> Node {
        let top = Node { state, depth: below.depth, is_old: false };
        if self.edges.insert([top, below]) {
            self.below.entry(top).or_default().push(below);
        }
        top
    }

    pub fn reductions(&mut self, node: Node) -> Rc<[Reduction]> {
        if let Some(known) = self.known_reductions.get(&node) {
            return known.clone();
        }
        let (grammar, table, mut reductions) = (self.grammar, self.table, Vec::new());
        for &production in &table.state(node.state).reductions {
            let nonterminal: NonterminalId = grammar.productions[production].nonterminal;
            for origin in self.pop(node, grammar.productions[production].symbols.len()) {
                let top: Node = self.push(origin, table.rows[origin.state].goto(nonterminal));
                let junction = origin.is_old.then_some((nonterminal, origin.depth));
                reductions.push(Reduction { production, junction, top });
            }
        }
        self.known_reductions.entry(node).or_insert(distinct(reductions).into()).clone()
    }

    /// The nodes that may lie `count` symbols below `top`.
    fn pop(&self, top: Node, count: usize) -> Vec<Node> {
        let below = |node: &Node| -> Vec<Node> {
            if !node.is_old {
                return self.below[node].clone();
            }
            let (states, depth) = (self.predecessors[node.state].iter(), (node.depth + 1) % DEPTHS);
            states.map(|&state| Node { state, depth, is_old: true }).collect()
        };
        (0..count).fold(vec![top], |nodes, _| distinct(nodes.iter().flat_map(below)))
    }
}
