//! A shortcut past logos for names and keywords, which are nearly half of the tokens of a program.
//!
//! A loop over the letters of a name ends where the processor cannot foresee, and so does a walk
//! through a trie of keywords. Each wrong guess costs as much as the rest of the token. Here
//! arithmetic on 16 bytes at once finds the end of the *word*, a run of `[A-Za-z0-9_]`, and a perfect
//! hash says which rule it is. Whatever is longer, or could go on with another byte, is left to logos.

#![expect(clippy::inline_always, reason = "a mode's table becomes constants in the caller")]

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = ONES << 7;

/// The words of one mode.
#[derive(Clone, Copy, Debug)]
pub struct Words {
    /// For each byte, [`Self::STARTS`] and [`Self::CONTINUES`].
    pub roles: &'static [u8; 256],
    /// The rule of every word that is no keyword.
    pub name: u16,
    /// The hash of a word is the top of its product with this.
    pub factor: u64,
    /// For each hash, an index into `keywords`. Their number is a power of two.
    pub slots: &'static [u8],
    /// The bytes of a keyword, little-endian, and its rule.
    pub keywords: &'static [(u128, u16)],
}

/// The high bit of each byte that is no letter, digit or `_`.
#[inline(always)]
fn outside_words(bytes: u64) -> u64 {
    // The high bit of a sum says on which side of a bound the byte lies, and none carries.
    let within = |ascii: u64, first: u8, last: u8| {
        (ascii + ONES * u64::from(0x80 - first)) & !(ascii + ONES * u64::from(0x7F - last))
    };
    let ascii: u64 = bytes & !HIGH_BITS;
    let inside: u64 = within(ascii | (ONES * 0x20), b'a', b'z')
        | within(ascii, b'0', b'9')
        | within(ascii, b'_', b'_');
    (!inside | bytes) & HIGH_BITS
}

impl Words {
    /// Every word that starts with this byte is a name or a keyword.
    pub const STARTS: u8 = 1;
    /// Some pattern may go on with this byte after a word.
    pub const CONTINUES: u8 = 2;

    /// The rule that wins at the start of `text`, and the length of its match, if that is a word.
    #[inline(always)]
    #[must_use]
    #[expect(clippy::cast_possible_truncation, reason = "it takes the halves apart")]
    pub fn longest(&self, text: &[u8]) -> Option<(Option<u16>, usize)> {
        let has_role = |byte: u8, role: u8| self.roles[usize::from(byte)] & role != 0;
        let chunk: &[u8; 16] =
            text.first_chunk().filter(|chunk| has_role(chunk[0], Self::STARTS))?;
        let bytes = u128::from_le_bytes(*chunk);
        let outside: u128 = u128::from(outside_words(bytes as u64))
            | u128::from(outside_words((bytes >> 64) as u64)) << 64;
        let length: usize = outside.trailing_zeros() as usize / 8;
        chunk.get(length).filter(|&&next| !has_role(next, Self::CONTINUES))?;

        let word: u128 = bytes & ((outside ^ (outside - 1)) >> 8);
        let product: u64 = (word as u64 ^ (word >> 64) as u64).wrapping_mul(self.factor);
        let slot: u8 = self.slots[(product >> (64 - self.slots.len().ilog2())) as usize];
        let (keyword, rule): (u128, u16) = self.keywords[usize::from(slot)];
        Some((Some(core::hint::select_unpredictable(keyword == word, rule, self.name)), length))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_byte_is_in_a_word_whatever_its_neighbours_are() {
        for (byte, neighbour) in
            (0..=u8::MAX).flat_map(|byte| [0, b'z', 0x7F, 0xFF].map(|n| (byte, n)))
        {
            let mut bytes: [u8; 8] = [neighbour; 8];
            bytes[3] = byte;
            let is_outside: bool =
                super::outside_words(u64::from_le_bytes(bytes)).to_le_bytes()[3] != 0;
            assert_eq!(is_outside, !byte.is_ascii_alphanumeric() && byte != b'_');
        }
    }
}
