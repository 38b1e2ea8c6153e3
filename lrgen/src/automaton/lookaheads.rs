//! The lookahead of every item, for reports. A table needs only those of the reductions.

use super::{Follows, ItemId, StateId, Table};
use crate::collections::{IdVec, distinct};
use crate::grammar::{END, Grammar, Sets, Symbol, TerminalSet};
use crate::syntax::Algorithm;

pub struct ItemLookaheads<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    table: &'a Table,
    /// For the algorithms whose lookaheads depend on the state: those of the items that each state
    /// of the automaton predicts, and those of its kernel.
    by_state: Option<(Follows, IdVec<StateId, Vec<TerminalSet>>)>,
}

impl<'a> ItemLookaheads<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, table: &'a Table) -> Self {
        let by_state = (!matches!(table.algorithm, Algorithm::Lr0 | Algorithm::Slr)).then(|| {
            let follows = Follows::new(grammar, sets, &table.dfa);
            let kernels = kernels(grammar, table, &follows);
            (follows, kernels)
        });
        Self { grammar, sets, table, by_state }
    }

    /// None under LR(0), which has no lookaheads.
    pub fn of(&self, state: StateId, item: ItemId) -> Option<&TerminalSet> {
        let (dfa, state) = (&self.table.dfa, self.table.rows[state].state);
        let nonterminal = dfa.items.nonterminal(item, self.grammar);
        match &self.by_state {
            None if self.table.algorithm == Algorithm::Lr0 => None,
            Some((_, kernels)) if dfa.items.dot(item) > 0 => {
                Some(&kernels[state][dfa.states[state].kernel_index(item)])
            }
            Some((follows, _)) if dfa.states[state].kernel[0] != item => {
                Some(follows.of(dfa, state, nonterminal))
            }
            _ => Some(&self.sets.follow[nonterminal]),
        }
    }
}

/// Carries what follows each goto along its productions.
fn kernels(
    grammar: &Grammar,
    table: &Table,
    follows: &Follows,
) -> IdVec<StateId, Vec<TerminalSet>> {
    let dfa = &table.dfa;
    let mut kernels: IdVec<StateId, Vec<TerminalSet>> =
        dfa.states.iter().map(|state| vec![grammar.no_terminals(); state.kernel.len()]).collect();
    let mut carry = |origin: StateId, mut item: ItemId, follow: &TerminalSet| {
        let mut states: Vec<StateId> = vec![origin];
        while dfa.items.next[item].is_some() {
            let symbols: Vec<Symbol> = dfa.items.symbols_after(item);
            states = distinct(
                states
                    .iter()
                    .flat_map(|&state| symbols.iter().map(move |&symbol| dfa.step(state, symbol))),
            );
            item = item.advanced();
            for &state in &states {
                kernels[state][dfa.states[state].kernel_index(item)].union_with(follow);
            }
        }
    };
    for (id, state) in dfa.states.enumerate() {
        if state.symbol.is_none() {
            carry(id, state.kernel[0], &TerminalSet::of(grammar.terminals.len(), [END]));
        }
        for &(nonterminal, _) in &state.gotos {
            for &item in &dfa.items.predicted[nonterminal] {
                carry(id, item, follows.of(dfa, id, nonterminal));
            }
        }
    }
    kernels
}
