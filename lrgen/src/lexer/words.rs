//! Finds out whether a mode's names and keywords can take the runtime's shortcut for *words*, which
//! are runs of `[A-Za-z0-9_]`.

use lrgen_tables::lexer as format;

use super::Recognizer;
use super::dfa::{Dfa, START};
use crate::collections::{BitSet, digraph};

/// The table of a perfect hash grows with the square of their number.
const MOST_KEYWORDS: usize = 128;
const FIRST_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;
/// With a quarter of the square of their number as slots, about one factor in eight is perfect.
const MOST_FACTORS: usize = 200;

/// The bytes with which words start, and the fields of the tables' `Words`, which describes them.
/// Rules are known by their numbers.
pub struct Words {
    pub starts: Vec<u8>,
    pub continues: [u8; 256],
    pub has_long_keywords: bool,
    pub factor: u64,
    pub slots: Vec<u8>,
    pub keywords: Vec<(u128, usize)>,
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn letters() -> impl Iterator<Item = u8> {
    (b'0'..=b'z').filter(|&byte| is_letter(byte))
}

/// The states after each word that starts with one of the `firsts`.
fn after_words(dfa: &Dfa, firsts: &[u8]) -> BitSet<usize> {
    let roots = firsts.iter().map(|&byte| dfa.after(START, byte));
    digraph::reachable(dfa.states.len(), roots, |state| {
        letters().map(move |byte| dfa.after(state, byte))
    })
}

/// The pattern that wins on every word that starts with `first`, keywords apart.
fn winner(dfa: &Dfa, first: u8) -> Option<usize> {
    let winner = |state: usize| dfa.states[state].matches.first().copied();
    let rule: usize = winner(dfa.after(START, first))?;
    after_words(dfa, &[first]).iter().all(|state| winner(state) == Some(rule)).then_some(rule)
}

impl Words {
    /// None if no pattern takes every word, or the keywords are too many.
    pub fn of(Recognizer { patterns, trie, dfa }: &Recognizer) -> Option<Self> {
        (patterns.keywords.rules.len() <= MOST_KEYWORDS * format::Words::LONGEST).then_some(())?;
        let name: usize = (b'a'..=b'z').find_map(|first| winner(dfa, first))?;
        let starts: Vec<u8> = letters().filter(|&first| winner(dfa, first) == Some(name)).collect();
        let states: BitSet<usize> = after_words(dfa, &starts);
        let goes_on = |byte: u8| states.iter().any(|state| dfa.may_go_on(state, byte));
        let mut continues: [u8; 256] = [0; 256];
        for byte in 0..=u8::MAX {
            continues[usize::from(byte)] = u8::from(!is_letter(byte) && goes_on(byte));
        }

        let name: usize = patterns.rules[name].number;
        let mut keywords: Vec<(u128, usize)> = vec![(0, name)];
        let mut pending: Vec<(Vec<u8>, usize)> = vec![(Vec::new(), 0)];
        let mut has_long_keywords: bool = false;
        // Keywords that ignore case have too many spellings to list.
        for _ in 0..MOST_KEYWORDS * format::Words::LONGEST {
            let Some((word, state)) = pending.pop() else { break };
            for &(byte, next) in &trie[state].edges {
                if is_letter(byte) {
                    pending.push(([&word[..], &[byte]].concat(), next));
                } else if !word.is_empty() {
                    continues[usize::from(byte)] = 1;
                }
            }
            // A long one is left to logos, and with it every long word.
            let rule: Option<usize> =
                trie[state].matches.first().copied().filter(|&rule| rule < name);
            if word.len() <= format::Words::LONGEST {
                keywords.extend(rule.map(|rule| (packed(&word), rule)));
            } else {
                has_long_keywords = true;
            }
        }
        // The text of a string takes every word too, but seldom ends with one.
        let is_worth_it: bool = continues[usize::from(b' ')] == 0;
        if !is_worth_it || !pending.is_empty() || keywords.len() > MOST_KEYWORDS + 1 {
            return None;
        }
        let mut factor: u64 = 1;
        let slots: Vec<u8> = (0..MOST_FACTORS).find_map(|_| {
            factor = factor.wrapping_mul(FIRST_FACTOR);
            slots(&keywords[1..], factor)
        })?;
        Some(Self { starts, continues, has_long_keywords, factor, slots, keywords })
    }
}

fn packed(word: &[u8]) -> u128 {
    word.iter().rev().fold(0, |packed, &byte| packed << 8 | u128::from(byte))
}

/// The number of the keyword in each slot, counted from 1. None if two have the same hash.
fn slots(words: &[(u128, usize)], factor: u64) -> Option<Vec<u8>> {
    let mut slots: Vec<u8> = vec![0; (words.len().pow(2) / 4).next_power_of_two().max(16)];
    for (&(word, _), number) in words.iter().zip(1..) {
        let slot: usize = format::Words::hash(word, factor, slots.len());
        (std::mem::replace(&mut slots[slot], number) == 0).then_some(())?;
    }
    Some(slots)
}
