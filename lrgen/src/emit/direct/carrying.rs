//! Finds the jumps over which the topmost value can stay in a variable, and skip its stack.
//!
//! The result of one reduction is often the last symbol of the next, as in `1 + 2 * 3`:
//!
//! ```text
//! before   push(values, product); jump Goto(E)    Goto(E): .. add(.., pop(values))
//! after    carried = product; jump Goto(E)        Goto(E): .. add(.., carried)
//! ```
//!
//! A label takes its value in this way if a reduction may follow it before any shift. On the paths
//! that shift after all, the value is pushed then. This pass changes no block:
//! [`fused`](super::fused) asks it what each label expects.

use super::blocks::{Block, Exit, Instruction, Label, Program};
use super::nesting::Node;
use crate::automaton::Action;
use crate::collections::Map;
use crate::compile::machine::StackId;
use crate::emit::module::Module;
use crate::grammar::Symbol;

/// The stack of the value that each label expects in a variable.
pub struct Carried(Map<Label, StackId>);

/// The stack that has the topmost symbol's value at `label`, if a reduction might soon take that.
pub fn top_stack(module: &Module, label: Label) -> Option<StackId> {
    let states = &module.machine.states;
    let symbol: Symbol = match label {
        Label::Goto(nonterminal) | Label::ReadAndGoto(nonterminal) => {
            Symbol::Nonterminal(nonterminal)
        }
        Label::Reduce(production) => *module.grammar.productions[production].symbols.last()?,
        Label::State(state)
            if states[state]
                .actions()
                .any(|a| matches!(a, Action::Reduce(_) | Action::Fork(_))) =>
        {
            module.table.symbol(states[state].original)?
        }
        Label::Start(_) | Label::State(_) | Label::Shift(_) => return None,
    };
    module.machine.stacks.of(symbol)
}

impl Carried {
    pub fn new(module: &Module, program: &Program, nodes: &[Node]) -> Self {
        let mut carried = Self(Map::default());
        carried.add(module, program, nodes, &[]);
        carried
    }

    pub fn at(&self, label: Label) -> Option<StackId> {
        self.0.get(&label).copied()
    }

    /// Goes through `nodes` backwards, so that the target of a forward jump is settled first.
    /// The `dispatched` labels are reached through a loop's `match`, and carry nothing: rustc could
    /// not see that the variable is set on every way there.
    fn add(&mut self, module: &Module, program: &Program, nodes: &[Node], dispatched: &[Label]) {
        for node in nodes.iter().rev() {
            match node {
                Node::Block(label) if dispatched.contains(label) => {}
                Node::Block(label) => {
                    let stack = top_stack(module, *label)
                        .filter(|_| self.is_wanted(&program.blocks[label]));
                    self.0.extend(stack.map(|stack| (*label, stack)));
                }
                Node::Loop { entries, body, .. } => {
                    self.add(
                        module,
                        program,
                        body,
                        if entries.len() > 1 { entries } else { dispatched },
                    );
                }
            }
        }
    }

    /// Whether `block` may reduce before it shifts, and so has a use for a value in a variable.
    pub fn is_wanted(&self, block: &Block) -> bool {
        let first = block
            .instructions
            .iter()
            .find(|next| matches!(next, Instruction::Shift { .. } | Instruction::Reduce(_)));
        match (first, &block.exit) {
            (Some(first), _) => matches!(first, Instruction::Reduce(_)),
            (None, Exit::Jump(label)) => self.0.contains_key(label),
            (None, _) => block.branches().into_iter().any(|branch| self.is_wanted(branch)),
        }
    }
}
