//! Some rules of a mode, which are matched all at once.

use regex_syntax::hir::ClassUnicode;

use super::characters::first_characters;
use super::dfa::{DEAD, Dfa, START};
use super::keywords::{Keywords, TrieState};
use crate::grammar::{Grammar, LexRule, Mode};

pub struct PatternSet {
    /// In the order in which they win ties.
    pub rules: Vec<LexRule>,
    /// The index of each rule in its mode.
    pub origins: Vec<usize>,
    /// The characters that each rule may start with.
    pub firsts: Vec<ClassUnicode>,
    pub keywords: Keywords,
}

impl PatternSet {
    pub fn new(grammar: &Grammar, mode: &Mode, is_member: &dyn Fn(usize) -> bool) -> Self {
        let origins: Vec<usize> = (0..mode.rules.len()).filter(|&rule| is_member(rule)).collect();
        let rules: Vec<LexRule> = origins.iter().map(|&rule| mode.rules[rule].clone()).collect();
        let reads_bytes: bool = grammar.reads_bytes();
        let firsts =
            rules.iter().map(|rule| first_characters(&rule.hir, reads_bytes)).collect::<Vec<_>>();
        // Keywords that are too many for a trie are too many for the DFA, which is reported.
        let keywords: Keywords = Keywords::among(&rules, reads_bytes).unwrap_or_default();
        Self { rules, origins, firsts, keywords }
    }

    /// The indices of the rules that are no keywords.
    pub fn others(&self) -> impl Iterator<Item = usize> {
        (0..self.rules.len()).filter(|&rule| !self.keywords.contains(rule))
    }
}

/// The keywords' trie, and beside it a DFA of the other patterns.
pub struct Recognizer<'a> {
    pub trie: &'a [TrieState],
    pub dfa: Dfa,
}

/// A state of the trie and one of the DFA. The first is None once the text starts no keyword.
pub type State = (Option<usize>, usize);

impl<'a> Recognizer<'a> {
    pub const START: State = (Some(0), START);
    pub const DEAD: State = (None, DEAD);

    /// None if it would be too large.
    pub fn new(patterns: &'a PatternSet) -> Option<Self> {
        let others = patterns.others().map(|rule| (rule, &patterns.rules[rule].hir));
        let dfa = Dfa::new(&others.collect::<Vec<_>>())?;
        Some(Self { trie: &patterns.keywords.trie, dfa })
    }

    pub fn after(&self, (in_trie, in_dfa): State, byte: u8) -> State {
        (in_trie.and_then(|state| self.trie[state].after(byte)), self.dfa.after(in_dfa, byte))
    }

    /// The rules that match the text which leads to `state`.
    pub fn matches(&self, (in_trie, in_dfa): State) -> impl Iterator<Item = usize> {
        let keywords: &[usize] = in_trie.map_or(&[], |state| &self.trie[state].matches);
        keywords.iter().chain(&self.dfa.states[in_dfa].matches).copied()
    }

    /// The rule that wins at the start of `text`, and the length of its match. If none matches,
    /// the length is that of what was read in vain.
    pub fn longest(&self, text: &[u8]) -> (Option<usize>, usize) {
        let (mut state, mut read): (State, usize) = (Self::START, 0);
        let mut best: Option<(usize, usize)> = None;
        for &byte in text {
            state = self.after(state, byte);
            if state == Self::DEAD {
                break;
            }
            read += 1;
            best = self.matches(state).min().map(|rule| (rule, read)).or(best);
        }
        best.map_or((None, read), |(rule, length)| (Some(rule), length))
    }
}
