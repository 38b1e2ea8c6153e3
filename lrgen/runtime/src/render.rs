//! Draws an error under its source line.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::message::Printable;

/// The most characters shown before the span, within it, and after it.
const WINDOW: usize = 60;
const LINE_BREAKS: [char; 2] = ['\n', '\r'];

/// Draws a program's own message about `span`, as [`ParseError::render`](crate::ParseError::render)
/// draws a syntax error.
#[must_use]
pub fn render(
    message: impl Display,
    file_name: impl Display,
    source: &str,
    span: Range<usize>,
) -> String {
    draw(&message.to_string(), &file_name.to_string(), source, span)
}

/// As [`render`], for a source that need not be UTF-8. A byte that is no part of a character takes
/// one column, and is drawn as U+FFFD.
#[must_use]
pub fn render_bytes(
    message: impl Display,
    file_name: impl Display,
    source: &[u8],
    span: Range<usize>,
) -> String {
    const GROWTH: usize = char::REPLACEMENT_CHARACTER.len_utf8() - 1;
    let (mut text, mut moved, mut offset): (String, Range<usize>, usize) =
        (String::new(), span.clone(), 0);
    for chunk in source.utf8_chunks() {
        text += chunk.valid();
        offset += chunk.valid().len();
        for _ in chunk.invalid() {
            text.push(char::REPLACEMENT_CHARACTER);
            moved.start = moved.start.saturating_add(GROWTH * usize::from(offset < span.start));
            moved.end = moved.end.saturating_add(GROWTH * usize::from(offset < span.end));
            offset += 1;
        }
    }
    render(message, file_name, &text, moved)
}

fn draw(message: &str, file_name: &str, source: &str, span: Range<usize>) -> String {
    let span: Range<usize> = visible_span(source, span);
    let (above, below) = source.split_at(span.start);
    let before: &str = above.rsplit(LINE_BREAKS).next().unwrap_or(above);
    let before: &str = before.trim_start_matches('\u{feff}');
    let rest: &str = below.split(LINE_BREAKS).next().unwrap_or(below);
    let (marked, after) = rest.split_at(span.len().min(rest.len()));

    let line: String = (line_breaks(above) + 1).to_string();
    let column: usize = before.chars().count() + 1;
    let gutter: String = " ".repeat(line.len());

    let before: String = match before.char_indices().nth_back(WINDOW) {
        Some((cut, dropped)) => format!("...{}", shown(&before[cut + dropped.len_utf8()..])),
        None => shown(before),
    };
    let after: String = if is_long(marked) { String::new() } else { head(after) };
    let marked: String = head(marked);
    format!(
        "error: {message}\n{gutter}--> {file}:{line}:{column}\n{gutter} |\n\
         {line} | {before}{marked}{after}\n{gutter} | {indent}{carets}",
        message = Printable(message),
        file = Printable(file_name),
        indent = " ".repeat(before.width()),
        carets = "^".repeat(marked.width().max(1)),
    )
}

/// Fits `span` to `source`. The end of input moves back to the last text, where there is a line
/// to show.
fn visible_span(source: &str, span: Range<usize>) -> Range<usize> {
    if span.start >= source.len() {
        let end: usize = source.trim_end().len();
        return end..end;
    }
    let boundary = |offset: usize| {
        (0..=offset.min(source.len())).rfind(|&at| source.is_char_boundary(at)).unwrap_or(0)
    };
    boundary(span.start)..boundary(span.end.max(span.start))
}

fn line_breaks(text: &str) -> usize {
    text.matches(LINE_BREAKS).count() - text.matches("\r\n").count()
}

fn is_long(text: &str) -> bool {
    text.chars().nth(WINDOW).is_some()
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

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// The place, the source line and the caret line, for the first `X` of `source`.
    fn drawn(source: &str) -> [String; 3] {
        let span = source.find('X').map_or(source.len()..source.len(), |at| at..at + 1);
        let text: String = render("oops", "f", source, span);
        let lines: Vec<&str> = text.lines().collect();
        assert_eq!(lines.len(), 5);
        [lines[1], lines[3], lines[4]].map(String::from)
    }

    #[test]
    fn tabs_and_wide_characters_keep_the_caret_in_place() {
        assert_eq!(drawn("\t名é X."), [" --> f:1:5", "1 |     名é X.", "  |         ^"]);
    }

    #[test]
    fn every_line_ending_counts_once() {
        assert_eq!(drawn("a\r\nb\rc\nd X\r\ne"), [" --> f:4:3", "4 | d X", "  |   ^"]);
    }

    #[test]
    fn the_end_of_input_follows_the_last_text() {
        assert_eq!(drawn("a +\r\n\n"), [" --> f:1:4", "1 | a +", "  |    ^"]);
        assert_eq!(drawn(""), [" --> f:1:1", "1 | ", "  | ^"]);
    }

    #[test]
    fn control_characters_become_escapes() {
        assert_eq!(drawn("\x1b[X\x07"), [" --> f:1:3", r"1 | \u{1b}[X\u{7}", "  |        ^"]);
    }

    #[test]
    fn a_long_line_is_cut_around_the_span() {
        let [place, line, caret] = drawn(&format!("{0}X{0}", "é".repeat(250_000)));
        assert_eq!(place, " --> f:1:250001");
        assert_eq!(line, format!("1 | ...{0}X{0}...", "é".repeat(WINDOW)));
        assert_eq!(caret.len(), "1 | ...".len() + WINDOW + 1);
    }

    #[test]
    fn a_stray_byte_is_one_column() {
        let text: String = render_bytes("oops", "f", b"\xE9\n\xE9\xFF \xE9x \xE9", 5..7);
        assert!(
            text.ends_with("f:2:4\n  |\n2 | \u{fffd}\u{fffd} \u{fffd}x \u{fffd}\n  |    ^^"),
            "{text}"
        );
    }

    #[test]
    fn a_span_from_another_source_is_fitted() {
        assert!(render("oops", "f", "é", 1..99).ends_with("1 | é\n  | ^"));
    }
}
