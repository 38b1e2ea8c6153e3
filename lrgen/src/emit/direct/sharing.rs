//! Merges equal blocks, and bypasses those that do nothing but jump.
//!
//! ```text
//! before   A: shift; jump C    B: shift; jump D    C: jump E    D: jump E
//! after    A: shift; jump E    and what jumped to B now jumps to A
//! ```
//!
//! Many states differ only in what lies below them, and so have equal blocks. Afterwards no
//! block is a bare jump. Nor are two equal, unless their topmost values lie on different stacks:
//! [`carrying`](super::carrying) needs one type for each label.

use super::blocks::{Block, Exit, Label, Program};
use super::carrying::top_stack;
use crate::collections::Map;
use crate::compile::machine::StackId;
use crate::emit::module::Module;

/// Blocks may become equal once those that they jump to are one, so this goes on until none do.
pub fn share(module: &Module, mut program: Program) -> Program {
    loop {
        let mut firsts: Map<(&Block, Option<StackId>), Label> = Map::default();
        let mut stand_ins: Map<Label, Label> = Map::default();
        for (&label, block) in &program.blocks {
            let stand_in: Label = match block.exit {
                Exit::Jump(next) if block.instructions.is_empty() => next,
                _ => *firsts.entry((block, top_stack(module, label))).or_insert(label),
            };
            if stand_in != label {
                stand_ins.insert(label, stand_in);
            }
        }
        if stand_ins.is_empty() {
            return program;
        }
        let last = |label: Label| {
            std::iter::successors(Some(label), |label| stand_ins.get(label).copied()).last()
        };
        program = program.redirected(|label| last(label).unwrap_or(label));
    }
}
