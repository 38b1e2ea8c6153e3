//! Stacks that share their lower entries, so that a number stands for a whole stack.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// A stack, as the number of its topmost node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Top(usize);

impl Top {
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone)]
pub(super) struct SharedStacks<T> {
    /// Each entry, with the stack below it. That always has a lower number.
    nodes: Vec<(T, Top)>,
    /// While a repair is searched for, equal stacks get one number, so that equal trials merge.
    interned: Option<BTreeMap<(T, Top), Top>>,
}

impl<T> Default for SharedStacks<T> {
    fn default() -> Self {
        Self { nodes: Vec::new(), interned: None }
    }
}

impl<T: Copy + Ord> SharedStacks<T> {
    /// The topmost entry, and the stack below it.
    #[inline]
    pub(super) fn split(&self, top: Top) -> Option<(T, Top)> {
        self.nodes.get(top.0.wrapping_sub(1)).copied()
    }

    /// From the top down.
    pub(super) fn entries(&self, top: Top) -> impl Iterator<Item = T> {
        core::iter::successors(self.split(top), |&(_, below)| self.split(below)).map(|node| node.0)
    }

    #[inline]
    pub(super) fn pushed(&mut self, below: Top, entry: T) -> Top {
        let fresh = Top(self.nodes.len() + 1);
        let top: Top = match &mut self.interned {
            Some(interned) => *interned.entry((entry, below)).or_insert(fresh),
            None => fresh,
        };
        if top == fresh {
            self.nodes.push((entry, below));
        }
        top
    }

    /// Frees the nodes that were made after `top`. It may not be called while stacks are interned.
    #[inline]
    pub(super) fn keep_only(&mut self, top: Top) {
        self.nodes.truncate(top.0);
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.keep_only(Top(length));
    }

    pub(super) fn set_interning(&mut self, is_on: bool) {
        self.interned = is_on.then(BTreeMap::new);
    }
}
