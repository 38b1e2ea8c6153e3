//! Finds the tokens for which a state has more than one action.

use super::{Resolution, State, resolve};
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};

/// A token on which a state has several actions, before precedence is applied. The word is Denny
/// and Malloy's. If its resolution still leaves several, it is a conflict.
#[derive(Clone, Debug)]
pub struct Inadequacy {
    pub terminal: TerminalId,
    /// The state could shift the token, or accept on it.
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
    pub resolution: Resolution,
}

/// Sorted by terminal. `lookaheads` has a set for each of the state's reductions.
pub fn inadequacies(
    grammar: &Grammar,
    state: &State,
    lookaheads: &[TerminalSet],
) -> Vec<Inadequacy> {
    let (mut claimed, mut inadequate) = (state.shiftable.clone(), grammar.no_terminals());
    for lookahead in lookaheads {
        inadequate.union_with(&claimed.intersection(lookahead));
        claimed.union_with(lookahead);
    }
    inadequate.iter().map(|terminal| Inadequacy::on(grammar, state, lookaheads, terminal)).collect()
}

impl Inadequacy {
    pub(super) fn on(
        grammar: &Grammar,
        state: &State,
        lookaheads: &[TerminalSet],
        terminal: TerminalId,
    ) -> Self {
        let shifts: bool = state.shiftable.contains(terminal);
        let claims =
            state.reductions.iter().zip(lookaheads).filter(|(_, set)| set.contains(terminal));
        let reductions: Vec<ProductionId> = claims.map(|(&production, _)| production).collect();
        let resolution: Resolution = resolve(grammar, terminal, shifts, &reductions);
        Self { terminal, shifts, reductions, resolution }
    }
}
