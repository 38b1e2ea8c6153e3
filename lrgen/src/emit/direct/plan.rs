//! The first pass: turns the machine's states and gotos into blocks, one for each label.
//!
//! With the grammar of the [overview](super), an `x` after a `(` takes this path:
//!
//! ```text
//! State(2):              on token: "(" => Shift(2), "x" => Shift(3), else reject
//! Shift(3):              shift; jump State(3)
//! State(3):              jump Reduce(Depth -> "x")
//! Reduce(Depth -> "x"):  action; jump ReadAndGoto(Depth)
//! ReadAndGoto(Depth):    read; jump Goto(Depth)
//! Goto(Depth):           on top: 0 => State(1), else State(4)
//! ```
//!
//! It decides where tokens are read and where states are pushed, and leaves the tidying to later
//! passes. After it, no action or goto is left to look up: each is a jump or the arm of a switch.

use super::blocks::{Arrival, Block, Exit, Instruction, Label, Program};
use crate::automaton::{Action, StateId};
use crate::collections::BitSet;
use crate::compile::can_read_early;
use crate::compile::machine::State;
use crate::emit::module::Module;
use crate::emit::shared::left_depths;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};

/// The program that can begin in each of the `starts`.
pub fn plan(module: &Module, starts: &[StateId]) -> Program {
    let Module { grammar, machine, .. } = module;
    let reads_early: bool = can_read_early(grammar);
    let is_unprompted = |state: &&State| !(reads_early && follows_goto(module, state));
    let unprompted = machine.states.iter().filter(is_unprompted).filter_map(State::only_reduction);
    let has_value = |&id: &TerminalId| machine.stacks.of(Symbol::Terminal(id)).is_some();
    let planner = Planner {
        module,
        reads_early,
        unprompted: BitSet::of(grammar.productions.len(), unprompted),
        first_valued: grammar.listed_terminals().into_iter().find(has_value),
    };
    let starts = starts.iter().copied().map(Label::Start);
    Program::explore(starts.collect::<Vec<_>>(), |label| planner.block(label))
}

/// Whether `state` is entered by a goto, and not by a shift. If no user code can tell when a token
/// is read, such a state always gets a lookahead, needed or not. That spares a branch on the stack
/// before each read, and lets the lexer work while the goto is looked up.
fn follows_goto(module: &Module, state: &State) -> bool {
    matches!(module.table.symbol(state.original), Some(Symbol::Nonterminal(_)))
}

struct Planner<'a> {
    module: &'a Module<'a>,
    reads_early: bool,
    /// The productions that some state reduces by without a lookahead.
    unprompted: BitSet<ProductionId>,
    /// Unless they are `extern`, all terminals give their value as this one does.
    first_valued: Option<TerminalId>,
}

impl Planner<'_> {
    fn block(&self, label: Label) -> Block {
        match label {
            Label::Start(state) => {
                let read = if self.module.is_stream {
                    Instruction::Resume
                } else {
                    Instruction::Read(state)
                };
                let read: Option<Instruction> = self.needs_lookahead(state).then_some(read);
                let push = Instruction::Push { state, is_undoable: false };
                let push: Option<Instruction> = self.is_pushed_on_arrival(state).then_some(push);
                Block::jump(&[read, push], Label::State(state))
            }
            Label::State(state) => self.state(state),
            Label::Shift(target) => self.shift(target),
            Label::Reduce(production) => self.reduce(production),
            Label::ReadAndGoto(nonterminal) => self.read_and_goto(nonterminal),
            Label::Goto(nonterminal) => {
                let case =
                    |&(origin, target)| (vec![origin], Block::jump(&[], Label::State(target)));
                Block::on_top(
                    &self.module.machine.gotos[nonterminal].iter().map(case).collect::<Vec<_>>(),
                )
            }
        }
    }

    /// Whether a token is read before `state` acts: it needs one, or [gets one](follows_goto).
    fn needs_lookahead(&self, state: StateId) -> bool {
        let state: &State = &self.module.machine.states[state];
        state.needs_lookahead() || self.reads_early && follows_goto(self.module, state)
    }

    fn is_empty(&self, production: ProductionId) -> bool {
        self.module.grammar.productions[production].symbols.is_empty()
    }

    /// Whether the shift into this state pushes it, as it may if no action of the state pops. The
    /// state's own block then does not mention its number, and can serve all that act as it does.
    fn is_pushed_on_arrival(&self, id: StateId) -> bool {
        let state: &State = &self.module.machine.states[id];
        let pushes = |action: Action| match action {
            Action::Reduce(production) => self.is_empty(production),
            Action::Fork(_) => false,
            Action::Shift(_) | Action::Accept | Action::Reject => true,
        };
        !follows_goto(self.module, state) && state.actions().all(pushes)
    }

    fn state(&self, id: StateId) -> Block {
        let (state, is_pushed) = (&self.module.machine.states[id], self.is_pushed_on_arrival(id));
        let recovers: bool = self.module.grammar.options.recover && !self.module.is_stream;
        let corrects: bool = recovers && state.needs_lookahead();
        let act = |action: Action| {
            let mut block: Block = self.act(id, is_pushed, action);
            if corrects && let Action::Reduce(production) = action {
                block.instructions.push(Instruction::Correct(production));
            }
            block
        };
        // No input has the token `error`.
        let cases = (state.exceptions.iter())
            .filter(|&&(terminal, _)| Some(terminal) != self.module.grammar.error_terminal)
            .map(|&(terminal, action)| (vec![terminal], act(action)));
        Block::on_token(&cases.collect::<Vec<_>>(), act(state.default))
    }

    fn act(&self, state: StateId, is_pushed: bool, action: Action) -> Block {
        let push = |is_undoable| (!is_pushed).then_some(Instruction::Push { state, is_undoable });
        match action {
            Action::Accept => Exit::Accept.into(),
            Action::Reject => Exit::Reject.into(),
            Action::Shift(target) => Block::jump(&[push(false)], Label::Shift(target)),
            Action::Reduce(p) => {
                Block::jump(&[push(true).filter(|_| self.is_empty(p))], Label::Reduce(p))
            }
            Action::Fork(fork) => {
                let sides: &[Action] = &self.module.table.forks[fork];
                let case = |&side: &Action| match side {
                    Action::Reduce(production) => {
                        Some((vec![production], self.act(state, is_pushed, side)))
                    }
                    _ => None,
                };
                let cases = sides[1..].iter().filter_map(case).collect::<Vec<_>>();
                Block::on_choice(state, &cases, self.act(state, is_pushed, sides[0]))
            }
        }
    }

    fn shift(&self, state: StateId) -> Block {
        let Module { table, machine, extern_type, .. } = self.module;
        let symbol = table.symbol(state).filter(|&symbol| machine.stacks.of(symbol).is_some());
        let own: Option<TerminalId> = symbol.and_then(Symbol::terminal);
        let valued = if extern_type.is_some() { own } else { own.and(self.first_valued) };
        let (reads, pushes) = (self.needs_lookahead(state), self.is_pushed_on_arrival(state));
        let arrival: Option<Arrival> =
            (reads || pushes).then_some(Arrival { state, reads, pushes });
        Block::jump(&[Some(Instruction::Shift { valued, arrival })], Label::State(state))
    }

    fn reduce(&self, id: ProductionId) -> Block {
        let Module { grammar, machine, .. } = self.module;
        let on_states: Option<Instruction> = match grammar.productions[id].symbols.len() {
            0 => self.module.has_spans().then_some(Instruction::BeginEmpty),
            1 => None,
            length => Some(Instruction::Pop(length - 1)),
        };
        let next = if self.unprompted.contains(id) { Label::ReadAndGoto } else { Label::Goto };
        let counting: Option<Instruction> =
            left_depths::nesting(self.module, id).map(Instruction::Nest);
        let reduce: Option<Instruction> = machine.reduction_of[id].map(Instruction::Reduce);
        Block::jump(&[on_states, counting, reduce], next(grammar.productions[id].nonterminal))
    }

    /// A goto that first reads a token, if its target needs one. The lexer is inlined wherever a
    /// token is read, so all such targets share one read.
    fn read_and_goto(&self, nonterminal: NonterminalId) -> Block {
        let gotos: &[(StateId, StateId)] = &self.module.machine.gotos[nonterminal];
        let mut readers = gotos.iter().map(|goto| goto.1).filter(|&to| self.needs_lookahead(to));
        let Some(first) = readers.next() else { return Block::jump(&[], Label::Goto(nonterminal)) };
        let reading: Block = if readers.all(|other| other == first) {
            Block::jump(&[Some(Instruction::Read(first))], Label::State(first))
        } else {
            let production = self.module.grammar.nonterminals[nonterminal].productions[0];
            Block::jump(&[Some(Instruction::ReadAfter(production))], Label::Goto(nonterminal))
        };
        let case = |&(origin, target): &(StateId, StateId)| {
            let direct = || Block::jump(&[], Label::State(target));
            (vec![origin], if self.needs_lookahead(target) { reading.clone() } else { direct() })
        };
        Block::on_top(&gotos.iter().map(case).collect::<Vec<_>>())
    }
}
