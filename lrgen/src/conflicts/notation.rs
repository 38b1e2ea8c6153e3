//! How advice is written, so that it fits the file that the user will edit.

use super::Fix;
use crate::automaton::Tabulated;
use crate::grammar::{Grammar, TerminalId};
use crate::syntax::Algorithm;

/// The syntax of a grammar file, as far as advice needs it. An importer's caller brings its own.
pub trait Notation {
    /// Whether a file can say `fix`. No other fix is tried.
    fn can_express(&self, fix: &Fix) -> bool;

    /// Whether a symbol can have a mark, such as `#[same_line]`.
    fn has_marks(&self) -> bool {
        false
    }

    /// The help for `fix`, whose `steps` are worded for a `.lr` file.
    fn advise(&self, _fix: &Fix, steps: String) -> String {
        steps
    }

    /// What to do to get `algorithm`, as a command to the user.
    fn choose_algorithm(&self, algorithm: Algorithm) -> String;

    /// The declaration that makes `tokens` one left-associative level.
    fn left_level(&self, tabulated: &Tabulated, tokens: &[TerminalId]) -> String;

    /// What to do to leave to run time the conflicts of the alternatives on these `lines`.
    fn choose_glr(&self, lines: &str) -> String;
}

/// The notation of `.lr` files.
pub struct LrNotation;

impl LrNotation {
    /// The line of `precedence` that makes `tokens` left-associative.
    pub fn level(grammar: &Grammar, tokens: &[TerminalId]) -> String {
        let names: Vec<&str> = tokens.iter().map(|&id| &*grammar.terminals[id].name).collect();
        format!("left {};", names.join(" "))
    }
}

impl Notation for LrNotation {
    fn has_marks(&self) -> bool {
        true
    }

    fn can_express(&self, _: &Fix) -> bool {
        true
    }

    fn choose_algorithm(&self, algorithm: Algorithm) -> String {
        format!("choose it with `#![algorithm({})]`", algorithm.keyword())
    }

    fn left_level(&self, Tabulated { grammar, .. }: &Tabulated, tokens: &[TerminalId]) -> String {
        let line: String = Self::level(grammar, tokens);
        if grammar.precedences.is_empty() {
            format!("`precedence {{ {line} }}`")
        } else {
            format!("`{line}` in `precedence`")
        }
    }

    fn choose_glr(&self, lines: &str) -> String {
        format!("put `#[glr]` before the alternative on {lines}")
    }
}
