//! Many stacks as one graph (Tomita, 1985).
//!
//! Stacks that are in the same state after the same token share a *node*. An *edge* is a symbol,
//! and leads down to the node in which it began. The parser's own stack is the *base* of them all,
//! and becomes nodes only as far as a reduction reaches.
//!
//! A reduction may find very many ways down. So it goes in *items*, as in Earley's parser: "this
//! production has so many symbols left to pop, from this node". Equal items are made once, which
//! bounds the work by the cube of the input's length. An item stays with its node, and goes on
//! along any edge that the node gains later. That makes empty rules and hidden left recursion work.
//!
//! A token changes no node that was there before it, so every earlier [`Frontier`] stays valid.

use alloc::vec::Vec;

use lrgen_tables::{Action, END, Tables};

use super::Stacks;
use super::merits::{Merit, Merits};

/// The steps that a parser starts with. A step follows or makes one edge.
pub(super) const FIRST_STEPS: usize = 20_000_000;
/// The steps that it earns with each token, while it has fewer than at the start.
const STEPS_PER_TOKEN: usize = 500;
/// What it earns in any case, so that a deep stack can be reduced all at once.
pub(super) const STEPS_PER_SYMBOL: usize = 20;
/// The most edges and items of a graph.
const MOST_ENTRIES: usize = 100_000_000;

/// In place of a node, an edge or an item.
pub(super) const NONE: u32 = u32::MAX;

/// The tops of all the stacks after some token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frontier {
    pub(super) first: u32,
    pub(super) end: u32,
    /// The number of tokens since the base.
    pub(super) position: u32,
}

/// What a token does to a [`Frontier`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Advance {
    /// Some stacks take it.
    Shifted(Frontier),
    /// The token ends the input, in the one node of this frontier.
    Accepted(Frontier),
    /// No stack takes it.
    Rejected,
    /// The work is past its limit.
    Exhausted,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) state: u16,
    pub(super) is_base: bool,
    /// Several paths are known to lead down from it, so `is_one_path` need not look again.
    branches: bool,
    /// The number of tokens since the base. A node of the base has a *handle* here instead: a
    /// number by which the caller finds the states below it.
    pub(super) position: u32,
    /// The oldest of its edges. The others follow.
    pub(super) edges: u32,
    /// The newest of its items. It counts only if it was made for the current token.
    items: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) above: u32,
    /// In the base, [`NONE`] until it is needed.
    pub(super) below: u32,
    /// The next edge of the node `above`.
    next: u32,
    pub(super) origin: Origin,
}

/// How an edge came to be.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Base,
    Shift {
        terminal: u16,
        is_at_fork: bool,
    },
    /// By this complete item. Any others that have made the same edge are its rivals.
    Reduction(u32),
}

/// A reduction that has come down to `node`.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) production: u16,
    /// The symbols that it has yet to pop. With none, it is complete.
    remaining: u16,
    pub(super) is_at_fork: bool,
    /// The item has come here in more than one way, so the production fits the same text in two ways.
    pub(super) is_repeated: bool,
    pub(super) node: u32,
    /// The edge by which it left the node of the `previous` item, or the top. From there to `node`
    /// there was only one way.
    pub(super) edge: u32,
    /// The item that it goes on from, or [`NONE`] if it has come straight from the top.
    pub(super) previous: u32,
    /// The item of `node` before this one.
    older: u32,
    /// Of a complete item: the next that has made the same edge.
    pub(super) rival: u32,
}

/// A token that a node takes.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    below: u32,
    target: u16,
    origin: Origin,
    pub(super) merit: Merit,
}

/// A graph-structured stack.
#[derive(Clone)]
pub(crate) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) items: Vec<Item>,
    /// The state and the number of each node that reductions on the current token have made.
    /// Only these *open* nodes can still gain edges.
    open: Vec<(u16, u32)>,
    /// The shifts of the current token.
    pub(super) shifts: Vec<Shift>,
    pub(super) merits: Merits,
    /// The edges that [`Self::choose`] has yet to read.
    pub(super) unread: Vec<u32>,
    pub(crate) steps_left: usize,
}

#[expect(clippy::cast_possible_truncation, reason = "a graph has a limit on its size")]
pub(super) fn next_id<T>(list: &[T]) -> u32 {
    list.len() as u32
}

impl Graph {
    /// One without nodes, and with all its steps left.
    pub(crate) const EMPTY: Self = Self {
        nodes: Vec::new(),
        edges: Vec::new(),
        items: Vec::new(),
        open: Vec::new(),
        shifts: Vec::new(),
        merits: Merits::EMPTY,
        unread: Vec::new(),
        steps_left: FIRST_STEPS,
    };

    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
        self.items.clear();
        self.merits.clear();
    }

    /// Adds the steps of one token to those that are left.
    #[inline]
    pub(crate) fn earn_steps(&mut self) {
        self.steps_left = FIRST_STEPS
            .min(self.steps_left + STEPS_PER_TOKEN)
            .max(self.steps_left + STEPS_PER_SYMBOL);
    }

    /// Adds a base whose top is `state`. A caller knows by the `handle` what lies below.
    pub(crate) fn begin(&mut self, state: u16, handle: usize) -> Frontier {
        let first: u32 = self.add_base(state, handle);
        Frontier { first, end: first + 1, position: 0 }
    }

    fn add_base(&mut self, state: u16, handle: usize) -> u32 {
        let position: u32 = u32::try_from(handle).unwrap_or(NONE);
        let node: u32 = self.add_node(state, position, NONE, Origin::Base);
        self.nodes[node as usize].is_base = true;
        node
    }

    #[inline]
    fn add_node(&mut self, state: u16, position: u32, below: u32, origin: Origin) -> u32 {
        let (above, edges): (u32, u32) = (next_id(&self.nodes), next_id(&self.edges));
        self.nodes.push(Node {
            state,
            is_base: false,
            branches: false,
            position,
            edges,
            items: NONE,
        });
        self.edges.push(Edge { above, below, next: NONE, origin });
        above
    }

    fn add_edge(&mut self, above: u32, below: u32, origin: Origin) -> u32 {
        let (edge, oldest): (u32, u32) = (next_id(&self.edges), self.nodes[above as usize].edges);
        let next: u32 = core::mem::replace(&mut self.edges[oldest as usize].next, edge);
        self.edges.push(Edge { above, below, next, origin });
        edge
    }

    /// Makes every reduction that a token calls for in any of its `readings`, and shifts it. Given a handle,
    /// `base` gives the state that lies there, and the handle of what lies below that.
    pub(crate) fn advance(
        &mut self,
        tables: &Tables,
        mut base: impl FnMut(usize) -> (u16, usize),
        from: Frontier,
        readings: &[u16],
    ) -> Advance {
        self.shifts.clear();
        for &terminal in readings {
            let tops = &mut (from.first..from.end);
            if let Some(end) = self.reduce(tables, &mut base, tops, from.position, terminal) {
                return end;
            }
        }
        self.shift(from.position + 1)
    }

    /// Makes every reduction that `terminal` calls for in the `tops`, and adds to `shifts`. Returns
    /// something only if the input is accepted, or the steps run out.
    pub(super) fn reduce(
        &mut self,
        tables: &Tables,
        base: impl FnMut(usize) -> (u16, usize),
        tops: &mut dyn Iterator<Item = u32>,
        position: u32,
        terminal: u16,
    ) -> Option<Advance> {
        self.open.clear();
        let (first_node, first_item) = (next_id(&self.nodes), next_id(&self.items));
        let (first_edge, next_item, accepting) = (next_id(&self.edges), first_item, None);
        let (keeps_twins, graph): (bool, &mut Self) = (self.counts_merits(tables), self);
        let mut round = Round {
            graph,
            tables,
            base,
            terminal,
            position,
            first_node,
            first_item,
            next_item,
            accepting,
            keeps_twins,
        };
        let end: Option<Advance> = round.run(tops);
        if keeps_twins {
            self.settle_merits(tables, first_edge, first_item);
        }
        end
    }

    /// Makes the frontier at `position`, with one node for each state that the `shifts` lead to.
    pub(super) fn shift(&mut self, position: u32) -> Advance {
        let first: u32 = next_id(&self.nodes);
        for index in 0..self.shifts.len() {
            let Shift { below, target, origin, merit } = self.shifts[index];
            self.merits.note_shift(next_id(&self.edges), merit);
            let mut tops = first..next_id(&self.nodes);
            match tops.find(|&top| self.nodes[top as usize].state == target) {
                Some(top) => self.add_edge(top, below, origin),
                None => self.add_node(target, position, below, origin),
            };
        }
        match next_id(&self.nodes) {
            _ if self.edges.len() + self.items.len() > MOST_ENTRIES => Advance::Exhausted,
            end if end == first => Advance::Rejected,
            end => Advance::Shifted(Frontier { first, end, position }),
        }
    }

    /// The states at the tops.
    pub(crate) fn states(
        &self,
        Frontier { first, end, .. }: Frontier,
    ) -> impl Iterator<Item = u16> {
        self.nodes[first as usize..end as usize].iter().map(|node| node.state)
    }

    /// The stacks that end in `top`, in the form that messages are worded from, and for each node
    /// above the base the number of tokens since that. The graph must have begun on top of the
    /// states `below`, with depths in them as its handles.
    pub(crate) fn stacks<'a>(&self, top: Frontier, below: &'a [u16]) -> (Stacks<'a>, Vec<usize>) {
        let number = |id: u32| match self.nodes[id as usize] {
            Node { is_base: true, position, .. } => position as usize,
            _ => below.len() + id as usize,
        };
        let mut stacks: Stacks = Stacks::single(below, self.nodes[0].state);
        let mut positions: Vec<usize> = alloc::vec![0];
        for node in &self.nodes[1..] {
            let next =
                |&edge: &u32| Some(self.edges[edge as usize].next).filter(|&next| next != NONE);
            let edges = core::iter::successors((!node.is_base).then_some(node.edges), next);
            let lower = edges.map(|edge| number(self.edges[edge as usize].below));
            stacks.upper.push((node.state, lower.collect()));
            positions.push(node.position as usize);
        }
        stacks.tops = (top.first..top.end).map(number).collect();
        (stacks, positions)
    }

    /// The only node below `node`, unless that is in the base or has several.
    #[inline]
    fn only_below(&self, node: u32) -> Option<u32> {
        let Node { is_base, branches, edges, .. } = self.nodes[node as usize];
        let Edge { below, next, .. } = self.edges[edges as usize];
        (!is_base && !branches && next == NONE).then_some(below)
    }

    /// Whether just one stack is left, as far as the nodes from `floor` on go. Over all the tokens, each node is
    /// looked at only twice.
    pub(crate) fn is_one_path(
        &mut self,
        Frontier { first, end, .. }: Frontier,
        floor: u32,
    ) -> bool {
        if end != first + 1 {
            return false;
        }
        let mut path = core::iter::successors(Some(first), |&node| self.only_below(node));
        if path.any(|node| node < floor || self.nodes[node as usize].is_base) {
            return true;
        }
        let mut node: u32 = first;
        while let Some(below) = self.only_below(node) {
            self.nodes[node as usize].branches = true;
            node = below;
        }
        false
    }

    /// If just one stack is left, with at most `most` states above the base: those from the top
    /// down to one of the base, and the handle of what lies below.
    pub(crate) fn short_path(&self, top: Frontier, most: usize) -> Option<(Vec<u16>, usize)> {
        let first: Option<u32> = (top.end == top.first + 1).then_some(top.first);
        let path = || {
            let path = core::iter::successors(first, |&node| self.only_below(node));
            path.take(most).map(|node| &self.nodes[node as usize])
        };
        let lowest: &Node = path().last().filter(|lowest| lowest.is_base)?;
        Some((path().map(|node| node.state).collect(), lowest.position as usize))
    }
}

/// The work on one token.
struct Round<'a, B> {
    graph: &'a mut Graph,
    tables: &'a Tables<'a>,
    base: B,
    terminal: u16,
    position: u32,
    /// The nodes and the items from these numbers on were made for this token.
    first_node: u32,
    first_item: u32,
    /// The items before this one have gone along all the edges of their nodes.
    next_item: u32,
    accepting: Option<u32>,
    /// Whether every way in which an item comes about is listed, so that the best can be found.
    keeps_twins: bool,
}

impl<B: FnMut(usize) -> (u16, usize)> Round<'_, B> {
    fn run(&mut self, tops: &mut dyn Iterator<Item = u32>) -> Option<Advance> {
        for top in tops {
            let mut edge: u32 = self.graph.nodes[top as usize].edges;
            while edge != NONE {
                self.act(top, edge);
                edge = self.graph.edges[edge as usize].next;
            }
        }
        while self.graph.steps_left > 0 {
            if self.next_item < next_id(&self.graph.items) {
                self.take_item();
            } else if self.terminal == END
                && let Some(Shift { below, target, origin, .. }) = self.graph.shifts.pop()
            {
                // The end of input never runs out, so shifting it is like reducing an empty rule.
                self.link(self.open_node(target), target, below, origin);
            } else {
                let (first, position): (u32, u32) = (self.accepting?, self.position + 1);
                return Some(Advance::Accepted(Frontier { first, end: first + 1, position }));
            }
        }
        Some(Advance::Exhausted)
    }

    /// Begins the actions of `node`, for the stacks that go down its `edge`. An action that pops
    /// nothing is the same for every edge, so it is taken only with the oldest.
    #[inline]
    fn act(&mut self, node: u32, edge: u32) {
        let Node { state, edges: oldest, .. } = self.graph.nodes[node as usize];
        let (tables, terminal): (&Tables, u16) = (self.tables, self.terminal);
        let mut begin = |action: Action, is_at_fork: bool| match action {
            Action::Reduce(production) => {
                let remaining: u16 = tables.gotos.productions[usize::from(production)].length;
                let (previous, older, rival, is_repeated) = (NONE, NONE, NONE, false);
                let item = Item {
                    production,
                    remaining,
                    is_at_fork,
                    is_repeated,
                    node,
                    edge,
                    previous,
                    older,
                    rival,
                };
                if remaining > 0 {
                    self.descend(item);
                } else if edge == oldest {
                    self.add_item(Item { edge: NONE, ..item });
                }
            }
            Action::Shift(target) if edge == oldest => {
                let origin = Origin::Shift { terminal, is_at_fork };
                self.graph.shifts.push(Shift { below: node, target, origin, merit: Merit::NONE });
            }
            Action::Accept => self.accepting = self.accepting.or(Some(node)),
            _ => {}
        };
        match tables.action(state, Some(terminal)) {
            Action::Fork => tables.sides(state, terminal).for_each(|side| begin(side, true)),
            action => begin(action, false),
        }
    }

    /// Takes `item` along its edge, and on for as long as there can be only one way.
    #[inline]
    fn descend(&mut self, mut item: Item) {
        let mut edge: u32 = item.edge;
        loop {
            self.graph.steps_left = self.graph.steps_left.saturating_sub(1);
            (item.node, item.remaining) = (self.below(edge), item.remaining - 1);
            let Node { edges, is_base, .. } = self.graph.nodes[item.node as usize];
            let may_gain_edges: bool = item.node >= self.first_node && !is_base;
            if item.remaining == 0
                || may_gain_edges
                || self.graph.edges[edges as usize].next != NONE
            {
                return self.add_item(item);
            }
            edge = edges;
        }
    }

    /// The lower node of `edge`. In the base, that is made when it is first needed.
    #[inline]
    fn below(&mut self, edge: u32) -> u32 {
        let Edge { above, below, .. } = self.graph.edges[edge as usize];
        if below != NONE {
            return below;
        }
        let (state, handle) = (self.base)(self.graph.nodes[above as usize].position as usize);
        let below: u32 = self.graph.add_base(state, handle);
        self.graph.edges[edge as usize].below = below;
        below
    }

    #[inline]
    fn newest_item(&self, node: u32) -> u32 {
        let newest: u32 = self.graph.nodes[node as usize].items;
        if newest >= self.first_item { newest } else { NONE }
    }

    /// Adds `item`, unless its node has an equal one. That one is then marked as repeated.
    #[inline]
    fn add_item(&mut self, item: Item) {
        let older: u32 = self.newest_item(item.node);
        let mut other: u32 = older;
        while let Some(known) = self.graph.items.get_mut(other as usize) {
            if (known.production, known.remaining) == (item.production, item.remaining) {
                known.is_repeated = true;
                if self.keeps_twins {
                    self.graph.merits.twins.push((other, item));
                }
                return;
            }
            other = known.older;
        }
        self.graph.nodes[item.node as usize].items = next_id(&self.graph.items);
        self.graph.items.push(Item { older, ..item });
    }

    /// Takes the item `id` further, along an `edge` of its node.
    fn resume(&mut self, id: u32, edge: u32) {
        let item: Item = self.graph.items[id as usize];
        self.descend(Item { edge, previous: id, is_repeated: false, ..item });
    }

    /// Works on the next item. One with symbols left goes down each edge of its node. A complete
    /// one makes the edge of its goto, or becomes a rival of the item that already has.
    #[inline]
    fn take_item(&mut self) {
        let id: u32 = self.next_item;
        self.next_item += 1;
        let Item { production, remaining, node, older, .. } = self.graph.items[id as usize];
        let Node { state, edges: mut edge, .. } = self.graph.nodes[node as usize];
        if remaining > 0 {
            while edge != NONE {
                self.resume(id, edge);
                edge = self.graph.edges[edge as usize].next;
            }
            return;
        }
        let target: u16 = self.tables.glossary().gotos.goto(state, production);
        let above: Option<u32> = self.open_node(target);
        let mut other: u32 = if above.is_some() { older } else { NONE };
        while let Some(known) = self.graph.items.get_mut(other as usize) {
            if known.remaining == 0
                && self.tables.glossary().gotos.goto(state, known.production) == target
            {
                known.rival = id;
                return;
            }
            other = known.older;
        }
        self.link(above, target, node, Origin::Reduction(id));
    }

    #[inline]
    fn open_node(&self, state: u16) -> Option<u32> {
        self.graph.open.iter().find(|open| open.0 == state).map(|open| open.1)
    }

    /// Makes an edge down to `below` from the open node in `state`, which is `above` or else a new
    /// one. The items that have already passed through `above` go along the new edge too.
    #[inline]
    fn link(&mut self, above: Option<u32>, state: u16, below: u32, origin: Origin) {
        self.graph.steps_left = self.graph.steps_left.saturating_sub(1);
        let Some(above) = above else {
            let node: u32 = self.graph.add_node(state, self.position, below, origin);
            self.graph.open.push((state, node));
            return self.act(node, next_id(&self.graph.edges) - 1);
        };
        let edge: u32 = self.graph.add_edge(above, below, origin);
        let mut id: u32 = self.newest_item(above);
        while let Some(&Item { remaining, older, .. }) = self.graph.items.get(id as usize) {
            if remaining > 0 && id < self.next_item {
                self.resume(id, edge);
            }
            id = older;
        }
        self.act(above, edge);
    }
}
