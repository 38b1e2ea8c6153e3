//! Whether one token is a likely slip for another.

use alloc::vec::Vec;

/// Signs that are easily taken for one another.
const LOOKALIKES: [&str; 4] = [")]}", ".,", ",;", ";:"];
/// From this length on, a word may have two slips.
const LONG_WORD: usize = 6;

/// Whether someone who meant the literal `meant` might have typed `typed`.
pub(super) fn is_similar(typed: &str, meant: &str) -> bool {
    if typed.is_empty() || meant.is_empty() || typed == meant {
        return false;
    }
    if !is_word(meant) {
        let has_all = |one: &str, other: &str| other.chars().all(|sign| one.contains(sign));
        let are_in = |signs: &&str| {
            typed.len() + meant.len() == 2 && has_all(signs, typed) && has_all(signs, meant)
        };
        // `=` for `==`, or `=>` for `>=`.
        let has_same_signs: bool = has_all(typed, meant) && has_all(meant, typed);
        return has_same_signs && typed.len().abs_diff(meant.len()) <= 1
            || LOOKALIKES.iter().any(are_in);
    }
    let letters = |word: &str| word.chars().flat_map(char::to_lowercase).collect::<Vec<char>>();
    let (one, other): (Vec<char>, Vec<char>) = (letters(typed), letters(meant));
    is_word(typed)
        && match other.len() {
            // Nearly any short name is one slip away from some keyword this short.
            ..=2 => one == other || one.iter().eq(other.iter().rev()),
            length => is_within(&one, &other, 1 + usize::from(length >= LONG_WORD)),
        }
}

pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether at most `slips` letters were added, left out, changed or swapped with the next.
fn is_within(one: &[char], other: &[char], slips: usize) -> bool {
    let same: usize = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    let (one, other): (&[char], &[char]) = (&one[same..], &other[same..]);
    if slips == 0 || one.is_empty() || other.is_empty() {
        return one.len().max(other.len()) <= slips;
    }
    let is_swap: bool = matches!((one, other), ([a, b, ..], [c, d, ..]) if (a, b) == (d, c));
    let mut lengths = [(1, 0), (0, 1), (1, 1)].into_iter().chain(is_swap.then_some((2, 2)));
    lengths.any(|(left, right)| is_within(&one[left..], &other[right..], slips - 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_similar_and_other_tokens_are_not() {
        let slips =
            "retrun return, elif elseif, edn end, fi if, IF if, whle while, = ==, => >=, ] ), . ,";
        let others = "x if, of if, file while, end end, 3nd end, = <=, + -, ( ), (( )), é ,, . ...";
        for (pairs, wanted) in [(slips, true), (others, false)] {
            for (typed, meant) in pairs.split(", ").map(|pair| pair.split_once(' ').unwrap()) {
                assert_eq!(is_similar(typed, meant), wanted, "{typed} {meant}");
            }
        }
    }
}
