//! Makes one block for each label.

use super::blocks::{Block, Exit, Label, Move, Program};
use super::chains::{self, Ends};
use super::kept::Kept;
use crate::automaton::{Action, StateId};
use crate::codegen::module::Module;
use crate::collections::IdVec;
use crate::grammar::{NonterminalId, TerminalId};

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
                row.for_each_exception(|terminal, action| {
                    cases.push((self.act(state, action), terminal));
                });
                self.on_token(cases, self.act(state, row.default_action()))
            }
            Label::Shift(state) => {
                Block { moves: vec![Move::Shift(state)], exit: Exit::Jump(Label::State(state)) }
            }
            Label::Reduce(production) => {
                let forget =
                    Some(self.kept.pops[production]).filter(|&count| count > 0).map(Move::Forget);
                let nonterminal: NonterminalId =
                    self.module.grammar.productions[production].nonterminal;
                let moves: Vec<Move> =
                    [Move::Reduce(production)].into_iter().chain(forget).collect();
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

    fn act(&self, state: StateId, action: Action) -> Block {
        let (label, stays_below): (Label, bool) = match action {
            Action::Accept => return Exit::Accept.into(),
            Action::Reject => return Exit::Reject.into(),
            Action::Shift(target) => (Label::Shift(target), true),
            Action::Reduce(id) => {
                (Label::Reduce(id), self.module.grammar.productions[id].symbols.is_empty())
            }
        };
        let keep = Move::Keep { state, is_shift: matches!(label, Label::Shift(_)) };
        let moves = (stays_below && self.kept.states.contains(state)).then_some(keep);
        Block { moves: moves.into_iter().collect(), exit: Exit::Jump(label) }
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
        let cases =
            exceptions.iter().map(|&(terminal, state, action)| (self.act(state, action), terminal));
        self.on_token(cases.collect(), self.act(default.0, default.1))
    }
}
