//! Which states need to be on the stack at all.
//!
//! A state is read back only by a goto that has several targets. But a reduction must pop the same
//! number of states on every path, so states that have an item in common are kept alike.

use crate::automaton::{ItemId, StateId, Table};
use crate::collections::{BitSet, IdVec, digraph};
use crate::grammar::{Grammar, ProductionId};

pub struct Kept {
    pub states: BitSet<StateId>,
    /// How many states a reduction by each production pops.
    pub pops: IdVec<ProductionId, usize>,
}

impl Kept {
    pub fn all(grammar: &Grammar, table: &Table) -> Self {
        let pops =
            grammar.productions.iter().map(|production| production.symbols.len().saturating_sub(1));
        Self { states: BitSet::of(table.rows.len(), table.rows.ids()), pops: pops.collect() }
    }

    pub fn needed(grammar: &Grammar, table: &Table) -> Self {
        let items = &table.dfa.items;
        let open_items = |state: StateId| {
            table.state(state).kernel.iter().copied().filter(|&item| items.next[item].is_some())
        };
        let mut holders: IdVec<ItemId, Vec<StateId>> = IdVec::filled(Vec::new(), items.next.len());
        for state in table.rows.ids() {
            open_items(state).for_each(|item| holders[item].push(state));
        }
        let gotos = table.gotos_by_nonterminal(grammar);
        let branching = gotos.iter().filter(|gotos| gotos.iter().any(|goto| goto.1 != gotos[0].1));

        let mut pops: IdVec<ProductionId, usize> = IdVec::filled(0, grammar.productions.len());
        let consulted = branching.flatten().map(|&(origin, _)| origin);
        let states: BitSet<StateId> = digraph::reachable(table.rows.len(), consulted, |state| {
            let mut alike: Vec<StateId> = Vec::new();
            for item in open_items(state) {
                pops[items.production[item]] += usize::from(!holders[item].is_empty());
                alike.append(&mut holders[item]);
            }
            alike
        });
        Self { states, pops }
    }
}
