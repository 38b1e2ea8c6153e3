//! What ranks two trees as wholes: their weights, and how far they keep to the lexer's first choices.
//!
//! Each edge and each item has the merit of its best tree. Within a round, an edge may gain a better tree after
//! it has been used. So merits are settled when the round is over, from the leaves up.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use lrgen_tables::Tables;

use super::graph::{Graph, Item, NONE, Origin, next_id};

/// The greater merit is the better. A *concession* is a token that is read in another way than the lexer
/// would have chosen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merit {
    pub(super) weight: i64,
    /// The number of the first concession. They are numbered in the order of the text.
    first: usize,
    /// From the top down, a bit for that number and for each of the next: set if the tree has the concession.
    concessions: Reverse<u128>,
    /// The number of concessions, which decides where those bits are all alike.
    count: Reverse<usize>,
}

impl Merit {
    pub(super) const NONE: Self =
        Self { weight: 0, first: usize::MAX, concessions: Reverse(0), count: Reverse(0) };

    pub(super) fn of_concession(number: usize) -> Self {
        Self {
            weight: 0,
            first: number,
            concessions: Reverse(1 << (u128::BITS - 1)),
            count: Reverse(1),
        }
    }

    fn plus(self, other: Self) -> Self {
        let first: usize = self.first.min(other.first);
        let aligned = |part: Self| {
            let distance: Option<u32> = (part.first - first).try_into().ok();
            distance.and_then(|distance| part.concessions.0.checked_shr(distance)).unwrap_or(0)
        };
        Self {
            weight: self.weight.saturating_add(other.weight),
            first,
            concessions: Reverse(aligned(self) | aligned(other)),
            count: Reverse(self.count.0.saturating_add(other.count.0)),
        }
    }
}

/// The merits of a graph. What lies past the end of a list has none.
#[derive(Clone)]
pub(super) struct Merits {
    edges: Vec<Merit>,
    items: Vec<Merit>,
    /// The further ways in which items of this round have come about, each with the number of the item.
    pub(super) twins: Vec<(u32, Item)>,
    /// Whether readings are being compared.
    pub(super) has_concessions: bool,
}

impl Merits {
    pub(super) const EMPTY: Self =
        Self { edges: Vec::new(), items: Vec::new(), twins: Vec::new(), has_concessions: false };

    pub(super) fn clear(&mut self) {
        self.edges.clear();
        self.items.clear();
    }

    #[inline]
    pub(super) fn note_shift(&mut self, edge: u32, merit: Merit) {
        if self.has_concessions {
            self.edges.resize(edge as usize, Merit::NONE);
            self.edges.push(merit);
        }
    }

    fn of_edge(&self, edge: u32) -> Merit {
        self.edges.get(edge as usize).copied().unwrap_or(Merit::NONE)
    }

    #[inline]
    pub(super) fn of_item(&self, item: u32) -> Merit {
        self.items.get(item as usize).copied().unwrap_or(Merit::NONE)
    }
}

#[derive(Clone, Copy)]
enum Part {
    Edge(u32),
    Item(u32),
}

impl Graph {
    #[inline]
    pub(super) fn counts_merits(&self, tables: &Tables) -> bool {
        self.merits.has_concessions || !tables.weights().is_empty()
    }

    /// Finds the merits of what a round has made, and lets each item have come about in its best way.
    #[inline(never)]
    pub(super) fn settle_merits(&mut self, tables: &Tables, first_edge: u32, first_item: u32) {
        self.merits.edges.resize(self.edges.len(), Merit::NONE);
        self.merits.items.resize(self.items.len(), Merit::NONE);
        self.merits.twins.sort_by_key(|&(item, _)| item);
        let edges: usize = self.edges.len() - first_edge as usize;
        let mut is_seen: Vec<bool> = vec![false; edges + self.items.len() - first_item as usize];
        // Each part comes twice: first to list what it is made of, and then to be settled.
        let mut pending: Vec<(Part, bool)> =
            (first_edge..next_id(&self.edges)).map(|edge| (Part::Edge(edge), false)).collect();
        while let Some((part, is_ready)) = pending.pop() {
            let index: Option<usize> = match part {
                Part::Edge(id) => id.checked_sub(first_edge).map(|index| index as usize),
                Part::Item(id) => id.checked_sub(first_item).map(|index| edges + index as usize),
            };
            if is_ready {
                self.settle(tables, part);
            } else if index.is_some_and(|index| !core::mem::replace(&mut is_seen[index], true)) {
                pending.push((part, true));
                self.for_each_within(part, &mut |inner| pending.push((inner, false)));
            }
        }
        self.merits.twins.clear();
    }

    /// The ways in which the item `id` has come about.
    fn ways(&self, id: u32) -> impl Iterator<Item = Item> + Clone {
        let twins: &[(u32, Item)] = &self.merits.twins;
        let own = twins[twins.partition_point(|twin| twin.0 < id)..].iter();
        let own = own.take_while(move |twin| twin.0 == id).map(|twin| twin.1);
        core::iter::once(self.items[id as usize]).chain(own)
    }

    fn for_each_within(&self, part: Part, visit: &mut dyn FnMut(Part)) {
        match part {
            Part::Edge(edge) => {
                if let Origin::Reduction(first) = self.edges[edge as usize].origin {
                    self.rivals(first).map(Part::Item).for_each(visit);
                }
            }
            Part::Item(id) => {
                for way in self.ways(id) {
                    self.edges_of(way).map(Part::Edge).for_each(&mut *visit);
                    if way.previous != NONE {
                        visit(Part::Item(way.previous));
                    }
                }
            }
        }
    }

    fn settle(&mut self, tables: &Tables, part: Part) {
        match part {
            Part::Edge(edge) => {
                if let Origin::Reduction(first) = self.edges[edge as usize].origin {
                    self.merits.edges[edge as usize] =
                        self.merits.of_item(self.best(tables, first).0);
                }
            }
            Part::Item(id) => self.settle_item(tables, id),
        }
    }

    fn settle_item(&mut self, tables: &Tables, id: u32) {
        let item: Item = self.items[id as usize];
        let weight: i64 = tables.weights().get(usize::from(item.production)).map_or(0, |&own| own);
        let merit = |way: Item| {
            let start: Merit = if way.previous == NONE {
                Merit { weight, ..Merit::NONE }
            } else {
                self.merits.of_item(way.previous)
            };
            self.edges_of(way).map(|edge| self.merits.of_edge(edge)).fold(start, Merit::plus)
        };
        let ways = self.ways(id).map(|way| (way, merit(way)));
        let (best, merit) =
            ways.clone().min_by_key(|way| Reverse(way.1)).unwrap_or((item, Merit::NONE));
        let is_repeated: bool = ways.filter(|way| way.1.weight == merit.weight).count() > 1;
        let known: &mut Item = &mut self.items[id as usize];
        (known.edge, known.previous) = (best.edge, best.previous);
        (known.is_at_fork, known.is_repeated) = (best.is_at_fork, is_repeated);
        self.merits.items[id as usize] = merit;
    }
}
