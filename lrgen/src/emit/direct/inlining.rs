//! Puts a block in place of the only jump to it.
//!
//! ```text
//! before   Shift(3): shift; jump Reduce(p)    Reduce(p): action; jump Goto(N)
//! after    Shift(3): shift; action; jump Goto(N)
//! ```
//!
//! That saves a label, and lets a value pass from a shift or a reduction to the next one without
//! touching its stack. No instruction is copied: a block with several jumps to it is inlined only
//! if it is a bare exit. The labels that are left are the starts, the places
//! where paths meet, and the switches that would nest too deeply.

use super::blocks::{Block, Exit, Label, Program};
use crate::collections::Map;

/// How many switches may stand in one another.
const DEEPEST: usize = 4;

pub fn inline(program: &Program) -> Program {
    let mut uses: Map<Label, usize> = Map::default();
    let targets = program.blocks.values().flat_map(Block::targets);
    for label in targets.chain(program.starts.iter().copied()) {
        *uses.entry(label).or_default() += 1;
    }
    let inliner = Inliner { program, uses };
    Program::explore(program.starts.clone(), |label| {
        let mut block: Block = program.blocks[&label].clone();
        inliner.expand(&mut block, 0, true);
        block
    })
}

struct Inliner<'a> {
    program: &'a Program,
    uses: Map<Label, usize>,
}

impl Inliner<'_> {
    /// Inlines what `block` jumps to. `depth` counts the switches around it. `is_only_copy` says
    /// that `block` stands nowhere else: otherwise its one jump to a label would really be several.
    fn expand(&self, block: &mut Block, depth: usize, mut is_only_copy: bool) {
        while let Exit::Jump(label) = block.exit {
            let target: &Block = &self.program.blocks[&label];
            let is_straight: bool = target.branches().is_empty();
            let is_used_once: bool = is_only_copy && self.uses[&label] == 1;
            let is_empty: bool = is_straight && target.instructions.is_empty();
            if !(is_empty || is_used_once && (is_straight || depth < DEEPEST)) {
                return;
            }
            is_only_copy = is_used_once;
            block.instructions.extend(&target.instructions);
            block.exit = target.exit.clone();
        }
        for branch in block.branches_mut() {
            self.expand(branch, depth + 1, is_only_copy);
        }
    }
}
