//! Draws an error under its source line.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};
use core::ops::Range;

use lrgen_tables::terminal::Printable;
use unicode_width::UnicodeWidthStr;

/// The most characters shown before the span, within it, and after it.
const WINDOW: usize = 60;
const LINE_BREAKS: [char; 2] = ['\n', '\r'];

/// The codes with which a terminal shows the parts of a report.
#[derive(Clone, Copy, Debug, Default)]
struct Palette {
    error: &'static str,
    message: &'static str,
    margin: &'static str,
    reset: &'static str,
}

const COLORS: Palette =
    Palette { error: "\x1b[1;31m", message: "\x1b[1m", margin: "\x1b[1;34m", reset: "\x1b[0m" };

/// A message under its source line, which it draws when it is displayed.
///
/// The text has no final newline, and is safe to print whatever the source holds. A byte that is no
/// part of a character takes one column, and is drawn as U+FFFD.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report<'a> {
    message: String,
    file_name: String,
    source: &'a [u8],
    span: Range<usize>,
    label: Option<(Range<usize>, String)>,
    palette: Palette,
}

/// Draws a program's own message about `span`, as [`ParseError::render`](crate::ParseError::render)
/// draws a syntax error.
#[must_use]
pub fn render(
    message: impl Display,
    file_name: impl Display,
    source: &str,
    span: Range<usize>,
) -> String {
    Report::new(message, file_name, source, span).to_string()
}

/// As [`render`], for a source that need not be UTF-8.
#[must_use]
pub fn render_bytes(
    message: impl Display,
    file_name: impl Display,
    source: &[u8],
    span: Range<usize>,
) -> String {
    Report::new(message, file_name, source, span).to_string()
}

impl<'a> Report<'a> {
    /// A program's own message about the bytes `span` of `source`, which is text or bytes.
    pub fn new(
        message: impl Display,
        file_name: impl Display,
        source: &'a (impl AsRef<[u8]> + ?Sized),
        span: Range<usize>,
    ) -> Self {
        let (message, file_name): (String, String) = (message.to_string(), file_name.to_string());
        let (source, palette) = (source.as_ref(), Palette::default());
        Self { message, file_name, source, span, label: None, palette }
    }

    /// Marks a second place, with a few words. It replaces any that the report has.
    pub fn label(self, span: Range<usize>, text: impl Display) -> Self {
        Self { label: Some((span, text.to_string())), ..self }
    }

    /// Whether it has the codes for a terminal's colours. At first it has none.
    pub fn color(self, is_on: bool) -> Self {
        Self { palette: if is_on { COLORS } else { Palette::default() }, ..self }
    }

    /// Where `span` lies once the bytes that are not UTF-8 have been replaced.
    fn decoded(&self, span: &Range<usize>) -> Range<usize> {
        const GROWTH: usize = char::REPLACEMENT_CHARACTER.len_utf8() - 1;
        let (mut moved, mut offset): (Range<usize>, usize) = (span.clone(), 0);
        for chunk in self.source.utf8_chunks() {
            offset += chunk.valid().len();
            for _ in chunk.invalid() {
                moved.start = moved.start.saturating_add(GROWTH * usize::from(offset < span.start));
                moved.end = moved.end.saturating_add(GROWTH * usize::from(offset < span.end));
                offset += 1;
            }
        }
        moved
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for chunk in self.source.utf8_chunks() {
            text += chunk.valid();
            text.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
        }
        let excerpt = |span: &Range<usize>| Excerpt::new(&text, self.decoded(span));
        let (main, second) =
            (excerpt(&self.span), self.label.as_ref().map(|label| excerpt(&label.0)));
        let label: &str = self.label.as_ref().map_or("", |label| &label.1);
        let last_line: usize = second.as_ref().map_or(0, |second| second.line).max(main.line);

        let Palette { error, message, margin, reset } = self.palette;
        let width: usize = last_line.to_string().len();
        let row =
            |number: &dyn Display, text: &str| format!("\n{margin}{number:>width$} |{reset}{text}");
        let quote = |excerpt: &Excerpt| row(&excerpt.line, &format!(" {}", excerpt.text));
        let mark =
            |indent: usize, color: &str, text: &str| format!(" {:indent$}{color}{text}{reset}", "");
        let (carets, label): (String, String) =
            ("^".repeat(main.marked), Printable(label).to_string());
        let alone = || quote(&main) + &row(&"", &mark(main.indent, error, &carets));

        let rows: String = match second.as_ref().map(|second| (second, second.gap_before(&main))) {
            None => alone(),
            Some((second, Some(gap))) => {
                let dashes: String = mark(second.indent, margin, &"-".repeat(second.marked));
                let marks: String = format!("{dashes}{:gap$}{error}{carets}{reset}", "");
                let [link, label] = ["|", &label].map(|text| mark(second.indent, margin, text));
                [quote(&main), row(&"", &marks), row(&"", &link), row(&"", &label)].concat()
            }
            Some((second, None)) => {
                let dashes: String = format!("{} {label}", "-".repeat(second.marked));
                let own: String = quote(second) + &row(&"", &mark(second.indent, margin, &dashes));
                let is_apart: bool = second.line.abs_diff(main.line) > 1;
                let dots: String =
                    if is_apart { format!("\n{margin}...{reset}") } else { String::new() };
                let is_first: bool = (second.line, second.column) < (main.line, main.column);
                if is_first { [own, dots, alone()] } else { [alone(), dots, own] }.concat()
            }
        };
        write!(f, "{error}error{reset}{message}: {}{reset}", Printable(&self.message))?;
        let (file, Excerpt { line, column, .. }) = (Printable(&self.file_name), &main);
        write!(f, "\n{:width$}{margin}-->{reset} {file}:{line}:{column}{}{rows}", "", row(&"", ""))
    }
}

/// The part of a line around a span, ready to be shown.
struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    /// The columns of `text` before the span, and those that it takes.
    indent: usize,
    marked: usize,
    /// Whether `text` has the start of the line.
    is_from_start: bool,
}

impl Excerpt {
    fn new(source: &str, span: Range<usize>) -> Self {
        let span: Range<usize> = visible_span(source, span);
        let (above, below) = source.split_at(span.start);
        let before: &str = above.rsplit(LINE_BREAKS).next().unwrap_or(above);
        let before: &str = before.trim_start_matches('\u{feff}');
        let rest: &str = below.split(LINE_BREAKS).next().unwrap_or(below);
        let (marked, after) = rest.split_at(span.len().min(rest.len()));
        let (line, column): (usize, usize) = (line_breaks(above) + 1, before.chars().count() + 1);

        let cut: Option<(usize, char)> = before.char_indices().nth_back(WINDOW);
        let before: String = match cut {
            Some((cut, dropped)) => format!("...{}", shown(&before[cut + dropped.len_utf8()..])),
            None => shown(before),
        };
        let after: String = if is_long(marked) { String::new() } else { head(after) };
        let marked: String = head(marked);
        Self {
            line,
            column,
            text: format!("{before}{marked}{after}"),
            indent: before.width(),
            marked: marked.width().max(1),
            is_from_start: cut.is_none(),
        }
    }

    /// The columns between its span and that of a `later` one, if both can be marked under that.
    fn gap_before(&self, later: &Self) -> Option<usize> {
        let is_shared: bool = self.line == later.line && self.is_from_start && later.is_from_start;
        later.indent.checked_sub(self.indent + self.marked).filter(|_| is_shared)
    }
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

    fn labelled(source: &str) -> String {
        let span = |text: &str| source.find(text).map(|at| at..at + text.len()).unwrap();
        Report::new("oops", "f", source, span("X")).label(span("if"), "here\x07").to_string()
    }

    #[test]
    fn a_label_on_the_same_line_shares_it() {
        let rows = ["1 | \u{540d} if a X", "  |    --   ^", "  |    |", r"  |    here\u{7}"];
        assert_eq!(labelled("\u{540d} if a X").lines().skip(3).collect::<Vec<&str>>(), rows);
    }

    #[test]
    fn a_label_on_another_line_is_in_the_order_of_the_source() {
        let far: String = labelled(&format!("if{}X", "\n".repeat(9)));
        let rows =
            ["  --> f:10:1", "   |", " 1 | if", r"   | -- here\u{7}", "...", "10 | X", "   | ^"];
        assert_eq!(far.lines().skip(1).collect::<Vec<&str>>(), rows);
        assert!(labelled("X\nif").ends_with("1 | X\n  | ^\n2 | if\n  | -- here\\u{7}"));
        let long: String = labelled(&format!("if{}X", "a".repeat(99)));
        assert_eq!(long.matches("1 | ").count(), 2);
    }

    #[test]
    fn colours_add_only_their_codes() {
        let report = Report::new("oops", "f", "if\n\n\x1b[0m X", 9..10).label(0..2, "here");
        let mut colored: String = report.clone().color(true).to_string();
        assert!(colored.contains("\x1b[1;31m^\x1b[0m"));
        for code in [COLORS.error, COLORS.message, COLORS.margin, COLORS.reset] {
            colored = colored.replace(code, "");
        }
        assert_eq!(colored, report.to_string());
    }

    #[test]
    fn a_span_from_another_source_is_fitted() {
        assert!(render("oops", "f", "é", 1..99).ends_with("1 | é\n  | ^"));
    }
}
