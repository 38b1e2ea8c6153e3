//! Moves the user's Rust into the generated module, and prints our own.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::diagnostics::wording::printable;
use crate::syntax::{Snippet, Word};

/// Marks a doc comment that is to become a plain one, which tokens cannot hold.
const PLAIN: &str = " \u{a7}";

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
    let starts_relative_path: bool = word.is_free && word.starts_path && word.text == "super";
    starts_relative_path.then(|| format!("{}super", "super::".repeat(depth as usize)))
}

/// The tokens of text that is made of whole snippets.
pub fn tokens(text: &str) -> TokenStream {
    text.parse().expect("the text was tokens before")
}

/// The same tokens without line breaks between them.
pub fn one_line(text: String) -> String {
    if text.contains('\n') { tokens(&text).to_string() } else { text }
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A `//` comment before an item, a variant or a match arm.
pub fn comment(text: &str) -> TokenStream {
    let text: String = format!("{PLAIN}{}", printable(text));
    quote!(#[doc = #text])
}

/// A statement that is printed as the short `line`, so that a brace can stand without indenting.
pub fn verbatim(line: &str) -> TokenStream {
    quote!(verbatim!(#line);)
}

pub fn documentation(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| format!(" {}", printable(line)));
    quote!(#(#[doc = #lines])*)
}

/// `text` as a code span in Markdown, whatever backticks it has.
pub fn code_span(text: &str) -> String {
    let longest_run: usize = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", printable(text))
}

/// Formats items, with an empty line after each.
pub fn pretty(items: TokenStream) -> String {
    let file: syn::File = syn::parse2(items).expect("the emitter writes valid items");
    let (marker, mut text): (String, String) = (format!("///{PLAIN}"), String::new());
    for line in prettyplease::unparse(&file).lines() {
        let code: &str = line.trim_start();
        let indent: &str = &line[..line.len() - code.len()];
        let verbatim = code.strip_prefix("verbatim!(\"").and_then(|rest| rest.strip_suffix("\");"));
        match (code.strip_prefix(&marker), verbatim) {
            (Some(comment), _) => text.extend([indent, "// ", comment]),
            (_, Some("")) => continue,
            (_, Some(verbatim)) => text.extend([indent, verbatim]),
            _ => text += line,
        }
        text += if line == "}" { "\n\n" } else { "\n" };
    }
    text
}
