//! The handle of a token, and the way from one to the next through skipped text.

use core::iter::successors;
use core::ops::Deref;

use super::node::Sort;
use super::{Element, Kind, Leaf, Node, Tree, narrow};
use crate::lexing::Text;

/// A token of a [`Tree`], or a piece of skipped text. It has all the methods of a [`Node`].
///
/// Each match of a named skip is a token of that kind. All that other skips match in a row is one
/// token, of the kind `Skipped`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Token<'t, K: Kind>(pub(super) Node<'t, K>);

impl<'t, K: Kind> Deref for Token<'t, K> {
    type Target = Node<'t, K>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'t, K: Kind> Token<'t, K> {
    /// The skipped text that has the byte at `offset`, and lies before the element at `index`.
    pub(super) fn skipped(tree: &'t Tree<'t, K>, index: usize, offset: usize) -> Self {
        let (earlier, later): (&[Leaf], &[Leaf]) =
            tree.skips.split_at(tree.skips.partition_point(|skip| skip.end as usize <= offset));
        let named = later.first().copied().filter(|skip| skip.start as usize <= offset);
        let Leaf { start, end, kind } = named.unwrap_or_else(|| {
            let start: usize = index.checked_sub(1).map_or(0, |before| tree.elements[before].end());
            let end: u32 = tree.elements.get(index).map_or(u32::MAX, |after| after.start);
            Leaf {
                start: earlier.last().map_or(0, |skip| skip.end).max(narrow(start)),
                end: later.first().map_or(end, |skip| skip.start.min(end)),
                kind: tree.tables.skipped_kind(),
            }
        });
        Self(Node { tree, index: narrow(index), sort: Sort::Skipped { kind, start, end } })
    }

    /// The first from `offset` on, if no element before that at `index` is one.
    pub(super) fn first_from(tree: &'t Tree<'t, K>, index: usize, offset: usize) -> Option<Self> {
        let token: Option<usize> = tree.token_index.first_from(&tree.elements, index);
        let passed: &[Element] =
            &tree.elements[index..token.map_or(tree.elements.len(), |at| at + 1)];
        if passed.last().is_some_and(|last| last.start as usize > offset) {
            let before: usize = passed.partition_point(|element| element.start as usize <= offset);
            return Some(Self::skipped(tree, index + before, offset));
        } else if let Some(token) = token {
            return Some(Self(Node::stored(tree, token)));
        }
        (offset < tree.source.bytes().len())
            .then(|| Self::skipped(tree, tree.elements.len(), offset))
    }

    /// Whether a `skip` has matched it.
    #[must_use]
    pub fn is_skipped(self) -> bool {
        matches!(self.sort, Sort::Skipped { .. })
    }

    /// The token or the skipped text after it.
    #[must_use]
    pub fn next(self) -> Option<Self> {
        let index: usize = self.index as usize + usize::from(self.sort == Sort::Stored);
        Self::first_from(self.tree, index, self.span().end)
    }

    /// The token or the skipped text before it.
    #[must_use]
    pub fn previous(self) -> Option<Self> {
        let (tree, offset): (&Tree<K>, usize) = (self.tree, self.span().start);
        let token: Option<usize> =
            tree.token_index.last_before(&tree.elements, self.index as usize);
        let first: usize = token.unwrap_or(0);
        let passed: &[Element] = &tree.elements[first..self.index as usize];
        match (passed.partition_point(|element| element.end() < offset), token) {
            (0, Some(token)) => return Some(Self(Node::stored(tree, token))),
            (0, None) => {}
            (before, _) => return Some(Self::skipped(tree, first + before, offset - 1)),
        }
        Some(Self::skipped(tree, 0, offset.checked_sub(1)?))
    }

    /// The skipped text right before it, the nearest first.
    pub fn skipped_before(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.previous(), |token| token.previous()).take_while(|token| token.is_skipped())
    }

    /// The skipped text right after it, in order.
    pub fn skipped_after(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.next(), |token| token.next()).take_while(|token| token.is_skipped())
    }
}
