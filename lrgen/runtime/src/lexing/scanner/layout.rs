//! Which line breaks end a line. [`levels`](super::levels) has the indentation.
//!
//! The token for the end of a line is made at its line break, before any more is read. So the
//! actions of a statement run before a guard sees the first token of the next.

use core::ops::Range;

use super::levels::Width;
use super::{Kind, Layout, Lexed, Matcher, Place, Scanner, Top, gap, role};
pub(super) use crate::error::is_line_break;
use crate::lexing::{Feedback, LexError};

/// Layout's part of a [`Place`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lines {
    pub(super) phase: Phase,
    /// How many brackets are open within the innermost block.
    brackets: u32,
    pub(super) blocks: Top,
    pub(super) levels: Top,
    /// The offset after the last line break that counted.
    pub(super) line_start: usize,
    /// The end of the last line that had a token. Under `insert`, each token ends the line so far.
    pub(super) line_end: usize,
    /// A faulty indentation that has been reported, and is let pass on the lines that follow.
    pub(super) forgiven: Option<Width>,
}

/// How far the scanner is in a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    /// Between lines. The next token's indentation has not been looked at.
    Ended,
    /// Tokens for this indentation are being made.
    Indenting(Width),
    /// The line has no token yet.
    Empty,
    /// A line break would end the line.
    Complete,
    /// The line has a token, but goes on after a line break.
    Continued,
}

impl Lines {
    pub(super) fn new(offset: usize) -> Self {
        let (phase, blocks, levels, forgiven) = (Phase::Ended, Top::EMPTY, Top::EMPTY, None);
        Self { phase, brackets: 0, blocks, levels, line_start: offset, line_end: offset, forgiven }
    }

    #[inline]
    pub(super) fn awaits_indentation(&self) -> bool {
        matches!(self.phase, Phase::Ended | Phase::Indenting(_)) && self.brackets == 0
    }

    #[inline]
    pub(super) fn pass_token(&mut self, roles: u8) {
        self.phase = if roles & role::ENDS_LINE == 0 { Phase::Continued } else { Phase::Complete };
        self.count_bracket(roles);
    }

    #[inline]
    fn count_bracket(&mut self, roles: u8) {
        let (opens, closes): (bool, bool) = (roles & role::OPENS != 0, roles & role::CLOSES != 0);
        self.brackets = self.brackets.wrapping_add(opens.into()).saturating_sub(closes.into());
    }

    /// Whether a line break would end the line, unless the parser has a say.
    pub(super) fn may_end(&self) -> bool {
        self.phase == Phase::Complete && self.brackets == 0
    }

    /// The start of the line, as long as that has no token.
    pub(super) fn unmeasured_start(&self) -> Option<usize> {
        (!matches!(self.phase, Phase::Complete | Phase::Continued)).then_some(self.line_start)
    }

    /// Takes back the end of the line.
    pub(super) fn join(&mut self) {
        self.phase = Phase::Continued;
    }
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// Enters or leaves a block, if a token with these `roles` does.
    #[inline(always)]
    pub(super) fn count_block(&mut self, layout: &Layout, lines: &mut Lines, roles: u8) {
        if !layout.has_blocks || roles & (role::OPENS_BLOCK | role::CLOSES_BLOCK) == 0 {
            return;
        }
        if roles & role::OPENS_BLOCK != 0 {
            lines.blocks = self.nesting.blocks.pushed(lines.blocks, lines.brackets);
            lines.brackets = 0;
        } else if let Some(outer) = self.nesting.blocks.split(lines.blocks) {
            (lines.brackets, lines.blocks) = outer;
        }
    }

    /// Moves `place` past the one byte of a line break, and returns the token if that makes one.
    #[inline]
    pub(super) fn pass_line_break(
        &mut self,
        place: &mut Place,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Lexed> {
        place.offset += 1;
        self.note_gap(place, gap::SPACED | gap::NEW_LINE);
        self.end_line(&mut place.lines, place.offset - 1, place.offset, feedback)
    }

    /// Passes the line breaks in the skipped text at `span`, which `place` is past already.
    #[inline(never)]
    pub(super) fn pass_line_breaks(
        &mut self,
        place: &mut Place,
        span: Range<usize>,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Lexed> {
        let text: &[u8] = &self.source[span.clone()];
        let last: usize = text.iter().rposition(|&byte| is_line_break(byte))?;
        let first: usize = text.iter().position(|&byte| is_line_break(byte))?;
        self.end_line(&mut place.lines, span.start + first, span.start + last + 1, feedback)
    }

    /// For the skip at `span`, which joins lines and ends in a line break. Returns the end of that
    /// line break, or the failure if no line follows it.
    #[inline(never)]
    pub(super) fn join_lines(&self, lines: &mut Lines, span: Range<usize>) -> Result<usize, Lexed> {
        let splits_break: bool = self.source[span.end - 1..].starts_with(b"\r\n");
        let end: usize = span.end + usize::from(splits_break);
        // Mere blanks do not say that the line goes on.
        if end == self.source.len() && !self.source[span.clone()].trim_ascii().is_empty() {
            return Err(self.failure(LexError::UnclosedJoin, span.start..end));
        }
        // As in CPython, a line that is joined in its first column has the indentation of the next.
        let before = lines.unmeasured_start().and_then(|start| self.source.get(start..span.start));
        if before.is_some_and(|before| before.iter().rev().all(|byte| b" \t\x0C".contains(byte)))
            && Width::of(&self.source[lines.line_start..end]).0 == Width::default()
        {
            lines.line_start = end;
        }
        Ok(end)
    }

    /// The tokens that the end of input makes, one on each call.
    pub(super) fn close_layout(
        &mut self,
        place: &mut Place,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Lexed> {
        let (lines, end): (&mut Lines, usize) = (&mut place.lines, place.offset);
        let newline: Option<Lexed> = self.end_line(lines, end, end, feedback);
        if lines.phase != Phase::Ended {
            lines.line_end = end;
        }
        newline.or_else(|| {
            self.tables().layout?.indent?;
            let dedent: Kind = self.next_change(lines, None)?;
            Some(self.token_of_indentation(dedent, lines))
        })
    }

    /// For a line break at `start`, after which the next line starts at `next_line`.
    #[inline]
    fn end_line(
        &mut self,
        lines: &mut Lines,
        start: usize,
        next_line: usize,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Lexed> {
        let layout: &Layout = self.tables().layout?;
        match lines.phase {
            Phase::Continued => return None,
            Phase::Complete if lines.brackets > 0 => return None,
            Phase::Complete if layout.is_contextual && !feedback.accepts(layout.newline) => {
                lines.join();
                return None;
            }
            Phase::Ended => {
                lines.line_start = next_line;
                return None;
            }
            Phase::Complete | Phase::Empty | Phase::Indenting(_) => {}
        }
        let has_token: bool = lines.phase == Phase::Complete;
        let end: usize = match self.source[start..] {
            [b'\r', b'\n', ..] => start + 2,
            [] => start,
            _ => start + 1,
        };
        (lines.phase, lines.line_start, lines.line_end) = (Phase::Ended, next_line, end);
        has_token.then_some(Lexed { terminal: layout.newline, kind: Kind::Newline, start, end })
    }

    /// Changes `lines` as if `terminal` stood there.
    pub(super) fn insert_in_layout(&mut self, layout: &Layout, lines: &mut Lines, terminal: u16) {
        let roles: u8 = layout.roles[usize::from(terminal)];
        match layout.indent {
            Some((indent, _)) if terminal == indent => self.pretend_indent(lines),
            Some((_, dedent)) if terminal == dedent => self.pretend_dedent(lines),
            // It stands at the start of the next line that has a token, not on a line of its own.
            _ if matches!(lines.phase, Phase::Ended | Phase::Indenting(_)) => {
                lines.count_bracket(roles);
            }
            _ if terminal == layout.newline => lines.phase = Phase::Empty,
            _ => lines.pass_token(roles),
        }
        self.count_block(layout, lines, roles);
    }

    /// While tokens are dropped after an error, a bracket that is never closed would hide every
    /// later end of line. So brackets are given up at a line which seems to start a statement: it
    /// is no deeper than the block, and does not start with a closing bracket.
    ///
    /// `token` is the one after `place`. Returns the place without brackets, if it starts such a line.
    pub(crate) fn give_up_brackets(&self, place: &Place, token: &Lexed) -> Option<Place> {
        let layout: &Layout = self.tables().layout.filter(|_| place.lines.brackets > 0)?;
        let start: usize =
            if let Kind::Written(_) = token.kind { token.start } else { self.source.len() };
        let starts_statement: bool = match token.kind {
            Kind::Written(_) if layout.roles[usize::from(token.terminal)] & role::CLOSES == 0 => {
                let skipped: &[u8] = &self.source[place.offset..start];
                let line_break: usize = skipped.iter().rposition(|&byte| is_line_break(byte))?;
                !self.is_deeper_than_block(&place.lines, &skipped[line_break + 1..])
            }
            Kind::Dedent | Kind::Nothing => true,
            _ => false,
        };
        let lines = Lines { brackets: 0, phase: Phase::Complete, ..place.lines };
        starts_statement.then_some(Place { lines, ..*place })
    }
}
