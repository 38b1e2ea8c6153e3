//! A pattern as a table, and a way to run it that reads no text more than a few times.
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

use crate::lexing::stops::find_stop;

const DEAD: u16 = 0;
const START: u16 = 1;
const NO_STOPS: u8 = u8::MAX;
const CHECKPOINT_DISTANCE: usize = 64;

/// A DFA over bytes.
#[derive(Clone, Copy, Debug)]
pub struct Automaton {
    /// Tells it from the other automata of its grammar.
    pub number: u32,
    /// The column of each byte.
    pub columns: &'static [u8; 256],
    /// The number of cells in a row.
    pub width: usize,
    /// A row of little-endian `u16`s for each state. State 0 is dead, and 1 the start.
    ///
    /// A row has the next state by column. Then come two cells with the *stops* of a state that few
    /// bytes leave: three such bytes, and a bound above the others. Any other state has the bound
    /// 255. The last cell is the verdict plus one, or 0 if nothing matches.
    pub cells: &'static [u8],
}

/// How far an automaton has got.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// The verdict on the longest match, and its end.
    pub(super) longest: Option<(u16, usize)>,
    /// The end of the text that starts a match.
    pub(super) read: usize,
}

#[expect(clippy::inline_always, reason = "a mode's table becomes constants in the caller")]
impl Automaton {
    #[inline]
    fn row(&self, state: u16) -> &[[u8; 2]] {
        &self.cells.as_chunks().0[usize::from(state) * self.width..][..self.width]
    }

    #[inline]
    fn after(&self, row: &[[u8; 2]], byte: u8) -> u16 {
        u16::from_le_bytes(row[usize::from(self.columns[usize::from(byte)])])
    }

    #[inline]
    pub(super) fn may_start_with(&self, byte: u8) -> bool {
        self.after(self.row(START), byte) != DEAD
    }

    /// Whether the two bytes show that nothing matches.
    #[inline]
    pub(super) fn fails_on(&self, first: u8, second: u8) -> bool {
        let row: &[[u8; 2]] = self.row(self.after(self.row(START), first));
        row[self.width - 1] == [0, 0] && self.after(row, second) == DEAD
    }

    #[inline]
    pub(super) fn run(&self, text: &[u8], offset: usize) -> Run {
        let mut run = Run { longest: None, read: offset };
        self.resume(text, START, &mut run);
        run
    }

    /// The verdict on the longest match at `offset`, and its end.
    #[inline(always)]
    pub(crate) fn longest(&self, text: &[u8], offset: usize) -> Option<(u16, usize)> {
        let mut run = Run { longest: None, read: offset };
        self.resume(text, START, &mut run);
        run.longest
    }

    /// Goes on with `run` from `state` to the end of `text`, and returns the state there.
    #[inline(always)]
    fn resume(&self, text: &[u8], mut state: u16, run: &mut Run) -> u16 {
        let (mut row, mut offset): (&[[u8; 2]], usize) = (self.row(state), run.read);
        while let Some(&byte) = text.get(offset) {
            let before: u16 = core::mem::replace(&mut state, self.after(row, byte));
            if state == DEAD {
                break;
            }
            (row, offset) = (self.row(state), offset + 1);
            let Some((&verdict, cells)) = row.split_last() else { break };
            let Some(stops) = cells.as_flattened().last_chunk::<4>() else { break };
            if stops[3] != NO_STOPS {
                offset = find_stop(stops, text, offset);
            } else if state == before {
                // Inside a name the state stays, so no step has to wait for the last.
                while text.get(offset).is_some_and(|&next| self.after(row, next) == state) {
                    offset += 1;
                }
            }
            if let Some(verdict) = u16::from_le_bytes(verdict).checked_sub(1) {
                run.longest = Some((verdict, offset));
            }
        }
        run.read = offset;
        state
    }
}

/// An offset, an automaton's number, and its state.
type Checkpoint = (usize, u32, u16);

/// How the runs on one source have ended.
#[derive(Default)]
pub(super) struct Runs {
    /// Each has only the matches after its checkpoint.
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
        let (mut run, mut state): (Run, u16) = (Run { longest: None, read: offset }, START);
        let mut passed: Vec<Checkpoint> = Vec::new();
        loop {
            let limit: usize = (run.read + 1).next_multiple_of(CHECKPOINT_DISTANCE);
            state = automaton.resume(&source[..limit.min(source.len())], state, &mut run);
            if state == DEAD || run.read == source.len() {
                break;
            }
            let checkpoint: Checkpoint = (run.read, automaton.number, state);
            if let Some(known) = self.known.get(&checkpoint) {
                run = Run { longest: known.longest.or(run.longest), read: known.read };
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
