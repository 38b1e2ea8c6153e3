//! The plainest LR parser: it reads the table as a textbook does, and has no default reductions.
//! The back ends are tested against it.

use crate::automaton::{Action, StateId, Table};
use crate::grammar::{Grammar, TerminalId};

pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    pub stack: Vec<StateId>,
}

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, start: StateId) -> Self {
        Self { grammar, table, stack: vec![start] }
    }

    pub fn top(&self) -> StateId {
        self.stack[self.stack.len() - 1]
    }

    pub fn action(&self, terminal: TerminalId) -> Action {
        self.table.rows[self.top()].action(terminal)
    }

    /// Takes one action with `terminal` next, and returns it.
    pub fn step(&mut self, terminal: TerminalId) -> Action {
        let action: Action = self.action(terminal);
        self.take(action);
        action
    }

    pub fn take(&mut self, action: Action) {
        match action {
            Action::Shift(target) => self.stack.push(target),
            Action::Reduce(id) => {
                let production = &self.grammar.productions[id];
                self.stack.truncate(self.stack.len() - production.symbols.len());
                self.stack.push(self.table.rows[self.top()].goto(production.nonterminal));
            }
            Action::Accept | Action::Reject | Action::Fork(_) => {}
        }
    }

    /// Tries `terminal` on a copy of the top of the stack, which grows as reductions need more.
    pub fn accepts_exactly(&self, terminal: TerminalId) -> bool {
        let mut below: &[StateId] = &self.stack;
        let mut trial =
            Self { stack: below.split_off_last().into_iter().copied().collect(), ..*self };
        while let Action::Reduce(id) = trial.action(terminal) {
            let missing: usize =
                (self.grammar.productions[id].symbols.len() + 1).saturating_sub(trial.stack.len());
            trial.stack.splice(
                ..0,
                below.split_off(below.len() - missing..).into_iter().flatten().copied(),
            );
            trial.step(terminal);
        }
        trial.action(terminal) != Action::Reject
    }

    /// What `terminal`, which may be a soft keyword, reads as. None if it cannot come next.
    pub fn reading(&self, terminal: TerminalId) -> Option<TerminalId> {
        let mut readings = [terminal].into_iter().chain(self.grammar.terminals[terminal].fallback);
        readings.find(|&reading| self.accepts_exactly(reading))
    }

    /// The labels of the tokens that can come next.
    pub fn expected(&self) -> Vec<&'a str> {
        self.grammar.labels(|terminal| self.reading(terminal).is_some())
    }
}
