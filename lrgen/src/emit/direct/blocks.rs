//! A direct parser as a control-flow graph: the form that all the passes work on.
//!
//! A [`Block`] is a straight run of instructions and then an [`Exit`]: a jump to a [`Label`], the
//! end of the parse, or a switch whose arms are blocks in turn. The current state is not on the
//! stack, but implied by the label. So a state need not be pushed until a symbol lies on it.

use std::collections::BTreeMap;

use lrgen_tables::Nesting;

use crate::automaton::StateId;
use crate::collections::{Interner, Map, group};
use crate::compile::machine::ReductionId;
use crate::grammar::{NonterminalId, ProductionId, TerminalId};

pub struct Program {
    /// One for each start of the grammar.
    pub starts: Vec<Label>,
    pub blocks: BTreeMap<Label, Block>,
}

/// For each shift that stands for several, by its own target: each of their tokens, and the state
/// that it leads to.
pub type Alike = Map<StateId, Vec<(TerminalId, StateId)>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// Begins a parse in this state.
    Start(StateId),
    /// Acts in this state. If that takes a lookahead, it has been read.
    State(StateId),
    /// Shifts the lookahead, which leads to this state.
    Shift(StateId),
    Reduce(ProductionId),
    /// Goes on after a reduction to this nonterminal that needed no lookahead.
    ReadAndGoto(NonterminalId),
    /// Goes on after a reduction to this nonterminal, with nothing to read first.
    Goto(NonterminalId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// Pushes a state. Before an empty production it must be undoable, since the lookahead may yet
    /// be rejected, and the stack must then go back to where that was read.
    Push {
        state: StateId,
        is_undoable: bool,
    },
    /// Pops one state fewer than a production has symbols, since the current one was not pushed.
    Pop(usize),
    /// Notes where an empty symbol lies, for its span.
    BeginEmpty,
    /// Consumes the lookahead. If that has a value, `valued` is a terminal whose value is made by
    /// the same code. It need not be the token's own, so that more shifts are equal.
    Shift {
        valued: Option<TerminalId>,
        arrival: Option<Arrival>,
    },
    /// Takes a stream over from the driver, once the lookahead has been read. It has no code, but keeps a
    /// start from being merged with a label that expects a value in a variable.
    Resume,
    /// Reads the lookahead in this state, unless that has been done.
    Read(StateId),
    /// Reads it in the state that a reduction by this production has led to.
    ReadAfter(ProductionId),
    /// In a parser that repairs, rejects a lookahead that cannot follow a reduction by this production.
    Correct(ProductionId),
    /// Finds out which side of the fork in this state the input needs.
    Choose(StateId),
    /// Counts left recursion, for `#![max_depth]`.
    Nest(Nesting),
    Reduce(ReductionId),
}

/// What a shift does on behalf of the state that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arrival {
    pub state: StateId,
    /// The next token is read at once.
    pub reads: bool,
    /// The state is pushed at once, since every action of it would begin by pushing it.
    pub pushes: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    Jump(Label),
    OnToken(Switch<TerminalId>),
    /// Branches on the state that was pushed last.
    OnTop(Switch<StateId>),
    /// Branches on the side of a fork that `Choose` has found. A shift is always `otherwise`.
    OnChoice(Switch<ProductionId>),
    Accept,
    Reject,
}

/// Some keys of a switch, and what is done on them.
pub type Case<K> = (Vec<K>, Block);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Switch<K> {
    pub arms: Vec<Case<K>>,
    pub otherwise: Box<Block>,
}

impl<K: Copy> Switch<K> {
    fn redirected(&self, redirect: &dyn Fn(Label) -> Label, exit: fn(Self) -> Exit) -> Block {
        let case = |(keys, block): &Case<K>| (keys.clone(), block.redirected(redirect));
        Block::switch(
            &self.arms.iter().map(case).collect::<Vec<_>>(),
            self.otherwise.redirected(redirect),
            exit,
        )
    }

    fn blocks(&self) -> Vec<&Block> {
        let mut blocks: Vec<&Block> = self.arms.iter().map(|arm| &arm.1).collect();
        blocks.push(&self.otherwise);
        blocks
    }

    fn blocks_mut(&mut self) -> Vec<&mut Block> {
        let mut blocks: Vec<&mut Block> = self.arms.iter_mut().map(|arm| &mut arm.1).collect();
        blocks.push(&mut self.otherwise);
        blocks
    }
}

impl From<Exit> for Block {
    fn from(exit: Exit) -> Self {
        Self { instructions: Vec::new(), exit }
    }
}

impl Block {
    /// A switch in which equal cases share an arm. If all equal `otherwise`, it is that block.
    fn switch<K: Copy>(cases: &[Case<K>], otherwise: Self, exit: fn(Switch<K>) -> Exit) -> Self {
        let (mut blocks, mut arms): (Interner<usize, &Self>, Vec<Case<K>>) = Default::default();
        for (keys, block) in cases {
            if *block != otherwise {
                let arm: usize = blocks.intern(&block);
                if arm == arms.len() {
                    arms.push((Vec::new(), block.clone()));
                }
                arms[arm].0.extend_from_slice(keys);
            }
        }
        if arms.is_empty() {
            otherwise
        } else {
            exit(Switch { arms, otherwise: Box::new(otherwise) }).into()
        }
    }

    pub fn on_token(cases: &[Case<TerminalId>], otherwise: Self) -> Self {
        Self::switch(cases, otherwise, Exit::OnToken)
    }

    pub fn on_choice(state: StateId, cases: &[Case<ProductionId>], otherwise: Self) -> Self {
        let mut block: Self = Self::switch(cases, otherwise, Exit::OnChoice);
        block.instructions.insert(0, Instruction::Choose(state));
        block
    }

    /// A goto. The cases cover every state that can be on top, so the commonest needs no test.
    pub fn on_top(cases: &[Case<StateId>]) -> Self {
        let groups = group(cases.iter().map(|(_, block)| (block, ())));
        let commonest = groups.iter().max_by_key(|(_, origins)| origins.len());
        let otherwise: Self = commonest.map_or(Exit::Reject.into(), |&(block, _)| block.clone());
        Self::switch(cases, otherwise, Exit::OnTop)
    }

    /// This block with each jump going to `redirect` of its label. Arms that become equal are joined.
    pub fn redirected(&self, redirect: &dyn Fn(Label) -> Label) -> Self {
        let rest: Self = match &self.exit {
            Exit::Jump(label) => Exit::Jump(redirect(*label)).into(),
            Exit::OnToken(switch) => switch.redirected(redirect, Exit::OnToken),
            Exit::OnTop(switch) => switch.redirected(redirect, Exit::OnTop),
            Exit::OnChoice(switch) => switch.redirected(redirect, Exit::OnChoice),
            Exit::Accept | Exit::Reject => self.exit.clone().into(),
        };
        Self {
            instructions: [&self.instructions[..], &rest.instructions].concat(),
            exit: rest.exit,
        }
    }

    pub fn branches(&self) -> Vec<&Self> {
        match &self.exit {
            Exit::OnToken(switch) => switch.blocks(),
            Exit::OnTop(switch) => switch.blocks(),
            Exit::OnChoice(switch) => switch.blocks(),
            _ => Vec::new(),
        }
    }

    pub fn branches_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.exit {
            Exit::OnToken(switch) => switch.blocks_mut(),
            Exit::OnTop(switch) => switch.blocks_mut(),
            Exit::OnChoice(switch) => switch.blocks_mut(),
            _ => Vec::new(),
        }
    }

    /// The label of each jump.
    pub fn targets(&self) -> Vec<Label> {
        match self.exit {
            Exit::Jump(label) => vec![label],
            _ => self.branches().into_iter().map(Self::targets).collect::<Vec<_>>().concat(),
        }
    }

    /// Those of the `instructions` that there are, and then a jump.
    pub fn jump(instructions: &[Option<Instruction>], label: Label) -> Self {
        Self {
            instructions: instructions.iter().flatten().copied().collect(),
            exit: Exit::Jump(label),
        }
    }
}

impl Program {
    pub fn redirected(&self, redirect: impl Fn(Label) -> Label) -> Self {
        let starts: Vec<Label> = self.starts.iter().copied().map(&redirect).collect();
        Self::explore(starts, |label| self.blocks[&label].redirected(&redirect))
    }

    /// The program of the blocks that can be reached from `starts`. This is how dead blocks vanish.
    pub fn explore(starts: Vec<Label>, mut block_of: impl FnMut(Label) -> Block) -> Self {
        let mut blocks: BTreeMap<Label, Block> = BTreeMap::new();
        let mut pending: Vec<Label> = starts.clone();
        while let Some(label) = pending.pop() {
            blocks.entry(label).or_insert_with(|| {
                let block: Block = block_of(label);
                pending.extend(block.targets());
                block
            });
        }
        Self { starts, blocks }
    }
}
