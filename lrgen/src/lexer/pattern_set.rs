//! Some rules of a mode, which are matched all at once.

use std::rc::Rc;

use regex_syntax::hir::ClassUnicode;

use super::automata::Automata;
use super::characters::{first_characters, overlap};
use super::dfa::{DEAD, Dfa, START};
use super::keywords::{Keywords, TrieState, Tries};
use crate::collections::to_vec;
use crate::grammar::{Grammar, LexRule};

/// Rules are known by their indices here, but to the keywords by their numbers.
#[derive(Clone)]
pub struct PatternSet {
    /// The index of the mode.
    pub mode: usize,
    /// In the order in which they win ties.
    pub rules: Vec<Rc<LexRule>>,
    pub keywords: Rc<Keywords>,
    /// The rules that are no keywords, each with the characters that it may start with.
    pub others: Vec<(usize, ClassUnicode)>,
}

impl PatternSet {
    /// The `rules` of a `mode`. None if their keywords are past a limit.
    pub fn new(
        grammar: &Grammar,
        mode: usize,
        rules: Vec<Rc<LexRule>>,
        tries: &mut Tries,
    ) -> Option<Self> {
        let keywords: Rc<Keywords> = tries.among(&grammar.modes[mode], mode, &rules)?;
        let (mut others, mut numbers): (Vec<(usize, ClassUnicode)>, &[usize]) =
            (Vec::new(), &keywords.rules);
        for (index, rule) in rules.iter().enumerate() {
            match numbers {
                [number, rest @ ..] if *number == rule.number => numbers = rest,
                _ => others.push((index, first_characters(&rule.hir, grammar.reads_bytes()))),
            }
        }
        Some(Self { mode, rules, keywords, others })
    }

    /// The index of the rule of this `number`, if the set has it.
    pub fn index_of(&self, number: usize) -> Option<usize> {
        self.rules.binary_search_by_key(&number, |rule| rule.number).ok()
    }

    pub fn is_inherited(&self, rule: usize) -> bool {
        self.rules[rule].home != self.mode
    }

    /// How many rules may start with one of the `characters`. The keywords count as one.
    pub fn starters(&self, characters: &ClassUnicode) -> usize {
        let others = self.others.iter().filter(|(_, firsts)| overlap(firsts, characters));
        others.count() + usize::from(overlap(&self.keywords.starts, characters))
    }
}

/// The keywords' trie, and beside it a DFA of the other patterns.
pub struct Recognizer<'a> {
    pub patterns: &'a PatternSet,
    pub trie: &'a [TrieState],
    pub dfa: Dfa,
}

/// A state of the trie and one of the DFA. The first is None once the text starts no keyword.
pub type State = (Option<usize>, usize);

impl<'a> Recognizer<'a> {
    pub const START: State = (Some(0), START);
    pub const DEAD: State = (None, DEAD);

    /// None if it would be too large.
    pub fn new(patterns: &'a PatternSet, automata: &mut Automata) -> Option<Self> {
        let others = patterns.others.iter().map(|&(rule, _)| (rule, &patterns.rules[rule].hir));
        let dfa: Dfa = automata.dfa(&to_vec(others), &patterns.keywords.letters)?;
        Some(Self { patterns, trie: &patterns.keywords.trie, dfa })
    }

    pub fn after(&self, (in_trie, in_dfa): State, byte: u8) -> State {
        (in_trie.and_then(|state| self.trie[state].after(byte)), self.dfa.after(in_dfa, byte))
    }

    /// The rules that match the text which leads to `state`.
    pub fn matches(&self, (in_trie, in_dfa): State) -> impl Iterator<Item = usize> {
        let keywords: &[usize] = in_trie.map_or(&[], |state| &self.trie[state].matches);
        let keywords = keywords.iter().filter_map(|&number| self.patterns.index_of(number));
        keywords.chain(self.dfa.states[in_dfa].matches.iter().copied())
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
