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
    /// A symbol that is made of others, which have turned out not to fit.
    pub const DISOWNED: u16 = SHIFT + 3;
    /// A symbol that is absent, and leaves no trace.
    pub const NOTHING: u16 = SHIFT + 4;
    /// Added to a kind: a symbol that is absent.
    pub const MISSING: u16 = SHIFT + 5;
}

#[derive(Default)]
pub(super) struct Derivation {
    pub(super) events: Vec<u16>,
    /// Those of the source, in order and apart.
    pub(super) tokens: Vec<Leaf>,
    /// The number of tokens or symbols in each error node. Strays that no event has come first.
    pub(super) counts: Vec<usize>,
}

impl Derivation {
    /// With room for most sources of this length, since a vector that grows leaves its old room behind.
    #[inline]
    pub(super) fn for_bytes(length: usize) -> Self {
        let (mut derivation, tokens): (Self, usize) = (Self::default(), length / 4);
        // A huge source may have few tokens, so it is no error if the room cannot be had.
        let _ = derivation.events.try_reserve_exact(3 * tokens);
        let _ = derivation.tokens.try_reserve_exact(tokens);
        derivation
    }

    /// After a repair, layout may place a token before the last, which ends at `floor`.
    #[inline]
    pub(super) fn add_token(&mut self, kind: u16, span: &Range<usize>, floor: usize) {
        let (start, end) = (narrow(span.start.max(floor)), narrow(span.end.max(floor)));
        self.tokens.push(Leaf { start, end, kind });
    }

    /// The bytes of some tokens. If there are none, it is the end of the one before.
    #[inline]
    pub(super) fn span(&self, positions: Range<usize>) -> Range<usize> {
        let end: u32 = self.tokens[..positions.end].last().map_or(0, |last| last.end);
        self.tokens[positions].first().map_or(end, |first| first.start) as usize..end as usize
    }

    /// A line break or an indentation may lie inside one of the named `skips`. That keeps all its
    /// text, and the token of layout becomes empty beside it.
    #[inline]
    pub(super) fn yield_to(&mut self, mut skips: &[Leaf], (indent, dedent): (u16, u16)) {
        let mut last_end: u32 = 0;
        for token in &mut self.tokens {
            let end: u32 = if token.kind == dedent { last_end } else { token.end.max(last_end) };
            (token.start, token.end) = (token.start.clamp(last_end, end), end);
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
