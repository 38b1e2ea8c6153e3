//! The items that are open at the top of the stacks, and what each lies within.
//!
//! It starts from the kernel of the top state. An item that can end here *completes* its rule, and
//! so opens the items that were waiting for that rule where it began. On the way it notes each
//! named rule that has ended. Then it goes down the stacks once more, from each open item to the
//! items that wait for it, and so on. That tells which of them have a way to the start of the input
//! that is free of mistakes, and which have one that leads through no rule that has ended.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use lrgen_tables::Outline;

use super::Stacks;

/// How far it looks below the lowest rule that can end. All that lies deeper counts as correct.
const DEEPER: usize = 64;
/// How many edges of a graph it may follow. One stack has none that count.
const MOST_STEPS: usize = 2_000_000;

/// How much a list of what is expected has, from little to much.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Detail {
    /// Nothing that only continues a rule which could end, or another of the same name.
    Briefest,
    /// Nothing that only continues that very rule.
    Brief,
    /// All, with names in place of their first tokens.
    Names,
    AllTokens,
}

/// A production, of which the symbol at `index` begins on `node`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Item {
    pub(super) node: usize,
    pub(super) production: u16,
    pub(super) index: usize,
}

/// An item whose symbols before `dot` are there. Only at the start of the input are there none.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub(super) item: Item,
    pub(super) dot: usize,
    /// The least that a list must have to show it. None if it has no way to the start of the input.
    pub(super) detail: Option<Detail>,
}

/// A symbol that begins on a node.
type Goal = (usize, u16);

pub(super) struct Chart<'a> {
    pub(super) outline: &'a Outline<'a>,
    stacks: &'a Stacks<'a>,
    allows_mistakes: bool,
    /// The innermost first.
    pub(super) open: Vec<Open>,
    /// Each named rule that has ended, as the node on which it began and its name.
    ended: BTreeSet<(usize, u16)>,
    /// For each state, the items of its closure that wait for a nonterminal, as that symbol, the
    /// production and the dot, in order.
    closures: BTreeMap<u16, Vec<(u16, u16, usize)>>,
    steps: usize,
}

impl<'a> Chart<'a> {
    /// None if the stacks are too tangled.
    pub(super) fn new(
        outline: &'a Outline<'a>,
        stacks: &'a Stacks<'a>,
        allows_mistakes: bool,
    ) -> Option<Self> {
        let (open, ended, closures, steps) = Default::default();
        let mut chart = Self { outline, stacks, allows_mistakes, open, ended, closures, steps };
        chart.seed();
        let lowest: usize = chart.complete()?;
        chart.root(lowest.saturating_sub(DEEPER))?;
        chart.open.sort_by_key(|open| core::cmp::Reverse(open.item.node));
        Some(chart)
    }

    fn allows(&self, production: u16) -> bool {
        self.allows_mistakes || self.outline.is_correct(production)
    }

    fn add(&mut self, item: Item, dot: usize) {
        self.open.push(Open { item, dot, detail: None });
    }

    /// The nodes on which the symbol at `index`, or an earlier one of `item`, begins.
    pub(super) fn beginnings(&mut self, item: Item, index: usize) -> Vec<usize> {
        self.stacks.below(item.node, item.index - index, &mut self.steps)
    }

    fn seed(&mut self) {
        let Self { outline, stacks, .. } = *self;
        for mut top in stacks.tops.iter().copied() {
            // A rule that begins with a mid-rule action has not begun, for all that a person sees.
            while top <= stacks.base.len() && outline.follows_nothing(stacks.state(top)) {
                top -= 1;
            }
            for (production, dot) in outline.kernel(stacks.state(top)) {
                if self.allows(production) {
                    let index: usize = dot.saturating_sub(1);
                    for node in stacks.below(top, dot - index, &mut self.steps) {
                        self.add(Item { node, production, index }, dot);
                    }
                }
            }
        }
    }

    /// Opens all the items that follow from those that can end. Returns the lowest node of any.
    fn complete(&mut self) -> Option<usize> {
        let (outline, mut completed): (&Outline, BTreeSet<Goal>) = (self.outline, BTreeSet::new());
        let (mut next, mut lowest): (usize, usize) = (0, self.stacks.base.len());
        while let Some(&Open { item, dot, .. }) = self.open.get(next) {
            next += 1;
            let symbols: &[u16] = outline.right_sides.row(item.production);
            let reach: usize =
                dot + symbols[dot..].iter().take_while(|&&s| outline.can_be_empty(s)).count();
            for phrase in outline.named_phrases(item.production) {
                if phrase.start < dot && (dot..=reach).contains(&phrase.end) {
                    let nodes: Vec<usize> = self.beginnings(item, phrase.start);
                    self.ended.extend(nodes.into_iter().map(|node| (node, phrase.name)));
                }
            }
            for goal in self.goals(item) {
                lowest = lowest.min(goal.0);
                if reach == symbols.len() && completed.insert(goal) {
                    for parent in self.parents(goal) {
                        self.add(parent, parent.index + 1);
                    }
                }
            }
            (self.steps < MOST_STEPS).then_some(())?;
        }
        Some(lowest)
    }

    /// What `item` is a production of. There is nothing for that of a start.
    pub(super) fn goals(&mut self, item: Item) -> Vec<Goal> {
        let Some(symbol) = self.outline.left_side(item.production) else { return Vec::new() };
        self.beginnings(item, 0).into_iter().map(|node| (node, symbol)).collect()
    }

    /// The items that wait for a goal.
    pub(super) fn parents(&mut self, (node, symbol): Goal) -> Vec<Item> {
        let state: u16 = self.stacks.state(node);
        if !self.closures.contains_key(&state) {
            self.closures.insert(state, self.closure(state));
        }
        let closure: &[(u16, u16, usize)] = &self.closures[&state];
        let from_first = closure[closure.partition_point(|item| item.0 < symbol)..].iter();
        let waiting = from_first.take_while(|item| item.0 == symbol);
        waiting.map(|&(_, production, index)| Item { node, production, index }).collect()
    }

    fn closure(&self, state: u16) -> Vec<(u16, u16, usize)> {
        let (outline, mut closure): (&Outline, Vec<(u16, u16, usize)>) = (self.outline, Vec::new());
        let mut pending: Vec<(u16, usize)> = outline.kernel(state).collect();
        let mut is_predicted: Vec<bool> = vec![false; outline.emptiness.len()];
        while let Some((production, dot)) = pending.pop() {
            if let Some(&symbol) = outline.right_sides.row(production).get(dot)
                && let Some(nonterminal) = outline.nonterminal(symbol)
                && self.allows(production)
            {
                closure.push((symbol, production, dot));
                if !core::mem::replace(&mut is_predicted[usize::from(nonterminal)], true) {
                    pending.extend(outline.alternatives.row(nonterminal).iter().map(|&p| (p, 0)));
                }
            }
        }
        closure.sort_unstable();
        closure
    }

    /// The least that a list must have to show the symbol at `index` of `item`, by the named rules
    /// of that production in which it lies.
    pub(super) fn detail(&mut self, item: Item, index: usize) -> Detail {
        let (outline, mut detail): (&Outline, Detail) = (self.outline, Detail::Briefest);
        let phrases = outline.named_phrases(item.production);
        for phrase in
            phrases.filter(|phrase| phrase.start <= item.index.min(index) && index < phrase.end)
        {
            for node in self.beginnings(item, phrase.start) {
                for &(_, ended) in self.ended.range((node, 0)..(node + 1, 0)) {
                    if ended == phrase.name {
                        return Detail::Names;
                    } else if outline.name(ended) == outline.name(phrase.name) {
                        detail = Detail::Brief;
                    }
                }
            }
        }
        detail
    }

    /// Finds the detail of each open item. Any goal below `floor` counts as the start of the input.
    fn root(&mut self, floor: usize) -> Option<()> {
        let mut nesting = Nesting::new();
        let mut owners: Vec<Vec<usize>> = Vec::new();
        for index in 0..self.open.len() {
            owners.push(nesting.vertices(self.goals(self.open[index].item), floor));
        }
        while let Some((goal, vertex)) = nesting.unexplored.pop() {
            for parent in self.parents(goal) {
                let detail: Detail = self.detail(parent, parent.index);
                for outer in nesting.vertices(self.goals(parent), floor) {
                    nesting.inner[outer].push((vertex, detail));
                }
            }
            (self.steps < MOST_STEPS).then_some(())?;
        }
        for detail in [Detail::Names, Detail::Brief, Detail::Briefest] {
            let reached: Vec<bool> = nesting.reached(detail);
            for (open, owners) in self.open.iter_mut().zip(&owners) {
                if owners.iter().any(|&owner| reached[owner]) {
                    open.detail = Some(detail);
                }
            }
        }
        Some(())
    }
}

/// Which goal lies within which, as a graph with a vertex for each.
struct Nesting {
    numbers: BTreeMap<Goal, usize>,
    /// For each vertex, those right within it, and the detail that shows them there.
    inner: Vec<Vec<(usize, Detail)>>,
    unexplored: Vec<(Goal, usize)>,
}

impl Nesting {
    /// The vertex for the whole input.
    const ROOT: usize = 0;

    fn new() -> Self {
        Self { numbers: BTreeMap::new(), inner: vec![Vec::new()], unexplored: Vec::new() }
    }

    /// The vertices of the `goals` of one item.
    fn vertices(&mut self, goals: Vec<Goal>, floor: usize) -> Vec<usize> {
        if goals.iter().all(|goal| goal.0 < floor) {
            return vec![Self::ROOT];
        }
        let vertex = |goal: Goal| {
            *self.numbers.entry(goal).or_insert_with(|| {
                self.unexplored.push((goal, self.inner.len()));
                self.inner.push(Vec::new());
                self.inner.len() - 1
            })
        };
        goals.into_iter().map(vertex).collect()
    }

    fn reached(&self, detail: Detail) -> Vec<bool> {
        let mut reached: Vec<bool> = vec![false; self.inner.len()];
        let mut pending: Vec<usize> = vec![Self::ROOT];
        while let Some(vertex) = pending.pop() {
            if !core::mem::replace(&mut reached[vertex], true) {
                let inner = self.inner[vertex].iter().filter(|edge| edge.1 <= detail);
                pending.extend(inner.map(|edge| edge.0));
            }
        }
        reached
    }
}
