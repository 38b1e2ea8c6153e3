//! Patterns as a DFA, built on demand from the same library that logos uses.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

const MOST_NFA_BYTES: usize = 16 << 20;
const MOST_DFA_BYTES: usize = 64 << 20;

pub struct Scanner {
    dfa: DFA,
    cache: Cache,
    pub(super) start: LazyStateID,
}

impl Scanner {
    /// All the patterns of `mode`, keywords included.
    #[cfg(feature = "cli")]
    pub fn new(mode: &super::Mode) -> Option<Self> {
        Self::of(mode.rules.iter().map(|rule| &rule.hir))
    }

    /// None if the patterns are too large. The same goes for the other methods.
    pub(super) fn of<'a>(patterns: impl Iterator<Item = &'a Hir>) -> Option<Self> {
        let patterns: Vec<&Hir> = patterns.collect();
        let nfa_config = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(MOST_NFA_BYTES));
        let nfa =
            thompson::Compiler::new().configure(nfa_config).build_many_from_hir(&patterns).ok()?;
        // Clearing the cache would renumber the states, so running out of it is an error.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(MOST_DFA_BYTES)
            .minimum_cache_clear_count(Some(0));
        let dfa: DFA = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        let mut cache: Cache = dfa.create_cache();
        let start =
            dfa.start_state(&mut cache, &start::Config::new().anchored(Anchored::Yes)).ok()?;
        Some(Self { dfa, cache, start })
    }

    pub(super) fn after(&mut self, state: LazyStateID, byte: u8) -> Option<LazyStateID> {
        self.dfa.next_state(&mut self.cache, state, byte).ok()
    }

    /// No pattern tells the bytes of one class apart.
    pub(super) fn class_of(&self, byte: u8) -> u8 {
        self.dfa.byte_classes().get(byte)
    }

    /// The indices of the patterns that match the text which leads to `state`.
    pub(super) fn matches(&mut self, state: LazyStateID) -> Option<Vec<usize>> {
        let state: LazyStateID = self.dfa.next_eoi_state(&mut self.cache, state).ok()?;
        let count: usize =
            if state.is_match() { self.dfa.match_len(&self.cache, state) } else { 0 };
        Some((0..count).map(|n| self.dfa.match_pattern(&self.cache, state, n).as_usize()).collect())
    }

    /// The rule that wins at the start of `text`, and the length of its match. If none matches,
    /// the length is that of what was read in vain.
    #[cfg(feature = "cli")]
    pub fn longest_match(&mut self, text: &str) -> Option<(Option<usize>, usize)> {
        let (mut state, mut best): (LazyStateID, Option<(usize, usize)>) = (self.start, None);
        let mut read: usize = 0;
        for byte in text.bytes() {
            state = self.after(state, byte)?;
            if state.is_dead() {
                break;
            }
            read += 1;
            best = self.matches(state)?.into_iter().min().map(|rule| (rule, read)).or(best);
        }
        let in_vain = || {
            (read.max(1)..text.len()).find(|&end| text.is_char_boundary(end)).unwrap_or(text.len())
        };
        Some(best.map_or_else(|| (None, in_vain()), |(rule, length)| (Some(rule), length)))
    }
}
