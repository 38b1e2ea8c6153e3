//! Moves the user's Rust into the generated module, and makes comments and literals of our own.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::diagnostics::wording::printable;
use crate::syntax::{Snippet, Word};

/// The user writes paths as if in the module that has the `include!`. This is how far below it
/// their text ends up.
#[derive(Clone, Copy)]
pub enum Depth {
    Actions = 1,
    Engine = 2,
}

pub fn relocated(snippet: &Snippet, depth: Depth) -> String {
    snippet.replace(|word| relocated_word(word, depth))
}

pub fn relocated_word(word: &Word, depth: Depth) -> Option<String> {
    word.leaves_module.then(|| format!("{}super", "super::".repeat(depth as usize)))
}

/// The tokens of text that is made of whole snippets.
pub fn tokens(text: &str) -> TokenStream {
    text.parse().expect("the text was tokens before")
}

/// The tokens of `text` without line breaks between them.
pub fn one_line(text: String) -> String {
    if text.contains('\n') { tokens(&text).to_string() } else { text }
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A `//` comment before an item, a statement or a match arm. Tokens cannot hold one, so it is an
/// attribute that prettyplease prints as one.
pub fn comment(text: &str) -> TokenStream {
    let text: String = format!(" {}", printable(text));
    quote!(#[comment = #text])
}

pub fn documentation(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| format!(" {}", printable(line)));
    quote!(#(#[doc = #lines])*)
}

/// Doc comments of the grammar. An example in them is most likely of its language, so rustdoc is
/// kept from running any as a test.
pub fn user_documentation(text: &str) -> TokenStream {
    if !["```", "~~~", "    "].iter().any(|opener| text.contains(opener)) {
        return documentation(text);
    }
    let lines = text.lines().map(|line| format!(" {}", printable(line)));
    quote!(#(#[cfg_attr(not(doctest), doc = #lines)])*)
}

/// `text` as a code span in Markdown, whatever backticks it has.
pub fn code_span(text: &str) -> String {
    let longest_run: usize = longest_backtick_run(text);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", printable(text))
}

/// A fence around `text` must be longer.
pub fn longest_backtick_run(text: &str) -> usize {
    text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0)
}
