//! The automata of rivals, long tokens and `not_before`, as the tables' `Automaton` describes them.

use regex_syntax::hir::Hir;

use super::dfa::{DEAD, Dfa, State};
use super::stops::{Stops, pass_over_characters};
use crate::collections::{IdVec, Interner, define_id};

define_id!(AutomatonId);

const NO_STOPS: Stops = Stops { bytes: [0; 3], below: lrgen_tables::lexer::automaton::NO_STOPS };

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Automaton {
    pub columns: [u8; 256],
    pub width: usize,
    pub cells: Vec<u8>,
}

/// The automata of one grammar. Equal ones are shared, and None stands for one that is too large.
pub struct Automata {
    known: Interner<AutomatonId, Automaton>,
    reads_bytes: bool,
}

impl Automata {
    pub fn new(reads_bytes: bool) -> Self {
        Self { known: Interner::default(), reads_bytes }
    }

    /// An automaton that stops at the first match.
    pub fn shortest(&mut self, pattern: &Hir) -> Option<AutomatonId> {
        let mut dfa = Dfa::new(&[(0, pattern)])?;
        for state in dfa.states.iter_mut().filter(|state| !state.matches.is_empty()) {
            state.next.fill(DEAD);
        }
        Some(self.add(dfa).1)
    }

    /// An automaton for the longest match, with the numbers of the patterns of each verdict.
    pub fn longest(
        &mut self,
        patterns: &[(usize, &Hir)],
    ) -> Option<(Vec<Vec<usize>>, AutomatonId)> {
        Some(self.add(Dfa::new(patterns)?))
    }

    fn add(&mut self, mut dfa: Dfa) -> (Vec<Vec<usize>>, AutomatonId) {
        if !self.reads_bytes {
            pass_over_characters(&mut dfa);
        }
        let mut verdicts: Interner<usize, Vec<usize>> = Interner::default();
        let automaton: AutomatonId =
            self.encode(&dfa, &mut |matches| verdicts.intern(&matches.to_vec()));
        (verdicts.values.into_vec(), automaton)
    }

    /// `verdict` is asked about each state in which some patterns match.
    pub fn encode(&mut self, dfa: &Dfa, verdict: &mut dyn FnMut(&[usize]) -> usize) -> AutomatonId {
        let cell = |number: usize| u16::try_from(number).expect("it has a limit").to_le_bytes();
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
        let width: usize = cells.len() / 2 / dfa.states.len();
        self.known.intern(&Automaton { columns: dfa.columns, width, cells })
    }

    pub fn finish(self) -> IdVec<AutomatonId, Automaton> {
        self.known.values
    }
}
