//! A scanner without its text, as a stream keeps it from one chunk to the next.

use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::lexer::{Automaton, start};

use super::continuations::Unfinished;
use super::layout::is_line_break;
use super::loose_ends::{LooseEnd, UNDECIDED, is_unfinished};
use super::{Lexed, LexerTables, Matcher, Mode, Nesting, Place, Scanner, ScannerInput};
use crate::lexing::Feedback;
use crate::values::unwrap;

/// A scanner that has stopped before a token.
#[derive(Clone)]
pub(crate) struct Paused {
    place: Place,
    nesting: Nesting,
    /// What that token waits for.
    loose_ends: Vec<LooseEnd>,
}

/// Whether the `loose_ends` of the token at `place` are those of a skip which ends the line, however it goes on.
fn ends_line(tables: &LexerTables, source: &[u8], place: &Place, loose_ends: &[LooseEnd]) -> bool {
    let entry = |&byte: &u8| tables.modes[usize::from(place.mode)].starts[usize::from(byte)];
    let has_no_rival = |entry: u32| entry & (start::HAS_RIVALS | start::KEYWORD) == 0;
    let is_sure = |&end| {
        Unfinished {
            tables,
            source,
            base: 0,
            place: *place,
            end,
            has_line_break: true,
            accepts_newline: true,
        }
        .is_sure_to_end_line()
    };
    tables.layout.is_some()
        && place.lines.may_end()
        && source.get(place.offset).map(entry).is_some_and(has_no_rival)
        && loose_ends.iter().all(is_sure)
}

/// Whether `text` has a line break whose end is known.
fn has_line_break(text: &[u8]) -> bool {
    text.strip_suffix(b"\r").unwrap_or(text).iter().copied().any(is_line_break)
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// What stands for the token at `place` while that is undecided. A prompt cannot wait for the
    /// next line to learn where a run of blanks ends, so the end of a line is made before that.
    #[cold]
    pub(super) fn wait(
        &mut self,
        place: &mut Place,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Lexed {
        if ends_line(self.tables(), self.source, place, &self.ending.fresh)
            && has_line_break(&self.source[place.offset..])
            && let Some(newline) =
                self.pass_line_breaks(place, place.offset..self.source.len(), feedback)
        {
            self.ending.fresh.clear();
            return newline;
        }
        Lexed { terminal: UNDECIDED, ..Lexed::nothing(place.offset) }
    }
}

impl<'src, M: Matcher<'src>> ScannerInput<'src, M> {
    /// Goes on where a scanner has `paused`, or else starts for the `pub` rule with the number `start`.
    pub(crate) fn resume(matcher: M, start: u16, paused: Option<Paused>) -> Self {
        let mut input: Self = Self::new(matcher, start, false);
        if let Some(Paused { place, nesting, .. }) = paused {
            (input.place, input.scanner.nesting) = (place, nesting);
        }
        input
    }

    /// Says whether more text may come.
    pub(crate) fn set_open(&mut self, is_open: bool) {
        self.scanner.ending.is_open = is_open;
    }

    /// The current token is [`UNDECIDED`].
    pub(crate) fn pause(mut self) -> Paused {
        self.scanner.settle(&self.place);
        let Scanner { nesting, ending, .. } = self.scanner;
        Paused { place: self.place, nesting, loose_ends: ending.fresh }
    }
}

impl Paused {
    /// Follows the loose ends into the text after `known`, and returns whether the token still needs more.
    /// So a long token is lexed twice, and not once for each chunk.
    pub(crate) fn still_waits(
        &mut self,
        tables: &LexerTables,
        source: &[u8],
        known: usize,
    ) -> bool {
        let mode: &Mode = &tables.modes[usize::from(self.place.mode)];
        self.loose_ends.retain_mut(|end| match end {
            LooseEnd::Pattern(runner, run) => {
                let automaton: &Automaton = runner.automaton(tables, mode);
                automaton.resume(source, run);
                is_unfinished(automaton, run)
            }
            LooseEnd::Closer(rule, search) => search.is_cut_off(
                unwrap(tables.rules[usize::from(*rule)].rest),
                source,
                tables.reach,
            ),
            LooseEnd::Retry(_, length) => source.len() < *length,
            LooseEnd::Keyword(_) | LooseEnd::Gap | LooseEnd::Detail => false,
        });
        let is_known_to_end_line = || {
            ends_line(tables, source, &self.place, &self.loose_ends)
                && has_line_break(&source[known.saturating_sub(1)..])
        };
        !self.loose_ends.is_empty() && !is_known_to_end_line()
    }

    /// The first offset whose text the scanner may look at again.
    pub(crate) fn needs_from(&self, tables: &LexerTables) -> usize {
        let line: Option<usize> = tables.layout.and_then(|_| self.place.lines.unmeasured_start());
        // The byte before a token says whether that starts a line.
        let offset: usize = self.place.offset.saturating_sub((tables.marks != 0).into());
        line.map_or(offset, |start| start.min(offset))
    }

    /// The bytes in the whole input of what has opened each mode, from the top down.
    pub(crate) fn openers(&self) -> impl Iterator<Item = Range<usize>> {
        self.nesting
            .modes
            .entries(self.place.modes)
            .map(|entered| entered.opener.0..entered.opener.1)
    }

    pub(crate) fn depth(&self) -> usize {
        self.nesting.modes.len()
    }

    /// Notes that the text has lost its first `count` bytes.
    pub(crate) fn forget(&mut self, count: usize) {
        let Place { offset, lines, .. } = &mut self.place;
        *offset -= count;
        lines.line_start = lines.line_start.saturating_sub(count);
        lines.line_end = lines.line_end.wrapping_sub(count);
        for end in &mut self.loose_ends {
            match end {
                LooseEnd::Pattern(_, run) => (run.read, run.longest) = (run.read - count, None),
                LooseEnd::Closer(_, search) => search.offset -= count,
                LooseEnd::Retry(_, length) => *length -= count,
                LooseEnd::Keyword(_) | LooseEnd::Gap | LooseEnd::Detail => {}
            }
        }
    }
}
