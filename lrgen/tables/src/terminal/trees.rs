//! A tree as lines of text.

use core::fmt;

/// A line that is deeper than this gives its depth as a number, or the text would be quadratic.
const MOST_INDENTS: usize = 40;

/// Draws what stands left of each node, if it is told of the nodes in preorder.
///
/// ```
/// let mut printer = lrgen_tables::terminal::TreePrinter::with_branches();
/// let nodes = [("Sum", 0, true), ("Term", 1, false), ("1", 2, true), ("2", 1, true)];
/// let lines = nodes.map(|(label, depth, is_last)| format!("{}{label}", printer.line(depth, is_last)));
/// assert_eq!(lines, ["Sum", "├─ Term", "│  └─ 1", "└─ 2"]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TreePrinter {
    has_branches: bool,
    depth: usize,
    is_last: bool,
    /// For each depth, whether the latest node there has a later sibling.
    goes_on: [bool; MOST_INDENTS],
}

impl TreePrinter {
    /// A printer that joins each node to its parent with lines.
    #[must_use]
    pub fn with_branches() -> Self {
        Self { has_branches: true, ..Self::with_blanks() }
    }

    /// A printer that indents each level by two blanks, and so need not know which child is the last.
    #[must_use]
    pub fn with_blanks() -> Self {
        Self { has_branches: false, depth: 0, is_last: true, goes_on: [false; MOST_INDENTS] }
    }

    /// The margin of the next node, which may be the last of its siblings. A root has the depth 0.
    pub fn line(&mut self, depth: usize, is_last: bool) -> impl fmt::Display {
        (self.depth, self.is_last) = (depth, is_last);
        if let Some(goes_on) = self.goes_on.get_mut(depth) {
            *goes_on = !is_last;
        }
        Margin(self)
    }
}

struct Margin<'a>(&'a TreePrinter);

impl fmt::Display for Margin<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &TreePrinter { has_branches, depth, is_last, ref goes_on } = self.0;
        for (level, &goes_on) in goes_on.iter().enumerate().take(depth) {
            f.write_str(match (has_branches, level, goes_on) {
                (false, ..) => "  ",
                (true, 0, _) => "",
                (true, _, true) => "│  ",
                (true, _, false) => "   ",
            })?;
        }
        if depth > MOST_INDENTS {
            write!(f, "(depth {depth}) ")?;
        }
        if has_branches && depth > 0 {
            f.write_str(if is_last { "└─ " } else { "├─ " })?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    extern crate alloc;

    use alloc::format;
    use alloc::string::ToString;

    use super::TreePrinter;

    #[test]
    fn a_deep_line_gives_its_depth_as_a_number() {
        let deepest = |mut printer: TreePrinter| {
            (0..=1000).map(|depth| printer.line(depth, false).to_string()).last().unwrap()
        };
        assert_eq!(deepest(TreePrinter::with_blanks()), format!("{:80}(depth 1000) ", ""));
        assert_eq!(deepest(TreePrinter::with_branches()), "│  ".repeat(39) + "(depth 1000) ├─ ");
    }
}
