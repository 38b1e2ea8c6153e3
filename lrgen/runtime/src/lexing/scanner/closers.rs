//! Searches for the closer of a `between` or a `nested` that read no text over and over.
//!
//! After a guard has refused such a token, another may open inside it. And a stream searches again
//! whenever it gets more text.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use lrgen_tables::lexer::Delimiter;

use super::Rest;
use crate::lexing::delimited::next_delimiter;

/// The opener, the closer, and whether they nest. None for a `with`.
fn delimiters<'a>(rest: &Rest<'a>) -> Option<(Delimiter<'a>, Delimiter<'a>, bool)> {
    match *rest {
        Rest::Between(open, close) => Some((open, close, false)),
        Rest::Nested(open, close) => Some((open, close, true)),
        Rest::With(_) => None,
    }
}

/// Where the searches in one source have ended.
#[derive(Default)]
pub(super) struct Closers {
    /// By rule and offset, the end of the closer of a token that goes on there.
    known: BTreeMap<(u16, usize), Option<usize>>,
    /// Whether such a token has been refused by a guard, or left unclosed. Until then, nothing need be known.
    pub(super) are_needed: bool,
}

impl Closers {
    /// The end of the token of this `rule` that goes on at `offset`. A search stops at each delimiter, so
    /// it soon meets an earlier one, even if that has read the same bytes as other delimiters.
    #[cold]
    pub(super) fn end(
        &mut self,
        (rule, rest): (u16, &Rest),
        source: &[u8],
        mut offset: usize,
    ) -> Option<usize> {
        let (open, close, nests) = delimiters(rest)?;
        // The offsets that wait for their closer, and how many of them lie before each open level.
        let (mut passed, mut levels): (Vec<usize>, Vec<usize>) = (Vec::new(), vec![0]);
        loop {
            let end: Option<usize> = if let Some(&end) = self.known.get(&(rule, offset)) {
                end
            } else {
                passed.push(offset);
                match next_delimiter(source, offset, open, close) {
                    Some((true, opener)) => {
                        levels.extend(nests.then_some(passed.len()));
                        offset = if nests { opener.end } else { opener.start + 1 };
                        continue;
                    }
                    closer => closer.map(|(_, closer)| closer.end),
                }
            };
            let first: usize = end.and_then(|_| levels.pop()).unwrap_or(0);
            for start in passed.drain(first..) {
                self.known.insert((rule, start), end);
            }
            match end {
                Some(end) if !levels.is_empty() => offset = end,
                _ => return end,
            }
        }
    }
}

/// A search in a text that may go on.
#[derive(Clone, Copy)]
pub(super) struct Search {
    pub(super) offset: usize,
    depth: usize,
}

impl Search {
    pub(super) fn at(offset: usize) -> Self {
        Self { offset, depth: 1 }
    }

    /// Goes on, and returns whether only more text can tell where the token ends.
    pub(super) fn is_cut_off(&mut self, rest: &Rest, source: &[u8], reach: usize) -> bool {
        let Some((open, close, nests)) = delimiters(rest) else { return true };
        while self.depth > 0 {
            let text: &[u8] = &source[self.offset..];
            let is_cut = |delimiter: Delimiter| text.len() < reach && delimiter.is_cut_off(text);
            if text.is_empty() || is_cut(close) {
                return true;
            } else if let Some(length) = close.length_at(text) {
                (self.offset, self.depth) = (self.offset + length, self.depth - 1);
            } else if nests && is_cut(open) {
                return true;
            } else if nests && let Some(length) = open.length_at(text) {
                (self.offset, self.depth) = (self.offset + length, self.depth + 1);
            } else {
                self.offset += 1;
            }
        }
        false
    }
}
