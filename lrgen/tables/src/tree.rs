//! The tables that only a grammar with `#![tree]` has.
//!
//! A *kind* is a number: first come the terminals, then invalid text, skipped text and the error
//! node, and then the named skips and the nodes.

use crate::{Outline, Rows, Tables};

/// In place of a kind or a production.
pub const NONE: u16 = u16::MAX;

/// What a tree's parser needs beside the [`Tables`].
#[derive(Clone, Copy, Debug)]
pub struct TreeTables<'a> {
    /// The tables of `parse_*`.
    pub parser: &'a Tables<'a>,
    /// What each production makes.
    pub shapes: &'a [Shape],
    /// The steps of all shapes. Those of a production go from right to left.
    pub steps: &'a [Step],
    /// For each nonterminal, the [events](event) that stand in for it where it is absent.
    pub stand_ins: Rows<'a>,
    /// For each nonterminal, a shortest input, as far as modes or layout care.
    pub shortest: Rows<'a>,
    /// For each state in which a list may take an item that is a choice, a production of that item.
    pub items: &'a [u16],
    /// For each rule of the lexer, its kind if it is a named skip, and else [`NONE`].
    pub skips: &'a [u16],
    /// The name of each kind.
    pub kinds: &'a [&'static str],
    /// What an S-expression calls each kind: its name in snake case, or a literal in quotes.
    pub sexp_names: &'a [&'static str],
    /// The name of each field.
    pub fields: &'a [&'static str],
    /// The text of each `#[mistake]`.
    pub mistakes: &'a [&'static str],
}

/// The elements that a production makes.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// An index into [`TreeTables::steps`].
    pub first_step: u32,
    /// The kind of the node that the production is as a whole, or [`NONE`].
    pub kind: u16,
}

/// One step of a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// Bits of [`step`].
    pub what: u16,
    /// The kind of a node, or the number of a mistake.
    pub argument: u16,
    /// The [`label`] of its element where the production is unbound.
    pub if_unbound: u16,
    /// The label anywhere else.
    pub otherwise: u16,
}

/// What a step does, and the shapes that every grammar has.
pub mod step {
    /// Passes a symbol.
    pub const SYMBOL: u16 = 1;
    /// Passes the start of a node.
    pub const NODE_START: u16 = 2;
    /// Passes the end of a node.
    pub const NODE_END: u16 = 4;
    /// Set on the last step of a shape.
    pub const LAST: u16 = 8;
    /// Passes the end of a mistake.
    pub const MISTAKE_END: u16 = 16;
    /// Passes the start of a mistake.
    pub const MISTAKE_START: u16 = 32;

    /// The index of the shape that is one symbol.
    pub const LONE_SYMBOL: u32 = 0;
    /// The index of the shape that only starts a node.
    pub const LONE_NODE_START: u32 = 1;
    /// The index of the empty shape.
    pub const NOTHING: u32 = 2;
}

/// What an element is to its parent.
///
/// A symbol that makes no node, such as a list, hands its label down to those of its own.
pub mod label {
    /// No binding has the element yet, but one inside a template may.
    pub const UNBOUND: u16 = 0;
    /// The element is in no field.
    pub const SEALED: u16 = 1;
    /// The element has no parent.
    pub const ROOT: u16 = 2;
    /// Added to the number of a field.
    pub const FIRST_FIELD: u16 = 3;
    /// In a step: the label that was handed down.
    pub const KEEP: u16 = u16::MAX;
    /// The width of an element's label.
    pub const BITS: u16 = 14;
}

/// An event of a derivation is a production, which joins its symbols to one, or else one of these.
pub mod event {
    /// A symbol that is the next token.
    #[expect(clippy::cast_possible_truncation, reason = "`limits` checks it")]
    pub const SHIFT: u16 = crate::limits::ALL_PRODUCTIONS as u16;
    /// The symbol before it is followed by stray tokens.
    pub const STRAY: u16 = SHIFT + 1;
    /// A symbol that is made of stray tokens.
    pub const ERROR: u16 = SHIFT + 2;
    /// A symbol that is made of others, which have turned out not to fit.
    pub const DISOWNED: u16 = SHIFT + 3;
    /// A symbol that is absent, and leaves no trace.
    pub const NOTHING: u16 = SHIFT + 4;
    /// Added to a kind: a symbol that is absent.
    pub const MISSING: u16 = SHIFT + 5;
}

impl<'a> TreeTables<'a> {
    /// The kind of text that is no token.
    #[inline]
    #[must_use]
    pub fn invalid_kind(&self) -> u16 {
        self.parser.terminals.invalid()
    }

    /// The kind of text that skips without a name have matched.
    #[inline]
    #[must_use]
    pub fn skipped_kind(&self) -> u16 {
        self.invalid_kind() + 1
    }

    /// The kind of an error node. All below it are tokens.
    #[inline]
    #[must_use]
    pub fn error_kind(&self) -> u16 {
        self.skipped_kind() + 1
    }

    /// The parser's outline.
    #[inline]
    #[must_use]
    #[expect(clippy::missing_panics_doc, reason = "there always is one")]
    pub fn outline(&self) -> &'a Outline<'a> {
        self.parser.outline.expect("a grammar with trees has an outline")
    }
}
