//! The product of lowering.

use super::{Grammar, Sets};
use crate::diagnostics::Source;
use crate::syntax::ast::File;

/// A grammar of plain productions, with the file that it was made from.
pub struct Lowered<'a> {
    pub source: &'a Source,
    pub file: &'a File,
    pub grammar: Grammar,
    pub sets: Sets,
}

/// For unit tests: the lowered grammar of the `.lr` file `text`. Panics if there is none.
#[cfg(test)]
pub fn from_text(text: &str) -> Grammar {
    use crate::diagnostics::{Colors, Diagnostics};

    let (source, mut diagnostics) = (Source::new("test.lr", text), Diagnostics::default());
    crate::syntax::parse(&source, &mut diagnostics)
        .and_then(|file| super::build(&source, &file, &mut diagnostics))
        .unwrap_or_else(|| panic!("{}", diagnostics.render(&source, Colors::Off)))
}
