//! Patterns as a table of states, built by the same library that logos uses.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use crate::collections::{Interner, Map, distinct};
use crate::limits;

const MOST_NFA_BYTES: usize = 16 << 20;
const MOST_DFA_BYTES: usize = 64 << 20;

/// The state in which no pattern can match any more.
pub const DEAD: usize = lrgen_tables::lexer::automaton::DEAD as usize;
pub const START: usize = lrgen_tables::lexer::automaton::START as usize;

#[derive(Clone)]
pub struct Dfa {
    /// The column of each byte. No pattern tells the bytes of one column apart.
    pub columns: [u8; 256],
    pub states: Vec<State>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    /// By column.
    pub next: Vec<usize>,
    /// The patterns that match the text which leads here, in ascending order.
    pub matches: Vec<usize>,
}

impl Dfa {
    /// The `patterns` come with their numbers. None if they are too large.
    pub fn new(patterns: &[(usize, &Hir)]) -> Option<Self> {
        let lazy: DFA = lazy_dfa(&patterns.iter().map(|&(_, hir)| hir).collect::<Vec<_>>())?;
        let cache: &mut Cache = &mut lazy.create_cache();
        let columns: [u8; 256] =
            std::array::from_fn(|byte| lazy.byte_classes().get(byte.to_le_bytes()[0]));
        let mut samples: Vec<u8> = (0..=u8::MAX).collect();
        samples.dedup_by_key(|byte| columns[usize::from(*byte)]);

        let start = lazy.start_state(cache, &start::Config::new().anchored(Anchored::Yes)).ok()?;
        let mut found: Interner<usize, LazyStateID> = Interner::default();
        found.intern(&start);
        let mut states = vec![State { next: vec![DEAD; samples.len()], matches: Vec::new() }];
        while let Some(&state) = found.values.get(states.len() - START) {
            let mut next: Vec<usize> = Vec::with_capacity(samples.len());
            for &byte in &samples {
                let target: LazyStateID = lazy.next_state(cache, state, byte).ok()?;
                next.push(if target.is_dead() { DEAD } else { START + found.intern(&target) });
            }
            let end: LazyStateID = lazy.next_eoi_state(cache, state).ok()?;
            let count: usize = if end.is_match() { lazy.match_len(cache, end) } else { 0 };
            let number =
                |index: usize| patterns[lazy.match_pattern(cache, end, index).as_usize()].0;
            states.push(State { next, matches: distinct((0..count).map(number)) });
            if found.values.len() > limits::LEXER_STATES {
                return None;
            }
        }
        Some(Self { columns, states: without_twins(&states) })
    }

    /// The part that is reached from the start by one of the `firsts`.
    pub fn starting_with(&self, firsts: &[u8]) -> Self {
        // A pattern may come back to the start, and may go on with any byte then.
        const NEW_START: usize = usize::MAX;
        let mut kept: Interner<usize, usize> = Interner::default();
        let mut by_byte: Vec<Vec<usize>> = vec![Vec::new(); 256];
        let mut states: Vec<State> = Vec::new();
        kept.intern(&DEAD);
        kept.intern(&NEW_START);
        while let Some(&key) = kept.values.get(states.len()) {
            let state: usize = if key == NEW_START { START } else { key };
            for (byte, targets) in (0..=u8::MAX).zip(&mut by_byte) {
                let is_open: bool = key != NEW_START || firsts.contains(&byte);
                targets.push(kept.intern(&if is_open { self.after(state, byte) } else { DEAD }));
            }
            states.push(State { next: Vec::new(), matches: self.states[state].matches.clone() });
        }
        let mut unique: Interner<usize, Vec<usize>> = Interner::default();
        let columns = std::array::from_fn(|byte| unique.intern(&by_byte[byte]).to_le_bytes()[0]);
        for column in &unique.values {
            for (state, &target) in states.iter_mut().zip(column) {
                state.next.push(target);
            }
        }
        Self { columns, states }
    }

    pub fn after(&self, state: usize, byte: u8) -> usize {
        self.states[state].next[usize::from(self.columns[usize::from(byte)])]
    }
}

fn lazy_dfa(patterns: &[&Hir]) -> Option<DFA> {
    let nfa_config = thompson::Config::new()
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(MOST_NFA_BYTES));
    let nfa = thompson::Compiler::new().configure(nfa_config).build_many_from_hir(patterns).ok()?;
    // Clearing the cache would renumber the states, so running out of it is an error.
    let config = DFA::config()
        .match_kind(MatchKind::All)
        .cache_capacity(MOST_DFA_BYTES)
        .minimum_cache_clear_count(Some(0));
    DFA::builder().configure(config).build_from_nfa(nfa).ok()
}

/// The library reports a match one byte late, so it has states that differ only in what matched
/// before them. Here those are one.
fn without_twins(states: &[State]) -> Vec<State> {
    let (mut kept, mut known): (Vec<State>, Map<&State, usize>) = Default::default();
    let number = |(index, state)| {
        let number: usize = *known.entry(state).or_insert(kept.len());
        let is_new: bool = number == kept.len() || index == START;
        if is_new {
            kept.push(state.clone());
        }
        number
    };
    let numbers: Vec<usize> = states.iter().enumerate().map(number).collect();
    for target in kept.iter_mut().flat_map(|state| &mut state.next) {
        *target = numbers[*target];
    }
    kept
}
