//! A machine as the numbers that the runtime's `Tables` and `ForkTables` describe. Generated code
//! and `lrgen parse` get the same.

use super::packing::{Packed, cell, pack};
use super::viable::always_viable;
use super::{Gotos, Machine, State};
use crate::automaton::{Action, StateId, Table};
use crate::collections::{Id, Interner, Map};
use crate::grammar::{END, Grammar, Marking, Production};

/// An offset into some cells, the default of that row, and one more number.
pub type Row = (usize, usize, usize);

pub struct Actions {
    pub states: Vec<Row>,
    pub cells: Vec<u32>,
    pub viable: Vec<u64>,
    pub viable_after: Vec<usize>,
}

pub struct PackedGotos {
    pub productions: Vec<Row>,
    pub cells: Vec<u32>,
}

pub struct Forks {
    pub starts: Vec<usize>,
    pub sides: Vec<(u32, u32)>,
    /// An alternative is known by its offset in the grammar.
    pub rankings: Vec<Vec<(usize, Option<usize>)>>,
}

fn code(grammar: &Grammar, action: Action) -> u32 {
    let reject: u32 = grammar.productions.next_id().0;
    match action {
        Action::Reduce(production) => production.0,
        Action::Reject => reject,
        Action::Accept => reject + 1,
        Action::Fork(_) => reject + 2,
        Action::Shift(state) => reject + 3 + state.0,
    }
}

impl Machine {
    pub fn actions(&self, grammar: &Grammar, table: &Table) -> Actions {
        let code = |action: Action| code(grammar, action);
        let cells = |state: &State| -> Vec<u32> {
            // A row without cells is one that needs no lookahead.
            if state.exceptions.is_empty() && state.needs_lookahead() {
                return vec![cell(END.0, code(state.default))];
            }
            state
                .exceptions
                .iter()
                .map(|&(terminal, action)| cell(terminal.0, code(action)))
                .collect::<Vec<_>>()
        };
        let rows: Vec<Vec<u32>> = self.states.iter().map(cells).collect();
        let Packed { offsets, cells } = pack(&rows, grammar.terminals.len() + 1);
        let mut sets: Interner<usize, Vec<u64>> = Interner::default();
        let (viable, viable_after): (Vec<usize>, Vec<usize>) = if has_trials(grammar) {
            let (viable, after) = always_viable(grammar, table, self);
            let after = grammar
                .productions
                .iter()
                .map(|p| sets.intern(&after[p.nonterminal]))
                .collect::<Vec<_>>();
            (viable.iter().map(|set| sets.intern(set)).collect::<Vec<_>>(), after)
        } else {
            let none: usize = sets.intern(&vec![0; grammar.terminals.len() / 64 + 1]);
            (vec![none; self.states.len()], Vec::new())
        };
        let row = |(id, state): (StateId, &State)| {
            (offsets[id.index()], code(state.default) as usize, viable[id.index()])
        };
        let states: Vec<Row> = self.states.enumerate().map(row).collect();
        Actions { states, cells, viable: sets.values.concat(), viable_after }
    }

    pub fn forks(&self, grammar: &Grammar, table: &Table) -> Forks {
        let (mut starts, mut sides): (Vec<usize>, Vec<(u32, u32)>) = (vec![0], Vec::new());
        for state in &self.states {
            for &(terminal, action) in &state.exceptions {
                if let Action::Fork(fork) = action {
                    sides.extend(
                        table.forks[fork].iter().map(|&side| (terminal.0, code(grammar, side))),
                    );
                }
            }
            starts.push(sides.len());
        }
        let ranking = |Production { markings, .. }: &Production| {
            let length = markings.iter().rposition(|own| own.rank.is_some()).map_or(0, |at| at + 1);
            markings[..length]
                .iter()
                .map(|own: &Marking| (own.alternative.start, own.rank))
                .collect::<Vec<_>>()
        };
        Forks {
            starts,
            sides,
            rankings: grammar.productions.iter().map(ranking).collect::<Vec<_>>(),
        }
    }
}

/// Whether tokens are tried often, so that `viable` is worth its size.
fn has_trials(grammar: &Grammar) -> bool {
    let options = &grammar.options;
    grammar.has_fallbacks() || grammar.is_contextual() || options.recover || options.tree.is_some()
}

/// A nonterminal's default is its commonest target.
pub fn pack_gotos(grammar: &Grammar, table: &Table, gotos: &Gotos) -> PackedGotos {
    let row = |gotos: &Vec<(StateId, StateId)>| {
        let mut counts: Map<StateId, usize> = Map::default();
        for &(_, target) in gotos {
            *counts.entry(target).or_default() += 1;
        }
        let commonest = counts.into_iter().max_by_key(|&(target, count)| (count, target));
        let default: StateId = commonest.map_or(StateId(0), |(target, _)| target);
        let others = gotos.iter().filter(|&&(_, target)| target != default);
        (
            others.map(|&(origin, target)| cell(origin.0, target.0)).collect::<Vec<_>>(),
            default.index(),
        )
    };
    let (rows, defaults): (Vec<Vec<u32>>, Vec<usize>) = gotos.iter().map(row).unzip();
    let Packed { offsets, cells } = pack(&rows, table.rows.len());
    let productions = grammar.productions.iter().map(|production| {
        let row: usize = production.nonterminal.index();
        (offsets[row], defaults[row], production.symbols.len())
    });
    PackedGotos { productions: productions.collect::<Vec<_>>(), cells }
}
