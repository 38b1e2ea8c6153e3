//! The automata of matchers, rivals and `not_before`, as the tables' `Automaton` describes them.

use lrgen_tables::lexer::automaton::character_entry;
use regex_syntax::hir::Hir;

use super::dfa::{DEAD, Dfa, State};
use super::stops::Stops;
use crate::collections::{Id, IdVec, Interner, define_id};
use crate::limits;

define_id!(AutomatonId);

const NO_STOPS: Stops = Stops { bytes: [0; 3], below: lrgen_tables::lexer::automaton::NO_STOPS };

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Automaton {
    pub columns: [u8; 256],
    pub width: usize,
    pub cells: Vec<u8>,
    pub characters: Vec<u8>,
}

/// The automata of one grammar. Equal ones are shared, and None stands for one that is too large.
pub struct Automata {
    known: Interner<AutomatonId, Automaton>,
    /// The patterns that [`Self::shortest`] has had.
    lookaheads: Vec<(Hir, AutomatonId)>,
    reads_bytes: bool,
    /// The states of all the DFAs that have been built.
    states: usize,
}

impl Automata {
    pub fn new(reads_bytes: bool) -> Self {
        Self { known: Interner::default(), lookaheads: Vec::new(), reads_bytes, states: 0 }
    }

    /// Whether the DFAs together are past their limit. No more are built then.
    pub fn is_full(&self) -> bool {
        self.states > limits::ALL_LEXER_STATES
    }

    /// The DFA of `patterns`, which may be read beside keywords that have these `letters`.
    pub fn dfa(&mut self, patterns: &[(usize, &Hir)], letters: &[char]) -> Option<Dfa> {
        (!self.is_full()).then_some(())?;
        let dfa: Option<Dfa> = Dfa::new(patterns, (!self.reads_bytes).then_some(letters));
        self.states += dfa.as_ref().map_or(limits::LEXER_STATES, |dfa| dfa.states.len());
        dfa.filter(|_| !self.is_full())
    }

    /// An automaton that stops at the first match.
    pub fn shortest(&mut self, pattern: &Hir) -> Option<AutomatonId> {
        if let Some(&(_, id)) = self.lookaheads.iter().find(|(known, _)| known == pattern) {
            return Some(id);
        }
        let mut dfa: Dfa = self.dfa(&[(0, pattern)], &[])?;
        for state in dfa.states.iter_mut().filter(|state| !state.matches.is_empty()) {
            state.next.fill(DEAD);
        }
        let id: AutomatonId = self.encode(&dfa.by_characters(), &mut |_| 0);
        self.lookaheads.push((pattern.clone(), id));
        Some(id)
    }

    /// An automaton for the longest match, with the numbers of the patterns of each verdict.
    pub fn longest(
        &mut self,
        patterns: &[(usize, &Hir)],
    ) -> Option<(Vec<Vec<usize>>, AutomatonId)> {
        let dfa: Dfa = self.dfa(patterns, &[])?.by_characters();
        let mut verdicts: Interner<usize, Vec<usize>> = Interner::default();
        let id: AutomatonId = self.encode(&dfa, &mut |matches| verdicts.intern(&matches.to_vec()));
        Some((verdicts.values.into_vec(), id))
    }

    /// `dfa` goes [by characters](Dfa::by_characters). `verdict` is asked about each state in which
    /// some patterns match.
    pub fn encode(&mut self, dfa: &Dfa, verdict: &mut dyn FnMut(&[usize]) -> usize) -> AutomatonId {
        let cell = |number: usize| number.short().to_le_bytes();
        let mut cells: Vec<u8> = Vec::new();
        for (index, State { next, matches }) in dfa.states.iter().enumerate() {
            for &target in next {
                cells.extend(cell(target));
            }
            let Stops { bytes: [first, second, third], below } =
                Stops::of(dfa, index).unwrap_or(NO_STOPS);
            cells.extend([first, second, third, below]);
            cells.extend(cell(if matches.is_empty() { 0 } else { verdict(matches) + 1 }));
        }
        let mut characters: Vec<u8> = Vec::new();
        for &(first, class) in &dfa.alphabet.intervals {
            let column: usize = usize::from(dfa.columns[0x80]) + 1 + class;
            characters.extend(character_entry(first, column.short()));
        }
        let width: usize = cells.len() / 2 / dfa.states.len();
        self.known.intern(&Automaton { columns: dfa.columns, width, cells, characters })
    }

    pub fn finish(self) -> IdVec<AutomatonId, Automaton> {
        self.known.values
    }
}
