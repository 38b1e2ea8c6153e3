//! A table of keywords, which logos's callbacks look into.
//!
//! A keyword may be longer than what logos has matched: beside the names `[a-z]+`, it finds `end` in
//! `end-if`. So the table is a trie, which finds the longest keyword at the start of any text.
//!
//! Most matches are names, and two looks tell so without the trie, however many keywords there
//! are: no keyword has the name's [`signature`], and none goes on with the byte after it.

/// The label of a cell that is not in use. Keywords are UTF-8, which has no such byte.
pub const FREE_LABEL: u8 = 0xFE;
/// The label of the cell that holds a state's keyword.
pub const KEYWORD_LABEL: u8 = 0xFF;
const LABEL_MASK: u32 = 0xFF;
const ENDS_KEYWORD: u32 = 1 << 8;
const PAYLOAD_SHIFT: u32 = 9;

/// The keywords of one mode.
#[derive(Clone, Copy, Debug)]
pub struct KeywordTable<'a> {
    /// The trie, as [cells](cell). A state is an index, the start is 0, and the edge on `byte` is the cell
    /// `state + byte` if that has `byte` as its label.
    pub cells: &'a [u8],
    /// A set of bits, with the [`filter_bit`] of each keyword's signature.
    pub filter: &'a [u8],
    /// For each byte, 1 if a keyword has it after its first.
    pub continues: &'a [u8; 256],
}

/// A cell of the trie. Its `payload` is the next state, or under [`KEYWORD_LABEL`] a keyword's index.
#[must_use]
pub fn cell(label: u8, ends_keyword: bool, payload: u32) -> [u8; 4] {
    let flag: u32 = if ends_keyword { ENDS_KEYWORD } else { 0 };
    (u32::from(label) | flag | payload << PAYLOAD_SHIFT).to_le_bytes()
}

/// What the filter knows of a text: its first two bytes and its last, in any case, and its length.
#[inline]
#[must_use]
pub fn signature(first: u8, second: u8, last: u8, length: usize) -> u32 {
    const CASE_BITS: u32 = 0x0020_2020;
    u32::from_le_bytes([first, second, last, length.to_le_bytes()[0]]) | CASE_BITS
}

/// The index of a byte in a filter of this `size`, and a mask.
#[inline]
#[must_use]
pub fn filter_bit(signature: u32, size: usize) -> (usize, u8) {
    const HASH_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;
    let bit: usize = (u64::from(signature).wrapping_mul(HASH_FACTOR) >> 32) as usize;
    (bit / 8 % size, 1 << (bit % 8))
}

impl KeywordTable<'_> {
    /// False only if no keyword at `start` reaches as far as `end`.
    #[inline]
    #[must_use]
    pub fn may_reach(&self, source: &[u8], start: usize, end: usize) -> bool {
        let text: &[u8] = &source[start..end];
        let (second, last) = (text[usize::from(text.len() > 1)], text[text.len() - 1]);
        let (index, mask) =
            filter_bit(signature(text[0], second, last, text.len()), self.filter.len());
        self.filter[index] & mask != 0
            || source.get(end).is_some_and(|&next| self.continues[usize::from(next)] != 0)
    }
}

/// What the trie finds at the start of a text.
#[derive(Clone, Copy, Debug)]
pub struct Walk {
    /// The index of the longest keyword.
    pub keyword: usize,
    /// That keyword's length, or 0 if there is none.
    pub length: usize,
    /// How many bytes are the start of some keyword.
    pub read: usize,
}

/// Follows the trie in `cells` along `text`.
#[inline]
#[must_use]
pub fn walk(cells: &[u8], text: &[u8]) -> Walk {
    let cell = |index: usize| u32::from_le_bytes(cells.as_chunks().0[index]);
    let (mut state, mut read): (usize, usize) = (0, 0);
    let (mut last_end, mut length): (usize, usize) = (0, 0);
    for &byte in text {
        let edge: u32 = cell(state + usize::from(byte));
        if edge & LABEL_MASK != u32::from(byte) || byte >= FREE_LABEL {
            break;
        }
        (state, read) = ((edge >> PAYLOAD_SHIFT) as usize, read + 1);
        if edge & ENDS_KEYWORD != 0 {
            (last_end, length) = (state, read);
        }
    }
    Walk {
        keyword: (cell(last_end + usize::from(KEYWORD_LABEL)) >> PAYLOAD_SHIFT) as usize,
        length,
        read,
    }
}
