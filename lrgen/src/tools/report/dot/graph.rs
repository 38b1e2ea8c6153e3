//! A graph, and its text in DOT.

use std::fmt::{self, Display, Formatter};

use super::label::Label;
use super::layout::Layout;

pub struct Graph {
    name: &'static str,
    kind: Kind,
    /// A node's name is its index.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Automaton,
    Tree,
}

pub struct Node {
    pub label: Label,
    /// More attributes, each after a comma.
    pub style: &'static str,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    pub target: usize,
    pub label: Option<Label>,
    /// More attributes, each after a comma. Only an edge with a label has any.
    pub style: &'static str,
}

impl Graph {
    pub fn new(name: &'static str, kind: Kind) -> Self {
        Self { name, kind, nodes: Vec::new() }
    }

    /// Whether `dot` could take minutes or hours to arrange it. Edges that cross cost the most,
    /// and a tree has none.
    fn needs_layout(&self) -> bool {
        let most_edges: usize = match self.kind {
            Kind::Automaton => 400,
            Kind::Tree => 2000,
        };
        self.nodes.iter().map(|node| node.edges.len()).sum::<usize>() > most_edges
    }
}

impl Display for Graph {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let layout: Option<Layout> = self.needs_layout().then(|| Layout::new(&self.nodes));
        let settings: &str = match self.kind {
            _ if layout.is_some() => Layout::SETTINGS,
            Kind::Automaton => "rankdir=LR;",
            Kind::Tree => "ordering=out;",
        };
        writeln!(f, "digraph {} {{\n  {settings}", self.name)?;
        writeln!(f, "  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];")?;
        for (number, node) in self.nodes.iter().enumerate() {
            let geometry: Option<String> = layout.as_ref().map(|layout| layout.node(number));
            let geometry: String = geometry.map(|text| format!(", {text}")).unwrap_or_default();
            writeln!(f, "  {number} [{}{}{geometry}];", node.label, node.style)?;
            for edge in &node.edges {
                let label = edge.label.iter().map(|label| format!("{label}{}", edge.style));
                let route = layout.iter().map(|layout| layout.edge(number, edge));
                write!(f, "  {number} -> {}", edge.target)?;
                match label.chain(route).collect::<Vec<String>>().join(", ").as_str() {
                    "" => writeln!(f, ";")?,
                    attributes => writeln!(f, " [{attributes}];")?,
                }
            }
        }
        writeln!(f, "}}")
    }
}
