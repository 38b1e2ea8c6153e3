//! The tables with which a parser words its errors, as `lrgen_runtime` describes them.

use super::tables::{self, initialisers, slice, strings};
use crate::compile::outline::{Numbers, Outline};
use crate::emit::module::Module;

/// A reference to the runtime's `Outline`.
pub fn table(module: &Module, outline: &Outline) -> String {
    let Module { grammar, table, machine, names, .. } = module;
    let (rt, states) = (&names.runtime, machine.states.iter().map(|state| state.original));
    let Numbers { rows, lists, spellings } = outline.numbers(grammar, table, states);
    let rows = rows.map(|(field, own)| (field, tables::rows(module, own)));
    let lists = lists.map(|(field, list)| (field, slice(list, 1)));
    let others = [
        ("names", strings(&grammar.rule_names)),
        ("spellings", strings(spellings)),
        ("has_mistakes", grammar.has_mistakes().to_string()),
    ];
    let fields: String = initialisers(rows.into_iter().chain(lists).chain(others));
    format!("&{rt}::Outline {{\n{fields}    }}")
}
