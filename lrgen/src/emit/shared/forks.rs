//! The tables that a parser needs only to follow several paths, as `lrgen_runtime` describes them.

use super::tables::{gotos, initialisers, slice, strings};
use crate::compile::machine::Forks;
use crate::emit::module::Module;

/// A reference to the `ForkTables`.
pub fn table(module: &Module) -> String {
    let Module { grammar, table, machine, names, .. } = module;
    let Forks { starts, sides, rankings } = machine.forks(grammar, table);
    let sides = sides.into_iter().map(|(terminal, code)| format!("({terminal}, {code})"));
    let texts = grammar.productions.ids().map(|id| grammar.describe(id, None));
    let lexer_needs_actions: bool = grammar.conditions().any(|condition| condition.names_context);
    let own = [
        ("starts", slice(starts, 1)),
        ("sides", slice(sides, 1)),
        ("rankings", slice(rankings.iter().map(|own| ranking(module, own)), 1)),
        ("texts", strings(texts)),
        ("lexer_needs_actions", lexer_needs_actions.to_string()),
    ];
    let gotos = gotos(module, &table.gotos_by_nonterminal(grammar));
    format!(
        "&{}::ForkTables {{\n{}    }}",
        names.runtime,
        initialisers(own.into_iter().chain(gotos))
    )
}

fn ranking(module: &Module, ranking: &[(usize, Option<usize>)]) -> String {
    let rt = &module.names.runtime;
    let entries = ranking.iter().map(|(alternative, rank)| match rank {
        Some(rank) => format!("({alternative}, {rt}::Some({rank}))"),
        None => format!("({alternative}, {rt}::None)"),
    });
    format!("&[{}]", entries.collect::<Vec<_>>().join(", "))
}
