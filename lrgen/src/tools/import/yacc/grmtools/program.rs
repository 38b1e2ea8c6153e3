//! Takes the `use` lines from the Rust after the second `%%`.

use super::snippets;
use crate::diagnostics::{Fallible, Span};
use crate::syntax::Snippet;
use crate::tools::import::rust::Tokens;

#[derive(Default)]
pub struct Program {
    pub uses: Vec<Snippet>,
    /// The first line of each item that a grammar cannot hold.
    pub other_items: Vec<Span>,
}

pub fn read(text: &str, span: Span) -> Fallible<Program> {
    let tokens = Tokens::in_file(text, span);
    let (mut program, mut start): (Program, usize) = Default::default();
    while start < tokens.count() {
        let end: usize = item_end(&tokens, start);
        let item: &str = &tokens.text[tokens.bytes(start..end).range()];
        let offset: usize = tokens.span(start).start;
        let first_line = Span::new(offset, offset + item.find('\n').unwrap_or(item.len()));
        if tokens.at(start) == "use" {
            let path: &str = item["use".len()..].trim_end_matches(';').trim();
            program.uses.push(snippets::import(path, first_line)?);
        } else if item != ";" {
            program.other_items.push(first_line);
        }
        start = end;
    }
    Ok(program)
}

fn item_end(tokens: &Tokens, start: usize) -> usize {
    let is_last = |&index: &usize| {
        tokens.at(index) == ";" || tokens.at(index) == "{" && tokens.at(start) != "use"
    };
    let last: Option<usize> = tokens.outermost(start..tokens.count()).find(is_last);
    last.map_or(tokens.count(), |last| tokens.after(last))
}
