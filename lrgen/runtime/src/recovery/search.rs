//! The search for a cheapest repair, after CPCT+ (Diekmann and Tratt, 2020).
//!
//! Inserting or deleting a token costs one, and keeping one is free. A repair works once three
//! tokens in a row are kept, or the input is accepted. The search goes cost by cost. Of the
//! cheapest repairs that work, it takes the one after which the parser gets furthest. If even
//! that runs into another error at once, one more edit may spare a second repair, and often a
//! cascade of them: it is taken if the parser then gets well past that error.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::stacks::{Effect, Stacks, TrialStack};
use crate::engine::END;

const KEPT_TO_WORK: u8 = 3;
/// How many tokens ahead rival repairs are compared, and for how many steps.
const HORIZON: usize = 4000;
/// An error that comes within this many tokens may be of the repair's making.
const NEAR: usize = 50;
const SECOND_STEPS: usize = 50_000;
const RANKING_STEPS: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(u16),
    Delete,
    Keep,
}

#[derive(Clone, Copy)]
struct Trial {
    stack: TrialStack,
    /// The number of tokens that it has deleted or kept.
    position: usize,
    /// The number of those that it has just kept.
    kept: u8,
    /// The index of the trial that it comes from, and how.
    from: Option<(usize, Edit)>,
}

pub(super) struct Search<'a, Peek> {
    pub(super) stacks: Stacks<'a>,
    /// Gives the terminal at a position of the input.
    peek: Peek,
    trials: Vec<Trial>,
    seen: BTreeSet<(TrialStack, usize, u8)>,
}

impl<'a, Peek: FnMut(usize) -> u16> Search<'a, Peek> {
    pub(super) fn new(stacks: Stacks<'a>, original: TrialStack, peek: Peek) -> Self {
        let unchanged = Trial { stack: original, position: 0, kept: 0, from: None };
        Self { stacks, peek, trials: vec![unchanged], seen: BTreeSet::from([(original, 0, 0)]) }
    }

    /// The edits up to the last one that changes something. None if `budget` steps find no repair.
    pub(super) fn run(&mut self, insertable: &[u16], budget: usize) -> Option<Vec<Edit>> {
        let mut cheaper: Range<usize> = 0..1;
        let mut working: Vec<usize> = Vec::new();
        while working.is_empty() && !cheaper.is_empty() {
            working = self.edit_all(&mut cheaper, insertable, budget);
        }
        let (mut best, reach): (usize, usize) = self.furthest(&working, NEAR)?;
        if reach < NEAR {
            working = self.edit_all(
                &mut cheaper,
                insertable,
                budget.min(self.stacks.steps + SECOND_STEPS),
            );
            let costlier = self
                .furthest(&working, reach + NEAR)
                .filter(|&(_, further)| further >= reach + NEAR);
            best = costlier.map_or(best, |(trial, _)| trial);
        }
        let steps_back =
            core::iter::successors(self.trials[best].from, |&(from, _)| self.trials[from].from);
        let mut edits: Vec<Edit> =
            steps_back.map(|(_, edit)| edit).skip_while(|&edit| edit == Edit::Keep).collect();
        edits.reverse();
        Some(edits)
    }

    /// Moves `trials` on to those that cost one more, and returns the ones of them that work.
    fn edit_all(
        &mut self,
        trials: &mut Range<usize>,
        insertable: &[u16],
        budget: usize,
    ) -> Vec<usize> {
        let mut working: Vec<usize> = Vec::new();
        for from in trials.clone() {
            if self.stacks.steps > budget {
                break;
            }
            self.edit(from, insertable, &mut working);
        }
        *trials = trials.end..self.trials.len();
        working
    }

    /// Adds the trials that cost one more than `from`.
    fn edit(&mut self, from: usize, insertable: &[u16], working: &mut Vec<usize>) {
        let Trial { stack, position, from: last, .. } = self.trials[from];
        // Deleting and then inserting is the same as the other way round.
        let insertable: &[u16] =
            if matches!(last, Some((_, Edit::Delete))) { &[] } else { insertable };
        for &terminal in insertable {
            if let Effect::Shifted(stack) = self.stacks.try_exactly(stack, terminal) {
                let from = Some((from, Edit::Insert(terminal)));
                working.extend(self.add(Trial { stack, position, kept: 0, from }));
            }
        }
        if (self.peek)(position) != END {
            let from = Some((from, Edit::Delete));
            working.extend(self.add(Trial { stack, position: position + 1, kept: 0, from }));
        }
    }

    /// Adds `trial`, and those that keep tokens after it. Returns the index of one that works.
    fn add(&mut self, mut trial: Trial) -> Option<usize> {
        while self.seen.insert((trial.stack, trial.position, trial.kept)) {
            let index: usize = self.trials.len();
            self.trials.push(trial);
            if trial.kept == KEPT_TO_WORK {
                return Some(index);
            }
            trial = match self.stacks.try_token(trial.stack, (self.peek)(trial.position)) {
                Effect::Accepted => return Some(index),
                Effect::Rejected => return None,
                Effect::Shifted(stack) => {
                    let from = Some((index, Edit::Keep));
                    Trial { stack, position: trial.position + 1, kept: trial.kept + 1, from }
                }
            };
        }
        None
    }

    /// Runs the `rivals` side by side until one is left and has come to `least`. Returns it, and
    /// the position that it has come to. On a tie the first wins.
    fn furthest(&mut self, rivals: &[usize], least: usize) -> Option<(usize, usize)> {
        let mut alive: Vec<(usize, TrialStack)> =
            rivals.iter().map(|&r| (r, self.trials[r].stack)).collect();
        let mut position: usize = rivals.iter().map(|&rival| self.trials[rival].position).min()?;
        let budget: usize = self.stacks.steps + RANKING_STEPS;
        while (alive.len() > 1 || position < least)
            && position < HORIZON
            && self.stacks.steps < budget
        {
            let terminal: u16 = (self.peek)(position);
            let mut survivors: Vec<(usize, TrialStack)> = Vec::new();
            let mut reached: BTreeSet<TrialStack> = BTreeSet::new();
            for &(rival, stack) in &alive {
                if self.trials[rival].position > position {
                    survivors.push((rival, stack));
                    continue;
                }
                match self.stacks.try_token(stack, terminal) {
                    Effect::Accepted => return Some((rival, usize::MAX)),
                    Effect::Shifted(next) if reached.insert(next) => survivors.push((rival, next)),
                    _ => {}
                }
            }
            if survivors.is_empty() {
                break;
            }
            (alive, position) = (survivors, position + 1);
        }
        Some((alive[0].0, position))
    }
}
