//! Patterns as a table of states, built by the same library that logos uses.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::alphabet::{Alphabet, restricted};
use crate::collections::{Interner, Map, distinct, to_vec};
use crate::limits;

const MOST_NFA_BYTES: usize = 16 << 20;
const MOST_DFA_BYTES: usize = 64 << 20;

/// The state in which no pattern can match any more.
pub const DEAD: usize = lrgen_tables::lexer::automaton::DEAD as usize;
pub const START: usize = lrgen_tables::lexer::automaton::START as usize;

/// A DFA over bytes, which knows only the representatives of its `alphabet` beyond ASCII.
#[derive(Clone)]
pub struct Dfa {
    /// The column of each byte. No pattern tells the bytes of one column apart.
    pub columns: [u8; 256],
    pub states: Vec<State>,
    pub alphabet: Alphabet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    /// By column.
    pub next: Vec<usize>,
    /// The patterns that match the text which leads here, in ascending order.
    pub matches: Vec<usize>,
}

impl State {
    /// The states that some byte leads to, but for [`DEAD`].
    pub fn successors(&self) -> Vec<usize> {
        distinct(self.next.iter().copied().filter(|&next| next != DEAD))
    }
}

impl Dfa {
    /// The `patterns` come with their numbers. None if they are too large.
    /// With `letters`, the text is UTF-8, and may also have those beyond ASCII.
    pub fn new(patterns: &[(usize, &Hir)], letters: Option<&[char]>) -> Option<Self> {
        let alphabet: Alphabet = letters.map(|_| Alphabet::of(patterns)).unwrap_or_default();
        let kept = letters.map(|letters| alphabet.kept(letters));
        let narrowed = |&(_, hir): &(usize, &Hir)| {
            kept.as_ref().map_or_else(|| hir.clone(), |kept| restricted(hir, kept))
        };
        let lazy: DFA = lazy_dfa(&to_vec(patterns.iter().map(narrowed)))?;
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
        Some(Self { columns, states: without_twins(&states), alphabet })
    }

    /// The DFA as the runtime has it: after the columns of the bytes comes one for each class of its
    /// alphabet. A state that all those lead back to stays on their bytes too, so `[^"]*` has stops.
    pub fn by_characters(&self) -> Self {
        if self.alphabet.representatives.is_empty() {
            return self.clone();
        }
        let beyond_ascii: u8 = self.columns[0x7F] + 1;
        let mut columns: [u8; 256] = self.columns;
        columns[0x80..].fill(beyond_ascii);
        let (mut kept, mut states): (Interner<usize, usize>, Vec<State>) = Default::default();
        kept.intern(&DEAD);
        kept.intern(&START);
        while let Some(&state) = kept.values.get(states.len()) {
            let after = |character: &char| {
                let bytes = character.encode_utf8(&mut [0; 4]).as_bytes().to_vec();
                bytes.iter().fold(state, |state, &byte| self.after(state, byte))
            };
            let by_class: Vec<usize> = to_vec(self.alphabet.representatives.iter().map(after));
            let by_byte: usize =
                if by_class.iter().all(|&next| next == state) { state } else { DEAD };
            let by_ascii: &[usize] = &self.states[state].next[..beyond_ascii.into()];
            let next =
                to_vec([by_ascii, &[by_byte], &by_class].concat().iter().map(|to| kept.intern(to)));
            states.push(State { next, matches: self.states[state].matches.clone() });
        }
        Self { columns, states, alphabet: self.alphabet.clone() }
    }

    /// Whether `byte` may lead on from `state`, be it as the first of any character.
    pub fn may_go_on(&self, state: usize, byte: u8) -> bool {
        let is_unknown: bool = !byte.is_ascii() && !self.alphabet.representatives.is_empty();
        let column = usize::from(self.columns[usize::from(if is_unknown { 0x80 } else { byte })]);
        let next: &[usize] = &self.states[state].next[column..];
        if is_unknown { next.iter().any(|&next| next != DEAD) } else { next[0] != DEAD }
    }

    pub fn after(&self, state: usize, byte: u8) -> usize {
        self.states[state].next[usize::from(self.columns[usize::from(byte)])]
    }
}

fn lazy_dfa(patterns: &[Hir]) -> Option<DFA> {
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
