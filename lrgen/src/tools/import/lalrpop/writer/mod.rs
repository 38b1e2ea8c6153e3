//! Edits a LALRPOP file into a `.lr` file.

mod adapters;
mod alternatives;
mod declarations;
mod rules;
mod symbols;

use std::cell::Cell;

use super::Analysis;
use crate::diagnostics::Span;
use crate::tools::import::edits::{Edit, with_lifetimes};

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
    // The lifetime of the input is `'input` there and `'src` here. A grammar's own `'src` makes way.
    if grammar.token_type().is_some() {
        text
    } else {
        with_lifetimes(&text, &[("'input", "'src"), ("'src", "'input")])
    }
}
