//! What the parser of JSON Lines makes of its input.

use std::fmt::{Display, Write};

/// The values so far.
#[derive(Debug, Default)]
pub struct Output {
    /// How many have been whole.
    pub count: u64,
    /// Those, without white space and one on each line, if they are wanted. A program may empty it.
    pub lines: Option<String>,
    /// The one that is being read.
    line: String,
}

impl Output {
    #[must_use]
    pub fn new(has_lines: bool) -> Self {
        Self { lines: has_lines.then(String::new), ..Self::default() }
    }

    pub(crate) fn write(&mut self, text: impl Display) {
        if self.lines.is_some() {
            let _ = write!(self.line, "{text}");
        }
    }

    pub(crate) fn end_line(&mut self) {
        self.count += 1;
        if let Some(lines) = &mut self.lines {
            lines.extend([&self.line, "\n"]);
            self.line.clear();
        }
    }
}
