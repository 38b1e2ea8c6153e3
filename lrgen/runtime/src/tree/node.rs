//! The handle of a node.

use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;

use lrgen_tables::tree::label;

use super::{Element, Kind, Token, Tree, narrow};
use crate::lexing::Text;

/// A node of a [`Tree`], or a token, which is a node without children. `{:#?}` prints all of it.
///
/// Two are equal if they are the same place of the same tree.
#[derive(Clone, Copy)]
pub struct Node<'t, K: Kind> {
    pub(super) tree: &'t Tree<'t, K>,
    pub(super) index: u32,
    pub(super) sort: Sort,
}

/// What a handle stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    /// The element at its index.
    Stored,
    /// A field of that element, which has no child for it since it is missing itself.
    Absent { kind: u16, label: u16 },
    /// Text before that element. An `end` of `u32::MAX` is that of the source.
    Skipped { kind: u16, start: u32, end: u32 },
}

impl<'t, K: Kind> Node<'t, K> {
    pub(super) fn stored(tree: &'t Tree<'t, K>, index: usize) -> Self {
        Self { tree, index: narrow(index), sort: Sort::Stored }
    }

    pub(super) fn element(self) -> Option<Element> {
        (self.sort == Sort::Stored).then(|| self.tree.elements[self.index as usize])
    }

    /// The indices of the elements inside it.
    pub(super) fn inside(self) -> Range<usize> {
        let first: usize = self.index as usize + 1;
        first..first + self.element().map_or(0, Element::descendants)
    }

    pub(super) fn kind_number(self) -> u16 {
        match self.sort {
            Sort::Stored => self.tree.elements[self.index as usize].kind,
            Sort::Absent { kind, .. } | Sort::Skipped { kind, .. } => kind,
        }
    }

    pub(super) fn label(self) -> u16 {
        match self.sort {
            Sort::Absent { label, .. } => label,
            _ => self.element().map_or(label::SEALED, Element::label),
        }
    }

    /// What it is.
    #[must_use]
    pub fn kind(self) -> K {
        K::numbered(self.kind_number())
    }

    /// The node's bytes, from its first token to its last. It has no skipped text at either end.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        let element = |index: usize| self.tree.elements[index];
        if let Sort::Skipped { start, end, .. } = self.sort {
            let end = if end == u32::MAX { self.tree.source.bytes().len() } else { end as usize };
            return start as usize..end;
        }
        let start: usize = element(self.index as usize).start as usize;
        start..self.element().map_or(start, |_| element(self.inside().end - 1).end())
    }

    /// The source at its [`span`](Self::span).
    #[must_use]
    pub fn text(self) -> &'t K::Text {
        self.tree.source.part(self.span())
    }

    /// Whether the grammar asks for it here, and the source does not have it. It is then empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        matches!(self.sort, Sort::Absent { .. })
            || self.element().is_some_and(|element| element.marks & Element::IS_MISSING != 0)
    }

    /// The name of the binding under which its parent has it.
    #[must_use]
    pub fn field(self) -> Option<&'static str> {
        Some(self.tree.tables.fields[usize::from(self.label().checked_sub(label::FIRST_FIELD)?)])
    }

    /// Itself as a token, if it is one.
    #[must_use]
    pub fn token(self) -> Option<Token<'t, K>> {
        let is_skipped: bool = matches!(self.sort, Sort::Skipped { .. });
        (is_skipped || self.kind_number() < self.tree.tables.error_kind()).then_some(Token(self))
    }

    /// The smallest node around it. For skipped text at either end of the source, that is the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        let parent: u32 = match (self.sort, self.tree.elements.get(self.index as usize)) {
            (Sort::Stored, _) if self.index == 0 => return None,
            (Sort::Absent { .. }, _) => self.index,
            (_, element) => element.map_or(0, |element| element.parent),
        };
        Some(Self::stored(self.tree, parent as usize))
    }

    /// The node's parent, the parent of that, and so on to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// The nodes and the tokens right inside it, in order. Skipped text is not among them.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let Range { start, end } = self.inside();
        let at = move |index: usize| (index < end).then(|| Self::stored(self.tree, index));
        successors(at(start), move |child| at(child.inside().end))
    }

    /// Itself and all inside it, each before its [`children`](Self::children).
    #[must_use]
    pub fn walk(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        [self].into_iter().chain(self.inside().map(move |index| Self::stored(self.tree, index)))
    }

    /// The node's tokens, and the skipped text between them. Their texts join to its own.
    pub fn tokens(self) -> impl Iterator<Item = Token<'t, K>> + Clone {
        let last: Option<Token<K>> = self.last_token();
        successors(self.first_token(), move |&token| (Some(token) != last).then(|| token.next())?)
    }

    /// None if it has no token.
    #[must_use]
    pub fn first_token(self) -> Option<Token<'t, K>> {
        self.token_at(self.tree.token_index.first_from(&self.tree.elements, self.inside().start))
    }

    /// None if it has no token.
    #[must_use]
    pub fn last_token(self) -> Option<Token<'t, K>> {
        let end: usize = self.inside().end.min(self.tree.elements.len());
        self.token_at(self.tree.token_index.last_before(&self.tree.elements, end))
    }

    /// Itself if it is a token, and else the one at `index` if that is inside it.
    fn token_at(self, index: Option<usize>) -> Option<Token<'t, K>> {
        let inner = index.filter(|index| self.inside().contains(index));
        self.token().or(inner.map(|index| Token(Self::stored(self.tree, index))))
    }
}

impl<K: Kind> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && (self.index, self.sort) == (other.index, other.sort)
    }
}

impl<K: Kind> Eq for Node<'_, K> {}

impl<K: Kind> Hash for Node<'_, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.index, self.sort).hash(state);
    }
}
