//! Orders the blocks and nests them in loops, so that a jump is a `break` or a `continue`.
//!
//! Rust has no `goto`, and a `match` on the next label costs an indirect jump at every step. Here
//! each strongly connected component becomes a loop, and its inside is nested in the same way once
//! the jumps to its *heads* are left out. A loop that is entered at one label has that as its head.
//! Any other starts with a `match`, and gets heads until no loop inside it needs one too.

use super::blocks::{Label, Program};
use crate::collections::{Map, Set, digraph};

pub enum Node {
    Block(Label),
    Loop {
        /// The labels that are jumped to from outside, and the heads.
        entries: Vec<Label>,
        heads: Vec<Label>,
        body: Vec<Node>,
    },
}

impl Node {
    pub fn entries(&self) -> &[Label] {
        match self {
            Self::Block(label) => std::slice::from_ref(label),
            Self::Loop { entries, .. } => entries,
        }
    }
}

/// No jump goes to an earlier node, but for one to a head of a loop that it is in.
pub fn nest(program: &Program) -> Vec<Node> {
    let graph =
        Graph(program.blocks.iter().map(|(&label, block)| (label, block.targets())).collect());
    let labels: Vec<Label> = program.blocks.keys().copied().collect();
    let components = graph.components(&labels, &program.starts, &[]).into_iter();
    components
        .map(|component| graph.plain(&component).unwrap_or_else(|_| graph.dispatching(component)))
        .collect()
}

/// The targets of each label.
struct Graph(Map<Label, Vec<Label>>);

struct Component {
    members: Vec<Label>,
    entries: Vec<Label>,
    /// If it has a cycle: the member that most paths go through.
    hub: Option<Label>,
}

impl Graph {
    /// Those of `labels` without the jumps to `heads`, each before all that it jumps to.
    fn components(&self, labels: &[Label], entries: &[Label], heads: &[Label]) -> Vec<Component> {
        let mut indices: Map<Label, usize> = labels.iter().copied().zip(0..).collect();
        let mut reached: Set<usize> = entries.iter().map(|entry| indices[entry]).collect();
        for head in heads {
            indices.remove(head);
        }
        let successors = |label: &Label| {
            self.0[label].iter().filter_map(|to| indices.get(to).copied()).collect()
        };
        let edges: Vec<Vec<usize>> = labels.iter().map(successors).collect();
        let mut arrivals: Vec<usize> = vec![0; labels.len()];
        edges.iter().flatten().for_each(|&target| arrivals[target] += 1);

        let component = |mut members: Vec<usize>| {
            members.sort_unstable();
            let entries = members
                .iter()
                .filter(|member| reached.contains(member))
                .map(|&m| labels[m])
                .collect();
            reached.extend(members.iter().flat_map(|&member| &edges[member]));
            let is_cyclic: bool = members.len() > 1 || edges[members[0]].contains(&members[0]);
            let hub = members.iter().max_by_key(|&&member| arrivals[member] * edges[member].len());
            let hub: Option<Label> = hub.filter(|_| is_cyclic).map(|&member| labels[member]);
            Component {
                members: members.into_iter().map(|member| labels[member]).collect(),
                entries,
                hub,
            }
        };
        digraph::components(&edges).into_iter().rev().map(component).collect()
    }

    /// The error is the hub of a component that has several entries.
    fn plain(&self, Component { members, entries, hub }: &Component) -> Result<Node, Label> {
        match *hub {
            None => Ok(Node::Block(members[0])),
            Some(hub) if entries.len() > 1 => Err(hub),
            Some(_) => self.looping(members, entries, entries),
        }
    }

    fn looping(
        &self,
        members: &[Label],
        entries: &[Label],
        heads: &[Label],
    ) -> Result<Node, Label> {
        let inside: Vec<Component> = self.components(members, entries, heads);
        let body =
            inside.iter().map(|component| self.plain(component)).collect::<Result<_, _>>()?;
        Ok(Node::Loop { entries: entries.to_vec(), heads: heads.to_vec(), body })
    }

    fn dispatching(&self, Component { members, mut entries, .. }: Component) -> Node {
        let mut heads: Vec<Label> = if entries.len() == 1 { entries.clone() } else { Vec::new() };
        loop {
            match self.looping(&members, &entries, &heads) {
                Ok(node) => return node,
                Err(hub) => {
                    heads.push(hub);
                    entries.extend((!entries.contains(&hub)).then_some(hub));
                }
            }
        }
    }
}
