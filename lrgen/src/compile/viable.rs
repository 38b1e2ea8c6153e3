//! The tokens that a state will shift whatever lies below it, maybe after some reductions.
//!
//! A parser that repairs must know that a token will be shifted before it runs an action on it.
//! Finding out by trial would double its work, but after an operand `+` is fine in any context, and
//! only a token like `)` needs the trial.
//!
//! A token is *always viable* in a state that shifts it, or that reduces on it to a nonterminal of
//! which every goto leads to a state where it is always viable. The largest such sets are found by
//! starting from all tokens. That is sound because every run of reductions ends.

use super::machine::{Machine, State};
use crate::automaton::{Action, Row, StateId, Table};
use crate::collections::{IdVec, Map, distinct};
use crate::grammar::{Grammar, NonterminalId, TerminalSet};
use crate::lexer::Lexer;

/// One bit for each terminal, and one more for invalid text.
pub type Bits = Vec<u64>;

/// What a state does, as sets of tokens.
struct Summary {
    shifted: Bits,
    reduced: Map<NonterminalId, Bits>,
}

/// For each state, the tokens that it may accept on some stack. Empty if the lexer never asks.
pub fn possible_tokens(
    grammar: &Grammar,
    lexer: &Lexer,
    table: &Table,
    machine: &Machine,
) -> Vec<TerminalSet> {
    let of_state = |state: &State| {
        let Row { shifts, reductions, forks, .. } = &table.rows[state.original];
        let shifted = shifts.iter().map(|shift| shift.0).chain(forks.iter().map(|fork| fork.0));
        let terminals =
            shifted.chain(reductions.iter().flat_map(|(_, lookahead)| lookahead.iter()));
        TerminalSet::of(grammar.terminals.len(), terminals.map(|id| grammar.token(id)))
    };
    if lexer.asks_parser(grammar) {
        machine.states.iter().map(of_state).collect()
    } else {
        Vec::new()
    }
}

/// The tokens for each state, and those for all the states that each nonterminal leads to.
pub fn always_viable(
    grammar: &Grammar,
    table: &Table,
    machine: &Machine,
) -> (IdVec<StateId, Bits>, IdVec<NonterminalId, Bits>) {
    let words: usize = grammar.terminals.len() / 64 + 1;
    let summaries: IdVec<StateId, Summary> =
        machine.states.iter().map(|state| summarise(grammar, table, state, words)).collect();
    let targets: IdVec<NonterminalId, Vec<StateId>> = machine
        .gotos
        .iter()
        .map(|gotos| distinct(gotos.iter().map(|&(_, target)| target)))
        .collect();

    let mut after: IdVec<NonterminalId, Bits> = IdVec::filled(vec![!0; words], targets.len());
    let mut dependents: IdVec<NonterminalId, Vec<(NonterminalId, StateId)>> =
        IdVec::filled(Vec::new(), targets.len());
    let mut pending: Vec<(NonterminalId, StateId)> = Vec::new();
    for (nonterminal, targets) in targets.enumerate() {
        for &target in targets {
            pending.push((nonterminal, target));
            for &reduced in summaries[target].reduced.keys() {
                dependents[reduced].push((nonterminal, target));
            }
        }
    }
    while let Some((nonterminal, target)) = pending.pop() {
        let (viable, mut has_shrunk): (Bits, bool) = (summaries[target].viable(&after), false);
        for (word, viable) in after[nonterminal].iter_mut().zip(viable) {
            has_shrunk |= *word & !viable != 0;
            *word &= viable;
        }
        if has_shrunk {
            pending.extend(&dependents[nonterminal]);
        }
    }
    (summaries.iter().map(|summary| summary.viable(&after)).collect(), after)
}

impl Summary {
    fn viable(&self, after: &IdVec<NonterminalId, Bits>) -> Bits {
        let mut viable: Bits = self.shifted.clone();
        for (&nonterminal, reduced) in &self.reduced {
            for (index, word) in viable.iter_mut().enumerate() {
                *word |= reduced[index] & after[nonterminal][index];
            }
        }
        viable
    }
}

fn summarise(grammar: &Grammar, table: &Table, state: &State, words: usize) -> Summary {
    let mut summary = Summary { shifted: vec![0; words], reduced: Map::default() };
    let mut others: Bits = vec![!0; words];
    for &(terminal, action) in &state.exceptions {
        let (index, bit): (usize, u64) = (terminal.0 as usize / 64, 1 << (terminal.0 % 64));
        others[index] &= !bit;
        match action {
            Action::Shift(_) | Action::Accept => summary.shifted[index] |= bit,
            Action::Reduce(id) => {
                let reduced = summary.reduced.entry(grammar.productions[id].nonterminal);
                reduced.or_insert_with(|| vec![0; words])[index] |= bit;
            }
            // The reductions of a fork may go on for ever, so only its shift counts.
            Action::Fork(fork) if !matches!(table.forks[fork][0], Action::Reduce(_)) => {
                summary.shifted[index] |= bit;
            }
            Action::Fork(_) | Action::Reject => {}
        }
    }
    if let Action::Reduce(id) = state.default {
        let reduced = summary.reduced.entry(grammar.productions[id].nonterminal);
        for (word, others) in reduced.or_insert_with(|| vec![0; words]).iter_mut().zip(others) {
            *word |= others;
        }
    }
    summary
}
