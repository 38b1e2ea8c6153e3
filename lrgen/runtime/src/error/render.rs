//! Draws an error under its source line.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};
use core::ops::Range;

use super::excerpt::Excerpt;
use super::position::Counter;
use super::{Lines, Position};
use lrgen_tables::terminal::Printable;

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
    /// What spares it counting the lines: the positions of some offsets, or an index.
    known: [Option<(usize, Position)>; 2],
    lines: Option<&'a Lines<'a>>,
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
        Self {
            message,
            file_name,
            source,
            span,
            label: None,
            palette,
            known: [None; 2],
            lines: None,
        }
    }

    /// Marks a second place, with a few words. It replaces any that the report has.
    pub fn label(self, span: Range<usize>, text: impl Display) -> Self {
        Self { label: Some((span, text.to_string())), ..self }
    }

    /// Whether it has the codes for a terminal's colours. At first it has none.
    pub fn color(self, is_on: bool) -> Self {
        Self { palette: if is_on { COLORS } else { Palette::default() }, ..self }
    }

    pub(super) fn with_lines(self, lines: &'a Lines<'a>) -> Self {
        Self { lines: Some(lines), ..self }
    }

    pub(super) fn knowing(self, known: [Option<(usize, Position)>; 2]) -> Self {
        Self { known, ..self }
    }

    fn position(&self, offset: usize) -> Position {
        match (self.known.iter().flatten().find(|known| known.0 == offset), self.lines) {
            (Some(&(_, position)), _) => position,
            (None, Some(lines)) => lines.position(offset),
            (None, None) => Counter::default().at(self.source, offset).position(),
        }
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let excerpt =
            |span: &Range<usize>| Excerpt::new(self.source, span, &|at| self.position(at));
        let (main, second) =
            (excerpt(&self.span), self.label.as_ref().map(|label| excerpt(&label.0)));
        let label: &str = self.label.as_ref().map_or("", |label| &label.1);
        let last_line: usize =
            second.as_ref().map_or(0, |second| second.position.line).max(main.position.line);

        let Palette { error, message, margin, reset } = self.palette;
        let width: usize = last_line.to_string().len();
        let row =
            |number: &dyn Display, text: &str| format!("\n{margin}{number:>width$} |{reset}{text}");
        let quote = |excerpt: &Excerpt| row(&excerpt.position.line, &format!(" {}", excerpt.text));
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
                let is_apart: bool = second.position.line.abs_diff(main.position.line) > 1;
                let dots: String =
                    if is_apart { format!("\n{margin}...{reset}") } else { String::new() };
                let is_first: bool = second.position < main.position;
                if is_first { [own, dots, alone()] } else { [alone(), dots, own] }.concat()
            }
        };
        write!(f, "{error}error{reset}{message}: {}{reset}", Printable(&self.message))?;
        let (file, position) = (Printable(&self.file_name), main.position);
        write!(f, "\n{:width$}{margin}-->{reset} {file}:{position}{}{rows}", "", row(&"", ""))
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::error::excerpt::WINDOW;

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
