//! What a parse leaves behind: its tokens, and a list of its shifts and reductions.
//!
//! Appending to these is all that the parser does for the tree, so it is fast, and can go back.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem;
use core::ops::Range;

use lrgen_tables::tree::event;

use super::{Leaf, narrow};
use crate::ParseError;
use crate::engine::{Reducer, Values};
use crate::glr::Forks;
use crate::stack::Stack;

pub(super) struct Derivation {
    pub(super) events: Vec<u16>,
    /// The tokens of the source, in order and apart.
    pub(super) tokens: Vec<Leaf>,
    /// The end of the last token.
    pub(super) end: usize,
    /// The number of tokens or symbols in each error node.
    pub(super) counts: Vec<usize>,
    /// How many of the last tokens are strays that no event has yet.
    pub(super) strays: usize,
    pub(super) forks: Forks<()>,
}

impl Values for Derivation {
    type Token = ();
    type Error = Infallible;
    const HAS_SPANS: bool = true;
    const HAS_END: bool = true;
    const MAY_REJECT_OFTEN: bool = true;
    const LIMITS_DEPTH: bool = false;

    #[inline(always)]
    fn forks(&self) -> Option<&Forks<()>> {
        Some(&self.forks)
    }

    #[inline(always)]
    fn forks_mut(&mut self) -> Option<&mut Forks<()>> {
        Some(&mut self.forks)
    }

    #[inline(always)]
    fn shift(&mut self, terminal: u16, span: Range<usize>, _token: impl FnOnce()) {
        if self.strays > 0 {
            self.list_strays();
        }
        self.add_token(terminal, span);
        self.events.push(event::SHIFT);
    }

    #[inline]
    fn insert(&mut self, terminal: u16, _span: Range<usize>) {
        self.list_strays();
        self.events.push(event::MISSING + terminal);
    }
}

/// The reducer that only lists reductions.
pub(super) struct Listing;

impl Reducer<Derivation, Infallible> for Listing {
    #[inline(always)]
    fn reads_early(&self) -> bool {
        true
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        list: &mut Derivation,
        _: &Stack,
        production: u16,
    ) -> Result<(), ParseError> {
        list.events.push(production);
        Ok(())
    }
}

impl Derivation {
    /// With room for most sources of this length, since a vector that grows leaves its old room behind.
    #[inline]
    pub(super) fn for_bytes(length: usize) -> Self {
        let (mut events, mut tokens): (Vec<u16>, Vec<Leaf>) = (Vec::new(), Vec::new());
        // A huge source may have few tokens, so it is no error if the room cannot be had.
        let _ = events.try_reserve_exact(length / 4 * 3);
        let _ = tokens.try_reserve_exact(length / 4);
        Self { events, tokens, end: 0, counts: Vec::new(), strays: 0, forks: Forks::NONE }
    }

    /// After a repair, layout may place a token before the last. It is moved behind that.
    #[inline]
    pub(super) fn add_token(&mut self, kind: u16, span: Range<usize>) {
        let start: usize = span.start.max(self.end);
        self.end = span.end.max(self.end);
        self.tokens.push(Leaf { start: narrow(start), end: narrow(self.end), kind });
    }

    #[inline]
    pub(super) fn remove_token(&mut self) {
        self.tokens.pop();
        self.end = self.tokens.last().map_or(0, |last| last.end as usize);
    }

    /// Puts the strays after the topmost symbol. If there is none, they come before all, with no event.
    #[cold]
    #[inline]
    pub(super) fn list_strays(&mut self) {
        if !self.events.is_empty() && self.strays > 0 {
            self.list_strays_as(event::STRAY);
        }
        self.strays = 0;
    }

    #[inline]
    pub(super) fn list_strays_as(&mut self, event: u16) {
        self.events.push(event);
        self.counts.push(mem::take(&mut self.strays));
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
    pub(super) fn yield_to(&mut self, mut skips: &[Leaf], indent: u16, dedent: u16) {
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
