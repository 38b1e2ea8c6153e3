//! The states that must see their lookahead under `#![error_details]`.
//!
//! There `error` goes where LALRPOP puts `!`. LALRPOP has no default reductions, so it meets a bad token
//! with more of an alternative still on the stack:
//!
//! ```text
//! rule Line { "set" Name End, "set" error End }
//! ```
//!
//! At the second `;` of `set a ; ;` it can still go back to after `set`, where a default reduction would
//! have ended the `Line`. A state loses its default only where a program could tell, since a state with
//! one has a shorter row, and may not need to read a token at all.

use super::{Action, Row, Table};
use crate::collections::BitSet;
use crate::grammar::{Grammar, ProductionId, Step, Symbol, TerminalId};

pub fn remove_defaults(grammar: &Grammar, table: &mut Table) {
    let Some(error) = detailed_error(grammar) else { return };
    let mut passes_error: BitSet<ProductionId> = BitSet::new(grammar.productions.len());
    for (id, row) in table.rows.enumerate() {
        if matches!(row.action(error), Action::Shift(_)) {
            for &item in &table.state(id).kernel {
                passes_error.insert(table.dfa.items.production[item]);
            }
        }
    }
    let is_noticed = |id: ProductionId| {
        let production = &grammar.productions[id];
        passes_error.contains(id)
            || production.symbols.contains(&Symbol::Terminal(error))
            || production.recipe.steps.iter().any(|step| has_side_effect(grammar, step))
    };
    let keeps_default = |row: &Row, default: ProductionId| {
        [Action::Reject, Action::Reduce(default)].contains(&row.action(error))
            && !is_noticed(default)
    };
    for row in table.rows.iter_mut() {
        row.default = row.default.filter(|&default| keeps_default(row, default));
    }
}

/// The token `error`, if the grammar has it under `#![error_details]`.
pub fn detailed_error(grammar: &Grammar) -> Option<TerminalId> {
    grammar.options.error_details.and(grammar.error_terminal)
}

/// Whether `step` can fail or change the context, in a grammar that stops where LALRPOP does. In any
/// other, a prompt or a lexer may wait for that action.
fn has_side_effect(grammar: &Grammar, step: &Step) -> bool {
    let Step::Call(action, _) = *step else { return false };
    let is_reference = |&index: &usize| grammar.rust.context.parameters[index].is_reference();
    let action = &grammar.actions[action];
    grammar.options.stop_at_invalid_tokens.is_some()
        && (action.is_fallible || action.context.iter().any(is_reference))
}
