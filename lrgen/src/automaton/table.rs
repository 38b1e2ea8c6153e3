//! ACTION and GOTO, with every inadequacy decided and no state that cannot be reached.

use super::dfa::index_of;
use super::inadequacies::{Inadequacy, inadequacies};
use super::{Choice, Dfa, ForkId, Lookaheads, State, StateId, forks};
use crate::collections::{BitSet, IdVec, Set, digraph};
use crate::diagnostics::Span;
use crate::grammar::{END, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::syntax::{Algorithm, ConflictCounts};

#[derive(Debug)]
pub struct Table {
    /// Never `Auto`.
    pub algorithm: Algorithm,
    pub rows: IdVec<StateId, Row>,
    /// The actions of each fork, the shift first.
    pub forks: IdVec<ForkId, Vec<Action>>,
    /// The automaton before its inadequacies were decided, which may have more states.
    pub dfa: Dfa,
}

#[derive(Debug)]
pub struct Row {
    /// The number of the row's state in the table's `dfa`.
    pub state: StateId,
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// No two have a token in common, and none is without tokens.
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    pub accepts: bool,
    /// The tokens that are errors even though there is a default reduction.
    pub errors: Vec<TerminalId>,
    /// What generated parsers reduce on a token that has no action.
    pub default: Option<ProductionId>,
    pub inadequacies: Vec<Inadequacy>,
    /// The conflicts that are decided at run time, sorted by terminal.
    pub forks: Vec<(TerminalId, ForkId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    Reject,
    /// One of several, whichever the input turns out to need.
    Fork(ForkId),
}

impl Row {
    fn new(grammar: &Grammar, id: StateId, state: &State, lookaheads: &[TerminalSet]) -> Self {
        let mut row = Self {
            state: id,
            shifts: state.shifts.clone(),
            gotos: state.gotos.clone(),
            reductions: state.reductions.iter().copied().zip(lookaheads.iter().cloned()).collect(),
            accepts: state.accepts,
            errors: Vec::new(),
            default: None,
            inadequacies: Vec::new(),
            forks: Vec::new(),
        };
        if row.accepts {
            row.shifts.retain(|&(terminal, _)| terminal != END);
        }
        for inadequacy in inadequacies(grammar, state, lookaheads) {
            row.keep_only(
                inadequacy.terminal,
                inadequacy.resolution.choice().unwrap_or(Choice::Error),
            );
            row.inadequacies.push(inadequacy);
        }
        // As in yacc, an error must be noticed in the state that can shift `error`.
        if grammar.error_terminal.is_none_or(|error| index_of(&row.shifts, error).is_none()) {
            let commonest = row.reductions.iter().rev().max_by_key(|(_, tokens)| tokens.len());
            row.default = commonest.map(|&(production, _)| production);
        }
        row
    }

    /// Makes `choice` the only action on `terminal`.
    pub(super) fn keep_only(&mut self, terminal: TerminalId, choice: Choice) {
        if choice != Choice::Shift {
            self.accepts &= terminal != END;
            if let Some(index) = index_of(&self.shifts, terminal) {
                self.shifts.remove(index);
            }
        }
        self.reductions.retain_mut(|(production, tokens)| {
            if choice != Choice::Reduce(*production) {
                tokens.remove(terminal);
            }
            !tokens.is_empty()
        });
        if choice == Choice::Error {
            self.errors.push(terminal);
        }
    }

    /// The entry as a textbook has it, without the default reduction. Of a fork, it has one side.
    pub fn action(&self, terminal: TerminalId) -> Action {
        if self.accepts && terminal == END {
            return Action::Accept;
        }
        if let Some(index) = index_of(&self.shifts, terminal) {
            return Action::Shift(self.shifts[index].1);
        }
        let reduction = self.reductions.iter().find(|(_, tokens)| tokens.contains(terminal));
        reduction.map_or(Action::Reject, |&(production, _)| Action::Reduce(production))
    }

    /// Every side of the conflict on `terminal`, the shift first, or else the only action.
    pub fn all_actions(&self, terminal: TerminalId) -> Vec<Action> {
        let chosen: Action = self.action(terminal);
        let inadequacy =
            self.inadequacies.binary_search_by_key(&terminal, |inadequacy| inadequacy.terminal);
        let Some(resolution) = inadequacy
            .ok()
            .map(|index| &self.inadequacies[index].resolution)
            .filter(|r| r.is_conflict())
        else {
            return if chosen == Action::Reject { Vec::new() } else { vec![chosen] };
        };
        let shift: Option<Action> =
            matches!(chosen, Action::Shift(_) | Action::Accept).then_some(chosen);
        shift.into_iter().chain(resolution.reductions.iter().copied().map(Action::Reduce)).collect()
    }

    pub fn fork(&self, terminal: TerminalId) -> Option<ForkId> {
        index_of(&self.forks, terminal).map(|index| self.forks[index].1)
    }

    /// What generated parsers do on `terminal`.
    pub fn action_or_default(&self, terminal: TerminalId) -> Action {
        match self.fork(terminal).map_or_else(|| self.action(terminal), Action::Fork) {
            Action::Reject if !self.errors.contains(&terminal) => self.default_action(),
            action => action,
        }
    }

    /// The production that generated parsers reduce by without reading a token, if there is one.
    pub fn only_reduction(&self) -> Option<ProductionId> {
        let only_reduces: bool = self.shifts.is_empty()
            && !self.accepts
            && self.errors.is_empty()
            && self.forks.is_empty();
        self.default.filter(|_| only_reduces && self.reductions.len() == 1)
    }

    pub fn default_action(&self) -> Action {
        self.default.map_or(Action::Reject, Action::Reduce)
    }

    /// The actions that differ from the default, sorted by terminal.
    pub fn exceptions(&self) -> Vec<(TerminalId, Action)> {
        let mut all: Vec<(TerminalId, Action)> = self
            .shifts
            .iter()
            .map(|&(terminal, target)| (terminal, Action::Shift(target)))
            .collect();
        all.extend(self.accepts.then_some((END, Action::Accept)));
        for (production, tokens) in self.reductions.iter().filter(|(p, _)| Some(*p) != self.default)
        {
            all.extend(tokens.iter().map(|terminal| (terminal, Action::Reduce(*production))));
        }
        if self.default.is_some() {
            all.extend(self.errors.iter().map(|&terminal| (terminal, Action::Reject)));
        }
        if !self.forks.is_empty() {
            all.retain(|&(terminal, _)| self.fork(terminal).is_none());
            all.extend(self.forks.iter().map(|&(terminal, fork)| (terminal, Action::Fork(fork))));
        }
        // The shifts come first and in order, so a stable sort has little to do.
        if all.len() > self.shifts.len() || !self.forks.is_empty() {
            all.sort_by_key(|&(terminal, _)| terminal.0);
        }
        all
    }

    /// The state after a reduction to `nonterminal` has uncovered this one.
    pub fn goto(&self, nonterminal: NonterminalId) -> StateId {
        self.gotos[index_of(&self.gotos, nonterminal).expect("the state predicts the nonterminal")]
            .1
    }

    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.shifts.iter().map(|shift| shift.1).chain(self.gotos.iter().map(|goto| goto.1))
    }
}

impl Table {
    pub fn new(grammar: &Grammar, algorithm: Algorithm, dfa: Dfa, lookaheads: &Lookaheads) -> Self {
        let rows = rows(grammar, &dfa, lookaheads);
        let mut table = Self { algorithm, rows, forks: IdVec::default(), dfa };
        forks::add(grammar, &mut table);
        super::recovery::remove_defaults(grammar, &mut table);
        table
    }

    pub fn state(&self, id: StateId) -> &State {
        &self.dfa.states[self.rows[id].state]
    }

    /// The symbol that leads to a state. A start has none.
    pub fn symbol(&self, id: StateId) -> Option<Symbol> {
        self.state(id).symbol
    }

    /// The origin and the target of each goto.
    pub fn gotos_by_nonterminal(
        &self,
        grammar: &Grammar,
    ) -> IdVec<NonterminalId, Vec<(StateId, StateId)>> {
        let mut gotos: IdVec<NonterminalId, Vec<(StateId, StateId)>> =
            IdVec::filled(Vec::new(), grammar.nonterminals.len());
        for (origin, row) in self.rows.enumerate() {
            for &(nonterminal, target) in &row.gotos {
                gotos[nonterminal].push((origin, target));
            }
        }
        gotos
    }

    /// The alternatives that no state reduces by, in any of the ways they are written out.
    pub fn never_reduced(&self, grammar: &Grammar) -> Vec<Span> {
        let mut seen: Set<Span> = Set::default();
        for &(id, _) in self.rows.iter().flat_map(|row| &row.reductions) {
            seen.insert(grammar.productions[id].span);
        }
        for &id in self.forking().flat_map(|(_, fork)| &fork.resolution.reductions) {
            seen.insert(grammar.productions[id].span);
        }
        let spans =
            grammar.productions.iter().take(grammar.rule_count()).map(|production| production.span);
        spans.filter(|&span| seen.insert(span)).collect()
    }

    /// The inadequacies that nothing settles, and that are not left to run time.
    pub fn conflicts(&self) -> impl Iterator<Item = (StateId, &Inadequacy)> {
        self.unsettled().filter(|&(id, i)| self.rows[id].fork(i.terminal).is_none())
    }

    /// The inadequacies that are left to run time.
    pub fn forking(&self) -> impl Iterator<Item = (StateId, &Inadequacy)> {
        self.unsettled().filter(|&(id, i)| self.rows[id].fork(i.terminal).is_some())
    }

    fn unsettled(&self) -> impl Iterator<Item = (StateId, &Inadequacy)> {
        let all = self
            .rows
            .enumerate()
            .flat_map(|(id, row)| row.inadequacies.iter().map(move |i| (id, i)));
        all.filter(|(_, inadequacy)| inadequacy.resolution.is_conflict())
    }

    pub fn conflict_counts(&self) -> ConflictCounts {
        self.conflicts().map(|(_, inadequacy)| inadequacy.resolution.conflicts()).sum()
    }

    pub fn fork_counts(&self) -> ConflictCounts {
        self.forking().map(|(_, inadequacy)| inadequacy.resolution.conflicts()).sum()
    }

    /// Conflicts and forks together, which is what Bison counts.
    pub fn unsettled_counts(&self) -> ConflictCounts {
        [self.conflict_counts(), self.fork_counts()].into_iter().sum()
    }
}

fn rows(grammar: &Grammar, dfa: &Dfa, lookaheads: &Lookaheads) -> IdVec<StateId, Row> {
    let row = |(id, state)| Row::new(grammar, id, state, &lookaheads[id]);
    let rows: IdVec<StateId, Row> = dfa.states.enumerate().map(row).collect();
    let starts = rows.ids().take(grammar.starts.len());
    let reachable: BitSet<StateId> =
        digraph::reachable(rows.len(), starts, |id| rows[id].successors());
    if reachable.len() == rows.len() {
        return rows;
    }

    let mut numbers: IdVec<StateId, StateId> = rows.ids().collect();
    let mut kept: IdVec<StateId, Row> = IdVec::default();
    for row in rows.into_vec().into_iter().filter(|row| reachable.contains(row.state)) {
        numbers[row.state] = kept.next_id();
        kept.push(row);
    }
    for row in kept.iter_mut() {
        row.shifts.iter_mut().for_each(|(_, target)| *target = numbers[*target]);
        row.gotos.iter_mut().for_each(|(_, target)| *target = numbers[*target]);
    }
    kept
}
