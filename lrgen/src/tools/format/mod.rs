//! Lays out a `.lr` file. Only the blanks between its tokens change.
//!
//! [`spacing`] decides what may stand in each gap between two tokens, by the syntax alone. [`printer`]
//! then fills lines, and puts the comments back in their gaps. A comment is never moved past a token,
//! nor parted from one that it [`labels`].
//!
//! Formatting twice gives what formatting once does. That holds because the input's line breaks
//! count only where the output has one if the input does: see [`spacing`].

mod labels;
mod piece;
mod printer;
mod spacing;

use crate::diagnostics::{Diagnostics, Source};
use crate::syntax::concrete::SyntaxTree;

const WIDTH: usize = 100;
const INDENT: usize = 4;

/// None if the text has syntax errors.
pub fn format(source: &Source, diagnostics: &mut Diagnostics) -> Option<String> {
    let tree = SyntaxTree::read(source, diagnostics);
    (!diagnostics.has_errors()).then(|| printer::print(&spacing::pieces(source, &tree)))
}

/// Lays out the `text` that a command has made. A text that has a mistake in its Rust stays as it is.
pub fn formatted(text: String) -> String {
    format(&Source::new("<output>", &text), &mut Diagnostics::default()).unwrap_or(text)
}

/// The line end that most lines of `text` end in.
pub fn line_end(text: &str) -> &'static str {
    let pairs: usize = text.matches("\r\n").count();
    let alone = |end: &'static str| (text.matches(end).count() - pairs, end);
    [alone("\r"), (pairs, "\r\n"), alone("\n")]
        .into_iter()
        .max_by_key(|&(count, _)| count)
        .map_or("\n", |(_, end)| end)
}
