//! What a generated lexer reads, and what it makes of it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{Deref, Range};

use lrgen_tables::lexer::LexerTables;

/// `str`, or `[u8]` under `#![bytes]`.
pub trait Text: logos::Source + 'static {
    /// Whether it is text, and so may start with a byte-order mark.
    const IS_UTF8: bool;

    /// What owns some.
    type Buffer: Default + Deref<Target = Self>;

    /// All of it.
    fn bytes(&self) -> &[u8];

    /// The part at `span`.
    fn part(&self, span: Range<usize>) -> &Self;

    /// The part from `offset` on.
    fn rest(&self, offset: usize) -> &Self;

    /// As much of `bytes` as is valid, and the length of an invalid sequence after that. There is
    /// none if the bytes have only ended too early.
    fn valid_prefix(bytes: &[u8]) -> (&Self, Option<usize>);

    /// Adds it to the end of `buffer`.
    fn append_to(&self, buffer: &mut Self::Buffer);

    /// Removes the first `count` bytes of `buffer`.
    fn remove_from(buffer: &mut Self::Buffer, count: usize);
}

impl Text for str {
    const IS_UTF8: bool = true;
    type Buffer = String;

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

    fn valid_prefix(bytes: &[u8]) -> (&Self, Option<usize>) {
        match Self::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => (Self::valid_prefix(&bytes[..error.valid_up_to()]).0, error.error_len()),
        }
    }

    fn append_to(&self, buffer: &mut String) {
        buffer.push_str(self);
    }

    fn remove_from(buffer: &mut String, count: usize) {
        buffer.drain(..count);
    }
}

impl Text for [u8] {
    const IS_UTF8: bool = false;
    type Buffer = Vec<u8>;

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

    fn valid_prefix(bytes: &[u8]) -> (&Self, Option<usize>) {
        (bytes, None)
    }

    fn append_to(&self, buffer: &mut Vec<u8>) {
        buffer.extend_from_slice(self);
    }

    fn remove_from(buffer: &mut Vec<u8>, count: usize) {
        buffer.drain(..count);
    }
}

/// A generated `Token` enum.
pub trait Vocabulary: Copy + 'static {
    /// What its tokens are read from.
    type Text: Text + ?Sized;

    /// The grammar's lexer.
    const TABLES: &'static LexerTables<'static>;
    /// The token of each terminal.
    const TOKENS: &'static [Option<Self>];

    /// The token's terminal.
    fn terminal(self) -> u16;

    /// The rule that logos finds in `mode` at the start of `text`, and the length of its match. None if
    /// it finds none, or if more text could change that.
    #[inline]
    fn longest(_mode: u16, _text: &Self::Text) -> Option<(u16, usize)> {
        None
    }

    /// Calls the function after a `with`.
    fn scan_rest(function: u16, opener: &Self::Text, rest: &Self::Text) -> Option<usize>;

    /// Evaluates an `if` that does not name the context.
    fn holds(condition: u16, text: &Self::Text) -> bool;
}
