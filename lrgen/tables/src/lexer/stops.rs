//! A search for the next byte that matters in a string or a comment, 16 bytes at a time.
//!
//! Safe Rust has no vector instructions of its own. But a loop of fixed length without a branch is
//! compiled to them: four comparisons for each block, with SSE2 or NEON. So users need not compile
//! the `memchr` crate for their program.

const BLOCK: usize = 16;

/// In the bound of some stops: every byte beyond ASCII is one too.
pub const BEYOND_ASCII: u8 = 0x80;

/// The offset of the first stop in `text` from `offset` on, or the length of `text`. The stops are
/// three bytes, and all that are below the fourth. If that has the bit [`BEYOND_ASCII`], those bytes count
/// as the lowest.
///
/// Inlined, it is not compiled to vector instructions.
#[inline(never)]
#[expect(clippy::trivially_copy_pass_by_ref, reason = "the caller has them in a table")]
#[expect(clippy::needless_bitwise_bool, reason = "`||` would be a branch")]
pub(super) fn find_stop(stops: &[u8; 4], text: &[u8], offset: usize) -> usize {
    let (first, second, third, below) = (stops[0], stops[1], stops[2], stops[3]);
    let is_stop = |byte: u8| {
        (byte == first)
            | (byte == second)
            | (byte == third)
            | (byte ^ (below & BEYOND_ASCII) < below)
    };
    let mut rest: &[u8] = &text[offset..];
    while let Some((block, after)) = rest.split_first_chunk::<BLOCK>() {
        let (mut marks, mut index): ([u8; BLOCK], usize) = ([0; BLOCK], 0);
        // An iterator would be many calls for each byte in a debug build.
        while index < BLOCK {
            marks[index] = if is_stop(block[index]) { u8::MAX } else { 0 };
            index += 1;
        }
        let marks = u128::from_le_bytes(marks);
        if marks != 0 {
            return text.len() - rest.len() + marks.trailing_zeros() as usize / 8;
        }
        rest = after;
    }
    text.len() - rest.len() + rest.iter().take_while(|&&byte| !is_stop(byte)).count()
}

#[cfg(test)]
mod tests {
    use super::find_stop;

    #[test]
    fn a_bound_may_take_in_all_beyond_ascii() {
        for byte in 0..=u8::MAX {
            let is_stop = byte == b'"' || !(b'\n'..0x80).contains(&byte);
            assert_eq!(
                find_stop(&[b'"', b'"', b'"', b'\n' | super::BEYOND_ASCII], &[byte; 20], 0),
                if is_stop { 0 } else { 20 }
            );
        }
    }

    #[test]
    fn it_finds_the_first_stop_at_every_place_in_a_block_and_after_the_last() {
        let stops = [b'"', b'\\', 0x7F, b' '];
        for byte in 0..=u8::MAX {
            let is_stop = b"\"\\\x7F".contains(&byte) || byte < b' ';
            for place in 1..40 {
                let mut text = [b'a'; 41];
                (text[0], text[place], text[40]) = (b'"', byte, b'"');
                let expected = if is_stop { place } else { 40 };
                assert_eq!(find_stop(&stops, &text, 1), expected);
                assert_eq!(find_stop(&stops, &text[..40], 1), expected);
            }
        }
    }
}
