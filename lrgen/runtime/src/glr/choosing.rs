//! Reads off a path of the graph which side it took at each fork.
//!
//! Each edge remembers the shift or the reduction that made it, so a path holds its derivation.
//! We walk that from the top down and from right to left, which is the parser's order in reverse.
//!
//! Two trees of one text meet in the edge of the topmost symbol in which they differ, as items that
//! are rivals. So `#[prefer]` is applied on the way down, and what is ambiguous only inside a
//! loser, or on a path that has died, is never looked at.

use alloc::vec::Vec;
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
            Origin::Reduction(first) => self.best(tables, first),
            Origin::Shift { is_at_fork: true } => {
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

    /// The winner among the item `first` and its rivals. With it comes the production of a rival
    /// that it does not outrank, if there is one: that is an ambiguity.
    #[inline]
    fn best(&self, tables: &Tables, first: u32) -> (Item, Option<u16>) {
        let first: &Item = &self.items[first as usize];
        if first.rival == NONE {
            return (*first, None);
        }
        let all = || successors(Some(first), |item| self.items.get(item.rival as usize));
        let beats = |item: &Item, other: &Item| tables.outranks(item.production, other.production);
        let best: &Item =
            all().fold(first, |best, next| if beats(next, best) { next } else { best });
        let unranked =
            all().filter(|other| other.production != best.production && !beats(best, other));
        (*best, unranked.map(|other| other.production).min())
    }

    /// Adds the edges that `item` has come along since the one before it, from left to right.
    #[inline]
    fn list_edges(&mut self, item: Item) {
        let (listed, mut edge): (usize, u32) = (self.unread.len(), item.edge);
        loop {
            self.unread.push(edge);
            let below: u32 = self.edges[edge as usize].below;
            if below == item.node {
                return self.unread[listed..].reverse();
            }
            edge = self.nodes[below as usize].edges;
        }
    }
}
