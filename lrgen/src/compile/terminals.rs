//! What the tables say of the terminals.

use lrgen_tables::{LayoutToken, Terminals};

use super::{Arena, intern};
use crate::collections::{Id, sorted_by_key};
use crate::grammar::{END, Grammar, Terminal, TerminalId, ValueType};
use crate::syntax::Marks;

pub fn table<'a>(grammar: &Grammar, arena: &'a Arena) -> Terminals<'a> {
    let fallback =
        |(id, terminal): (TerminalId, &Terminal)| terminal.fallback.unwrap_or(id).short();
    let made = |(id, description): (TerminalId, &String)| LayoutToken {
        terminal: id.short(),
        description: intern(description),
    };
    let layout = grammar.layout.iter().flat_map(|layout| layout.made().zip(&layout.descriptions));
    let split = || grammar.terminals.ids().filter(|_| grammar.has_variants());
    Terminals {
        names: arena.names(grammar.terminals.iter().map(|terminal| &terminal.label)),
        listed: arena.all(grammar.listed_terminals().into_iter().map(Id::short)),
        fallbacks: if grammar.has_fallbacks() {
            arena.all(grammar.terminals.enumerate().map(fallback))
        } else {
            &[]
        },
        layout: arena.all(layout.map(made)),
        inserted: grammar.insertion.as_ref().map(|insertion| insertion.token.short()),
        tokens: arena.all(split().map(|id| grammar.token(id).short())),
        placements: arena.names(split().map(|id| grammar.terminals[id].gaps.placement())),
    }
}

/// The tokens whose value a repair can make up. Of equally good repairs the first is taken, so
/// what closes or separates comes first, and what needs a placeholder last.
pub fn insertable(grammar: &Grammar) -> Vec<TerminalId> {
    let mut terminals: Vec<TerminalId> = grammar.listed_terminals();
    terminals.retain(|&id| {
        let value_type: &ValueType = &grammar.terminals[id].value_type;
        let is_text: bool = *value_type == grammar.text_type();
        id != END
            && (*value_type == ValueType::Unit || is_text && inserted_text(grammar, id).is_some())
    });
    let rank = |id: TerminalId| match grammar.terminals[id].literal.as_deref() {
        Some(")" | "]" | "}" | "," | ";") => 0,
        Some(_) => 1,
        None if grammar.is_of_layout(id) => 1,
        None => 2,
    };
    let order: Vec<usize> = sorted_by_key(0..terminals.len(), |index| rank(terminals[index]));
    order.iter().flat_map(|&index| grammar.variants(terminals[index], Marks::ANY)).collect()
}

/// The text of a token that a repair has put in.
pub fn inserted_text(grammar: &Grammar, id: TerminalId) -> Option<&str> {
    let Terminal { placeholder, literal, .. } = &grammar.terminals[id];
    placeholder.as_deref().or(literal.as_deref()).or(grammar.is_of_layout(id).then_some(""))
}
