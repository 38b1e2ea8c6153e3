//! Makes tokens of their names.

use lrgen_runtime::__private::{Found, describe_failure};
use lrgen_runtime::LexError;

use super::{Input, Token};
use crate::collections::Map;
use crate::diagnostics::wording::did_you_mean;
use crate::grammar::{END, Grammar, TerminalId};

/// A literal may be written with quotes or without.
pub fn read_names<'a>(grammar: &Grammar, text: &'a str) -> Input<'a> {
    let mut spellings: Map<String, TerminalId> = Map::default();
    let terminals = || grammar.terminals.enumerate().filter(|&(id, _)| id != END);
    for (id, literal) in
        terminals().filter_map(|(id, terminal)| Some((id, terminal.literal.as_ref()?)))
    {
        spellings.extend([(literal.clone(), id), (format!("'{}'", literal.escape_default()), id)]);
    }
    spellings.extend(terminals().map(|(id, terminal)| (terminal.name.clone(), id)));

    let mut input = Input {
        text: text.as_bytes(),
        tokens: Vec::new(),
        end: (Found::End, text.len()..text.len()),
        is_whole: true,
    };
    let mut offset: usize = 0;
    for word in text.split_whitespace() {
        let start: usize = offset + text[offset..].find(word).unwrap_or(0);
        offset = start + word.len();
        let Some(&terminal) = spellings.get(word) else {
            let (found, span) = describe_failure(input.text, LexError::NoMatch, start..offset);
            let hint = did_you_mean(word, spellings.keys().map(String::as_str))
                .map(|hint| format!(" ({hint})"));
            let found = match found {
                Found::Invalid(quote) => Found::Invalid(format!(
                    "{quote}, which is no token's name{}",
                    hint.unwrap_or_default()
                )),
                other => other,
            };
            return Input { end: (found, span), is_whole: false, ..input };
        };
        input.tokens.push(Token { terminal, span: start..offset, described: None, made: None });
    }
    input
}
