//! Groups conflicts by cause: those of one sort that share an alternative belong together.

use crate::automaton::{Inadequacy, ItemId, StateId, Table};
use crate::collections::{self, Interner, digraph};
use crate::diagnostics::Span;
use crate::grammar::{END, Grammar, ProductionId, Symbol, TerminalId};

/// A reduction, and one action that competes with it.
pub struct Conflict {
    pub state: StateId,
    pub terminal: TerminalId,
    /// The reductions on one side. The rivals compete with each of them.
    pub reductions: Vec<ProductionId>,
    /// The items that shift the token, or the one that makes the other reduction.
    pub rivals: Vec<ItemId>,
    pub is_shift: bool,
}

pub struct Cause {
    pub conflicts: Vec<Conflict>,
}

pub fn group(grammar: &Grammar, table: &Table) -> Vec<Cause> {
    let mut conflicts: Vec<Conflict> = Vec::new();
    for (state, inadequacy) in table.conflicts() {
        conflicts.append(&mut split(grammar, table, state, inadequacy));
    }

    // A graph of the conflicts, and after them the alternatives that they involve.
    let mut alternatives: Interner<usize, (bool, Span)> = Interner::default();
    let mut edges: Vec<Vec<usize>> = vec![Vec::new(); conflicts.len()];
    for (index, conflict) in conflicts.iter().enumerate() {
        let rivals = conflict.rivals.iter().map(|&item| table.dfa.items.production[item]);
        for production in conflict.reductions.iter().copied().chain(rivals) {
            let key: (bool, Span) = (conflict.is_shift, grammar.productions[production].span);
            let node: usize = conflicts.len() + alternatives.intern(&key);
            edges.resize(edges.len().max(node + 1), Vec::new());
            edges[index].push(node);
            edges[node].push(index);
        }
    }
    let groups = collections::group(
        digraph::component_numbers(&edges).into_vec().into_iter().zip(conflicts),
    );
    groups.into_iter().map(|(_, conflicts)| Cause { conflicts }).collect()
}

/// Splits an inadequacy into conflicts as Bison counts them: one shift/reduce conflict if it can
/// shift, and one reduce/reduce conflict for each reduction after the first.
pub fn split(
    grammar: &Grammar,
    table: &Table,
    state: StateId,
    inadequacy: &Inadequacy,
) -> Vec<Conflict> {
    let (items, terminal) = (&table.dfa.items, inadequacy.terminal);
    let reductions: &[ProductionId] = &inadequacy.resolution.reductions;
    let mut conflicts: Vec<Conflict> = Vec::new();
    if inadequacy.resolution.shifts {
        let dfa_state = table.state(state);
        let mut rivals: Vec<ItemId> = match dfa_state.successor(Symbol::Terminal(terminal)) {
            Some(target) => {
                table.dfa.states[target].kernel.iter().map(|item| item.retreated()).collect()
            }
            None => Vec::new(),
        };
        if terminal == END {
            rivals.extend(
                dfa_state.kernel.iter().filter(|&&item| grammar.is_start(items.production[item])),
            );
        }
        conflicts.push(Conflict {
            state,
            terminal,
            reductions: reductions.to_vec(),
            rivals,
            is_shift: true,
        });
    }
    for (index, &later) in reductions.iter().enumerate().skip(1) {
        let (reductions, rivals) = (reductions[..index].to_vec(), vec![items.complete[later]]);
        conflicts.push(Conflict { state, terminal, reductions, rivals, is_shift: false });
    }
    conflicts
}
