//! Merges shifts that differ only in their token and their state, as those of binary operators do.
//!
//! ```text
//! before   on token: "+" => Shift(3), "-" => Shift(4), "*" => Shift(5)
//! after    on token: "+" | "-" | "*" => Shift(3), which pushes [_, 3, 4, 5][token]
//! ```
//!
//! After any operator the parser wants an operand, and the state matters only once that is reduced.
//! So a load from a table can replace a jump that is hard to predict. One shift of each group, its
//! *leader*, is left, and [`Alike`] has its table.

use std::cmp::Reverse;

use super::blocks::{Alike, Block, Exit, Instruction, Label, Program};
use crate::automaton::StateId;
use crate::collections::{Map, group, sorted_by_key};
use crate::emit::module::Module;
use crate::grammar::TerminalId;

pub fn join(module: &Module, program: &Program) -> (Program, Alike) {
    let mut groups: Vec<Vec<(TerminalId, StateId)>> = Vec::new();
    for block in program.blocks.values() {
        gather(module, program, block, &mut groups);
    }
    // A shift can have only one leader, so the largest groups choose first.
    let largest_first = sorted_by_key(0..groups.len(), |index| Reverse(groups[index].len()));

    let (mut alike, mut leaders): (Alike, Map<StateId, StateId>) = Default::default();
    for index in largest_first {
        let group: &[(TerminalId, StateId)] = &groups[index];
        let led = group.iter().find_map(|(_, state)| leaders.get(state).copied());
        let leader: StateId = led.unwrap_or(group[0].1);
        let members: &mut Vec<(TerminalId, StateId)> = alike.entry(leader).or_default();
        for &(terminal, state) in group {
            if !leaders.contains_key(&state) && members.iter().all(|member| member.0 != terminal) {
                members.push((terminal, state));
                leaders.insert(state, leader);
            }
        }
    }
    alike.retain(|_, members| members.len() > 1);
    let redirect = |label: Label| match label {
        Label::Shift(state) => Label::Shift(leaders.get(&state).copied().unwrap_or(state)),
        _ => label,
    };
    (program.redirected(redirect), alike)
}

/// Adds each group of shifts that are arms of one switch in `block` and could be merged.
fn gather(
    module: &Module,
    program: &Program,
    block: &Block,
    groups: &mut Vec<Vec<(TerminalId, StateId)>>,
) {
    let shift = |branch: &Block| {
        let Exit::Jump(label @ Label::Shift(state)) = branch.exit else { return None };
        let Block { instructions, exit } = &program.blocks[&label];
        let [Instruction::Shift { valued, arrival: Some(arrival) }] = instructions[..] else {
            return None;
        };
        let likeness = (branch.instructions.clone(), valued, arrival.reads, arrival.pushes, exit);
        Some((likeness, (module.table.symbol(state)?.terminal()?, state)))
    };
    let side_by_side = group(block.branches().into_iter().filter_map(shift));
    for (_, shifts) in side_by_side {
        if shifts.len() > 1 {
            groups.push(shifts);
        }
    }
    for branch in block.branches() {
        gather(module, program, branch, groups);
    }
}
