//! A table of keywords, which is looked into after logos has matched the other patterns.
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

/// A cell of the trie. Its `payload` is the next state, or under [`KEYWORD_LABEL`] a keyword's rule.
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

/// What the trie finds at some offset of a text.
#[derive(Clone, Copy, Debug)]
pub struct Walk {
    /// The rule of the longest keyword, and its end.
    pub longest: Option<(u16, usize)>,
    /// The end of the text that starts a keyword.
    pub read: usize,
    /// The state there.
    pub state: usize,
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

    #[inline]
    fn cell(&self, state: usize, label: u8) -> Option<u32> {
        let cell = u32::from_le_bytes(self.cells.as_chunks().0[state + usize::from(label)]);
        (cell & LABEL_MASK == u32::from(label)).then_some(cell)
    }

    /// The rule of the keyword that leads to `state`, if one does.
    #[inline]
    #[must_use]
    #[expect(clippy::cast_possible_truncation, reason = "the number of a rule has 16 bits")]
    pub fn rule(&self, state: usize) -> Option<u16> {
        Some((self.cell(state, KEYWORD_LABEL)? >> PAYLOAD_SHIFT) as u16)
    }

    /// The states that one more byte leads to.
    pub fn successors(&self, state: usize) -> impl Iterator<Item = usize> {
        (0..FREE_LABEL)
            .filter_map(move |byte| Some((self.cell(state, byte)? >> PAYLOAD_SHIFT) as usize))
    }

    /// Follows the trie along `text`, from `offset` on.
    #[inline]
    #[must_use]
    pub fn walk(&self, text: &[u8], offset: usize) -> Walk {
        let (mut state, mut read): (usize, usize) = (0, offset);
        let (mut last_state, mut end): (usize, usize) = (0, offset);
        for &byte in &text[offset..] {
            let Some(edge) = self.cell(state, byte).filter(|_| byte < FREE_LABEL) else { break };
            (state, read) = ((edge >> PAYLOAD_SHIFT) as usize, read + 1);
            if edge & ENDS_KEYWORD != 0 {
                (last_state, end) = (state, read);
            }
        }
        Walk { longest: self.rule(last_state).map(|rule| (rule, end)), read, state }
    }
}
