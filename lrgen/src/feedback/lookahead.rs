//! Finds the tokens that the parser may have read already when it makes a reduction.

use crate::automaton::{Action, ItemId, StateId, Table};
use crate::collections::{Digraph, IdVec, digraph, distinct};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalSet};

/// For each production, the tokens after it that may be read before it is reduced.
pub fn held_tokens(grammar: &Grammar, table: &Table) -> IdVec<ProductionId, TerminalSet> {
    // A state with one reduction reads no token, but it holds any that the reduction before held.
    let mut held: IdVec<StateId, TerminalSet> =
        IdVec::filled(grammar.no_terminals(), table.rows.len());
    let mut sources: Digraph<StateId> = IdVec::filled(Vec::new(), table.rows.len());
    for (origin, row) in table.rows.enumerate() {
        let lone_gotos =
            row.gotos.iter().filter(|goto| table.rows[goto.1].only_reduction().is_some());
        for &(nonterminal, target) in lone_gotos {
            let productions = grammar.nonterminals[nonterminal].productions.iter();
            let ends = productions.flat_map(|&id| {
                end_states(table, origin, id).into_iter().map(move |end| (id, end))
            });
            for (production, end) in ends {
                if table.rows[end].only_reduction().is_some() {
                    sources[target].push(end);
                } else {
                    held[target].union_with(&lookaheads(grammar, table, end, production));
                }
            }
        }
    }
    digraph::close(&mut held, &sources);

    let mut tokens = IdVec::filled(grammar.no_terminals(), grammar.productions.len());
    for (state, row) in table.rows.enumerate() {
        for &production in &table.state(state).reductions {
            let mut lookaheads: TerminalSet = lookaheads(grammar, table, state, production);
            if row.only_reduction().is_some() {
                lookaheads = lookaheads.intersection(&held[state]);
            }
            tokens[production].union_with(&lookaheads);
        }
    }
    tokens
}

/// The states after the symbols of `production`, unless settled conflicts have cut the way off.
fn end_states(table: &Table, origin: StateId, production: ProductionId) -> Vec<StateId> {
    let (items, mut states): (_, Vec<StateId>) = (&table.dfa.items, vec![origin]);
    let step = |state: StateId, symbol: Symbol| match symbol {
        Symbol::Nonterminal(id) => Some(table.rows[state].goto(id)),
        Symbol::Terminal(id) => match table.rows[state].action(id) {
            Action::Shift(target) => Some(target),
            _ => None,
        },
    };
    for item in (items.initial[production].0..items.complete[production].0).map(ItemId) {
        let symbols: Vec<Symbol> = items.symbols_after(item);
        states = distinct(
            states
                .iter()
                .flat_map(|&state| symbols.iter().filter_map(move |&symbol| step(state, symbol))),
        );
    }
    states
}

/// The tokens on which `state` reduces by `production`, as one side of a fork too.
fn lookaheads(
    grammar: &Grammar,
    table: &Table,
    state: StateId,
    production: ProductionId,
) -> TerminalSet {
    let row = &table.rows[state];
    let forks =
        row.forks.iter().filter(|fork| table.forks[fork.1].contains(&Action::Reduce(production)));
    let mut tokens =
        TerminalSet::of(grammar.terminals.len(), forks.map(|fork| fork.0).collect::<Vec<_>>());
    for (_, decided) in row.reductions.iter().filter(|(id, _)| *id == production) {
        tokens.union_with(decided);
    }
    tokens
}
