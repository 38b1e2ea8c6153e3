//! Orders the blocks and nests them in loops, so that a jump is a `break` or a `continue`.
//!
//! Rust has no `goto`, and a `match` on the next label costs an indirect jump at every step. So
//! each strongly connected component of the graph becomes a loop. The jumps to its *heads* will be
//! `continue`. Without them it falls into smaller components, which are nested in the same way.
//!
//! ```text
//! before   A: jump B    B: jump C    C: jump B or D    D: accept
//! after    A, loop with the head B { B, C }, D
//! ```
//!
//! A loop that is entered at one label has that as its head. One with several entries is
//! *irreducible*, and must start with a `match` on where to go. To keep to one such `match`, the
//! outermost loop takes on further heads until no loop inside it needs one too. Afterwards, no
//! jump goes backwards but to a head of a loop around it.

use super::blocks::{Label, Program};
use crate::collections::{BitSet, Map, digraph, distinct};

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

/// The blocks of `program`, in the order in which they are to be written.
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
    /// If it has a cycle: the member with the greatest product of jumps in and out. As a head,
    /// that is likely to break the most cycles.
    hub: Option<Label>,
}

impl Graph {
    /// The strongly connected components of `labels`, once the jumps to `heads` are left out.
    /// Each comes before all that it jumps to.
    fn components(&self, labels: &[Label], entries: &[Label], heads: &[Label]) -> Vec<Component> {
        let mut indices: Map<Label, usize> = labels.iter().copied().zip(0..).collect();
        let mut reached = BitSet::of(labels.len(), entries.iter().map(|entry| indices[entry]));
        for head in heads {
            indices.remove(head);
        }
        let successors = |label: &Label| {
            self.0[label].iter().filter_map(|to| indices.get(to).copied()).collect::<Vec<_>>()
        };
        let edges: Vec<Vec<usize>> = labels.iter().map(successors).collect();
        let mut arrivals: Vec<usize> = vec![0; labels.len()];
        edges.iter().flatten().for_each(|&target| arrivals[target] += 1);

        let component = |members: Vec<usize>| {
            let members: Vec<usize> = distinct(members);
            let entries = members
                .iter()
                .filter(|&&member| reached.contains(member))
                .map(|&m| labels[m])
                .collect::<Vec<_>>();
            for &target in members.iter().flat_map(|&member| &edges[member]) {
                reached.insert(target);
            }
            let is_cyclic: bool = members.len() > 1 || edges[members[0]].contains(&members[0]);
            let hub = members.iter().max_by_key(|&&member| arrivals[member] * edges[member].len());
            let hub: Option<Label> = hub.filter(|_| is_cyclic).map(|&member| labels[member]);
            Component {
                members: members.into_iter().map(|member| labels[member]).collect::<Vec<_>>(),
                entries,
                hub,
            }
        };
        digraph::components(&edges).into_iter().rev().map(component).collect()
    }

    /// Nests a component without any `match`. If it or a loop within it has several entries, the
    /// error is the hub of that one.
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

    /// Nests a component as a loop that starts with a `match`, with as many heads as it takes.
    fn dispatching(&self, Component { members, mut entries, .. }: Component) -> Node {
        let mut heads: Vec<Label> = if entries.len() == 1 { entries.clone() } else { Vec::new() };
        loop {
            match self.looping(&members, &entries, &heads) {
                Ok(node) => return node,
                Err(hub) => {
                    heads.push(hub);
                    if !entries.contains(&hub) {
                        entries.push(hub);
                    }
                }
            }
        }
    }
}
