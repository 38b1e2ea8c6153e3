//! A few stacks as a tree, which is several times quicker than a [graph](super::graph).
//!
//! Most forks have two sides, and are decided within a statement. Their stacks need share only what
//! lies below the fork. So each node has one below it, and a reduction is a plain walk down. A node
//! that a reduction has made remembers the top of what it popped, and so holds its own derivation.
//!
//! Two paths that make the same symbol on the same node have parsed the same text. If `#[prefer]`
//! ranks them, the node keeps the winner. For anything else that is out of the ordinary, the tree
//! gives up, and the graph takes the stretch from its start.

use alloc::vec::Vec;

use lrgen_tables::{Action, END, Tables};

/// These limits bound the work on one token, which also stops hidden left recursion.
const MOST_TOPS: usize = 8;
const MOST_NODES_PER_TOKEN: usize = 64;
const MOST_NODES: usize = 1 << 26;

/// A node's number. Those of the parser's own states are their indices, and the others follow.
type NodeId = usize;

#[derive(Clone, Copy)]
struct Node {
    below: NodeId,
    /// The node of the last symbol that its reduction popped. If none was, this is `below`.
    last: NodeId,
    state: u16,
    /// The shift or the reduction that has made it.
    action: Action,
    is_at_fork: bool,
    /// Whether that or any action within it was at a fork.
    has_decisions: bool,
}

#[derive(Clone)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// The number of the parser's own states below the fork.
    depth: usize,
    /// So many of the last nodes are the tops.
    tops: usize,
    /// The sides of forks that are yet to be taken, each with its node.
    sides: Vec<(NodeId, Action)>,
    /// Each node that shifts the token, the state after it, and whether that is at a fork.
    shifts: Vec<(NodeId, u16, bool)>,
    /// For `choose`: the runs of symbols yet to be read, each as its top and the node below it.
    unread: Vec<(NodeId, NodeId)>,
}

impl Tree {
    pub(super) const EMPTY: Self = Self {
        nodes: Vec::new(),
        depth: 0,
        tops: 0,
        sides: Vec::new(),
        shifts: Vec::new(),
        unread: Vec::new(),
    };

    /// Starts over at a fork in `state`, above `depth` other states.
    #[inline]
    pub(super) fn begin(&mut self, state: u16, depth: usize) {
        let (below, action) = (depth.wrapping_sub(1), Action::Fork);
        self.nodes.clear();
        self.nodes.push(Node {
            below,
            last: below,
            state,
            action,
            is_at_fork: false,
            has_decisions: false,
        });
        (self.depth, self.tops) = (depth, 1);
    }

    /// The states at the tops.
    pub(super) fn states(&self) -> impl Iterator<Item = u16> {
        self.nodes[self.nodes.len() - self.tops..].iter().map(|node| node.state)
    }

    /// None if it is one of the parser's own.
    #[inline]
    fn node(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(id.wrapping_sub(self.depth))
    }

    /// Takes `terminal` on every path, and returns how many are left. If none is, or if it is too
    /// much for a tree, the result is None, and the tree is of no more use.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        tables: &Tables,
        base: &[u16],
        terminal: u16,
    ) -> Option<usize> {
        let first_new: usize = self.nodes.len();
        if terminal == END || first_new > MOST_NODES {
            return None;
        }
        self.sides.clear();
        self.shifts.clear();
        for top in first_new - self.tops..first_new {
            let (mut id, mut is_at_fork): (NodeId, bool) = (self.depth + top, false);
            let mut action: Action = tables.action(self.nodes[top].state, Some(terminal));
            loop {
                match action {
                    Action::Reduce(production) => {
                        let node: Node = self.reduced(tables, base, id, production, is_at_fork);
                        if self.add(tables, node, first_new)? {
                            (id, is_at_fork) = (self.depth + self.nodes.len() - 1, false);
                            action = tables.action(node.state, Some(terminal));
                            continue;
                        }
                    }
                    Action::Shift(state) => self.shifts.push((id, state, is_at_fork)),
                    Action::Fork => {
                        let state: u16 = self.node(id)?.state;
                        self.sides.extend(tables.sides(state, terminal).map(|side| (id, side)));
                    }
                    _ => {}
                }
                let Some(side) = self.sides.pop() else { break };
                ((id, action), is_at_fork) = (side, true);
            }
        }
        self.tops = self.shifts.len();
        for &(below, state, is_at_fork) in &self.shifts {
            let (last, action, has_decisions) = (below, Action::Shift(state), is_at_fork);
            self.nodes.push(Node { below, last, state, action, is_at_fork, has_decisions });
        }
        (1..=MOST_TOPS).contains(&self.tops).then_some(self.tops)
    }

    /// The node that a reduction by `production` makes, on the stack whose top is `last`.
    #[inline(always)]
    fn reduced(
        &self,
        tables: &Tables,
        base: &[u16],
        last: NodeId,
        production: u16,
        is_at_fork: bool,
    ) -> Node {
        let (mut below, mut has_decisions) = (last, is_at_fork);
        for _ in 0..tables.length(production) {
            below = self.node(below).map_or(below.wrapping_sub(1), |node| {
                has_decisions |= node.has_decisions;
                node.below
            });
        }
        let origin: u16 = self.node(below).map_or_else(|| base[below], |node| node.state);
        // No unit production is skipped, since two trees may differ in nothing else.
        let state: u16 = tables.glossary().gotos.goto(origin, production);
        let action = Action::Reduce(production);
        Node { below, last, state, action, is_at_fork, has_decisions }
    }

    /// Adds `node`, unless another path has made it since `first_new`. Returns whether it is new,
    /// or None if the tree must give up: it has too many nodes, or nothing ranks the two paths.
    #[inline(always)]
    fn add(&mut self, tables: &Tables, node: Node, first_new: usize) -> Option<bool> {
        let new: &mut [Node] = &mut self.nodes[first_new..];
        (new.len() < MOST_NODES_PER_TOKEN).then_some(())?;
        let Some(known) =
            new.iter_mut().find(|new| new.below == node.below && new.state == node.state)
        else {
            self.nodes.push(node);
            return Some(true);
        };
        // A heavier tree would have to change what has been made of the lighter one.
        tables.weights().is_empty().then_some(())?;
        let (Action::Reduce(own), Action::Reduce(rival)) = (node.action, known.action) else {
            return None;
        };
        if tables.outranks(own, rival) {
            *known = node;
            return Some(false);
        }
        tables.outranks(rival, own).then_some(false)
    }

    /// Adds to `decisions` those of the only path, the last first.
    pub(super) fn choose(&mut self, decisions: &mut Vec<Action>) {
        // The symbols from `id` down to `end` are read next, and then the pairs that are unread.
        let (mut id, mut end): (NodeId, NodeId) = (self.depth + self.nodes.len() - 1, self.depth);
        loop {
            while id != end
                && let Some(&node) = self.node(id)
            {
                id = node.below;
                if node.has_decisions {
                    if node.is_at_fork {
                        decisions.push(node.action);
                    }
                    self.unread.push((id, end));
                    (id, end) = (node.last, node.below);
                }
            }
            let Some(next) = self.unread.pop() else { return };
            (id, end) = next;
        }
    }
}
