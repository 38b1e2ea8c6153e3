//! What a generated parser does, as data. The tables and direct code are this one machine, so they
//! cannot differ in their states, nor in what a reduction takes, runs and drops.

mod chains;
mod flat;
mod left_recursion;
mod reductions;

use lrgen_tables::Nesting;

pub use self::left_recursion::deepening;
pub use self::reductions::{Output, Reduction, ReductionId, StackId, ValueStacks};
use crate::automaton::{self, Action, StateId, Table};
use crate::collections::{BitSet, Id, IdVec, Interner};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::schema::Schema;

/// The origin and the target of each goto on each nonterminal.
pub type Gotos = IdVec<NonterminalId, Vec<(StateId, StateId)>>;

pub struct Machine {
    /// The states of the table, and then those that [`chains`] adds.
    pub states: IdVec<StateId, State>,
    pub gotos: Gotos,
    pub stacks: ValueStacks,
    /// Productions that do the same share one.
    pub reductions: IdVec<ReductionId, Reduction>,
    /// None if the production runs nothing, and leaves the values as they are.
    pub reduction_of: IdVec<ProductionId, Option<ReductionId>>,
    /// Whether anything asks where a symbol begins.
    pub has_spans: bool,
    /// The productions whose left recursion `#![max_depth]` counts.
    pub deepening: BitSet<ProductionId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    /// The state of the table that it is, or begins by acting as.
    pub original: StateId,
    /// The actions that are not the default, by terminal.
    pub exceptions: Vec<(TerminalId, Action)>,
    pub default: Action,
}

impl State {
    fn new((original, row): (StateId, &automaton::Row)) -> Self {
        Self { original, exceptions: row.exceptions(), default: row.default_action() }
    }

    pub fn action(&self, terminal: TerminalId) -> Action {
        let index = self.exceptions.binary_search_by_key(&terminal, |&(terminal, _)| terminal);
        index.map_or(self.default, |index| self.exceptions[index].1)
    }

    pub fn actions(&self) -> impl Iterator<Item = Action> {
        self.exceptions.iter().map(|&(_, action)| action).chain([self.default])
    }

    /// The production that the state reduces by whatever comes next, if there is one.
    pub fn only_reduction(&self) -> Option<ProductionId> {
        match self.default {
            Action::Reduce(production) if self.exceptions.is_empty() => Some(production),
            _ => None,
        }
    }

    pub fn needs_lookahead(&self) -> bool {
        self.only_reduction().is_none()
    }
}

impl Machine {
    pub fn new(grammar: &Grammar, table: &Table, schema: Option<&Schema>) -> Self {
        let stacks = ValueStacks::new(grammar);
        let mut reductions: Interner<ReductionId, Reduction> = Interner::default();
        let reduction_of = grammar.productions.enumerate().map(|(id, production)| {
            let reduction = Reduction::new(grammar, &stacks, production);
            (!reduction.is_idle() && !grammar.is_start(id)).then(|| reductions.intern(&reduction))
        });
        let reduction_of: IdVec<ProductionId, Option<ReductionId>> = reduction_of.collect();
        let reads_spans: bool = grammar.productions.iter().any(|p| p.recipe.reads_spans());
        let mut machine = Self {
            states: table.rows.enumerate().map(State::new).collect(),
            gotos: table.gotos_by_nonterminal(grammar),
            stacks,
            reductions: reductions.values,
            reduction_of,
            // An ambiguity is reported with its span.
            has_spans: reads_spans || grammar.error_terminal.is_some() || !table.forks.is_empty(),
            deepening: deepening(grammar),
        };
        chains::skip(grammar, table, schema, &mut machine);
        machine
    }

    /// `gotos`, which are from the states of the `table`, and the same from each state that begins by acting as one.
    pub fn with_added_origins(&self, table: &Table, mut gotos: Gotos) -> Gotos {
        for (id, state) in self.states.enumerate().skip(table.rows.len()) {
            for &(nonterminal, _) in &table.rows[state.original].gotos {
                let row: &mut Vec<(StateId, StateId)> = &mut gotos[nonterminal];
                let index: usize = row.partition_point(|&(origin, _)| origin < state.original);
                row.push((id, row[index].1));
            }
        }
        gotos
    }

    /// What a reduction by this production does to left depths.
    pub fn nesting(&self, grammar: &Grammar, id: ProductionId) -> Nesting {
        let stack = self.stacks.of(Symbol::Nonterminal(grammar.productions[id].nonterminal));
        Nesting {
            stack: stack.unwrap_or(self.stacks.types.next_id()).short(),
            deepens: self.deepening.contains(id),
        }
    }
}
