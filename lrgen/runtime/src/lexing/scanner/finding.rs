//! Finds the next token. This is the scanner's hot loop, and calls on each layer in turn.
//!
//! It is written once and compiled twice. The copy for the mode `Main` is a part of its caller and
//! has that mode's tables as constants, which spares a third of the instructions. The other copy
//! serves every mode.

use core::ops::Range;

use lrgen_tables::END;

use super::competing::{Choice, Spot};
use super::layout::is_line_break;
use super::loose_ends::LooseEnd;
use super::modes::MAIN;
use super::{Kind, LexRule, Lexed, LexerTables, Matcher, Mode, Place, SKIP, Scanner, gap, start};
use crate::lexing::{BYTE_ORDER_MARK, Feedback, LexError, is_at_mark};

/// The spaces at the start of `text`, up to 16. So no branch depends on the width of an indentation.
#[inline(always)]
fn leading_spaces(text: &[u8]) -> usize {
    let others = |&block: &[u8; 16]| u128::from_le_bytes(block) ^ u128::from_le_bytes([b' '; 16]);
    text.first_chunk().map_or(0, |block| others(block).trailing_zeros() as usize / 8)
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// Moves `place` over skipped text, and returns the token that comes there.
    #[inline(never)]
    pub fn next(&mut self, place: &mut Place, feedback: &mut dyn Feedback<M::Text>) -> Lexed {
        loop {
            if let Ok(token) = self.next_in(place.mode, place, feedback, |token| token) {
                return token;
            }
        }
    }

    /// [`Self::next`] for the parser's hot path, where `keep` stores the token. A result would be
    /// written field by field and then copied whole, which stalls the processor on each token.
    #[inline(always)]
    pub(crate) fn next_with<R>(
        &mut self,
        place: &mut Place,
        feedback: &mut dyn Feedback<M::Text>,
        mut keep: impl FnOnce(Lexed) -> R,
    ) -> R {
        if M::IS_HOT && (!self.tables().has_switches || place.mode == MAIN) {
            match self.next_in(MAIN, place, feedback, keep) {
                Ok(kept) => return kept,
                Err(unused) => keep = unused,
            }
        }
        keep(self.next(place, feedback))
    }

    /// [`Self::next_with`] in the mode `index`. It gives `keep` back if a skip leaves that mode.
    #[inline(always)]
    fn next_in<R, K: FnOnce(Lexed) -> R>(
        &mut self,
        index: u16,
        place: &mut Place,
        feedback: &mut dyn Feedback<M::Text>,
        keep: K,
    ) -> Result<R, K> {
        let tables: &LexerTables = self.tables();
        let mode: &Mode = &tables.modes[usize::from(index)];
        loop {
            if tables.layout.is_some_and(|layout| layout.indent.is_some())
                && place.lines.awaits_indentation()
            {
                let kind: Option<Kind> = self.indentation(mode, place, feedback);
                if self.must_wait(place) {
                    return Ok(keep(self.wait(place, feedback)));
                } else if let Some(kind) = kind {
                    return Ok(keep(self.token_of_indentation(kind, &place.lines)));
                }
            }
            let Some(entry) = self.pass_blanks(mode, place) else {
                return Ok(keep(self.end_of_input(place, feedback)));
            };
            let offset: usize = place.offset;
            if tables.layout.is_some() && entry & start::LINE_BREAK != 0 {
                self.watch(self.splits_line_break(offset + 1), LooseEnd::Detail);
                if self.must_wait(place) {
                    return Ok(keep(self.wait(place, feedback)));
                }
                match self.pass_line_break(place, feedback) {
                    Some(newline) => return Ok(keep(newline)),
                    None => continue,
                }
            }
            let spot: Spot = self.spot(place, index);
            let choice: Choice = self.choose(mode, spot, entry, feedback);
            if M::WATCHES_END && choice.1 == self.source.len() {
                self.watch_last(choice.0);
            }
            if self.must_wait(place) {
                return Ok(keep(self.wait(place, feedback)));
            }
            let (number, end): (u16, usize) = match choice {
                (Ok(number), end) => (number, end),
                (Err(error), _)
                    if tables.is_utf8
                        && is_at_mark(error, self.source, self.matcher.base() + offset) =>
                {
                    place.offset = BYTE_ORDER_MARK.len();
                    continue;
                }
                (Err(error), end) => {
                    if self.may_insert_before(place, tables.invalid)
                        && let Some(empty) = self.inserted_before(place, tables.invalid, feedback)
                    {
                        return Ok(keep(empty));
                    }
                    return Ok(keep(self.failure(error, offset..end)));
                }
            };
            let rule: &LexRule = &tables.rules[usize::from(number)];
            if rule.terminal != SKIP {
                let kind = Kind::Written(rule.switch);
                let terminal: u16 = self.variant(rule.terminal, spot.gap);
                if self.may_insert_before(place, terminal)
                    && let Some(empty) = self.inserted_before(place, terminal, feedback)
                {
                    return Ok(keep(empty));
                }
                return Ok(keep(Lexed { terminal, kind, start: offset, end }));
            }
            // Under layout, a skip that has a line break either ends the line or joins it.
            let end: usize = if tables.layout.is_some()
                && !rule.ends_lines
                && is_line_break(self.source[end - 1])
            {
                self.watch(matches!(self.source[end - 1..], [_] | [b'\r', b'\n']), LooseEnd::Gap);
                if self.must_wait(place) {
                    return Ok(keep(self.wait(place, feedback)));
                }
                match self.join_lines(&mut place.lines, offset..end) {
                    Ok(end) => end,
                    Err(failure) => return Ok(keep(failure)),
                }
            } else {
                end
            };
            self.matcher.skipped(number, offset..end, || Self::comment_start(&self.nesting, place));
            if let Some(newline) = self.pass_skip(place, rule, offset..end, feedback) {
                return Ok(keep(newline));
            }
            if tables.has_switches && place.mode != index {
                return Err(keep);
            }
        }
    }

    /// Whether the text ends at `offset`, after what may be the first half of a CRLF.
    #[inline(always)]
    fn splits_line_break(&self, offset: usize) -> bool {
        offset == self.source.len() && self.source[offset - 1] == b'\r'
    }

    /// For a choice that reaches the end. The message of a failure depends on the byte after it, and so
    /// does the span of a line break.
    #[cold]
    fn watch_last(&mut self, rule: Result<u16, LexError>) {
        let ends_lines = |rule: u16| self.tables().rules[usize::from(rule)].ends_lines;
        let is_loose: bool =
            rule.map_or(true, |rule| ends_lines(rule) && self.splits_line_break(self.source.len()));
        self.watch(is_loose && self.ending.fresh.is_empty(), LooseEnd::Detail);
    }

    /// Returns what the byte after them may start, unless the input ends.
    #[inline(always)]
    pub(super) fn pass_blanks(&self, mode: &Mode, place: &mut Place) -> Option<u32> {
        let (mut offset, mut blanks): (usize, u32) = (place.offset, 0);
        let entry: Option<u32> = loop {
            let Some(&byte) = self.source.get(offset) else { break None };
            match mode.starts[usize::from(byte)] {
                entry if entry & start::BLANK != 0 => {
                    let is_run: bool = blanks != 0 && byte == b' ';
                    (offset, blanks) = (offset + 1, blanks | entry);
                    if is_run {
                        offset += leading_spaces(&self.source[offset..]);
                    }
                }
                entry => break Some(entry),
            }
        };
        lrgen_tables::steps::count(offset - place.offset + 1);
        place.offset = offset;
        let spaced: u8 = if blanks & start::BLANK == 0 { 0 } else { gap::SPACED };
        let new_line: u8 = if blanks & start::LINE_BREAK == 0 { 0 } else { gap::NEW_LINE };
        self.note_gap(place, spaced | new_line);
        entry
    }

    /// The rule that wins at `spot`, whose byte has this `entry`.
    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "the value has 14 bits")]
    pub(super) fn choose(
        &mut self,
        mode: &Mode,
        spot: Spot,
        entry: u32,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Choice {
        let offset: usize = spot.offset;
        let continues = |&next: &u8| start::is_continued(entry, mode.starts[usize::from(next)]);
        let may_be_continued: bool = M::WATCHES_END && start::is_continued(entry, u32::MAX);
        if let Some(rule) = (entry & start::TOKEN).checked_sub(1)
            && !self.source.get(offset + 1).map_or(may_be_continued, continues)
        {
            (Ok(rule as u16), offset + 1)
        } else if self.tables().has_rivals && entry & start::HAS_RIVALS != 0 {
            self.choose_among_rivals(mode, spot, feedback)
        } else {
            self.unrivalled(mode, spot.mode, entry, offset)
        }
    }

    /// Moves `place` past the skip at `span`. Returns the end of the line, if that makes one.
    #[inline(always)]
    fn pass_skip(
        &mut self,
        place: &mut Place,
        rule: &LexRule,
        span: Range<usize>,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Lexed> {
        place.offset = span.end;
        self.note_skip(place, rule, span.clone());
        self.switch(place, rule.switch, span.clone(), true);
        self.tables().layout?;
        if rule.ends_lines { self.pass_line_breaks(place, span, feedback) } else { None }
    }

    #[inline(never)]
    fn end_of_input(&mut self, place: &mut Place, feedback: &mut dyn Feedback<M::Text>) -> Lexed {
        self.watch(true, LooseEnd::Gap);
        if self.must_wait(place) {
            return self.wait(place, feedback);
        }
        // A parser never sees a comment, so only the lexer can tell that one is still open.
        if let Some(opener) = self.open_comment(place) {
            return self.failure(LexError::UnclosedComment, opener);
        }
        let made: Option<Lexed> = self.close_layout(place, feedback);
        made.or_else(|| self.inserted_before(place, END, feedback))
            .unwrap_or(Lexed::nothing(place.offset))
    }
}
