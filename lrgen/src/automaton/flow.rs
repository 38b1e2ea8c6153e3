//! How lookaheads flow through one LR(0) state, from its kernel to the items that it predicts.
//!
//! This is the same for all the states that share the core, so it is worked out once.

use std::cell::OnceCell;

use super::{Dfa, ItemId, State, StateId};
use crate::collections::{BitSet, IdVec, digraph};
use crate::grammar::{Grammar, Sets, Symbol, TerminalSet};

/// Where an item of a state gets its lookahead.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// The kernel item at this index.
    Kernel(usize),
    /// An item that is predicted for the goto at this index.
    Goto(usize),
}

/// What can follow one goto.
pub struct GotoFlow {
    /// The tokens that follow whatever the kernel's lookaheads are.
    pub always: TerminalSet,
    /// The indices of the kernel items whose lookaheads follow too.
    pub inherited: Vec<usize>,
}

impl GotoFlow {
    pub fn follow<'a>(&self, kernel: impl Fn(usize) -> &'a TerminalSet) -> TerminalSet {
        let mut follow: TerminalSet = self.always.clone();
        for &index in &self.inherited {
            follow.union_with(kernel(index));
        }
        follow
    }
}

/// The flow of each state, computed when it is first asked for.
pub struct Flows<'a> {
    pub grammar: &'a Grammar,
    pub dfa: &'a Dfa,
    sets: &'a Sets,
    known: IdVec<StateId, OnceCell<Vec<GotoFlow>>>,
}

impl<'a> Flows<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, dfa: &'a Dfa) -> Self {
        Self { grammar, dfa, sets, known: dfa.states.iter().map(|_| OnceCell::new()).collect() }
    }

    pub fn origin(&self, state: StateId, item: ItemId) -> Origin {
        let (state, items) = (&self.dfa.states[state], &self.dfa.items);
        let is_predicted: bool = items.dot(item) == 0 && state.kernel[0] != item;
        if is_predicted {
            return Origin::Goto(state.goto_index(items.nonterminal(item, self.grammar)));
        }
        Origin::Kernel(state.kernel_index(item))
    }

    /// The origin in `state` of each kernel item of its `successor`.
    pub fn origins(&self, state: StateId, successor: StateId) -> impl Iterator<Item = Origin> {
        let kernel = self.dfa.states[successor].kernel.iter();
        kernel.map(move |item| self.origin(state, item.retreated()))
    }

    /// The origin of each of the state's reductions.
    pub fn reduction_origins(&self, state: StateId) -> Vec<Origin> {
        let reductions = self.dfa.states[state].reductions.iter();
        reductions
            .map(|&production| self.origin(state, self.dfa.items.complete[production]))
            .collect()
    }

    /// One entry for each goto of `state`.
    pub fn of(&self, state: StateId) -> &[GotoFlow] {
        self.known[state].get_or_init(|| self.compute(state))
    }

    fn compute(&self, id: StateId) -> Vec<GotoFlow> {
        let (state, items): (&State, _) = (&self.dfa.states[id], &self.dfa.items);
        let count: usize = state.gotos.len();
        let mut always: Vec<TerminalSet> = vec![self.grammar.no_terminals(); count];
        let mut inherited: Vec<BitSet<usize>> = vec![BitSet::new(state.kernel.len()); count];
        let mut ends: Vec<Vec<usize>> = vec![Vec::new(); count];
        for &item in &items.closure(&state.kernel) {
            let Some(Symbol::Nonterminal(next)) = items.next[item] else { continue };
            let goto: usize = state.goto_index(next);
            let production = &self.grammar.productions[items.production[item]];
            if self.sets.add_first_from(
                self.grammar,
                production,
                items.dot(item) + 1,
                &mut always[goto],
            ) {
                match self.origin(id, item) {
                    Origin::Kernel(index) => drop(inherited[goto].insert(index)),
                    Origin::Goto(outer) => ends[goto].push(outer),
                }
            }
        }
        digraph::close(&mut always, &ends);
        digraph::close(&mut inherited, &ends);
        let flows = always.into_iter().zip(inherited);
        flows
            .map(|(always, indices)| GotoFlow { always, inherited: indices.iter().collect() })
            .collect()
    }
}
