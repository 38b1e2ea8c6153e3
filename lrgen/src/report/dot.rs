//! The automata and parse trees in Graphviz's language.

use std::fmt::Write;

use super::facts::names;
use super::run::label;
use crate::automaton::{ItemId, ItemLookaheads, Tabulated};
use crate::diagnostics::wording::printable;
use crate::grammar::{Grammar, Symbol};
use crate::simulate::{Forest, Input, NodeId};

/// `text`, for between the quotes of a label.
fn escaped(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn graph(name: &str, settings: &str, body: &str) -> String {
    format!(
        "digraph {name} {{\n  {settings}\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n{body}}}\n"
    )
}

pub fn dfa(Tabulated { grammar, sets, table, .. }: &Tabulated) -> String {
    let (items, lookaheads) = (&table.dfa.items, ItemLookaheads::new(grammar, sets, table));
    let mut body = String::new();
    for (id, row) in table.rows.enumerate() {
        let line = |item: ItemId| {
            let lookahead = lookaheads.of(id, item).filter(|_| items.next[item].is_none());
            let lookahead = lookahead.map(|set| format!("  [{}]", names(grammar, set).join(" ")));
            escaped(&(items.describe(item, grammar) + &lookahead.unwrap_or_default())) + "\\l"
        };
        let lines: String = items.closure(&table.state(id).kernel).into_iter().map(line).collect();
        let color: &str =
            if row.inadequacies.iter().any(|inadequacy| inadequacy.resolution.is_conflict()) {
                ", color=red"
            } else {
                ""
            };
        let border: &str = if row.accepts { ", peripheries=2" } else { "" };
        let _ = writeln!(body, "  {0} [label=\"State {0}\\n{lines}\"{color}{border}];", id.0);
        for (target, symbol) in
            row.successors().filter_map(|target| Some((target, table.symbol(target)?)))
        {
            let _ = writeln!(
                body,
                "  {} -> {} [label=\"{}\"];",
                id.0,
                target.0,
                escaped(grammar.name(symbol))
            );
        }
    }
    graph("dfa", "rankdir=LR;", &body)
}

pub fn nfa(Tabulated { grammar, table, .. }: &Tabulated) -> String {
    let (items, mut body) = (&table.dfa.items, String::new());
    for (item, next) in items.next.enumerate() {
        let _ =
            writeln!(body, "  {} [label=\"{}\"];", item.0, escaped(&items.describe(item, grammar)));
        if let Some(symbol) = *next {
            let _ = writeln!(
                body,
                "  {} -> {} [label=\"{}\"];",
                item.0,
                item.advanced().0,
                escaped(grammar.name(symbol))
            );
        }
        if let Some(Symbol::Nonterminal(id)) = *next {
            for predicted in &items.predicted[id] {
                let _ =
                    writeln!(body, "  {} -> {} [label=\"ε\", style=dashed];", item.0, predicted.0);
            }
        }
    }
    graph("nfa", "rankdir=LR;", &body)
}

pub fn tree(grammar: &Grammar, input: &Input, forest: &Forest, root: NodeId) -> String {
    let (mut body, mut ancestors): (String, Vec<usize>) = Default::default();
    for (number, (node, depth, _)) in forest.walk(root).enumerate() {
        let shape: &str = if node.position.is_some() { "" } else { ", shape=ellipse" };
        let _ = writeln!(
            body,
            "  {number} [label=\"{}\"{shape}];",
            escaped(&label(grammar, input, node))
        );
        ancestors.truncate(depth);
        if let Some(parent) = ancestors.last() {
            let _ = writeln!(body, "  {parent} -> {number};");
        }
        ancestors.push(number);
    }
    graph("tree", "ordering=out;", &body)
}
