//! Finds the conflicts that `#[glr]` and `#![glr]` leave to run time. Those are the *forks*.

use super::{Action, Choice, Inadequacy, StateId, Table};
use crate::collections::{IdVec, Interner, Set, define_id, digraph};
use crate::diagnostics::Span;
use crate::grammar::{Grammar, NonterminalId, NonterminalKind, Production, ProductionId};

define_id!(ForkId);

/// Gives `table` its forks.
pub(super) fn add(grammar: &Grammar, table: &mut Table) {
    let marks: IdVec<ProductionId, Vec<Span>> = glr_marks(grammar);
    if !grammar.options.glr && marks.iter().all(Vec::is_empty) {
        return;
    }
    let mut forks: Interner<ForkId, Vec<Action>> = Interner::default();
    for state in table.rows.ids() {
        let is_fork = |inadequacy: &&Inadequacy| {
            let is_marked = |party: ProductionId| !marks[party].is_empty();
            inadequacy.resolution.is_conflict()
                && inadequacy.resolution.choice() != Some(Choice::Error)
                && (grammar.options.glr || parties(table, state, inadequacy).any(is_marked))
        };
        let row = &table.rows[state];
        let terminals = row.inadequacies.iter().filter(is_fork).map(|fork| fork.terminal);
        let row_forks =
            terminals.map(|terminal| (terminal, forks.intern(&row.all_actions(terminal))));
        table.rows[state].forks = row_forks.collect();
    }
    table.forks = forks.values;
}

/// The alternatives whose `#[glr]` makes no fork.
pub(super) fn idle_marks(grammar: &Grammar, table: &Table) -> Vec<Span> {
    let marks: IdVec<ProductionId, Vec<Span>> = glr_marks(grammar);
    let mut seen: Set<Span> = Set::default();
    for (state, fork) in table.forking() {
        parties(table, state, fork).for_each(|party| seen.extend(&marks[party]));
    }
    let mut idle: Vec<Span> = marks.concat();
    idle.retain(|&span| seen.insert(span));
    idle
}

/// The productions that would be reduced in a conflict, and those that would go on with its token.
fn parties<'a>(
    table: &'a Table,
    state: StateId,
    inadequacy: &'a Inadequacy,
) -> impl Iterator<Item = ProductionId> + 'a {
    let shifted = match table.rows[state].action(inadequacy.terminal) {
        Action::Shift(target) => &table.state(target).kernel[..],
        _ => &[],
    };
    let going_on = shifted.iter().map(|&item| table.dfa.items.production[item]);
    inadequacy.resolution.reductions.iter().copied().chain(going_on)
}

/// For each production, the alternatives with `#[glr]` that it is part of. The lists and the
/// mid-rule actions of an alternative are part of it, though they have productions of their own.
fn glr_marks(grammar: &Grammar) -> IdVec<ProductionId, Vec<Span>> {
    let parts = |production: &Production| -> Vec<NonterminalId> {
        production
            .nonterminals()
            .filter(|&id| grammar.nonterminals[id].kind != NonterminalKind::Rule)
            .collect()
    };
    let mut marks = IdVec::filled(Vec::new(), grammar.productions.len());
    for (id, production) in grammar.productions.enumerate() {
        for marking in production.markings.iter().filter(|marking| marking.glr) {
            let productions_of = |part: NonterminalId| &grammar.nonterminals[part].productions;
            let inside =
                digraph::reachable(grammar.nonterminals.len(), parts(production), |part| {
                    grammar.productions_of(part).flat_map(parts)
                });
            for &member in inside.iter().flat_map(productions_of).chain([&id]) {
                marks[member].push(marking.alternative);
            }
        }
    }
    marks
}
