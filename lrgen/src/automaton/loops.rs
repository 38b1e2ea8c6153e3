//! Finds the entries on which a parser would go on for ever without reading, and makes them errors.
//!
//! A rule that derives itself has been refused already. What remains is a decided conflict that
//! keeps reducing an empty rule, or keeps shifting the end of input, which never runs out.

use super::dfa::past_empty;
use super::{Action, Choice, Row, StateId, Table};
use crate::collections::{Digraph, IdVec, Map, Set, digraph};
use crate::grammar::{END, Grammar, NonterminalId, Sets, TerminalId};

/// An entry that was made an error.
pub struct Cut {
    pub state: StateId,
    pub terminal: TerminalId,
    pub action: Action,
}

pub fn cut(grammar: &Grammar, sets: &Sets, table: &mut Table) -> Vec<Cut> {
    let rows: &mut IdVec<StateId, Row> = &mut table.rows;
    // The states that can come back to themselves over nonterminals that are empty.
    let edges: Digraph<StateId> = rows.iter().map(|row| past_empty(&row.gotos, sets)).collect();
    let suspects: Vec<StateId> = digraph::cyclic_components(&edges).concat();
    for &state in &suspects {
        rows[state].default = None;
    }
    let shifts_end: bool = rows.iter().any(|row| matches!(row.action(END), Action::Shift(_)));
    let mut cuts: Vec<Cut> = Vec::new();
    for terminal in grammar.terminals.ids() {
        let mut run = Run { grammar, rows, terminal, outcomes: Map::default(), cuts: &mut cuts };
        for &state in &suspects {
            run.outcome(state);
        }
        if terminal == END && shifts_end {
            for state in run.rows.ids() {
                run.outcome(state);
                for (_, target) in run.rows[state].gotos.clone() {
                    run.outcome_above(state, target);
                }
            }
        }
    }
    cuts
}

/// What comes of running with some state on top of the stack, whatever lies below it.
#[derive(Clone, Copy)]
enum Outcome {
    /// The parser reads on, accepts or rejects. Or it forks, and follows no path that loops.
    Stops,
    /// The parser reduces to the nonterminal, and pops this many states, from that one down.
    Pops(NonterminalId, usize),
}

/// Follows what the parser does while `terminal` stays the next token.
struct Run<'a> {
    grammar: &'a Grammar,
    rows: &'a mut IdVec<StateId, Row>,
    terminal: TerminalId,
    /// None while the state is on the stack.
    outcomes: Map<StateId, Option<Outcome>>,
    cuts: &'a mut Vec<Cut>,
}

impl Run<'_> {
    fn outcome(&mut self, state: StateId) -> Outcome {
        if let Some(&known) = self.outcomes.get(&state) {
            return known.unwrap_or_else(|| self.cut(state));
        }
        self.outcomes.insert(state, None);
        let outcome: Outcome = match self.rows[state].action_or_default(self.terminal) {
            Action::Shift(target) if self.terminal == END => self.outcome_above(state, target),
            Action::Shift(_) | Action::Accept | Action::Reject | Action::Fork(_) => Outcome::Stops,
            Action::Reduce(production) => match &self.grammar.productions[production] {
                empty if empty.symbols.is_empty() => {
                    self.outcome_above(state, self.rows[state].goto(empty.nonterminal))
                }
                other => Outcome::Pops(other.nonterminal, other.symbols.len()),
            },
        };
        self.outcomes.insert(state, Some(outcome));
        outcome
    }

    /// The outcome of `state` once `above` is on top of it.
    fn outcome_above(&mut self, state: StateId, mut above: StateId) -> Outcome {
        let mut seen: Set<StateId> = Set::default();
        while seen.insert(above) {
            match self.outcome(above) {
                Outcome::Stops => return Outcome::Stops,
                Outcome::Pops(nonterminal, 1) => above = self.rows[state].goto(nonterminal),
                Outcome::Pops(nonterminal, count) => return Outcome::Pops(nonterminal, count - 1),
            }
        }
        self.cut(above)
    }

    fn cut(&mut self, state: StateId) -> Outcome {
        let (row, terminal): (&mut Row, TerminalId) = (&mut self.rows[state], self.terminal);
        self.cuts.push(Cut { state, terminal, action: row.action_or_default(terminal) });
        row.keep_only(terminal, Choice::Error);
        self.outcomes.insert(state, Some(Outcome::Stops));
        Outcome::Stops
    }
}
