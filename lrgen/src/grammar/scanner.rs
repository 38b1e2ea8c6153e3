//! The patterns of one mode as a DFA, built on demand from the same library that logos uses.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::Mode;
use crate::collections::Set;
use crate::limits;

const MOST_NFA_BYTES: usize = 16 << 20;
const MOST_DFA_BYTES: usize = 64 << 20;

pub struct Scanner {
    dfa: DFA,
    cache: Cache,
    start: LazyStateID,
}

/// How a rule fares against the others of its mode.
#[derive(Clone)]
pub enum Fate {
    Unmatched,
    /// It wins on no text. On this one, the rule `to` does.
    Loses {
        to: usize,
        text: String,
    },
    Wins,
}

impl Scanner {
    /// None if the patterns are too large. The same goes for the other methods.
    pub fn new(mode: &Mode) -> Option<Self> {
        let patterns: Vec<&Hir> = mode.rules.iter().map(|rule| &rule.hir).collect();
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

    /// The rules that match the text which leads to `state`.
    fn matches(&mut self, state: LazyStateID) -> Option<Vec<usize>> {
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
            state = self.dfa.next_state(&mut self.cache, state, byte).ok()?;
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

    /// Visits every state, shortest texts first, and returns the fate of each rule.
    pub fn survey(&mut self) -> Option<Vec<Fate>> {
        let mut classes: Set<u8> = Set::default();
        let readable_first = (b'a'..=b'z').chain(b'0'..=b'~').chain(b' '..=u8::MAX).chain(0..b' ');
        let bytes: Vec<u8> = readable_first
            .filter(|&byte| classes.insert(self.dfa.byte_classes().get(byte)))
            .collect();

        let mut fates: Vec<Fate> = vec![Fate::Unmatched; self.dfa.pattern_len()];
        let mut seen: Set<LazyStateID> = Set::from_iter([self.start]);
        // Each state, with the place of the one before it and the byte between them.
        let mut visits: Vec<(LazyStateID, usize, u8)> = vec![(self.start, 0, 0)];
        let mut place: usize = 0;
        while let Some(&(state, ..)) = visits.get(place) {
            let rules: Vec<usize> = self.matches(state)?;
            for &rule in &rules {
                let winner: usize = rules.iter().copied().min().unwrap_or(rule);
                if rule == winner {
                    fates[rule] = Fate::Wins;
                } else if let Fate::Unmatched = fates[rule] {
                    fates[rule] = Fate::Loses { to: winner, text: text_of(&visits, place) };
                }
            }
            for &byte in &bytes {
                let next: LazyStateID = self.dfa.next_state(&mut self.cache, state, byte).ok()?;
                if !next.is_dead() && seen.insert(next) {
                    visits.push((next, place, byte));
                }
            }
            if visits.len() > limits::LEXER_STATES {
                return None;
            }
            place += 1;
        }
        Some(fates)
    }
}

fn text_of(visits: &[(LazyStateID, usize, u8)], mut place: usize) -> String {
    let mut bytes: Vec<u8> = Vec::new();
    while place > 0 {
        bytes.push(visits[place].2);
        place = visits[place].1;
    }
    bytes.reverse();
    String::from_utf8_lossy(&bytes).into_owned()
}
