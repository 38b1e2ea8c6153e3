//! A parser's stack, or all the stacks of one that is undecided, as a graph of numbered nodes.

use alloc::vec;
use alloc::vec::Vec;

/// The first nodes are the states of `base`, each on top of the one before. The others follow.
pub(crate) struct Stacks<'a> {
    pub(crate) base: &'a [u16],
    /// Each node's state, and the nodes right below it.
    pub(crate) upper: Vec<(u16, Vec<usize>)>,
    pub(crate) tops: Vec<usize>,
}

impl<'a> Stacks<'a> {
    /// One stack, with `state` on top of those `below`.
    pub(crate) fn single(below: &'a [u16], state: u16) -> Self {
        let top: (u16, Vec<usize>) = (state, below.len().checked_sub(1).into_iter().collect());
        Self { base: below, upper: vec![top], tops: vec![below.len()] }
    }

    pub(crate) fn state(&self, node: usize) -> u16 {
        self.base.get(node).copied().unwrap_or_else(|| self.upper[node - self.base.len()].0)
    }

    /// The nodes that lie `count` symbols below `node`. Each edge that it follows adds to `steps`.
    pub(crate) fn below(&self, node: usize, count: usize, steps: &mut usize) -> Vec<usize> {
        if node <= self.base.len() {
            return node.checked_sub(count).into_iter().collect();
        }
        let mut nodes: Vec<usize> = vec![node];
        for _ in 0..count {
            let mut lower: Vec<usize> = Vec::new();
            for node in nodes {
                match node.checked_sub(self.base.len()) {
                    Some(index) => lower.extend(&self.upper[index].1),
                    None => lower.extend(node.checked_sub(1)),
                }
            }
            *steps += lower.len();
            lower.sort_unstable();
            lower.dedup();
            nodes = lower;
        }
        nodes
    }
}
