//! A tree that grows outwards from a conflict, and the examples that are made of two of them.

use std::collections::VecDeque;

use super::drawing::{self, Shape};
use super::graph::Graph;
use crate::automaton::ItemId;
use crate::grammar::{END, NonterminalId, Production, ProductionId, Symbol};
use crate::syntax::Marks;

pub struct Node {
    /// None for the dot, which marks where the conflict is.
    pub symbol: Option<Symbol>,
    /// None for a leaf, which stands for its shortest input.
    pub children: Option<Vec<usize>>,
    marks: Marks,
}

pub struct Derivation {
    pub nodes: Vec<Node>,
    pub root: usize,
    /// The leaves after the conflict that a search has yet to deal with.
    pending: VecDeque<usize>,
}

impl Derivation {
    /// The tree of `item`'s production, with the conflict at its dot.
    pub fn new(graph: &Graph, item: ItemId) -> Self {
        let dot = Node { symbol: None, children: None, marks: Marks::ANY };
        let mut derivation = Self { nodes: vec![dot], root: 0, pending: VecDeque::new() };
        derivation.enclose(graph, item, item);
        derivation
    }

    /// Adds `parent`'s production as the new root. The old tree is the symbol after its dot.
    pub fn climb(&mut self, graph: &Graph, parent: ItemId) {
        self.enclose(graph, parent, parent.advanced());
    }

    fn enclose(&mut self, graph: &Graph, item: ItemId, resumed: ItemId) {
        let items = &graph.dfa.items;
        let production: &Production = &graph.tabulated.grammar.productions[items.production[item]];
        let before: Vec<usize> =
            self.leaves(production, 0, production.symbols[..items.dot(item)].iter().copied());
        let after: Vec<usize> = self.leaves(production, items.dot(resumed), graph.rest(resumed));
        self.pending.extend(&after);
        let children: Vec<usize> = [before, vec![self.root], after].concat();
        self.root = self.nodes.len();
        self.nodes.push(Node {
            symbol: Some(Symbol::Nonterminal(graph.nonterminal(item))),
            children: Some(children),
            marks: Marks::ANY,
        });
    }

    /// Adds the `symbols` that `production` has from the index `start` on.
    fn leaves(
        &mut self,
        production: &Production,
        start: usize,
        symbols: impl Iterator<Item = Symbol>,
    ) -> Vec<usize> {
        let first: usize = self.nodes.len();
        self.nodes.extend(symbols.zip(start..).map(|(symbol, index)| Node {
            symbol: Some(symbol),
            children: None,
            marks: production.marks_at(index),
        }));
        (first..self.nodes.len()).collect()
    }

    pub fn next_pending(&self) -> Option<Symbol> {
        self.nodes[*self.pending.front()?].symbol
    }

    /// Leaves the next pending leaf as it is.
    pub fn pass(&mut self) {
        self.pending.pop_front();
    }

    /// Replaces the next pending leaf by the symbols of `production`.
    pub fn expand(&mut self, graph: &Graph, production: ProductionId) {
        let production: &Production = &graph.tabulated.grammar.productions[production];
        let children: Vec<usize> = self.leaves(production, 0, production.symbols.iter().copied());
        if let Some(leaf) = self.pending.pop_front() {
            children.iter().rev().for_each(|&child| self.pending.push_front(child));
            self.nodes[leaf].children = Some(children);
        }
    }

    /// The leaves under `node`, from left to right.
    fn leaves_under(&self, node: usize) -> Vec<&Node> {
        match &self.nodes[node].children {
            Some(children) => children.iter().flat_map(|&child| self.leaves_under(child)).collect(),
            None => vec![&self.nodes[node]],
        }
    }

    /// The symbols of the leaves under `node`.
    pub fn frontier(&self, node: usize) -> Vec<Option<Symbol>> {
        self.leaves_under(node).iter().map(|leaf| leaf.symbol).collect()
    }

    /// Whether one text can meet the marks of this tree and of an `other` that has the same tokens.
    pub fn fits_marks_of(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|tree| {
            tree.leaves_under(tree.root)
                .into_iter()
                .filter(|leaf| matches!(leaf.symbol, Some(Symbol::Terminal(_))))
        });
        ours.zip(theirs).all(|(one, other)| one.marks.and(other.marks).is_some())
    }

    /// The shortest whole input that has this tree: the tokens before the dot, and those after it.
    pub fn input(&self, Graph { shortest, .. }: &Graph) -> [Vec<Symbol>; 2] {
        let (mut before, mut after) =
            self.nonterminal().map(|root| shortest.around(root)).unwrap_or_default();
        let frontier: Vec<Option<Symbol>> = self.frontier(self.root);
        let mut halves = frontier
            .split(Option::is_none)
            .map(|half| half.iter().flatten().copied().collect::<Vec<_>>());
        before.extend(shortest.input(&halves.next().unwrap_or_default()));
        after.splice(..0, shortest.input(&halves.next().unwrap_or_default()));
        after.retain(|&symbol| symbol != Symbol::Terminal(END));
        [before, after]
    }

    pub fn nonterminal(&self) -> Option<NonterminalId> {
        self.nodes[self.root].symbol?.nonterminal()
    }
}

/// Two ways on from a conflict: the reduction, and its rival.
#[derive(Clone)]
pub struct Example {
    /// The two are the same input.
    pub is_ambiguous: bool,
    pub ways: [Way; 2],
}

/// A whole input, as the names of its tokens.
#[derive(Clone)]
pub struct Way {
    pub before: Vec<String>,
    pub after: Vec<String>,
    /// The part of its tree in which the two ways differ.
    pub tree: String,
}

impl Way {
    fn new(graph: &Graph, derivation: &Derivation, is_trimmed: bool) -> Self {
        let [before, after] = derivation.input(graph).map(|tokens| {
            tokens.into_iter().map(|token| drawing::name(graph.tabulated, token)).collect()
        });
        let shape = Shape::of(graph, derivation);
        let tree: String = if is_trimmed { shape.trimmed() } else { &shape }.draw();
        Self { before, after, tree }
    }

    pub fn input(&self) -> Vec<String> {
        [&self.before[..], &self.after[..]].concat()
    }

    /// The input, with a dot at the conflict.
    pub fn marked(&self) -> String {
        [&self.before[..], &[drawing::DOT.to_owned()], &self.after[..]].concat().join(" ")
    }
}

impl Example {
    pub fn new(graph: &Graph, trees: [Derivation; 2], is_ambiguous: bool) -> Self {
        Self { is_ambiguous, ways: trees.map(|tree| Way::new(graph, &tree, !is_ambiguous)) }
    }
}
