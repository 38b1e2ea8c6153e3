//! Finds out whether a mode's names and keywords can take the runtime's shortcut for *words*, which
//! are runs of `[A-Za-z0-9_]`.

use super::dfa::{DEAD, Dfa, START};
use super::{PatternSet, Recognizer};
use crate::collections::{BitSet, digraph};

/// The shortcut looks at 16 bytes, and the last must be past the word.
const LONGEST_KEYWORD: usize = 15;
/// The table of a perfect hash grows with the square of their number.
const MOST_KEYWORDS: usize = 128;

/// Rules are known by their indices in the mode.
pub struct Words {
    /// The rule of every word that is no keyword.
    pub name: usize,
    /// The bytes with which such words start.
    pub starts: Vec<u8>,
    /// The other bytes that some pattern may go on with after a word.
    pub continuations: Vec<u8>,
    /// Every word that another rule wins on.
    pub keywords: Vec<(Vec<u8>, usize)>,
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
    pub fn of(patterns: &PatternSet, Recognizer { trie, dfa }: &Recognizer) -> Option<Self> {
        let name: usize = (b'a'..=b'z').find_map(|first| winner(dfa, first))?;
        let starts: Vec<u8> = letters().filter(|&first| winner(dfa, first) == Some(name)).collect();
        let states: BitSet<usize> = after_words(dfa, &starts);
        let goes_on = |byte: u8| states.iter().any(|state| dfa.after(state, byte) != DEAD);
        let mut continuations: Vec<u8> =
            (0..=u8::MAX).filter(|&byte| !is_letter(byte) && goes_on(byte)).collect();

        let mut keywords: Vec<(Vec<u8>, usize)> = Vec::new();
        let mut pending: Vec<(Vec<u8>, usize)> = vec![(Vec::new(), 0)];
        // Keywords that ignore case have too many spellings to list.
        for _ in 0..MOST_KEYWORDS * LONGEST_KEYWORD {
            let Some((word, state)) = pending.pop() else { break };
            for &(byte, next) in &trie[state].edges {
                if is_letter(byte) {
                    pending.push(([&word[..], &[byte]].concat(), next));
                } else if !word.is_empty() {
                    continuations.push(byte);
                }
            }
            // A longer one is left to logos, as any long word is.
            let rule = trie[state]
                .matches
                .first()
                .filter(|&&rule| rule < name && word.len() <= LONGEST_KEYWORD);
            keywords.extend(rule.map(|&rule| (word, patterns.origins[rule])));
        }
        let name: usize = patterns.origins[name];
        // The text of a string takes every word too, but seldom ends with one.
        let is_worth_it: bool = !continuations.contains(&b' ');
        (is_worth_it && pending.is_empty() && keywords.len() <= MOST_KEYWORDS).then_some(Self {
            name,
            starts,
            continuations,
            keywords,
        })
    }
}
