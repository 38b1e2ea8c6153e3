//! Stacks that share their lower entries, so that a number stands for a whole stack.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// A stack, as the number of its topmost node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Top(u32);

impl Top {
    pub(super) const EMPTY: Self = Self(0);

    /// The stack whose topmost node is the last of so many. Memory ends long before the numbers do.
    #[inline]
    fn last_of(count: usize) -> Self {
        Self(u32::try_from(count).unwrap_or(u32::MAX))
    }

    /// The number of nodes up to its topmost.
    #[inline]
    pub(super) fn count(self) -> usize {
        self.0 as usize
    }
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
        self.nodes.get(top.count().wrapping_sub(1)).copied()
    }

    /// From the top down.
    pub(super) fn entries(&self, top: Top) -> impl Iterator<Item = T> {
        core::iter::successors(self.split(top), |&(_, below)| self.split(below)).map(|node| node.0)
    }

    #[inline]
    pub(super) fn pushed(&mut self, below: Top, entry: T) -> Top {
        let fresh = Top::last_of(self.nodes.len() + 1);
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
        self.nodes.truncate(top.count());
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.nodes.truncate(length);
    }

    pub(super) fn set_interning(&mut self, is_on: bool) {
        self.interned = is_on.then(BTreeMap::new);
    }
}
