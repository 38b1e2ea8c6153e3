//! A way to run a pattern's automaton that reads no text more than a few times.
//!
//! A pattern may read far, and then fail or be refused by its guard. If a short token wins there,
//! it may start again a few bytes on: in `a/*a/*a/*a ..` the pattern of a comment reads to the end
//! from each `/`. That takes quadratic time.
//!
//! The cure is that of Reps ("Maximal-munch tokenization in linear time", 1998): where a run will
//! end depends only on its state and its offset, so it can be remembered. Here that is done only at
//! every 64th offset, and only by a run that starts in text which an earlier one has read.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use lrgen_tables::lexer::automaton::{Automaton, DEAD, Run};

const CHECKPOINT_DISTANCE: usize = 64;

/// An offset, an automaton's number, and its state.
type Checkpoint = (usize, u32, u16);

/// How the runs on one source have ended.
#[derive(Default)]
pub(super) struct Runs {
    /// Each run has only the matches after its checkpoint.
    known: BTreeMap<Checkpoint, Run>,
    /// The furthest that any has read.
    horizon: usize,
}

impl Runs {
    #[inline]
    pub(super) fn run(&mut self, automaton: &Automaton, source: &[u8], offset: usize) -> Run {
        let run: Run = if offset + CHECKPOINT_DISTANCE < self.horizon {
            self.run_again(automaton, source, offset)
        } else {
            if !self.known.is_empty() && offset >= self.horizon {
                self.known.clear();
            }
            automaton.run(source, offset)
        };
        self.horizon = self.horizon.max(run.read);
        run
    }

    #[cold]
    fn run_again(&mut self, automaton: &Automaton, source: &[u8], offset: usize) -> Run {
        let mut run = Run::at(offset);
        let mut passed: Vec<Checkpoint> = Vec::new();
        loop {
            let limit: usize = (run.read + 1).next_multiple_of(CHECKPOINT_DISTANCE);
            // An automaton may take a whole character in one step.
            let after = source.iter().skip(limit).take(3);
            let limit: usize =
                limit + after.take_while(|byte| (0x80..0xC0).contains(*byte)).count();
            automaton.resume(&source[..limit.min(source.len())], &mut run);
            if run.state == DEAD || run.read == source.len() {
                break;
            }
            let checkpoint: Checkpoint = (run.read, automaton.number, run.state);
            if let Some(known) = self.known.get(&checkpoint) {
                run = Run { longest: known.longest.or(run.longest), ..*known };
                break;
            }
            passed.push(checkpoint);
        }
        for checkpoint in passed {
            let longest = run.longest.filter(|&(_, end)| end > checkpoint.0);
            self.known.insert(checkpoint, Run { longest, ..run });
        }
        run
    }
}
