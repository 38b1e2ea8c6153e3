//! Takes chains of unit productions that do nothing, such as `Sum -> Product`, out of the parse.
//!
//! In a grammar with a rule for each level of precedence, an operand climbs through all the levels,
//! one reduction for each. These *links* change only the current state, so where a chain ends
//! depends on nothing but the state below it and the lookahead. A goto therefore leads to a new
//! state, which does at once what the end of the chain would do on each token (after Pager, 1977).
//!
//! The new state is pushed in place of the one that it acts for. That will not do for a state which
//! is asked for more once it is on the stack: for a goto, or whether it shifts `error`. Where a
//! chain would stay in such a state, the new one reduces by the last link, and so gets there.

use std::cell::Cell;

use super::{Machine, State};
use crate::automaton::{Action, StateId, Table};
use crate::collections::{Id, IdVec, Interner, distinct};
use crate::grammar::{Grammar, NonterminalId, TerminalId};
use crate::schema::Schema;

/// The most actions that all the new states may have together.
const MOST_ACTIONS: usize = 30_000;
/// A chain with more links than this is left as it is.
const MOST_LINKS: usize = 48;
/// The most links that are followed in all.
const MOST_STEPS: usize = 1_000_000;

pub fn skip(grammar: &Grammar, table: &Table, schema: Option<&Schema>, machine: &mut Machine) {
    let is_link = |(id, reduction): (_, &Option<_>)| {
        let production = &grammar.productions[id];
        let is_idle: bool = reduction.is_none() && schema.is_none_or(|schema| schema.can_skip(id));
        (is_idle && production.symbols.len() == 1).then_some(production.nonterminal)
    };
    let links: Vec<Option<NonterminalId>> = machine.reduction_of.enumerate().map(is_link).collect();
    let mut chains = Chains::new(grammar, table, &links, &machine.states);
    chains.keeps_items = schema.is_some();

    let most_states: usize = lrgen_tables::limits::CODES - grammar.productions.len();
    // The state that is added for each of the `merged` has the same number among the `added`.
    let (mut actions, mut merged): (usize, Interner<usize, Vec<StateId>>) = Default::default();
    let mut added: Vec<State> = Vec::new();
    for (origin, target) in machine.gotos.iter_mut().flatten() {
        if chains.steps.get() > MOST_STEPS {
            break;
        }
        chains.origin = *origin;
        *target = chains.past_certain_links(*target);
        let Some(key) = chains.reachable(*target) else { continue };
        let id = StateId::new(machine.states.len() + added.len());
        if let Some(known) = merged.get(&key) {
            *target = StateId::new(machine.states.len() + known);
        } else if actions < MOST_ACTIONS && id.index() < most_states {
            let state: State = chains.merged(*target, &key);
            actions += key.iter().map(|&id| machine.states[id].exceptions.len()).sum::<usize>();
            added.push(state);
            merged.intern(&key);
            *target = id;
        }
    }
    for state in added {
        machine.states.push(state);
    }
}

/// The chains above one state.
struct Chains<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    states: &'a IdVec<StateId, State>,
    /// For each production that is a link, the nonterminal that it leads to.
    links: &'a [Option<NonterminalId>],
    /// For each state, the nonterminals that its links lead to.
    exits: IdVec<StateId, Vec<NonterminalId>>,
    /// Whether another state may be pushed in its place.
    is_replaceable: IdVec<StateId, bool>,
    /// The parser of a tree may have to finish an item that precedence has left no action for.
    keeps_items: bool,
    origin: StateId,
    steps: Cell<usize>,
}

impl<'a> Chains<'a> {
    fn new(
        grammar: &'a Grammar,
        table: &'a Table,
        links: &'a [Option<NonterminalId>],
        states: &'a IdVec<StateId, State>,
    ) -> Self {
        let exits = table.rows.iter().map(|row| {
            row.reductions.iter().filter_map(|(id, _)| links[id.index()]).collect::<Vec<_>>()
        });
        let is_replaceable = table.rows.iter().map(|row| {
            let shifts_error = |error: TerminalId| matches!(row.action(error), Action::Shift(_));
            row.gotos.is_empty() && !grammar.error_terminal.is_some_and(shifts_error)
        });
        Self {
            grammar,
            table,
            states,
            links,
            exits: exits.collect(),
            is_replaceable: is_replaceable.collect(),
            keeps_items: false,
            origin: StateId(0),
            steps: Cell::new(0),
        }
    }

    fn goto(&self, nonterminal: NonterminalId) -> StateId {
        self.steps.update(|steps| steps + 1);
        self.table.rows[self.origin].goto(nonterminal)
    }

    /// Follows the links that need no lookahead.
    fn past_certain_links(&self, mut state: StateId) -> StateId {
        while let Some(production) = self.states[state].only_reduction()
            && let Some(nonterminal) = self.links[production.index()]
            && (!self.keeps_items || self.table.state(state).kernel.len() == 1)
        {
            state = self.goto(nonterminal);
        }
        state
    }

    fn after(&self, nonterminal: NonterminalId) -> StateId {
        self.past_certain_links(self.goto(nonterminal))
    }

    /// `first`, and where each link leads from there on: all that its new state depends on.
    /// None if there is no link to skip.
    fn reachable(&self, first: StateId) -> Option<Vec<StateId>> {
        if !self.is_replaceable[first] || !self.states[first].needs_lookahead() {
            return None;
        }
        let (mut states, mut next): (Vec<StateId>, usize) = (vec![first], 0);
        while let Some(&state) = states.get(next) {
            if !states[..next].contains(&state) {
                states.extend(self.exits[state].iter().map(|&exit| self.after(exit)));
            }
            next += 1;
            if states.len() > MOST_LINKS {
                return None;
            }
        }
        let can_be_passed =
            |&state: &StateId| self.is_replaceable[state] || !self.exits[state].is_empty();
        states[1..].iter().any(can_be_passed).then_some(states)
    }

    /// The action at the end of the chain from `state`, given what each state does.
    fn end(&self, first: StateId, action_in: impl Fn(&State) -> Action) -> Action {
        let mut action: Action = action_in(&self.states[first]);
        while let Action::Reduce(production) = action
            && let Some(exit) = self.links[production.index()]
        {
            let state: StateId = self.after(exit);
            let next: Action = action_in(&self.states[state]);
            let leaves: bool = matches!(next, Action::Reduce(id) if !self.grammar.productions[id].symbols.is_empty());
            if !leaves && !self.is_replaceable[state] {
                break;
            }
            action = next;
        }
        action
    }

    fn merged(&self, first: StateId, reachable: &[StateId]) -> State {
        let exceptions = reachable.iter().flat_map(|&state| &self.states[state].exceptions);
        let terminals: Vec<TerminalId> = distinct(exceptions.map(|&(terminal, _)| terminal));

        let default: Action = self.end(first, |state| state.default);
        let end = |terminal| (terminal, self.end(first, |state| state.action(terminal)));
        let mut exceptions: Vec<(TerminalId, Action)> = terminals.into_iter().map(end).collect();
        // One stays in any case: the state reads its lookahead, as the first of the chain does.
        if exceptions.iter().any(|&(_, action)| action != default) {
            exceptions.retain(|&(_, action)| action != default);
        }
        State { original: first, exceptions, default }
    }
}
