//! Edits a LALRPOP file into a `.lr` file.

mod adapters;
mod alternatives;
mod declarations;
mod rules;
mod symbols;

use std::cell::Cell;

use super::Analysis;
use super::edits::{Edit, apply};
use super::scanner::{Kind, code_tokens};
use crate::diagnostics::Span;

/// Which of the [`adapters`] the text so far calls for.
#[derive(Default)]
struct Needs {
    keep: Cell<bool>,
    start: Cell<bool>,
    end: Cell<bool>,
}

pub fn write(analysis: &Analysis) -> String {
    let (grammar, needs) = (analysis.grammar, &Needs::default());
    let mut edits: Vec<Edit> = declarations::edits(analysis);
    edits.extend((0..grammar.rules.len()).map(|index| rules::edit(analysis, needs, index)));
    let mut text: String = grammar.edited(Span::new(0, grammar.text.len()), edits);
    text = format!("{}\n{}", text.trim(), adapters::rules(analysis, needs));
    if grammar.token_type().is_some() { text } else { with_source_lifetime(&text) }
}

/// The lifetime of the input is `'input` there and `'src` here. A grammar's own `'src` makes way.
fn with_source_lifetime(text: &str) -> String {
    let lifetimes = code_tokens(text).into_iter().filter(|token| token.kind == Kind::Lifetime);
    let edits = lifetimes.filter_map(|token| match token.text {
        "'input" => Some((token.span, "'src".to_owned())),
        "'src" => Some((token.span, "'input".to_owned())),
        _ => None,
    });
    apply(text, edits.collect())
}
