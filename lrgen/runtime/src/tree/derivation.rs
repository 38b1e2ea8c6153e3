//! What a parse leaves behind: its tokens, and a list of its shifts and reductions.
//!
//! Appending to these is all that the parser does for the tree, so it is fast, and can go back.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Leaf, narrow};

/// An event is a production, which joins its symbols to one, or else one of these.
pub(super) mod event {
    /// A symbol that is the next token.
    pub const SHIFT: u16 = 15_000;
    /// The symbol before it is followed by stray tokens.
    pub const STRAY: u16 = SHIFT + 1;
    /// A symbol that is made of stray tokens.
    pub const ERROR: u16 = SHIFT + 2;
    /// A symbol that is absent, and leaves no trace.
    pub const NOTHING: u16 = SHIFT + 3;
    /// Added to a kind: a symbol that is absent.
    pub const MISSING: u16 = SHIFT + 4;
}

#[derive(Default)]
pub(super) struct Derivation {
    pub(super) events: Vec<u16>,
    /// Those of the source, in order and apart.
    pub(super) tokens: Vec<Leaf>,
    /// The number of tokens of each event that has stray ones. Any that no event has come first.
    pub(super) strays: Vec<usize>,
}

impl Derivation {
    /// After a repair, layout may place a token before the last, which ends at `floor`.
    #[inline]
    pub(super) fn add_token(&mut self, kind: u16, span: &Range<usize>, floor: usize) {
        let (start, end) = (narrow(span.start.max(floor)), narrow(span.end.max(floor)));
        self.tokens.push(Leaf { start, end, kind });
    }

    /// A line break or an indentation may lie inside one of the named `skips`. That keeps all its
    /// text, and the token of layout becomes empty beside it.
    pub(super) fn yield_to(&mut self, mut skips: &[Leaf], (indent, dedent): (u16, u16)) {
        let mut last_end: u32 = 0;
        for token in &mut self.tokens {
            if token.kind == dedent {
                (token.start, token.end) = (last_end, last_end);
            }
            while let [skip, rest @ ..] = skips
                && skip.start < token.end
            {
                if skip.end <= token.start {
                    skips = rest;
                } else if token.kind == indent {
                    (token.start, token.end) = (skip.end, token.end.max(skip.end));
                } else {
                    (token.start, token.end) = (token.start.min(skip.start), skip.start);
                }
            }
            last_end = token.end;
        }
    }
}
