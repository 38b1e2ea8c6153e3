//! Reads off a path of the graph which side it took at each fork.
//!
//! Each edge remembers the shift or the reduction that made it, so a path holds its derivation.
//! We walk that from the top down and from right to left, which is the parser's order in reverse.
//!
//! Two trees of one text meet in the edge of the topmost symbol in which they differ, as items that
//! are rivals. So weights and `#[prefer]` are applied on the way down, and what is ambiguous only inside a
//! loser, or on a path that has died, is never looked at.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter::successors;

use lrgen_tables::{Action, Tables};

use super::graph::{Edge, Frontier, Graph, Item, NONE, Node, Origin};

/// Where a symbol starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Start {
    /// Above the state of the base that has this handle.
    Base(usize),
    /// After so many tokens since the base.
    Token(usize),
}

/// A symbol with two trees that nothing ranks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ambiguity {
    /// In the order of the grammar. They are the same if one fits in two ways.
    pub productions: [u16; 2],
    /// Where it starts.
    pub start: Start,
    /// The symbol ends after so many tokens since the base.
    pub end: usize,
}

impl Graph {
    /// Adds to `decisions` those of the first path down from `top`, the last first. Returns the
    /// leftmost ambiguity on it. There it takes either tree.
    ///
    /// # Errors
    ///
    /// If its trees are endless, or larger than the steps that are left.
    pub(super) fn choose(
        &mut self,
        tables: &Tables,
        top: Frontier,
        decisions: &mut Vec<Action>,
    ) -> Result<Option<Ambiguity>, ()> {
        let mut leftmost: Option<Ambiguity> = None;
        // Only the trees of empty symbols can be larger than the graph, by sharing their parts.
        let mut steps_left: usize = self.steps_left + self.edges.len();
        let mut node: Node = self.nodes[top.first as usize];
        self.unread.clear();
        while !node.is_base {
            self.unread.push(node.edges);
            while let Some(edge) = self.unread.pop() {
                steps_left = steps_left.checked_sub(1).ok_or(())?;
                if let Some(found) = self.read(tables, edge, decisions) {
                    leftmost = leftmost.filter(|known| known.start <= found.start).or(Some(found));
                }
            }
            node = self.nodes[self.edges[node.edges as usize].below as usize];
        }
        Ok(leftmost)
    }

    /// Adds to `terminals` the tokens on the first path down from `top`, the last first, as far as their edges
    /// have numbers from `floor` on.
    pub(super) fn list_tokens(
        &mut self,
        tables: &Tables,
        top: Frontier,
        floor: u32,
        terminals: &mut Vec<u16>,
    ) {
        let (mut edge, decisions) = (self.nodes[top.first as usize].edges, &mut Vec::new());
        self.unread.clear();
        while edge >= floor && !matches!(self.edges[edge as usize].origin, Origin::Base) {
            self.unread.push(edge);
            while let Some(part) = self.unread.pop() {
                let Edge { above, below, origin, .. } = self.edges[part as usize];
                let (above, below): (Node, Node) =
                    (self.nodes[above as usize], self.nodes[below as usize]);
                match origin {
                    // An empty symbol has no token, and may have a very large tree.
                    _ if part < floor || !below.is_base && below.position == above.position => {}
                    Origin::Shift { terminal, .. } => terminals.push(terminal),
                    _ if above.position > 0 => _ = self.read(tables, part, decisions),
                    _ => {}
                }
            }
            edge = self.nodes[self.edges[edge as usize].below as usize].edges;
        }
    }

    /// Takes the decision that made `edge`, and leaves its parts to be read from right to left.
    #[inline]
    fn read(
        &mut self,
        tables: &Tables,
        edge: u32,
        decisions: &mut Vec<Action>,
    ) -> Option<Ambiguity> {
        let Edge { above, below, origin, .. } = self.edges[edge as usize];
        let (mut item, mut rival): (Item, Option<u16>) = match origin {
            Origin::Reduction(first) => {
                let (best, rival): (u32, Option<u16>) = self.best(tables, first);
                (self.items[best as usize], rival)
            }
            Origin::Shift { is_at_fork: true, .. } => {
                decisions.push(Action::Shift(self.nodes[above as usize].state));
                return None;
            }
            Origin::Shift { .. } | Origin::Base => return None,
        };
        let production: u16 = item.production;
        if item.is_at_fork {
            decisions.push(Action::Reduce(production));
        }
        while item.edge != NONE {
            rival = rival.or(item.is_repeated.then_some(production));
            self.list_edges(item);
            let Some(&previous) = self.items.get(item.previous as usize) else { break };
            item = previous;
        }
        let rival: u16 = rival?;
        let (above, below): (Node, Node) = (self.nodes[above as usize], self.nodes[below as usize]);
        let start: fn(usize) -> Start = if below.is_base { Start::Base } else { Start::Token };
        Some(Ambiguity {
            productions: [production.min(rival), production.max(rival)],
            start: start(below.position as usize),
            end: above.position as usize,
        })
    }

    /// The item `first`, and the others that have made the same edge.
    pub(super) fn rivals(&self, first: u32) -> impl Iterator<Item = u32> + Clone {
        successors(Some(first), |&id| {
            Some(self.items[id as usize].rival).filter(|&next| next != NONE)
        })
    }

    /// The winner among the item `first` and its rivals. With it comes the production of a rival
    /// that it does not outrank, if there is one: that is an ambiguity.
    #[inline]
    pub(super) fn best(&self, tables: &Tables, first: u32) -> (u32, Option<u16>) {
        if self.items[first as usize].rival == NONE {
            return (first, None);
        }
        let (merit, production) =
            (|id: u32| self.merits.of_item(id), |id: u32| self.items[id as usize].production);
        let weight: Option<i64> = self.rivals(first).map(|id| merit(id).weight).max();
        let heaviest = self.rivals(first).filter(|&id| Some(merit(id).weight) == weight);
        let beats = |one: u32, other: u32| tables.outranks(production(one), production(other));
        let unbeaten =
            heaviest.clone().filter(|&id| !heaviest.clone().any(|other| beats(other, id)));
        let best: u32 = unbeaten.min_by_key(|&id| Reverse(merit(id))).unwrap_or(first);
        let unranked = heaviest.filter(|&other| other != best && !beats(best, other));
        (best, unranked.map(production).min())
    }

    /// The edges that `item` has come along since the one before it, from right to left.
    #[inline]
    pub(super) fn edges_of(&self, item: Item) -> impl Iterator<Item = u32> {
        successors(Some(item.edge).filter(|&edge| edge != NONE), move |&edge| {
            let below: u32 = self.edges[edge as usize].below;
            (below != item.node).then(|| self.nodes[below as usize].edges)
        })
    }

    /// Adds the edges that `item` has come along since the one before it, from left to right.
    #[inline]
    fn list_edges(&mut self, item: Item) {
        let mut unread: Vec<u32> = core::mem::take(&mut self.unread);
        let listed: usize = unread.len();
        unread.extend(self.edges_of(item));
        unread[listed..].reverse();
        self.unread = unread;
    }
}
