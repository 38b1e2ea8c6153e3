//! Chooses the states in which a stream's direct code can begin.
//!
//! A jump into the middle of a loop makes that harder to optimise. So only the states of a few blocks are
//! entries: those that most states share, such as the one that wants an operand. An input soon comes to one.

use std::cmp::Reverse;

use super::blocks::{Label, Program};
use super::{plan, sharing};
use crate::automaton::StateId;
use crate::collections::{distinct, group, sorted_by_key, to_vec};
use crate::emit::module::Module;

const MOST_BLOCKS: usize = 4;

/// In ascending order.
pub fn choose(module: &Module) -> Vec<StateId> {
    let states = &module.machine.states;
    let candidates: Vec<StateId> = to_vec(states.ids().filter(|&id| states[id].needs_lookahead()));
    let program: Program = sharing::share(module, plan::plan(module, &candidates));
    let targets = program.starts.iter().map(|start| program.blocks[start].targets()[0]);
    let groups: Vec<(Label, Vec<StateId>)> = group(targets.zip(candidates));
    let likeliest_first = sorted_by_key(0..groups.len(), |index| {
        let (label, states) = &groups[index];
        Reverse(states.len() * program.blocks[label].branches().len().max(1))
    });
    distinct(
        likeliest_first.into_iter().take(MOST_BLOCKS).flat_map(|index| groups[index].1.clone()),
    )
}
