//! A piece of the user's Rust, with what later phases need to know of its tokens.

use std::ops::Range;

use crate::diagnostics::{Span, spliced};

#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Snippet {
    /// Exactly as written.
    pub text: String,
    pub span: Span,
    /// The tokens alone, so that two spellings of one type compare equal.
    pub normalized: String,
    pub words: Vec<Word>,
    /// The names between braces in its strings, which `format!` may capture.
    pub captures: Vec<String>,
    /// The snippet has a `?` or a `return`.
    pub has_early_exit: bool,
    pub has_macro_call: bool,
    /// The snippet has what looks like `report!(span, error)`.
    pub has_report: bool,
    /// The snippet is one block in braces.
    pub is_block: bool,
}

/// An identifier, a keyword or a lifetime's name.
#[derive(Clone, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub struct Word {
    pub text: String,
    /// Within the snippet's text.
    pub range: Range<usize>,
    /// The word is not a field, a method, a lifetime or a later segment of a path.
    pub is_free: bool,
    pub is_lifetime: bool,
    /// `::` follows.
    pub starts_path: bool,
    /// The word is the first `super` of a path that leads out of the module which has the snippet.
    pub leaves_module: bool,
}

impl Snippet {
    /// Whether the snippet may use the variable or type `name`.
    pub fn mentions(&self, name: &str) -> bool {
        self.words.iter().any(|word| word.is_free && word.text == name)
            || self.captures.iter().any(|capture| capture == name)
    }

    pub fn mentions_lifetime(&self, name: &str) -> bool {
        self.words.iter().any(|word| word.is_lifetime && word.text == name)
    }

    /// The text, with each word that `replacement` has an answer for replaced.
    pub fn replace(&self, mut replacement: impl FnMut(&Word) -> Option<String>) -> String {
        let edit = |word: &Word| Some((word.range.clone(), replacement(word)?));
        spliced(&self.text, self.words.iter().filter_map(edit))
    }
}
