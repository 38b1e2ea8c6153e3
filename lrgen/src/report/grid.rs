//! Rows of text in aligned columns.

use unicode_width::UnicodeWidthStr;

use crate::collections::to_vec;

/// A table that is wider than this is shown as lists.
pub const WIDEST: usize = 120;
/// A cell that is wider than this sticks out, so that the other rows stay compact.
const WIDEST_CELL: usize = 100;

#[derive(Default)]
pub struct Grid {
    rows: Vec<Vec<String>>,
}

impl Grid {
    pub fn row<T: Into<String>>(&mut self, cells: impl IntoIterator<Item = T>) {
        self.rows.push(to_vec(cells.into_iter().map(Into::into)));
    }

    fn widths(&self) -> Vec<usize> {
        let mut widths: Vec<usize> = vec![0; self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in self.rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths[column] =
                widths[column].max(Some(cell.width()).filter(|&w| w <= WIDEST_CELL).unwrap_or(0));
        }
        widths
    }

    /// The width of [`Self::ruled`].
    pub fn width(&self) -> usize {
        self.widths().iter().map(|width| width + 3).sum()
    }

    fn lines(&self, separator: &str) -> Vec<String> {
        let widths: Vec<usize> = self.widths();
        let padded = |(cell, width): (&String, &usize)| {
            cell.clone() + &" ".repeat(width.saturating_sub(cell.width()))
        };
        self.rows
            .iter()
            .map(|row| row.iter().zip(&widths).map(padded).collect::<Vec<_>>().join(separator))
            .collect()
    }

    /// With spaces between the columns, and `indent` before each line.
    pub fn spaced(&self, indent: &str) -> String {
        indented(&self.lines("  "), indent)
    }

    /// With bars between the columns, and a line under the first row.
    pub fn ruled(&self) -> String {
        let dashes: Vec<String> = self.widths().iter().map(|&width| "-".repeat(width)).collect();
        let mut lines: Vec<String> = self.lines(" | ");
        lines.insert(1, dashes.join("-+-"));
        indented(&lines, "  ")
    }
}

fn indented(lines: &[String], indent: &str) -> String {
    lines.iter().fold(String::new(), |text, line| text + indent + line.trim_end() + "\n")
}
