//! Indentation, as in Python's reference: a stack of the widths of the open blocks.
//!
//! A tab has no agreed width, so each line is measured twice: with tab stops at every eighth column,
//! and with a tab as one column. If the two measures disagree on how a line compares with a level,
//! that is an error.
//!
//! After a repair, the parser's blocks are no longer those of the text. The stack then keeps the two
//! in step: a *silent* level is a block of the text alone, and makes no dedent, and a level as wide
//! as the one below it is a block of the parser alone.

use super::layout::{Lines, Phase};
use super::{Kind, Lexed, LexerTables, Matcher, Mode, Place, Scanner, Top, gap, start};
use crate::lexing::{Feedback, LexError};

const TAB_STOP: u32 = 8;
const FORM_FEED: u8 = 0x0C;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Width {
    columns: u32,
    characters: u32,
}

/// The number of spaces at the start of `text`, short of its last 15 bytes. It looks at 16 at once,
/// since the end of a loop over each would be mispredicted on most lines.
#[inline]
fn count_spaces(text: &[u8]) -> usize {
    let mut count: usize = 0;
    for &chunk in text.as_chunks().0 {
        let others: u128 = u128::from_le_bytes(chunk) ^ u128::from_le_bytes([b' '; 16]);
        count += others.trailing_zeros() as usize / 8;
        if others != 0 {
            break;
        }
    }
    count
}

impl Width {
    /// The width of the spaces, tabs and form feeds at the start of `line`, and their number.
    #[inline(always)]
    pub(super) fn of(line: &[u8]) -> (Self, usize) {
        let mut length: usize = count_spaces(line);
        let spaces: u32 = u32::try_from(length).unwrap_or(u32::MAX);
        let mut width = Self { columns: spaces, characters: spaces };
        for &byte in &line[length..] {
            let Self { columns, characters } = width;
            let characters: u32 = characters.saturating_add(1);
            width = match byte {
                b' ' => Self { columns: columns.saturating_add(1), characters },
                b'\t' => Self { columns: (columns | (TAB_STOP - 1)).saturating_add(1), characters },
                FORM_FEED => Self::default(),
                _ => break,
            };
            length += 1;
        }
        (width, length)
    }

    /// This width with the blanks of any sort at the start of `text`, a column for each.
    #[cold]
    fn with_blanks(self, text: &[u8]) -> Self {
        let count: u32 = u32::try_from(blanks(text).count()).unwrap_or(u32::MAX);
        Self {
            columns: self.columns.saturating_add(count),
            characters: self.characters.saturating_add(count),
        }
    }
}

/// The length of each character at the start of `text` that shows as a gap or as nothing, up to
/// the end of the line. A byte that is not UTF-8 is read as Latin-1.
fn blanks(mut text: &[u8]) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let head = text[..text.len().min(4)].utf8_chunks().next()?;
        let (character, length): (char, usize) = (head.valid().chars().next())
            .map_or((text[0].into(), 1), |character| (character, character.len_utf8()));
        text = &text[length..];
        let is_blank: bool = character.is_whitespace()
            || character.is_control()
            || matches!(character, '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}');
        (is_blank && !matches!(character, '\n' | '\r')).then_some(length)
    })
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level {
    width: Width,
    is_silent: bool,
    /// The levels below it, from the first of another width on. Repairs may make any number of one width.
    others: Top,
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// The innermost level, and those below it.
    #[inline]
    fn innermost(&self, lines: &Lines) -> (Level, Top) {
        self.nesting.levels.split(lines.levels).unwrap_or((Level::default(), Top::EMPTY))
    }

    fn push_level(&mut self, lines: &mut Lines, width: Width, is_silent: bool) {
        let (top, _): (Level, Top) = self.innermost(lines);
        let others: Top = if top.width == width { top.others } else { lines.levels };
        lines.levels = self.nesting.levels.pushed(lines.levels, Level { width, is_silent, others });
    }

    /// The widths of the levels, the innermost first. Equal ones in a row come once.
    fn widths(&self, lines: &Lines) -> impl Iterator<Item = Width> {
        let level = |top: Top| self.nesting.levels.split(top).map(|(level, _)| level);
        let levels = core::iter::successors(level(lines.levels), move |inner| level(inner.others));
        levels.map(|level| level.width).inspect(|_| lrgen_tables::steps::count(1))
    }

    /// Moves `place` past the blanks at the start of a line, and returns the kind of the next token
    /// that its indentation makes, if it makes any.
    #[inline(always)]
    pub(super) fn indentation(
        &mut self,
        mode: &Mode,
        place: &mut Place,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Kind> {
        let is_at_start: bool = place.offset == place.lines.line_start;
        let spaces: usize = if mode.starts[usize::from(b' ')] & start::BLANK != 0 {
            count_spaces(&self.source[place.offset..])
        } else {
            0
        };
        place.offset += spaces;
        self.note_gap(place, if spaces > 0 { gap::SPACED } else { 0 });
        let end_of_spaces: usize = place.offset;
        let entry: u32 = self.pass_blanks(mode, place)?;
        if entry & start::LINE_BREAK != 0 {
            return None;
        }
        let lines: &mut Lines = &mut place.lines;
        if let Phase::Indenting(width) = lines.phase {
            return self.next_change(lines, Some(width));
        }
        // A line of comments has no indentation.
        if entry & start::SURE_SKIP != 0 {
            return None;
        }
        // Most lines have only spaces before a token, and stay at their level or open a block.
        let is_plain: bool = is_at_start
            && place.offset == end_of_spaces
            && self.source[end_of_spaces] > b' '
            && entry & start::MAY_SKIP == 0
            && lines.forgiven.is_none();
        if is_plain && let Ok(spaces) = u32::try_from(spaces) {
            let width = Width { columns: spaces, characters: spaces };
            let level: Width = self.innermost(lines).0.width;
            if width == level {
                lines.phase = Phase::Empty;
                return None;
            }
            if spaces > level.columns {
                lines.phase = Phase::Indenting(width);
                return Some(Kind::Indent);
            }
        }
        self.measure_indentation(place, entry, feedback)
    }

    /// The general case, with tabs, dedents and faults. `place` is at a byte with this `entry`.
    #[inline(never)]
    fn measure_indentation(
        &mut self,
        place: &mut Place,
        entry: u32,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Kind> {
        if entry & start::MAY_SKIP != 0
            && (!self.starts_token(place, feedback) || self.is_undecided())
        {
            return None;
        }
        let lines: &mut Lines = &mut place.lines;
        let (mut width, length): (Width, usize) = Width::of(&self.source[lines.line_start..]);
        // What else is skipped before the token may be a comment, or a blank of no agreed width.
        let skipped: &[u8] =
            self.source.get(lines.line_start + length..place.offset).unwrap_or_default();
        let is_invalid: bool = !skipped.is_empty() && blanks(skipped).next().is_some();
        if is_invalid {
            width = width.with_blanks(skipped);
        }
        lines.phase = Phase::Indenting(width);
        lines.forgiven.take_if(|forgiven| width.columns < forgiven.columns);
        let fault: Option<LexError> =
            if is_invalid { Some(LexError::InvalidIndentation) } else { self.fault(lines, width) };
        match fault {
            Some(_) if lines.forgiven == Some(width) => {
                width = self.nearest(lines, width);
                lines.phase = Phase::Indenting(width);
            }
            Some(error) => return Some(Kind::Failure(error)),
            None => {}
        }
        self.next_change(lines, Some(width))
    }

    /// The token of a `kind` that indentation has made.
    #[inline(always)]
    pub(super) fn token_of_indentation(&self, kind: Kind, lines: &Lines) -> Lexed {
        let tables: &LexerTables = self.tables();
        let (indent, dedent): (u16, u16) =
            tables.layout.and_then(|layout| layout.indent).unwrap_or_default();
        if let Kind::Dedent = kind {
            return Lexed { terminal: dedent, kind, start: lines.line_end, end: lines.line_end };
        }
        let terminal: u16 = if let Kind::Indent = kind { indent } else { tables.invalid };
        let start: usize = lines.line_start;
        let length: usize = match kind {
            Kind::Failure(LexError::InvalidIndentation) => blanks(&self.source[start..]).sum(),
            _ => Width::of(&self.source[start..]).1,
        };
        Lexed { terminal, kind, start, end: start + length }
    }

    fn fault(&self, lines: &Lines, width: Width) -> Option<LexError> {
        let innermost: Width = self.innermost(lines).0.width;
        if width.columns > innermost.columns {
            return (width.characters <= innermost.characters)
                .then_some(LexError::MixedIndentation);
        }
        let level: Width =
            self.widths(lines).find(|level| level.columns <= width.columns).unwrap_or_default();
        if level.columns == width.columns {
            (level != width).then_some(LexError::MixedIndentation)
        } else {
            Some(LexError::UnmatchedDedent)
        }
    }

    /// The width that a faulty one was most likely meant to be: that of the nearest level, and of
    /// two the inner one. One that is deeper than all opens a block.
    fn nearest(&self, lines: &Lines, width: Width) -> Width {
        let mut inner: Option<Width> = None;
        for outer in self.widths(lines).chain([Width::default()]) {
            match (width.columns.checked_sub(outer.columns), inner) {
                (None, _) => inner = Some(outer),
                (Some(1..), None) => break,
                (Some(distance), Some(inner)) if inner.columns - width.columns <= distance => {
                    return inner;
                }
                (Some(_), _) => return outer,
            }
        }
        width
    }

    /// The next token on the way from the innermost level to `width`, or to the end of input.
    #[inline]
    pub(super) fn next_change(&mut self, lines: &mut Lines, width: Option<Width>) -> Option<Kind> {
        while let Some((level, below)) = self.nesting.levels.split(lines.levels)
            && width.is_none_or(|width| width.columns < level.width.columns)
        {
            if !level.is_silent {
                return Some(Kind::Dedent);
            }
            lines.levels = below;
        }
        if width?.columns > self.innermost(lines).0.width.columns {
            return Some(Kind::Indent);
        }
        lines.phase = Phase::Empty;
        None
    }

    /// Enters the level of the line. Unless the parser `is_told`, it is silent.
    pub(super) fn indent(&mut self, lines: &mut Lines, is_told: bool) {
        if let Phase::Indenting(width) = lines.phase {
            self.push_level(lines, width, !is_told);
            lines.phase = Phase::Empty;
        }
    }

    pub(super) fn dedent(&mut self, lines: &mut Lines) {
        lines.levels = self.innermost(lines).1;
    }

    /// Goes on after a faulty indentation.
    pub(super) fn forgive(&mut self, lines: &mut Lines) {
        if let Phase::Indenting(width) = lines.phase {
            lines.phase = Phase::Indenting(self.nearest(lines, width));
            lines.forgiven = Some(width);
        }
    }

    /// Keeps the innermost block open, as wide as the line that would have closed it.
    pub(super) fn put_off_dedent(&mut self, lines: &mut Lines) {
        self.dedent(lines);
        self.indent(lines, true);
    }

    pub(super) fn pretend_indent(&mut self, lines: &mut Lines) {
        self.push_level(lines, self.innermost(lines).0.width, false);
    }

    pub(super) fn pretend_dedent(&mut self, lines: &mut Lines) {
        let width: Width = self.innermost(lines).0.width;
        while self.innermost(lines).0.is_silent {
            self.dedent(lines);
        }
        self.dedent(lines);
        if self.innermost(lines).0.width != width {
            self.push_level(lines, width, true);
        }
    }

    pub(super) fn is_deeper_than_block(&self, lines: &Lines, line: &[u8]) -> bool {
        Width::of(line).0.columns > self.innermost(lines).0.width.columns
    }
}
