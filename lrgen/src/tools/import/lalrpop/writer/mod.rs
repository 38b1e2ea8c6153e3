//! Edits a LALRPOP file into a `.lr` file.

mod adapters;
mod alternatives;
mod declarations;
mod rules;
mod symbols;

use super::Analysis;
use crate::diagnostics::Span;
use crate::tools::import::edits::{Edit, substituted};

pub fn write(analysis: &Analysis) -> String {
    let grammar = analysis.grammar;
    let mut edits: Vec<Edit> = declarations::edits(analysis);
    edits.extend((0..grammar.rules.len()).map(|index| rules::edit(analysis, index)));
    let mut text: String = grammar.edited(Span::new(0, grammar.text.len()), edits);
    text = format!("{}\n{}", text.trim(), adapters::rules(analysis, &text));
    // The lifetime of the input is `'input` there and `'src` here. A grammar's own `'src` makes way.
    if grammar.token_type().is_some() {
        text
    } else {
        substituted(&text, &[("'input", "'src"), ("'src", "'input")])
    }
}
