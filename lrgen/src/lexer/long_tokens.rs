//! The shortcut for strings and comments.
//!
//! logos looks at each byte of them. So where one may start, the lexer first runs a small automaton
//! of its own, which searches for the next [stop](super::stops). That is the part of the matcher's
//! DFA which those first bytes lead to, so it finds what logos would. If it finds no match, logos
//! is asked after all, and says what the error is.
//!
//! A plain lexer does this only for skips. It has logos in line, which is quicker on a short string
//! than the automaton is, and most strings are short.

use super::automata::{Automata, AutomatonId};
use super::dfa::{Dfa, START};
use super::stops::{Stops, pass_over_characters};
use super::{PatternSet, Recognizer, is_plain};
use crate::collections::{BitSet, digraph};
use crate::grammar::Grammar;

/// A larger table would lengthen the module, and crowd the processor's cache.
const MOST_STATES: usize = 100;

pub struct LongTokens {
    pub firsts: Vec<u8>,
    /// The automaton's verdict is the index of a rule in the mode.
    pub automaton: AutomatonId,
}

impl LongTokens {
    pub fn of(
        grammar: &Grammar,
        patterns: &PatternSet,
        Recognizer { trie, dfa }: &Recognizer,
        automata: &mut Automata,
    ) -> Option<Self> {
        let (mut dfa, only_skips): (Dfa, bool) = (dfa.clone(), is_plain(grammar));
        if !grammar.reads_bytes() {
            pass_over_characters(&mut dfa);
        }
        let is_wanted = |&rule: &usize| !only_skips || patterns.rules[rule].terminal.is_none();
        let starts_long = |&byte: &u8| {
            let successors = |state: usize| dfa.states[state].next.iter().copied();
            let states: BitSet<usize> =
                digraph::reachable(dfa.states.len(), [dfa.after(START, byte)], successors);
            states.len() <= MOST_STATES
                && states.iter().any(|state| dfa.states[state].matches.iter().any(is_wanted))
                && states.iter().any(|state| Stops::of(&dfa, state).is_some())
        };
        // A letter mostly starts a name, and the DFA does not know the keywords.
        let is_sign = |&byte: &u8| {
            byte.is_ascii_punctuation() && byte != b'_' && trie[0].after(byte).is_none()
        };
        let firsts: Vec<u8> = (0..0x80).filter(is_sign).filter(starts_long).collect();
        if firsts.is_empty() {
            return None;
        }
        let part: Dfa = dfa.starting_with(&firsts);
        (part.states.len() <= MOST_STATES).then(|| Self {
            automaton: automata.encode(&part, &mut |matches| patterns.origins[matches[0]]),
            firsts,
        })
    }
}
