//! Parse trees. They live in one vector, so no depth overflows the stack, and may share nodes.

use crate::collections::{IdVec, define_id};
use crate::grammar::{NonterminalId, Symbol, TerminalId};

define_id!(NodeId);

pub struct Node {
    pub symbol: Symbol,
    /// The position of a token in the input.
    pub position: Option<usize>,
    pub children: Vec<NodeId>,
}

#[derive(Default)]
pub struct Forest {
    pub nodes: IdVec<NodeId, Node>,
}

impl Forest {
    pub fn leaf(&mut self, terminal: TerminalId, position: usize) -> NodeId {
        self.nodes.push(Node {
            symbol: Symbol::Terminal(terminal),
            position: Some(position),
            children: Vec::new(),
        })
    }

    pub fn branch(&mut self, nonterminal: NonterminalId, children: Vec<NodeId>) -> NodeId {
        self.nodes.push(Node { symbol: Symbol::Nonterminal(nonterminal), position: None, children })
    }

    /// Each node before its children, with its depth and whether it is the last of its siblings.
    pub fn walk(&self, root: NodeId) -> impl Iterator<Item = (&Node, usize, bool)> {
        let mut pending: Vec<(NodeId, usize, bool)> = vec![(root, 0, true)];
        std::iter::from_fn(move || {
            let (id, depth, is_last) = pending.pop()?;
            let children = self.nodes[id].children.iter().rev().enumerate();
            pending.extend(children.map(|(from_last, &child)| (child, depth + 1, from_last == 0)));
            Some((&self.nodes[id], depth, is_last))
        })
    }

    /// The sentential forms from `root` to its input.
    pub fn derivation(&self, root: NodeId, is_leftmost: bool) -> impl Iterator<Item = Vec<Symbol>> {
        let next = move |form: &Vec<NodeId>| {
            let mut rules =
                (0..form.len()).filter(|&index| self.nodes[form[index]].position.is_none());
            let index: usize = if is_leftmost { rules.next() } else { rules.next_back() }?;
            Some([&form[..index], &self.nodes[form[index]].children, &form[index + 1..]].concat())
        };
        let forms = std::iter::successors(Some(vec![root]), next);
        forms.map(|form| form.into_iter().map(|id| self.nodes[id].symbol).collect())
    }
}
