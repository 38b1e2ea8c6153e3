//! Rewrites a grammar's rules for top-down parsing. The language stays the same; actions, types
//! and precedence are left behind.

mod factoring;
mod recursion;
mod rules;

use self::rules::Rules;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::grammar::Grammar;
use crate::limits;
use crate::syntax::ast::File;

#[derive(Clone, Copy)]
pub struct Rewrites {
    pub removes_left_recursion: bool,
    pub left_factors: bool,
}

/// No rule of `grammar` may derive itself.
pub fn transform(file: &File, grammar: &Grammar, rewrites: Rewrites) -> Fallible<File> {
    let mut marks: Vec<Span> = Vec::new();
    file.rules
        .iter()
        .for_each(|rule| rule.walk(|symbol| marks.extend(symbol.marked.map(|marked| marked.span))));
    if let Some(&span) = marks.first() {
        let message: &str =
            "a grammar with a mark on a symbol cannot be rewritten for top-down parsing";
        return Diagnostic::error(Code::BadMark, message)
            .at(span)
            .help("declare a token that has the mark as its guard")
            .into();
    }
    let mut rules = Rules::new(grammar);
    if rewrites.removes_left_recursion {
        rules = recursion::remove(rules).ok_or_else(|| {
            let message = format!(
                "without left recursion, the grammar has more than {} alternatives",
                limits::PRODUCTIONS
            );
            Diagnostic::error(Code::Limit, message)
        })?;
    }
    if rewrites.left_factors {
        factoring::left_factor(&mut rules);
    }
    Ok(rules.into_file(file, grammar))
}
