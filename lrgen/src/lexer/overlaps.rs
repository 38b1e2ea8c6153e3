//! Finds which patterns match the same text, by running every text through a mode's lexer.
//!
//! A state of that lexer is a pair: one of the keywords' trie, and one of the DFA of the other
//! patterns. Thousands of trie states pair with the one DFA state for "inside a name", and all the
//! bytes that leave the trie from there lead to the same few pairs. So such a byte is tried once
//! for each DFA state, and not once for each pair.

use super::keywords::TrieState;
use super::pattern_set::{Recognizer, State};
use crate::collections::{BitSet, Interner, Set, digraph, distinct, to_vec};
use crate::limits;

/// Some rules, and a shortest text that just those match.
pub struct Overlap {
    /// In ascending order.
    pub rules: Vec<usize>,
    pub text: Vec<u8>,
}

struct Visit {
    state: State,
    /// The index of the visit before, and the byte between the two.
    previous: usize,
    byte: u8,
}

/// Those with the shortest texts come first. None if the lexer is too large.
pub fn all(recognizer: &Recognizer) -> Option<Vec<Overlap>> {
    let (bytes, no_keyword): (Vec<u8>, _) = (distinct_bytes(recognizer), TrieState::default());
    let is_own_alive: BitSet<usize> = with_own_patterns(recognizer);
    let (mut overlaps, mut known): (Vec<Overlap>, Interner<usize, Vec<usize>>) = Default::default();
    let mut untried_exits: Vec<Option<Vec<u8>>> = vec![None; recognizer.dfa.states.len()];
    let mut seen: Set<State> = Set::default();
    let mut visits = vec![Visit { state: Recognizer::START, previous: 0, byte: 0 }];
    let mut index: usize = 0;
    while let Some(&Visit { state, .. }) = visits.get(index) {
        let rules: Vec<usize> = distinct(recognizer.matches(state));
        if !rules.is_empty() && known.intern(&rules) == overlaps.len() {
            overlaps.push(Overlap { rules, text: text_of(&visits, index) });
        }

        let in_trie: &TrieState = state.0.map_or(&no_keyword, |state| &recognizer.trie[state]);
        let edges = in_trie.edges.iter().filter(|_| is_own_alive.contains(state.1));
        let mut next_bytes: Vec<u8> = edges.map(|edge| edge.0).collect();
        let exits: &mut Vec<u8> = untried_exits[state.1].get_or_insert_with(|| bytes.clone());
        next_bytes.extend(exits.extract_if(.., |byte| in_trie.after(*byte).is_none()));
        for (_, byte) in distinct(next_bytes.into_iter().map(readable_first)) {
            let state: State = recognizer.after(state, byte);
            if state != Recognizer::DEAD && seen.insert(state) {
                visits.push(Visit { state, previous: index, byte });
            }
        }
        if visits.len() > limits::LEXER_STATES {
            return None;
        }
        index += 1;
    }
    Some(overlaps)
}

/// The states of the DFA from which a pattern of the mode itself, or one of its keywords, may match. How
/// inherited keywords meet the other inherited patterns is found out in the base, and only there.
fn with_own_patterns(Recognizer { patterns, dfa, .. }: &Recognizer) -> BitSet<usize> {
    let is_own = |&rule: &usize| !patterns.is_inherited(rule);
    let first_keyword =
        patterns.keywords.rules.first().and_then(|&number| patterns.index_of(number));
    let states = 0..dfa.states.len();
    if first_keyword.as_ref().is_none_or(is_own) {
        return BitSet::of(dfa.states.len(), states);
    }
    let edges: Vec<Vec<usize>> = to_vec(dfa.states.iter().map(|state| state.next.clone()));
    digraph::leading_to(
        &edges,
        states.filter(|&state| dfa.states[state].matches.iter().any(is_own)),
    )
}

/// The bytes of the keywords, and one of each class of other bytes that the DFA treats alike.
fn distinct_bytes(Recognizer { trie, dfa, .. }: &Recognizer) -> Vec<u8> {
    let edges = trie.iter().flat_map(|state| &state.edges);
    let in_trie: BitSet<usize> = BitSet::of(256, edges.map(|edge| edge.0.into()));
    let mut classes: BitSet<usize> = BitSet::new(256);
    let bytes = distinct((0..=u8::MAX).map(readable_first)).into_iter().map(|(_, byte)| byte);
    let is_new = |&byte: &u8| {
        in_trie.contains(byte.into()) || classes.insert(dfa.columns[usize::from(byte)].into())
    };
    bytes.filter(is_new).collect()
}

/// The order in which bytes are tried, so that a message quotes a text that is easy to read.
fn readable_first(byte: u8) -> (u8, u8) {
    match byte {
        b'a'..=b'z' => (0, byte),
        b'0'..=b'~' => (1, byte),
        b' '.. => (2, byte),
        _ => (3, byte),
    }
}

fn text_of(visits: &[Visit], mut index: usize) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    while index > 0 {
        bytes.push(visits[index].byte);
        index = visits[index].previous;
    }
    bytes.reverse();
    bytes
}
