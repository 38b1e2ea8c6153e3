//! Takes chains of unit productions that do nothing, such as `Sum -> Product`, out of the parse.
//!
//! In a grammar with a rule for each level of precedence, an operand climbs through all the levels,
//! one reduction for each. These *links* change only the current state, so where a chain ends
//! depends on nothing but the state below it and the lookahead. A goto therefore leads to a new
//! state, which does at once what the end of the chain would do on each token (after Pager, 1977).
//!
//! The new state is pushed in place of the one that it acts for. It has the gotos of the
//! chain's first state. So it will not do for a later state which is asked for more once it is on the stack: for a
//! goto, or whether it shifts `error`. Where a chain would stay in such a state, the new one reduces by the last
//! link, and so gets there.
//!
//! In a large grammar, a new state for each goto would be too many: JavaScript has twenty levels, in hundreds of
//! places. Most of a chain is the same in all of those, and only its last state is the place's own, as
//! `"(" Expr • ")"` is. So past a budget, the shorter chains stop before such a *private* state, and the places share
//! their new ones.

use std::cell::Cell;
use std::cmp::Reverse;

use super::{Gotos, Machine, State};
use crate::automaton::{Action, Row, StateId, Table};
use crate::collections::{Id, IdVec, Interner, distinct};
use crate::grammar::{Grammar, NonterminalId, TerminalId};
use crate::limits;
use crate::schema::Schema;

/// The most actions that the new states may have together: those of whole chains, and then all.
const MOST_ACTIONS: [usize; 2] = [25_000, 37_500];
/// A state is private if no more gotos than this lead to it.
const MOST_GOTOS_OF_PRIVATE: usize = 2;
/// A chain with more links than this is left as it is.
const MOST_LINKS: usize = 48;
/// The most links that are followed in all.
const MOST_STEPS: usize = 2_000_000;
/// Flags repeat rules, and their chains. With any, the budgets of actions and of steps are this many times as large.
const REPEATS: usize = 4;

pub fn skip(grammar: &Grammar, table: &Table, schema: Option<&Schema>, machine: &mut Machine) {
    let is_link = |(id, reduction): (_, &Option<_>)| {
        let production = &grammar.productions[id];
        let is_idle: bool = reduction.is_none() && schema.is_none_or(|schema| schema.can_skip(id));
        (is_idle && production.symbols.len() == 1).then_some(production.nonterminal)
    };
    let links: Vec<Option<NonterminalId>> = machine.reduction_of.enumerate().map(is_link).collect();
    let mut chains = Chains::new(grammar, table, &links, &machine.states);
    chains.keeps_items = schema.is_some();
    let repeats: usize = if grammar.flags.is_empty() { 1 } else { REPEATS };
    chains.most_steps *= repeats;

    let mut gotos: Gotos = machine.gotos.clone();
    let mut pending: Vec<(usize, &mut (StateId, StateId))> = Vec::new();
    for goto in gotos.iter_mut().flatten() {
        chains.origin = goto.0;
        goto.1 = chains.past_certain_links(goto.1);
        pending.extend(chains.reachable(goto.1).map(|key| (key.len(), goto)));
    }
    // Chains that start in a state with gotos are not worth the loss of direct code.
    if (table.rows.len()..table.rows.len() + pending.len()).contains(&limits::FUSED_STATES) {
        pending.retain(|(_, goto)| chains.is_replaceable[goto.1]);
    }
    // Most text has few flags on. And an operand climbs the longest chains, so those are taken most often.
    let flags_on = |state: StateId| table.dfa.flags(grammar, state).count_ones();
    pending.sort_by_cached_key(|(length, goto)| {
        (flags_on(goto.0).max(flags_on(goto.1)), Reverse(*length))
    });
    let mut added = Added::default();
    pending.retain_mut(|(_, goto)| !chains.redirect(goto, &mut added, repeats * MOST_ACTIONS[0]));
    for &(_, target) in machine.gotos.iter().flatten() {
        chains.entrances[target] += 1;
    }
    for (_, goto) in pending {
        chains.redirect(goto, &mut added, repeats * MOST_ACTIONS[1]);
    }
    for state in added.states {
        machine.states.push(state);
    }
    machine.gotos = machine.with_added_origins(table, gotos);
}

fn shifts_error(grammar: &Grammar, row: &Row) -> bool {
    grammar.error_terminal.is_some_and(|error| matches!(row.action(error), Action::Shift(_)))
}

/// The new states.
#[derive(Default)]
struct Added {
    states: Vec<State>,
    /// The states that each of them is made of.
    keys: Interner<usize, Vec<Option<StateId>>>,
    actions: usize,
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
    /// For each state, the number of gotos to it. All are 0 as long as chains are whole.
    entrances: IdVec<StateId, usize>,
    origin: StateId,
    steps: Cell<usize>,
    most_steps: usize,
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
        let is_replaceable =
            table.rows.iter().map(|row| row.gotos.is_empty() && !shifts_error(grammar, row));
        Self {
            grammar,
            table,
            states,
            links,
            exits: exits.collect(),
            is_replaceable: is_replaceable.collect(),
            keeps_items: false,
            entrances: IdVec::filled(0, states.len()),
            origin: StateId(0),
            steps: Cell::new(0),
            most_steps: MOST_STEPS,
        }
    }

    /// Leads a goto to the new state for its chain, and returns whether there is one within the budget.
    fn redirect(
        &mut self,
        (origin, target): &mut (StateId, StateId),
        added: &mut Added,
        most_actions: usize,
    ) -> bool {
        self.origin = *origin;
        let Some(key) = self.reachable(*target) else { return false };
        if added.keys.get(&key).is_none() {
            let codes: usize =
                self.grammar.productions.len() + self.states.len() + added.states.len();
            if added.actions >= most_actions || codes >= lrgen_tables::limits::CODES {
                return false;
            }
            added.states.push(self.merged(*target, &key));
            added.actions +=
                key.iter().flatten().map(|&id| self.states[id].exceptions.len()).sum::<usize>();
        }
        *target = StateId::new(self.states.len() + added.keys.intern(&key));
        true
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

    /// The state after a link to `nonterminal`. None if that is private.
    fn after(&self, nonterminal: NonterminalId) -> Option<StateId> {
        let state: StateId = self.past_certain_links(self.goto(nonterminal));
        (!(1..=MOST_GOTOS_OF_PRIVATE).contains(&self.entrances[state])).then_some(state)
    }

    /// `first`, and where each link leads from there on: all that its new state depends on.
    /// None if there is no link to skip.
    fn reachable(&self, first: StateId) -> Option<Vec<Option<StateId>>> {
        if shifts_error(self.grammar, &self.table.rows[first])
            || !self.states[first].needs_lookahead()
            || self.steps.get() > self.most_steps
        {
            return None;
        }
        let (mut states, mut next): (Vec<Option<StateId>>, usize) = (vec![Some(first)], 0);
        while let Some(&entry) = states.get(next) {
            if let Some(state) = entry.filter(|_| !states[..next].contains(&entry)) {
                states.extend(self.exits[state].iter().map(|&exit| self.after(exit)));
            }
            next += 1;
            if states.len() > MOST_LINKS {
                return None;
            }
        }
        let can_be_passed =
            |&state: &StateId| self.is_replaceable[state] || !self.exits[state].is_empty();
        states[1..].iter().flatten().any(can_be_passed).then_some(states)
    }

    /// The action at the end of the chain from `state`, given what each state does.
    fn end(&self, first: StateId, action_in: impl Fn(&State) -> Action) -> Action {
        let mut action: Action = action_in(&self.states[first]);
        while let Action::Reduce(production) = action
            && let Some(exit) = self.links[production.index()]
            && let Some(state) = self.after(exit)
        {
            let next: Action = action_in(&self.states[state]);
            let leaves: bool = matches!(next, Action::Reduce(id) if !self.grammar.productions[id].symbols.is_empty());
            if !leaves && !self.is_replaceable[state] {
                break;
            }
            action = next;
        }
        action
    }

    fn merged(&self, first: StateId, reachable: &[Option<StateId>]) -> State {
        let exceptions =
            reachable.iter().flatten().flat_map(|&state| &self.states[state].exceptions);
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
