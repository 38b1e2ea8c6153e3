//! The part of a source line that a message shows. Only the bytes around the span are looked at.

use alloc::format;
use alloc::string::{String, ToString};
use core::ops::Range;

use lrgen_tables::terminal::Printable;
use unicode_width::UnicodeWidthStr;

use super::Position;
use super::position::{LONGEST_CHARACTER, character_at, floor, is_line_break, without_marks};

/// The most characters shown before the span, within it, and after it.
pub(super) const WINDOW: usize = 60;
/// So many bytes have more characters than that.
const WINDOW_BYTES: usize = LONGEST_CHARACTER * (WINDOW + 2);

/// The part of a line around a span, ready to be shown.
pub(super) struct Excerpt {
    pub(super) position: Position,
    pub(super) text: String,
    /// The columns of `text` before the span, and those that it takes.
    pub(super) indent: usize,
    pub(super) marked: usize,
    /// Whether `text` has the start of the line.
    is_from_start: bool,
}

impl Excerpt {
    /// `position` gives that of an offset.
    pub(super) fn new(
        source: &[u8],
        span: &Range<usize>,
        position: &dyn Fn(usize) -> Position,
    ) -> Self {
        let Range { start, end } = visible_span(source, span);
        let above: &[u8] = &source[floor(source, start.saturating_sub(WINDOW_BYTES))..start];
        let before: &[u8] = above.rsplit(|&byte| is_line_break(byte)).next().unwrap_or(above);
        let before: String = decoded(without_marks(before));
        let below: &[u8] = &source[start..floor(source, start + 2 * WINDOW_BYTES)];
        let rest: &[u8] = below.split(|&byte| is_line_break(byte)).next().unwrap_or(below);
        let (marked, after): (&[u8], &[u8]) = rest.split_at((end - start).min(rest.len()));

        let cut: Option<(usize, char)> = before.char_indices().nth_back(WINDOW);
        let before: String = match cut {
            Some((cut, dropped)) => format!("...{}", shown(&before[cut + dropped.len_utf8()..])),
            None => shown(&before),
        };
        let marked: String = decoded(marked);
        let is_long: bool = marked.chars().nth(WINDOW).is_some();
        let after: String = if is_long { String::new() } else { head(&decoded(after)) };
        let marked: String = head(&marked);
        Self {
            position: position(start),
            text: format!("{before}{marked}{after}"),
            indent: before.width(),
            marked: marked.width().max(1),
            is_from_start: cut.is_none(),
        }
    }

    /// The columns between its span and that of a `later` one, if both can be marked under that.
    pub(super) fn gap_before(&self, later: &Self) -> Option<usize> {
        let is_shared: bool =
            self.position.line == later.position.line && self.is_from_start && later.is_from_start;
        later.indent.checked_sub(self.indent + self.marked).filter(|_| is_shared)
    }
}

/// Fits `span` to `source`. The end of input moves back to the last text, where there is a line
/// to show.
fn visible_span(source: &[u8], span: &Range<usize>) -> Range<usize> {
    if span.start < source.len() {
        return floor(source, span.start)..floor(source, span.end.max(span.start));
    }
    let mut end: usize = source.len();
    while let Some(last) = end.checked_sub(1).map(|offset| floor(source, offset))
        && character_at(source, last).is_some_and(char::is_whitespace)
    {
        end = last;
    }
    end..end
}

/// Each byte that is no part of a character becomes one U+FFFD.
fn decoded(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
    }
    text
}

fn head(text: &str) -> String {
    match text.char_indices().nth(WINDOW) {
        Some((cut, _)) => format!("{}...", shown(&text[..cut])),
        None => shown(text),
    }
}

fn shown(text: &str) -> String {
    Printable(&text.replace('\t', "    ")).to_string()
}
