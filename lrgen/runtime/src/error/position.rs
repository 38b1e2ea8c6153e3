//! Lines and columns, and how they are counted.

use core::fmt;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// The most bytes of a character.
pub(crate) const LONGEST_CHARACTER: usize = 4;

/// A line and a column, both from 1. It displays as `3:14`.
///
/// An LF, a CRLF and a CR each end a line. A column is a character, or a byte that is no part of one. A
/// byte-order mark at the start of a line takes none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// What the text so far has had.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counter {
    line_breaks: usize,
    /// The characters of the last line, and how many of them take two units of UTF-16.
    characters: usize,
    surrogate_pairs: usize,
    is_after_cr: bool,
}

/// Sums in blocks that fit in a byte, which compiles to vector instructions.
fn count(text: &[u8], is_wanted: impl Fn(u8) -> bool) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(is_wanted(byte))).sum::<u8>();
    text.chunks(192).map(in_block).map(usize::from).sum()
}

#[inline]
pub(crate) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// `line` without the byte-order marks at its start.
pub(super) fn without_marks(mut line: &[u8]) -> &[u8] {
    while let Some(rest) = line.strip_prefix(BYTE_ORDER_MARK) {
        line = rest;
    }
    line
}

/// The start of the character that has the byte at `offset`, or the end of `source`.
pub(crate) fn floor(source: &[u8], offset: usize) -> usize {
    let offset: usize = offset.min(source.len());
    let reaches = |&start: &usize| start + length_at(source, start) > offset;
    (offset.saturating_sub(LONGEST_CHARACTER - 1)..offset).find(reaches).unwrap_or(offset)
}

/// The character at `offset`, if one starts there.
pub(super) fn character_at(source: &[u8], offset: usize) -> Option<char> {
    let head: &[u8] = &source[offset..source.len().min(offset + LONGEST_CHARACTER)];
    head.utf8_chunks().next()?.valid().chars().next()
}

/// The bytes of the column at `offset`.
pub(super) fn length_at(source: &[u8], offset: usize) -> usize {
    character_at(source, offset).map_or(1, char::len_utf8)
}

impl Counter {
    /// Counts `text`, which neither starts nor ends inside a character.
    pub(crate) fn pass(&mut self, text: &[u8]) {
        lrgen_tables::steps::count(text.len());
        let Some(&last) = text.last() else { return };
        let (breaks, mut line): (usize, &[u8]) = (count(text, is_line_break), text);
        if breaks > 0 {
            let pairs = text.iter().zip(&text[1..]).filter(|&pair| pair == (&b'\r', &b'\n'));
            let halves: usize = if text.contains(&b'\r') { pairs.count() } else { 0 };
            let line_breaks: usize = self.line_breaks + breaks
                - halves
                - usize::from(self.is_after_cr && text[0] == b'\n');
            *self = Self { line_breaks, ..Self::default() };
            line = text.rsplit(|&byte| is_line_break(byte)).next().unwrap_or(text);
        }
        self.is_after_cr = last == b'\r';
        if line.is_ascii() {
            self.characters += line.len();
            return;
        }
        line = if self.characters == 0 { without_marks(line) } else { line };
        let mut add = |valid: &str, invalid: &[u8]| {
            self.characters += valid.chars().count() + invalid.len();
            self.surrogate_pairs += count(valid.as_bytes(), |byte| byte >= 0xF0);
        };
        match str::from_utf8(line) {
            Ok(valid) => add(valid, &[]),
            Err(_) => line.utf8_chunks().for_each(|chunk| add(chunk.valid(), chunk.invalid())),
        }
    }

    /// The count up to `offset` in `text`, which comes after all that has been counted.
    pub(crate) fn at(mut self, text: &[u8], offset: usize) -> Self {
        self.pass(&text[..floor(text, offset)]);
        self
    }

    pub(crate) fn position(self) -> Position {
        Position { line: self.line_breaks + 1, column: self.characters + 1 }
    }

    pub(super) fn utf16_position(self) -> Position {
        Position { column: self.characters + self.surrogate_pairs + 1, ..self.position() }
    }
}
