//! Finds the contextual patterns that are worth asking the parser about.
//!
//! If no other pattern matches where a contextual one does, it is the token whatever the parser says. It then
//! needs no guard, and logos can have it. Under `#![contextual]`, most patterns are such.

use regex_syntax::hir::ClassUnicode;

use super::characters::{first_characters, overlap};
use super::dfa::{Dfa, State};
use super::pattern_set::Recognizer;
use crate::collections::{BitSet, digraph, to_vec};
use crate::grammar::LexRule;

/// What a pattern may win over.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Contest {
    None,
    /// Only keywords at the start of a longer word, as a name does.
    Keywords,
    Any,
}

/// For each rule of `recognizer`. It is `None` for one that is not contextual.
pub fn all(recognizer: &Recognizer, reads_bytes: bool) -> Vec<Contest> {
    let Recognizer { patterns, trie, dfa } = recognizer;
    let is_contextual = |rule: &LexRule| rule.guards.contextual.is_some();
    let mut contests: Vec<Contest> = vec![Contest::None; patterns.rules.len()];
    if !patterns.rules.iter().any(|rule| is_contextual(rule)) {
        return contests;
    }
    let winners: BitSet<usize> = winners(dfa, patterns.rules.len());
    let has_prefixes: bool =
        trie.iter().any(|state| state.matches.len() + state.edges.len().min(1) > 1);
    for (index, rule) in patterns.rules.iter().enumerate().filter(|(_, rule)| is_contextual(rule)) {
        let firsts: ClassUnicode = first_characters(&rule.hir, reads_bytes);
        contests[index] = if patterns.keywords.contains(rule.number) {
            let meets_pattern: bool =
                patterns.others.iter().any(|(_, other)| overlap(other, &firsts));
            if meets_pattern || has_prefixes { Contest::Any } else { Contest::None }
        } else if winners.contains(index) || may_be_free_text(rule) {
            Contest::Any
        } else if overlap(&patterns.keywords.starts, &firsts) {
            let is_word: bool = !rule.may_contain(NO_LETTERS)
                && patterns.keywords.rules.last() < Some(&rule.number);
            if is_word { Contest::Keywords } else { Contest::Any }
        } else {
            Contest::None
        };
    }
    contests
}

const NO_LETTERS: &str = " \t\r\n!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";

/// A pattern that can take a blank or a byte-order mark is no token where the parser refuses it.
fn may_be_free_text(rule: &LexRule) -> bool {
    let mark: ClassUnicode = super::class_of(['\u{FEFF}']);
    rule.may_start_with(' ') || overlap(&first_characters(&rule.hir, false), &mark)
}

/// Those of so many patterns of `dfa` that match a text of which another matches a part, or the whole and is later.
fn winners(dfa: &Dfa, count: usize) -> BitSet<usize> {
    let successors: Vec<Vec<usize>> = to_vec(dfa.states.iter().map(State::successors));
    let own = |state: usize| BitSet::of(count, dfa.states[state].matches.iter().copied());
    // The patterns that match on some way to each state, or there.
    let mut matched: Vec<BitSet<usize>> = to_vec((0..dfa.states.len()).map(own));
    digraph::close(&mut matched, &digraph::reversed(&successors));
    let mut winners: BitSet<usize> = BitSet::new(count);
    for (state, next) in successors.iter().enumerate() {
        if let [better @ .., _] = &dfa.states[state].matches[..] {
            for &rule in better {
                winners.insert(rule);
            }
        }
        for &rule in next.iter().flat_map(|&next| &dfa.states[next].matches) {
            if matched[state].iter().any(|other| other != rule) {
                winners.insert(rule);
            }
        }
    }
    winners
}
