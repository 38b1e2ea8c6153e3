//! The shortcut for strings and comments.
//!
//! logos looks at each byte of them. So where one may start, the lexer runs the mode's own automaton, which
//! searches for the next [stop](super::stops). It has the same patterns, so it finds what logos would.
//!
//! A plain lexer does this only for skips. It has logos in line, which is quicker on a short string
//! than the automaton is, and most strings are short.

use super::PatternSet;
use super::dfa::{Dfa, START};
use super::stops::Stops;
use crate::collections::{BitSet, digraph};

/// More rows would crowd the processor's cache.
const MOST_STATES: usize = 100;

/// The bytes that take the shortcut. `dfa` is that of the `patterns`, by characters.
pub fn starts(patterns: &PatternSet, dfa: &Dfa, only_skips: bool) -> Vec<u8> {
    let is_wanted = |&rule: &usize| !only_skips || patterns.rules[rule].terminal.is_none();
    let starts_long = |&byte: &u8| {
        let successors = |state: usize| dfa.states[state].next.iter().copied();
        let states: BitSet<usize> =
            digraph::reachable(dfa.states.len(), [dfa.after(START, byte)], successors);
        states.len() <= MOST_STATES
            && states.iter().any(|state| dfa.states[state].matches.iter().any(is_wanted))
            && states.iter().any(|state| Stops::of(dfa, state).is_some())
    };
    // A letter mostly starts a name, and the DFA does not know the keywords.
    let is_sign = |&byte: &u8| {
        byte.is_ascii_punctuation()
            && byte != b'_'
            && patterns.keywords.trie[0].after(byte).is_none()
    };
    (0..0x80).filter(is_sign).filter(starts_long).collect()
}
