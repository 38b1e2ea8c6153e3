//! A shortcut past logos for names and keywords, which are nearly half of the tokens of a program.
//!
//! A loop over the letters of a name ends where the processor cannot foresee, and so does a walk
//! through a trie of keywords. Each wrong guess costs as much as the rest of the token. Here a look
//! at 16 bytes at once finds the end of the *word*, a run of `[A-Za-z0-9_]`, and a perfect hash
//! says which rule it is. A word of up to twice that is a name. Whatever is longer, or could go on with
//! another byte, is left to logos.

const BLOCK: usize = 16;

/// For each length, the bits of a little-endian word that is so long.
const MASKS: &[u128; BLOCK] = &{
    let (mut masks, mut length): ([u128; BLOCK], usize) = ([0; BLOCK], 0);
    while length < BLOCK {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// The words of one mode.
#[derive(Clone, Copy, Debug)]
pub struct Words<'a> {
    /// For each byte, 1 if some pattern may go on with it after a word.
    pub continues: &'a [u8; 256],
    /// Whether a keyword is longer than [`Self::LONGEST`].
    pub has_long_keywords: bool,
    /// The hash of a word is the top of its product with this.
    pub factor: u64,
    /// For each hash, an index into `keywords`. Their number is a power of two.
    pub slots: &'a [u8],
    /// The bytes of a keyword, little-endian, and its rule. The first has no bytes, and the rule of
    /// every word that is no keyword.
    pub keywords: &'a [(u128, u16)],
}

/// Sets the mark of each byte that is no letter, digit or `_`.
///
/// In this form it is compiled to vector instructions. Inlined, or with a result, it is not.
#[inline(never)]
#[expect(clippy::needless_bitwise_bool, reason = "`||` would be a branch")]
fn mark_ends(block: &[u8; BLOCK], marks: &mut [u8; BLOCK]) {
    let mut index: usize = 0;
    // An iterator would be many calls for each byte in a debug build.
    while index < BLOCK {
        let byte: u8 = block[index];
        let is_letter: bool = (byte | 0x20).wrapping_sub(b'a') < 26;
        let is_inside: bool = is_letter | (byte.wrapping_sub(b'0') < 10) | (byte == b'_');
        marks[index] = if is_inside { 0 } else { u8::MAX };
        index += 1;
    }
}

/// The letters, digits and `_` at the start of `block`.
#[inline(always)]
fn word_length(block: &[u8; BLOCK]) -> usize {
    let mut marks: [u8; BLOCK] = [0; BLOCK];
    mark_ends(block, &mut marks);
    u128::from_le_bytes(marks).trailing_zeros() as usize / 8
}

impl Words<'_> {
    /// The most bytes of a keyword, since the last of a block must lie past it.
    pub const LONGEST: usize = BLOCK - 1;

    /// The hash of a little-endian `word`, in a table with so many `slots`.
    #[inline(always)]
    #[must_use]
    #[expect(clippy::cast_possible_truncation, reason = "it takes the halves apart")]
    pub fn hash(word: u128, factor: u64, slots: usize) -> usize {
        let product: u64 = (word as u64 ^ (word >> 64) as u64).wrapping_mul(factor);
        (product >> (64 - slots.ilog2())) as usize
    }

    /// The rule that wins at `offset`, where a word starts, and the end of its match.
    #[inline(always)]
    #[must_use]
    pub fn longest(&self, text: &[u8], offset: usize) -> Option<(u16, usize)> {
        let block: &[u8; BLOCK] = text[offset..].first_chunk()?;
        let length: usize = word_length(block);
        if length == BLOCK {
            return self.long_name(text, offset + BLOCK);
        }
        self.ends_in(block, length)?;

        let word: u128 = u128::from_le_bytes(*block) & MASKS[length];
        let slot: usize = self.slots[Self::hash(word, self.factor, self.slots.len())].into();
        let slot: usize = core::hint::select_unpredictable(self.keywords[slot].0 == word, slot, 0);
        Some((self.keywords[slot].1, offset + length))
    }

    /// [`Self::longest`] for a word that has filled a block, and goes on at `offset`.
    #[inline(always)]
    fn long_name(&self, text: &[u8], offset: usize) -> Option<(u16, usize)> {
        let block: &[u8; BLOCK] =
            text[offset..].first_chunk().filter(|_| !self.has_long_keywords)?;
        let length: usize = word_length(block);
        self.ends_in(block, length).map(|()| (self.keywords[0].1, offset + length))
    }

    /// Some if no pattern goes on after the first `length` bytes of `block`.
    #[inline(always)]
    fn ends_in(&self, block: &[u8; BLOCK], length: usize) -> Option<()> {
        (self.continues[usize::from(*block.get(length)?)] == 0).then_some(())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_bytes_of_words_are_letters_digits_and_the_underscore() {
        for byte in 0..=u8::MAX {
            let (mut block, mut marks) = ([b'a'; 16], [1; 16]);
            block[usize::from(byte % 16)] = byte;
            super::mark_ends(&block, &mut marks);
            let is_inside = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
            assert_eq!(marks, block.map(|byte| if is_inside(byte) { 0 } else { 255 }));
        }
    }
}
