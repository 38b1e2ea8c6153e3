//! Verdicts on the lower parts of a stack, for a recovery that looks for a place to go on from.
//!
//! Many errors may come on one deep stack. So a trial on a part of the stack leaves its verdicts as any
//! other does, and a search down the stack that finds nothing leaves word of that too.

use lrgen_tables::Tables;

use super::{AtFork, Question, Trials, at_fork};
use crate::grammar::Grammar;
use crate::stack::Stack;

/// In place of the state of a [`Question`], whose verdict then says that no lower state fits.
const ANY_LOWER: u16 = u16::MAX;

/// A stack with its current state on top, for as long as this value lives.
pub(crate) struct Prefixes<'a> {
    pub(crate) tables: &'a Tables<'a>,
    trials: &'a mut Trials,
    stack: &'a mut Stack,
    at_fork: AtFork,
}

impl<'a> Prefixes<'a> {
    pub(crate) fn new<G: Grammar>(
        grammar: &'a G,
        trials: &'a mut Trials,
        stack: &'a mut Stack,
        state: u16,
    ) -> Self {
        trials.note_depth(stack.depth());
        trials.forget_popped(stack.depth());
        stack.push(state);
        Self { tables: grammar.tables(), trials, stack, at_fork: at_fork::<G>() }
    }

    /// The index of the current state.
    pub(crate) fn top(&self) -> usize {
        self.stack.depth() - 1
    }

    pub(crate) fn state(&self, index: usize) -> u16 {
        self.stack.as_slice()[index]
    }

    /// Whether `terminal` will be shifted in `state`, on top of the lowest `depth` states.
    pub(crate) fn accepts(&mut self, depth: usize, state: u16, terminal: u16) -> bool {
        let (below, top): (&[u16], usize) = (&self.stack.as_slice()[..depth], self.top());
        let verdict: bool = self.trials.long(self.tables, below, state, terminal, self.at_fork);
        // The parser's own stack has not been popped.
        self.trials.lowest = top;
        verdict
    }

    /// The greatest index that `fits`, which must ask the same whenever `terminal` is the same.
    pub(crate) fn find_topmost(
        &mut self,
        terminal: u16,
        fits: &mut dyn FnMut(&mut Self, usize) -> bool,
    ) -> Option<usize> {
        let question = |depth: usize| -> Question { (depth, ANY_LOWER, terminal) };
        let mut depth: usize = self.stack.depth();
        while depth > 0 && !self.trials.known.contains_key(&question(depth)) {
            depth -= 1;
            if fits(self, depth) {
                return Some(depth);
            }
        }
        let passed = depth + 1..=self.top().saturating_sub(self.trials.margin);
        self.trials.known.extend(passed.map(|depth| (question(depth), false)));
        None
    }
}

impl Drop for Prefixes<'_> {
    fn drop(&mut self) {
        self.stack.pop(1);
    }
}
