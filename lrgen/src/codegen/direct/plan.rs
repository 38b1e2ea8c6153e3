//! Makes one block for each label.

use super::blocks::{Block, Exit, Label, Move, Program};
use super::chains::{self, Ends};
use super::kept::Kept;
use crate::automaton::{Action, StateId};
use crate::codegen::module::Module;
use crate::collections::IdVec;
use crate::grammar::{NonterminalId, Symbol, TerminalId};

/// The most blocks that a goto may grow to by jumping over chains.
const LARGEST_GOTO: usize = 200;

pub fn plan(module: &Module, keeps_all: bool) -> Program {
    let (grammar, table) = (module.grammar, module.table);
    let kept: Kept =
        if keeps_all { Kept::all(grammar, table) } else { Kept::needed(grammar, table) };
    let planner = Planner { module, kept, gotos: table.gotos_by_nonterminal(grammar) };
    let starts = table.rows.ids().take(grammar.starts.len()).map(Label::State);
    Program::explore(starts.collect(), |label| planner.block(label))
}

struct Planner<'a> {
    module: &'a Module<'a>,
    kept: Kept,
    gotos: IdVec<NonterminalId, Vec<(StateId, StateId)>>,
}

impl Planner<'_> {
    fn block(&self, label: Label) -> Block {
        match label {
            Label::State(state) => {
                let (row, mut cases) = (&self.module.table.rows[state], Vec::new());
                let keeps: bool = !self.is_kept_on_arrival(state);
                let act = |action: Action| self.act(Some(state).filter(|_| keeps), action);
                row.for_each_exception(|terminal, action| cases.push((act(action), terminal)));
                self.on_token(cases, act(row.default_action()))
            }
            Label::Shift(target) => {
                let shift = Move::Shift { target, keeps: self.is_kept_on_arrival(target) };
                Block { moves: vec![shift], exit: Exit::Jump(Label::State(target)) }
            }
            Label::Reduce(production) => {
                let is_link: bool = chains::is_link(self.module, production);
                let reduce: Option<Move> = (!is_link).then_some(Move::Reduce(production));
                let forget =
                    Some(self.kept.pops[production]).filter(|&count| count > 0).map(Move::Forget);
                let nonterminal: NonterminalId =
                    self.module.grammar.productions[production].nonterminal;
                let moves: Vec<Move> = reduce.into_iter().chain(forget).collect();
                Block { moves, exit: Exit::Jump(Label::Goto(nonterminal)) }
            }
            Label::Goto(nonterminal) => Some(self.goto(nonterminal, true))
                .filter(|block| block.size() <= LARGEST_GOTO)
                .unwrap_or_else(|| self.goto(nonterminal, false)),
        }
    }

    /// No input has the token `error`.
    fn on_token(&self, mut cases: Vec<(Block, TerminalId)>, otherwise: Block) -> Block {
        cases.retain(|&(_, terminal)| Some(terminal) != self.module.grammar.error_terminal);
        Block::on_token(cases, otherwise)
    }

    /// Such a state's block does not name it, and so can serve all that act as it does.
    fn is_kept_on_arrival(&self, state: StateId) -> bool {
        let Module { grammar, table, .. } = self.module;
        let mut reductions = table.rows[state].reductions.iter();
        self.kept.states.contains(state)
            && !matches!(table.symbol(state), Some(Symbol::Nonterminal(_)))
            && reductions.all(|(production, _)| grammar.productions[*production].symbols.is_empty())
            && table.rows[state].default.is_none_or(|id| grammar.productions[id].symbols.is_empty())
    }

    /// `state` is the one that acts, unless it has been kept already.
    fn act(&self, state: Option<StateId>, action: Action) -> Block {
        let (label, stays_below): (Label, bool) = match action {
            Action::Accept => return Exit::Accept.into(),
            Action::Reject => return Exit::Reject.into(),
            Action::Shift(target) => (Label::Shift(target), true),
            Action::Reduce(id) => {
                (Label::Reduce(id), self.module.grammar.productions[id].symbols.is_empty())
            }
        };
        let kept = state.filter(|&state| stays_below && self.kept.states.contains(state));
        let keep =
            kept.map(|state| Move::Keep { state, is_shift: matches!(label, Label::Shift(_)) });
        Block { moves: keep.into_iter().collect(), exit: Exit::Jump(label) }
    }

    fn goto(&self, nonterminal: NonterminalId, skips_chains: bool) -> Block {
        let case = |&(origin, target): &(StateId, StateId)| {
            let ends: Option<Ends> =
                skips_chains.then(|| chains::ends(self.module, origin, target)).flatten();
            let block: Block = ends
                .map_or(Exit::Jump(Label::State(target)).into(), |ends| self.after_chains(&ends));
            (block, origin)
        };
        Block::on_top(self.gotos[nonterminal].iter().map(case).collect())
    }

    fn after_chains(&self, Ends { exceptions, default }: &Ends) -> Block {
        if exceptions.iter().all(|&(_, state, _)| state == default.0) {
            return Exit::Jump(Label::State(default.0)).into();
        }
        let cases = exceptions
            .iter()
            .map(|&(terminal, state, action)| (self.act(Some(state), action), terminal));
        self.on_token(cases.collect(), self.act(Some(default.0), default.1))
    }
}
