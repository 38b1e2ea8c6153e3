//! The automata and parse trees in Graphviz's language.

mod graph;
mod label;
mod layout;

use lrgen_runtime::tree::{self, Tree};

use self::graph::{Edge, Graph, Kind, Node};
use self::label::Label;
use super::run;
use crate::automaton::{ItemId, ItemLookaheads, Tabulated};
use crate::collections::Id;
use crate::grammar::{Grammar, Symbol};
use crate::report::facts::names;
use crate::tools::run::{AnyKind, Forest, Input, NodeId};

pub fn dfa(Tabulated { grammar, sets, table, .. }: &Tabulated) -> String {
    let (items, lookaheads) = (&table.dfa.items, ItemLookaheads::new(grammar, sets, table));
    let mut graph = Graph::new("dfa", Kind::Automaton);
    for (id, row) in table.rows.enumerate() {
        let line = |item: ItemId| {
            let lookahead = lookaheads.of(id, item).filter(|_| items.next[item].is_none());
            let lookahead = lookahead.map(|set| format!("  [{}]", names(grammar, set).join(" ")));
            items.describe(item, grammar) + &lookahead.unwrap_or_default()
        };
        let lines = items.closure(&table.state(id).kernel).into_iter().map(line);
        let has_conflict: bool = row.inadequacies.iter().any(|i| i.resolution.is_conflict());
        let style: &str = match (has_conflict, row.accepts) {
            (true, true) => ", color=red, peripheries=2",
            (true, false) => ", color=red",
            (false, true) => ", peripheries=2",
            (false, false) => "",
        };
        let edges = row.successors().map(|target| Edge {
            target: target.index(),
            label: table.symbol(target).map(|symbol| Label::new(grammar.name(symbol))),
            style: "",
        });
        let label = Label::listing(&format!("State {}", id.0), lines);
        graph.nodes.push(Node { label, style, edges: edges.collect() });
    }
    graph.to_string()
}

pub fn nfa(Tabulated { grammar, table, .. }: &Tabulated) -> String {
    let (items, mut graph) = (&table.dfa.items, Graph::new("nfa", Kind::Automaton));
    let edge = |target: ItemId, text: &str, style: &'static str| Edge {
        target: target.index(),
        label: Some(Label::new(text)),
        style,
    };
    for (item, &next) in items.next.enumerate() {
        let mut edges: Vec<Edge> = Vec::new();
        edges.extend(next.map(|symbol| edge(item.advanced(), grammar.name(symbol), "")));
        if let Some(Symbol::Nonterminal(id)) = next {
            edges.extend(items.predicted[id].iter().map(|&item| edge(item, "ε", ", style=dashed")));
        }
        let label = Label::new(&items.describe(item, grammar));
        graph.nodes.push(Node { label, style: "", edges });
    }
    graph.to_string()
}

pub fn tree(grammar: &Grammar, input: &Input, forest: &Forest, root: NodeId) -> String {
    let nodes = forest.walk(root);
    any_tree(
        nodes.map(|(node, depth, _)| {
            (run::label(grammar, input, node), depth, node.position.is_some())
        }),
    )
}

/// The tree of a grammar with `#![tree]`, without its skipped text.
pub fn syntax_tree(tree: &Tree<AnyKind>) -> String {
    let mut ancestors: Vec<tree::Node<AnyKind>> = Vec::new();
    any_tree(tree.root().walk().map(|node| {
        while ancestors.pop_if(|last| Some(*last) != node.parent()).is_some() {}
        ancestors.push(node);
        let field: String = node.field().map(|field| format!("{field}: ")).unwrap_or_default();
        (format!("{field}{node:?}"), ancestors.len() - 1, node.token().is_some())
    }))
}

/// Each node comes before its children, as its text, its depth and whether it is a token.
fn any_tree(nodes: impl Iterator<Item = (String, usize, bool)>) -> String {
    let mut graph = Graph::new("tree", Kind::Tree);
    let mut ancestors: Vec<usize> = Vec::new();
    for (number, (text, depth, is_token)) in nodes.enumerate() {
        let (label, style) = (Label::new(&text), if is_token { "" } else { ", shape=ellipse" });
        graph.nodes.push(Node { label, style, edges: Vec::new() });
        ancestors.truncate(depth);
        if let Some(&parent) = ancestors.last() {
            graph.nodes[parent].edges.push(Edge { target: number, label: None, style: "" });
        }
        ancestors.push(number);
    }
    graph.to_string()
}
