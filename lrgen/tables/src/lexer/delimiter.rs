//! The ends of tokens that a pattern only opens.

use core::ops::Range;

use super::stops::find_stop;
use crate::steps;

/// The text that opens or closes a `between` or a `nested`. It is never empty.
#[derive(Clone, Copy, Debug)]
pub enum Delimiter<'a> {
    /// Just this text.
    Exact(&'a str),
    /// For each letter, all its cases.
    AnyCase(&'a [&'a str]),
    /// An LF, a CRLF or a CR.
    LineBreak,
}

impl Delimiter<'_> {
    /// The delimiter's length, if `text` starts with it.
    #[inline]
    #[must_use]
    pub fn length_at(self, text: &[u8]) -> Option<usize> {
        steps::count(1);
        match self {
            Self::Exact(exact) => text.starts_with(exact.as_bytes()).then_some(exact.len()),
            Self::AnyCase(letters) => letters.iter().try_fold(0, |length: usize, cases| {
                let mut cases = cases.split_inclusive(|_| true);
                Some(length + cases.find(|case| text[length..].starts_with(case.as_bytes()))?.len())
            }),
            Self::LineBreak => match text {
                [b'\r', b'\n', ..] => Some(2),
                [b'\r' | b'\n', ..] => Some(1),
                _ => None,
            },
        }
    }

    /// Whether more bytes after `text` could make a delimiter, or a longer one, of all of it.
    #[must_use]
    pub fn is_cut_off(self, mut text: &[u8]) -> bool {
        match self {
            Self::Exact(exact) => text.len() < exact.len() && exact.as_bytes().starts_with(text),
            Self::AnyCase(letters) => {
                for letter in letters.chunks(1) {
                    match Delimiter::AnyCase(letter).length_at(text) {
                        Some(length) => text = &text[length..],
                        None => return text.is_empty(),
                    }
                }
                false
            }
            Self::LineBreak => text == b"\r",
        }
    }

    /// Where the delimiter first stands in `text`.
    #[inline]
    #[must_use]
    pub fn find(self, text: &[u8]) -> Option<Range<usize>> {
        let mut start: usize = 0;
        while start < text.len() {
            match self {
                Self::Exact(exact) => start += find_byte(&text[start..], exact.as_bytes()[0])?,
                Self::LineBreak => start = find_stop(b"\n\r\r\0", text, start),
                Self::AnyCase(_) => {}
            }
            if let Some(length) = self.length_at(&text[start..]) {
                return Some(start..start + length);
            }
            start += 1;
        }
        None
    }
}

/// Tests a block at a time without a branch, which compiles to vector instructions.
#[inline]
#[expect(clippy::needless_bitwise_bool, reason = "`||` would be a branch")]
fn find_byte(text: &[u8], wanted: u8) -> Option<usize> {
    const BLOCK: usize = 16;
    let lacks =
        |block: &&[u8; BLOCK]| !block.iter().fold(false, |has, &byte| has | (byte == wanted));
    let passed: usize = text.as_chunks().0.iter().take_while(lacks).count() * BLOCK;
    steps::count(passed);
    Some(passed + text[passed..].iter().position(|&byte| byte == wanted)?)
}
