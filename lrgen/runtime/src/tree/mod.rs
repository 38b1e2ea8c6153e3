//! The lossless syntax trees that the `tree_*` functions of a grammar with `#![tree]` return.
//!
//! A [`Tree`] owns all, and a [`Node`] is a handle into it. `K` is the generated `SyntaxKind`.

// A tree is one vector of nodes and tokens, each before its children. So a subtree is a range of it,
// a walk is a loop, and nothing recurses. Skipped text is what lies between its tokens; only the
// skips that have a name are listed, in a second vector.
//
// `parsing` makes a `derivation` of any input, and `elements` and `assembly` make the vector of that.

mod assembly;
mod derivation;
mod elements;
mod node;
pub(crate) mod parsing;
mod print;
mod sexp;
mod token;
mod token_index;
pub(crate) mod view;
mod view_macros;

use alloc::vec::Vec;
use core::fmt::Debug;
use core::hash::Hash;

use lrgen_tables::tree::{TreeTables, label};

pub use self::node::Node;
pub use self::token::Token;
use self::token_index::TokenIndex;
pub use self::view::View;
use crate::ParseError;
use crate::lexing::Text;

/// A generated `SyntaxKind`: what a node or a token is. It is not for programs to implement.
pub trait Kind: Copy + Debug + Eq + Hash + Send + Sync + 'static {
    /// `str`, or `[u8]` under `#![bytes]`.
    type Text: Text + ?Sized;

    #[doc(hidden)]
    fn numbered(number: u16) -> Self;
}

/// A syntax tree that has every byte of its source. `{:#?}` prints it.
pub struct Tree<'src, K: Kind> {
    source: &'src K::Text,
    tables: &'src TreeTables<'src>,
    /// In preorder. There is always a root.
    elements: Vec<Element>,
    token_index: TokenIndex,
    skips: Vec<Leaf>,
    errors: Vec<ParseError>,
}

/// A node or a token.
#[derive(Clone, Copy)]
struct Element {
    start: u32,
    /// The length of a token, and the number of descendants of a node.
    extent: u32,
    parent: u32,
    kind: u16,
    /// A [`label`], and the flags below.
    marks: u16,
}

/// A token or a skip, as it was read.
#[derive(Clone, Copy)]
struct Leaf {
    start: u32,
    end: u32,
    kind: u16,
}

impl Element {
    const IS_TOKEN: u16 = 1 << label::BITS;
    const IS_MISSING: u16 = 2 << label::BITS;

    #[inline]
    fn is_token(self) -> bool {
        self.marks & Self::IS_TOKEN != 0
    }

    #[inline]
    fn label(self) -> u16 {
        self.marks & (Self::IS_TOKEN - 1)
    }

    #[inline]
    fn descendants(self) -> usize {
        if self.is_token() { 0 } else { self.extent as usize }
    }

    /// The offset at which a token ends, or a node starts.
    #[inline]
    fn end(self) -> usize {
        self.start as usize + if self.is_token() { self.extent as usize } else { 0 }
    }
}

impl<'src, K: Kind> Tree<'src, K> {
    /// What the `pub` rule has made of the source.
    #[must_use]
    pub fn root(&self) -> Node<'_, K> {
        Node::stored(self, 0)
    }

    /// All the syntax errors, in the order of the source.
    #[must_use]
    pub fn errors(&self) -> &[ParseError] {
        &self.errors
    }

    /// The text that was parsed.
    #[must_use]
    pub fn source(&self) -> &'src K::Text {
        self.source
    }

    /// Every token, and the skipped text between them. Their texts join to the source.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_, K>> + Clone {
        core::iter::successors(Token::first_from(self, 0, 0), |token| token.next())
    }

    /// The token or the skipped text that has the byte at `offset`. None past the last byte.
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, K>> {
        let after: usize =
            self.elements.partition_point(|element| element.start as usize <= offset);
        match after.checked_sub(1) {
            _ if offset >= self.source.bytes().len() => None,
            Some(index) if offset < self.elements[index].end() => Node::stored(self, index).token(),
            _ => Some(Token::skipped(self, after, offset)),
        }
    }

    /// The bytes of memory that the nodes and the tokens take.
    #[must_use]
    pub fn heap_size(&self) -> usize {
        self.elements.capacity() * size_of::<Element>()
            + self.skips.capacity() * size_of::<Leaf>()
            + self.token_index.heap_size()
    }
}

impl<K: Kind> Clone for Tree<'_, K> {
    fn clone(&self) -> Self {
        let (elements, skips) = (self.elements.clone(), self.skips.clone());
        Self {
            elements,
            skips,
            token_index: self.token_index.clone(),
            errors: self.errors.clone(),
            ..*self
        }
    }
}

/// An offset or an index. A source that would have larger ones is refused before it gets here.
#[inline]
#[expect(clippy::cast_possible_truncation, reason = "see above")]
fn narrow(number: usize) -> u32 {
    number as u32
}
