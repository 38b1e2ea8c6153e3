//! The tables that a parser needs only to follow several paths, as `lrgen_runtime` describes them.

use super::tables::{code, gotos, initialisers, slice, strings};
use crate::automaton::Action;
use crate::codegen::module::Module;
use crate::grammar::{Marking, Production};

/// A reference to the `ForkTables`.
pub fn table(module: &Module) -> String {
    let Module { grammar, table, machine, names, .. } = module;
    let (mut starts, mut sides): (Vec<usize>, Vec<String>) = (vec![0], Vec::new());
    for state in &machine.states {
        for &(terminal, action) in &state.exceptions {
            if let Action::Fork(fork) = action {
                let side = |&side: &Action| format!("({}, {})", terminal.0, code(grammar, side));
                sides.extend(table.forks[fork].iter().map(side));
            }
        }
        starts.push(sides.len());
    }
    let texts = grammar.productions.ids().map(|id| grammar.describe(id, None));
    let lexer_needs_actions: bool = grammar.conditions().any(|condition| condition.names_context);
    let own = [
        ("starts", slice(starts, 1)),
        ("sides", slice(sides, 1)),
        ("rankings", slice(grammar.productions.iter().map(|own| ranking(module, own)), 1)),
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

/// An alternative is known by its offset in the grammar.
fn ranking(module: &Module, production: &Production) -> String {
    let (rt, markings): (_, &[Marking]) = (&module.names.runtime, &production.markings);
    let length: usize = markings.iter().rposition(|own| own.rank.is_some()).map_or(0, |at| at + 1);
    let entries = markings[..length].iter().map(|Marking { alternative, rank, .. }| match rank {
        Some(rank) => format!("({}, {rt}::Some({rank}))", alternative.start),
        None => format!("({}, {rt}::None)", alternative.start),
    });
    format!("&[{}]", entries.collect::<Vec<String>>().join(", "))
}
