//! Jumps over chains of unit rules that do nothing, such as `Sum -> Product`.
//!
//! They leave the stacks as they are, so where a chain ends depends only on the state below it
//! and on the next token.

use crate::automaton::{Action, StateId};
use crate::codegen::module::Module;
use crate::grammar::{NonterminalId, ProductionId, TerminalId};

pub fn is_link(module: &Module, production: ProductionId) -> bool {
    module.is_idle[production] && module.grammar.productions[production].symbols.len() == 1
}

/// The nonterminal that `action` leads to, if it is a link of a chain.
fn link(module: &Module, action: Action) -> Option<NonterminalId> {
    let Action::Reduce(id) = action else { return None };
    is_link(module, id).then(|| module.grammar.productions[id].nonterminal)
}

/// Where the chains end that start in `state`, above `origin`.
pub struct Ends {
    /// A token, and the state and action that end its chain.
    pub exceptions: Vec<(TerminalId, StateId, Action)>,
    /// The end for all other tokens.
    pub default: (StateId, Action),
}

/// None if no chain starts there.
pub fn ends(module: &Module, origin: StateId, state: StateId) -> Option<Ends> {
    let rows = &module.table.rows;
    let after =
        |action: Action| link(module, action).map(|nonterminal| rows[origin].goto(nonterminal));
    rows[state]
        .reductions
        .iter()
        .find_map(|&(production, _)| link(module, Action::Reduce(production)))?;

    let mut decided = module.grammar.no_terminals();
    let mut exceptions: Vec<(TerminalId, StateId, Action)> = Vec::new();
    let mut current: StateId = state;
    loop {
        rows[current].for_each_exception(|terminal, mut action| {
            let mut end: StateId = current;
            if decided.insert(terminal) {
                while let Some(next) = after(action) {
                    (end, action) = (next, rows[next].action_or_default(terminal));
                }
                exceptions.push((terminal, end, action));
            }
        });
        let action: Action = rows[current].default_action();
        let Some(next) = after(action) else {
            return Some(Ends { exceptions, default: (current, action) });
        };
        current = next;
    }
}
