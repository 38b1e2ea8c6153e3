//! Finds the tokens for which a state has more than one action.

use super::{State, Verdict, resolve};
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};

#[derive(Clone, Debug)]
pub struct Contest {
    pub terminal: TerminalId,
    /// The state could shift the token, or accept on it.
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
    pub verdict: Verdict,
}

/// By terminal. `lookaheads` has a set for each of the state's reductions.
pub fn contests(grammar: &Grammar, state: &State, lookaheads: &[TerminalSet]) -> Vec<Contest> {
    let (mut claimed, mut contested) = (state.shiftable.clone(), grammar.no_terminals());
    for lookahead in lookaheads {
        contested.union_with(&claimed.intersection(lookahead));
        claimed.union_with(lookahead);
    }
    contested.iter().map(|terminal| Contest::on(grammar, state, lookaheads, terminal)).collect()
}

impl Contest {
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
        let verdict: Verdict = resolve(grammar, terminal, shifts, &reductions);
        Self { terminal, shifts, reductions, verdict }
    }
}
