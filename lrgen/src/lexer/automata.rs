//! The automata of rivals and of `not_before`, as the runtime's `Automaton` describes them.

use regex_syntax::hir::Hir;

use super::dfa::{DEAD, Dfa};
use crate::collections::{IdVec, Interner, define_id};

define_id!(AutomatonId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Automaton {
    pub columns: [u8; 256],
    pub width: usize,
    pub cells: Vec<u8>,
}

/// Those of one grammar. Equal ones are shared, and None stands for one that is too large.
#[derive(Default)]
pub struct Automata(Interner<AutomatonId, Automaton>);

impl Automata {
    pub fn longest(&mut self, pattern: &Hir) -> Option<AutomatonId> {
        Some(self.add(&Dfa::new([(0, pattern)].into_iter())?).1)
    }

    /// It stops at the first match.
    pub fn shortest(&mut self, pattern: &Hir) -> Option<AutomatonId> {
        let mut dfa = Dfa::new([(0, pattern)].into_iter())?;
        for state in dfa.states.iter_mut().filter(|state| !state.matches.is_empty()) {
            state.next.fill(DEAD);
        }
        Some(self.add(&dfa).1)
    }

    /// With the numbers of the patterns that each verdict stands for.
    pub fn of_several<'a>(
        &mut self,
        patterns: impl Iterator<Item = (usize, &'a Hir)>,
    ) -> Option<(Vec<Vec<usize>>, AutomatonId)> {
        Some(self.add(&Dfa::new(patterns)?))
    }

    fn add(&mut self, dfa: &Dfa) -> (Vec<Vec<usize>>, AutomatonId) {
        let mut verdicts: Interner<usize, Vec<usize>> = Interner::default();
        let mut cells: Vec<u8> = Vec::new();
        for state in &dfa.states {
            let verdict: usize =
                if state.matches.is_empty() { 0 } else { verdicts.intern(&state.matches) + 1 };
            for &cell in state.next.iter().chain([&verdict]) {
                cells.extend(u16::try_from(cell).expect("the states have a limit").to_le_bytes());
            }
        }
        let width: usize = dfa.states[DEAD].next.len() + 1;
        (verdicts.values.to_vec(), self.0.intern(&Automaton { columns: dfa.columns, width, cells }))
    }

    pub fn finish(self) -> IdVec<AutomatonId, Automaton> {
        self.0.values
    }
}
