//! Finds the patterns that never win, by running every text through a mode's lexer.
//!
//! A state of that lexer is a pair: one of the keywords' trie, and one of the DFA of the other
//! patterns. Thousands of trie states pair with the one DFA state for "inside a name", and all the
//! bytes that leave the trie from there lead to the same few pairs. So such a byte is tried once
//! for each DFA state, and not once for each pair.

use regex_automata::hybrid::LazyStateID;

use super::Mode;
use super::keywords::TrieState;
use super::scanner::Scanner;
use crate::collections::{Map, Set};
use crate::limits;

/// Whether other rules take all the texts that a rule matches.
#[derive(Clone)]
pub enum Shadowing {
    /// No text that it matches has been seen.
    Unknown,
    /// It wins on no text. On this one, the rule `by` does.
    Shadowed {
        by: usize,
        text: String,
    },
    WinsSomewhere,
}

/// The trie's part is None once the text starts no keyword.
type State = (Option<usize>, LazyStateID);

struct Visit {
    state: State,
    /// The index of the visit before, and the byte between the two.
    previous: usize,
    byte: u8,
}

/// Visits every state, shortest texts first. None if the lexer is too large.
pub fn of_each_rule(mode: &Mode) -> Option<Vec<Shadowing>> {
    let trie: &[TrieState] = &mode.keywords.trie;
    let others: Vec<usize> =
        (0..mode.rules.len()).filter(|&rule| !mode.keywords.contains(rule)).collect();
    let mut scanner = Scanner::of(others.iter().map(|&rule| &mode.rules[rule].hir))?;
    let bytes: Vec<u8> = distinct_bytes(&scanner, trie);
    let no_keyword = TrieState::default();

    let mut findings: Vec<Shadowing> = vec![Shadowing::Unknown; mode.rules.len()];
    let mut untried_exits: Map<LazyStateID, Vec<u8>> = Map::default();
    let mut seen: Set<State> = Set::default();
    let mut visits = vec![Visit { state: (Some(0), scanner.start), previous: 0, byte: 0 }];
    let mut index: usize = 0;
    while let Some(&Visit { state: (in_trie, in_dfa), .. }) = visits.get(index) {
        let in_trie: &TrieState = in_trie.map_or(&no_keyword, |state| &trie[state]);
        let mut rules: Vec<usize> = in_trie.matches.clone();
        rules.extend(scanner.matches(in_dfa)?.into_iter().map(|pattern| others[pattern]));
        if let Some(&winner) = rules.iter().min() {
            findings[winner] = Shadowing::WinsSomewhere;
            for rule in rules {
                if let Shadowing::Unknown = findings[rule] {
                    findings[rule] =
                        Shadowing::Shadowed { by: winner, text: text_of(&visits, index) };
                }
            }
        }

        let mut next_bytes: Vec<u8> = in_trie.edges.iter().map(|edge| edge.0).collect();
        let exits: &mut Vec<u8> = untried_exits.entry(in_dfa).or_insert_with(|| bytes.clone());
        next_bytes.extend(exits.extract_if(.., |byte| in_trie.after(*byte).is_none()));
        next_bytes.sort_unstable_by_key(|&byte| readable_first(byte));
        for byte in next_bytes {
            let state: State = (in_trie.after(byte), scanner.after(in_dfa, byte)?);
            if (state.0.is_some() || !state.1.is_dead()) && seen.insert(state) {
                visits.push(Visit { state, previous: index, byte });
            }
        }
        if visits.len() > limits::LEXER_STATES {
            return None;
        }
        index += 1;
    }
    Some(findings)
}

/// The bytes of the keywords, and one of each class of other bytes that the DFA treats alike.
fn distinct_bytes(scanner: &Scanner, trie: &[TrieState]) -> Vec<u8> {
    let in_trie: Set<u8> = trie.iter().flat_map(|state| &state.edges).map(|edge| edge.0).collect();
    let (mut bytes, mut classes): (Vec<u8>, Set<u8>) = ((0..=u8::MAX).collect(), Set::default());
    bytes.sort_unstable_by_key(|&byte| readable_first(byte));
    bytes.retain(|&byte| in_trie.contains(&byte) || classes.insert(scanner.class_of(byte)));
    bytes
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

fn text_of(visits: &[Visit], mut index: usize) -> String {
    let mut bytes: Vec<u8> = Vec::new();
    while index > 0 {
        bytes.push(visits[index].byte);
        index = visits[index].previous;
    }
    bytes.reverse();
    String::from_utf8_lossy(&bytes).into_owned()
}
