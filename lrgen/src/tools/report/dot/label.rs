//! The text on a node or an edge, kept to a size that Graphviz can draw.
//!
//! Graphviz refuses a string with 16,384 bytes in a row and no escape, and neighbours whose centres
//! are 65,536 points apart. So long lines are wrapped, and a label of too many lines loses its
//! middle. Text is cut first and escaped afterwards, so no cut falls inside an escape of DOT.

use std::fmt::{self, Display, Formatter, Write};

use unicode_width::UnicodeWidthStr;

use crate::diagnostics::wording::printable;

const MOST_CHARACTERS_IN_LINE: usize = 120;
const MOST_LINES: usize = 2000;

pub struct Label {
    /// Centred above the lines.
    title: Option<String>,
    lines: Vec<String>,
}

impl Label {
    pub fn new(text: &str) -> Self {
        Self { title: None, lines: fitted([text]) }
    }

    /// `title` must be short.
    pub fn listing(title: &str, lines: impl IntoIterator<Item = String>) -> Self {
        Self { title: Some(title.to_owned()), lines: fitted(lines) }
    }

    /// The columns and the rows that it takes in a monospaced font.
    pub fn size(&self) -> (usize, usize) {
        let rows = || self.title.iter().chain(&self.lines);
        (rows().map(|row| row.width()).max().unwrap_or(0), rows().count())
    }
}

fn fitted(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for text in texts {
        lines.extend(wrapped(&printable(text.as_ref())).map(str::to_owned));
    }
    if lines.len() > MOST_LINES {
        let middle = MOST_LINES / 2..lines.len() - (MOST_LINES / 2 - 1);
        let note: String = format!("… {} lines are left out …", middle.len());
        lines.splice(middle, [note]);
    }
    lines
}

/// Breaks after a space where there is one, so that names stay whole.
fn wrapped(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end: usize = match rest.char_indices().nth(MOST_CHARACTERS_IN_LINE) {
            Some((limit, _)) => rest[..limit].rfind(' ').map_or(limit, |space| space + 1),
            None => rest.len(),
        };
        let line: &str;
        (line, rest) = rest.split_at(end);
        (!line.is_empty()).then_some(line)
    })
}

/// The attribute. In it, `\n` ends a centred line and `\l` one that is flush left.
impl Display for Label {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("label=\"")?;
        if let Some(title) = &self.title {
            write!(f, "{}\\n", escaped(title))?;
        }
        let line_end: &str = if self.title.is_some() || self.lines.len() > 1 { "\\l" } else { "" };
        for line in &self.lines {
            write!(f, "{}{line_end}", escaped(line))?;
        }
        f.write_char('"')
    }
}

fn escaped(text: &str) -> String {
    let text: String = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    // Graphviz would copy these two into an SVG file, and XML forbids them.
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
