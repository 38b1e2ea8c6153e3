//! Makes tokens of their names.

use std::ops::Range;

use lrgen_runtime::__private::{self as rt, Found, describe_failure};
use lrgen_runtime::LexError;

use super::tables::{all, narrow, one};
use super::{Input, Token};
use crate::collections::{Id, Map};
use crate::diagnostics::wording::{closest, did_you_mean};
use crate::grammar::{END, Grammar, TerminalId};

/// A literal may be written with quotes or without.
fn spellings(grammar: &Grammar) -> Map<String, TerminalId> {
    let mut spellings: Map<String, TerminalId> = Map::default();
    let terminals = || grammar.terminals.enumerate().filter(|&(id, _)| id != END);
    for (id, literal) in
        terminals().filter_map(|(id, terminal)| Some((id, terminal.literal.as_ref()?)))
    {
        spellings.extend([(literal.clone(), id), (format!("'{}'", literal.escape_default()), id)]);
    }
    spellings.extend(terminals().map(|(id, terminal)| (terminal.name.clone(), id)));

    spellings
}

pub fn read_names<'a>(grammar: &Grammar, text: &'a str) -> Input<'a> {
    let spellings: Map<String, TerminalId> = spellings(grammar);
    let mut input = Input {
        text: text.as_bytes(),
        tokens: Vec::new(),
        end: (Found::End, text.len()..text.len()),
        is_whole: true,
    };
    let mut offset: usize = 0;
    for word in text.strip_prefix('\u{feff}').unwrap_or(text).split_whitespace() {
        let start: usize = offset + text[offset..].find(word).unwrap_or(0);
        offset = start + word.len();
        let Some(&terminal) = spellings.get(word) else {
            let (found, span) = describe_failure(input.text, LexError::NoMatch, start..offset);
            let hint = closest(word, spellings.keys().map(String::as_str))
                .map(|name| format!(" ({})", did_you_mean(name)));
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

/// The same as a matcher, for a parser that goes on after errors. A rule is a terminal.
pub(super) struct Names<'a> {
    tables: &'static rt::LexerTables,
    spellings: Map<String, TerminalId>,
    text: &'a str,
}

impl<'a> Names<'a> {
    pub(super) fn new(grammar: &Grammar, text: &'a str) -> Self {
        let start = |byte: usize| {
            if b" \t\n\x0C\r".map(usize::from).contains(&byte) { rt::start::BLANK } else { 0 }
        };
        let rules = all(grammar.terminals.ids().map(|id| rt::LexRule::of(narrow(id.index()))));
        let tables = one(rt::LexerTables {
            modes: all([rt::Mode {
                starts: one(std::array::from_fn(start)),
                words: None,
                long: None,
                rules,
                rivals: &[],
                switches: &[],
            }]),
            layout: None,
            invalid: narrow(grammar.terminals.len()),
            is_utf8: true,
            has_switches: false,
            has_rivals: false,
            is_contextual: false,
        });
        Self { tables, spellings: spellings(grammar), text }
    }
}

impl rt::Matcher for Names<'_> {
    type Text = ();

    fn tables(&self) -> &'static rt::LexerTables {
        self.tables
    }

    fn longest(&mut self, _mode: u16, offset: usize) -> (Option<u16>, usize) {
        let word: &str = self.text[offset..].split_ascii_whitespace().next().unwrap_or_default();
        (self.spellings.get(word).map(|id| narrow(id.index())), offset + word.len())
    }

    fn text(&self, _span: Range<usize>) {}

    fn scan_rest(&mut self, _function: u16, _opener: Range<usize>) -> Option<usize> {
        None
    }

    fn holds(&mut self, _condition: u16, _span: Range<usize>) -> bool {
        false
    }
}
