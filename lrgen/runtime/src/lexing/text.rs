//! What a generated lexer reads, and what it makes of it.

use core::ops::Range;

/// `str`, or `[u8]` under `#![bytes]`.
pub trait Text: logos::Source + 'static {
    /// Whether it is text, and so may start with a byte-order mark.
    const IS_UTF8: bool;

    /// All of it.
    fn bytes(&self) -> &[u8];

    /// The part at `span`.
    fn part(&self, span: Range<usize>) -> &Self;

    /// The part from `offset` on.
    fn rest(&self, offset: usize) -> &Self;
}

impl Text for str {
    const IS_UTF8: bool = true;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn part(&self, span: Range<usize>) -> &Self {
        &self[span]
    }

    #[inline(always)]
    fn rest(&self, offset: usize) -> &Self {
        &self[offset..]
    }
}

impl Text for [u8] {
    const IS_UTF8: bool = false;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn part(&self, span: Range<usize>) -> &Self {
        &self[span]
    }

    #[inline(always)]
    fn rest(&self, offset: usize) -> &Self {
        &self[offset..]
    }
}

/// A generated `Token` enum.
pub trait Vocabulary: Copy + 'static {
    /// What its tokens are read from.
    type Text: Text + ?Sized;

    /// The terminal that stands for invalid text.
    const INVALID: u16;

    /// The token's terminal.
    fn terminal(self) -> u16;
}
