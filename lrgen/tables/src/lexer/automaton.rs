//! A pattern as a table.

use super::stops::find_stop;

/// The state from which nothing can match.
pub const DEAD: u16 = 0;
/// The state before the first byte.
pub const START: u16 = 1;
/// In place of the bound of a state's stops.
pub const NO_STOPS: u8 = u8::MAX;

/// A DFA over bytes.
#[derive(Clone, Copy, Debug)]
pub struct Automaton<'a> {
    /// Tells it from the other automata of its grammar.
    pub number: u32,
    /// The column of each byte.
    pub columns: &'a [u8; 256],
    /// The number of cells in a row.
    pub width: usize,
    /// A row of little-endian `u16`s for each state.
    ///
    /// A row has the next state by column. Then come two cells with the *stops* of a state that few
    /// bytes leave: three such bytes, and a bound above the others. Any other state has the bound
    /// [`NO_STOPS`]. The last cell is the verdict plus one, or 0 if nothing matches.
    pub cells: &'a [u8],
}

/// How far an automaton has got.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The verdict on the longest match, and its end.
    pub longest: Option<(u16, usize)>,
    /// The end of the text that starts a match.
    pub read: usize,
}

impl Automaton<'_> {
    #[inline]
    fn row(&self, state: u16) -> &[[u8; 2]] {
        &self.cells.as_chunks().0[usize::from(state) * self.width..][..self.width]
    }

    #[inline]
    fn after(&self, row: &[[u8; 2]], byte: u8) -> u16 {
        u16::from_le_bytes(row[usize::from(self.columns[usize::from(byte)])])
    }

    /// Whether some match starts with `byte`.
    #[inline]
    #[must_use]
    pub fn may_start_with(&self, byte: u8) -> bool {
        self.after(self.row(START), byte) != DEAD
    }

    /// Whether the two bytes show that nothing matches.
    #[inline]
    #[must_use]
    pub fn fails_on(&self, first: u8, second: u8) -> bool {
        let row: &[[u8; 2]] = self.row(self.after(self.row(START), first));
        row[self.width - 1] == [0, 0] && self.after(row, second) == DEAD
    }

    /// Reads from `offset` on, for as long as something may match.
    #[inline]
    #[must_use]
    pub fn run(&self, text: &[u8], offset: usize) -> Run {
        let mut run = Run { longest: None, read: offset };
        self.resume(text, START, &mut run);
        run
    }

    /// The verdict on the longest match at `offset`, and its end.
    #[inline(always)]
    #[must_use]
    pub fn longest(&self, text: &[u8], offset: usize) -> Option<(u16, usize)> {
        let mut run = Run { longest: None, read: offset };
        self.resume(text, START, &mut run);
        run.longest
    }

    /// Goes on with `run` from `state` to the end of `text`, and returns the state there.
    #[inline(always)]
    pub fn resume(&self, text: &[u8], mut state: u16, run: &mut Run) -> u16 {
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
