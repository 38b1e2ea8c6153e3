//! A pattern as a table.

use super::stops::find_stop;
use crate::steps;

/// The state from which nothing can match.
pub const DEAD: u16 = 0;
/// The state before the first byte.
pub const START: u16 = 1;
/// In place of the bound of a state's stops.
pub const NO_STOPS: u8 = u8::MAX;

/// The bytes of an entry of [`Automaton::characters`].
const ENTRY_BYTES: usize = 6;

/// The entry that gives `column` to the characters from `first` on.
#[must_use]
pub fn character_entry(first: char, column: u16) -> [u8; ENTRY_BYTES] {
    let ([a, b, c, d], [low, high]) = (u32::from(first).to_le_bytes(), column.to_le_bytes());
    [a, b, c, d, low, high]
}

/// A DFA over bytes. In UTF-8, it takes a character beyond ASCII in one step.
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
    /// The columns of the characters beyond ASCII, as [entries](character_entry) in ascending order.
    /// The bytes of those lead to [`DEAD`], but in a state that every such character leads back to.
    pub characters: &'a [u8],
}

/// How far an automaton has got.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The verdict on the longest match, and its end.
    pub longest: Option<(u16, usize)>,
    /// The end of the text that starts a match.
    pub read: usize,
    /// The state there if the text has ended, and else [`DEAD`].
    pub state: u16,
}

impl Run {
    /// A run that is to start at `offset`.
    #[inline(always)]
    #[must_use]
    pub const fn at(offset: usize) -> Self {
        Self { longest: None, read: offset, state: START }
    }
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

    /// Whether `byte` is the first of a character that has a column of its own.
    #[inline(always)]
    fn starts_character(&self, byte: u8) -> bool {
        !self.characters.is_empty() && !byte.is_ascii()
    }

    /// The state after the character at the start of `text`, and the length of that.
    fn after_character(&self, state: u16, text: &[u8]) -> (u16, usize) {
        let head = text[..text.len().min(4)].utf8_chunks().next();
        let Some(character) = head.and_then(|head| head.valid().chars().next()) else {
            return (DEAD, 1);
        };
        let entries: &[[u8; ENTRY_BYTES]] = self.characters.as_chunks().0;
        let is_reached = |&[a, b, c, d, ..]: &[u8; ENTRY_BYTES]| {
            u32::from_le_bytes([a, b, c, d]) <= u32::from(character)
        };
        let [.., low, high] = entries[entries.partition_point(is_reached) - 1];
        let column = usize::from(u16::from_le_bytes([low, high]));
        (u16::from_le_bytes(self.row(state)[column]), character.len_utf8())
    }

    /// The number of states.
    #[must_use]
    pub fn states(&self) -> usize {
        self.cells.len() / 2 / self.width
    }

    /// The state after an ASCII `byte`.
    #[must_use]
    pub fn next(&self, state: u16, byte: u8) -> u16 {
        self.after(self.row(state), byte)
    }

    /// Each column that leads on from `state`, and the state after it.
    pub fn successors(&self, state: u16) -> impl Iterator<Item = (usize, u16)> {
        let cells = self.row(state)[..self.width - 3].iter().map(|&cell| u16::from_le_bytes(cell));
        cells.enumerate().filter(|&(_, next)| next != DEAD)
    }

    /// The verdict on the text that leads to `state`, if that is a match.
    #[must_use]
    pub fn verdict(&self, state: u16) -> Option<u16> {
        u16::from_le_bytes(self.row(state)[self.width - 1]).checked_sub(1)
    }

    /// False only if no match starts with `byte`.
    #[inline]
    #[must_use]
    pub fn may_start_with(&self, byte: u8) -> bool {
        self.after(self.row(START), byte) != DEAD || self.starts_character(byte)
    }

    /// The state after the first character of `text`, and the length of that.
    #[must_use]
    pub fn step(&self, state: u16, text: &[u8]) -> (u16, usize) {
        if self.starts_character(text[0]) {
            self.after_character(state, text)
        } else {
            (self.next(state, text[0]), 1)
        }
    }

    /// Reads from `offset` on, for as long as something may match.
    #[inline]
    #[must_use]
    pub fn run(&self, text: &[u8], offset: usize) -> Run {
        let mut run = Run::at(offset);
        self.resume(text, &mut run);
        run
    }

    /// Goes on with `run`, at most to the end of `text`.
    #[inline(always)]
    pub fn resume(&self, text: &[u8], run: &mut Run) {
        let (mut state, mut offset): (u16, usize) = (run.state, run.read);
        let mut row: &[[u8; 2]] = self.row(state);
        while let Some(&byte) = text.get(offset) {
            let before: u16 = core::mem::replace(&mut state, self.after(row, byte));
            let mut length: usize = 1;
            if state == DEAD {
                if self.starts_character(byte) {
                    (state, length) = self.after_character(before, &text[offset..]);
                }
                if state == DEAD {
                    break;
                }
            }
            (row, offset) = (self.row(state), offset + length);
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
        steps::count(offset - run.read);
        (run.read, run.state) = (offset, state);
    }
}
