//! The tables that only a grammar with `#![tree]` has.
//!
//! A *kind* is a number: first come the terminals, then invalid text, skipped text and the error
//! node, and then the named skips and the nodes.

use crate::engine::{Tables, present};
use crate::expectation::{Outline, Rows};

/// In place of a kind or a production.
pub(super) const NONE: u16 = u16::MAX;

/// What a tree's parser needs beside the [`Tables`].
#[derive(Debug)]
pub struct TreeTables {
    /// They have an outline.
    pub parser: &'static Tables,
    /// For each production, its first step, and the kind of the node that it is as a whole, or none.
    pub shapes: &'static [(u32, u16)],
    /// Each has bits of `step`, a kind or a mistake, its `label` where its production is unbound,
    /// and that elsewhere. Those of a production go from right to left.
    pub steps: &'static [[u16; 4]],
    /// For each nonterminal, the events that stand in for it where it is absent.
    pub stand_ins: Rows,
    /// For each nonterminal, a shortest input, as far as modes or layout care.
    pub shortest: Rows,
    /// For each state in which a list may take an item that is a choice, a production of that item.
    pub items: &'static [u16],
    /// For each mode, the kind of each rule that is a named skip.
    pub skips: Rows,
    /// The name of each kind.
    pub kinds: &'static [&'static str],
    /// The name of each field.
    pub fields: &'static [&'static str],
    /// The text of each `#[mistake]`.
    pub mistakes: &'static [&'static str],
}

/// What a step does, and the shapes that every grammar has.
pub(super) mod step {
    pub const SYMBOL: u16 = 1;
    pub const NODE_START: u16 = 2;
    pub const NODE_END: u16 = 4;
    /// It is the last of its shape.
    pub const LAST: u16 = 8;
    /// The next bit is the start of a mistake.
    pub const MISTAKE_END: u16 = 16;

    pub const LONE_SYMBOL: u32 = 0;
    pub const LONE_NODE_START: u32 = 1;
    pub const NOTHING: u32 = 2;
}

/// What an element is to its parent. A field is labelled by its number plus `FIRST_FIELD`.
///
/// A symbol that makes no node, such as a list, hands its label down to those of its own.
pub(super) mod label {
    /// No binding has it yet, but one inside a template may.
    pub const UNBOUND: u16 = 0;
    /// It is in no field.
    pub const SEALED: u16 = 1;
    pub const ROOT: u16 = 2;
    pub const FIRST_FIELD: u16 = 3;
    /// In a step: the label that was handed down.
    pub const KEEP: u16 = u16::MAX;
}

#[expect(clippy::cast_possible_truncation, reason = "a grammar has a limit on its tokens")]
impl TreeTables {
    #[inline]
    pub(super) fn invalid_kind(&self) -> u16 {
        self.parser.names.len() as u16
    }

    #[inline]
    pub(super) fn skipped_kind(&self) -> u16 {
        self.invalid_kind() + 1
    }

    #[inline]
    pub(super) fn error_kind(&self) -> u16 {
        self.invalid_kind() + 2
    }

    #[inline]
    pub(super) fn outline(&self) -> &'static Outline {
        present(self.parser.outline)
    }
}
