//! Makes tokens of a text as the generated lexer would, or of the names of tokens.

use std::ops::Range;

use lrgen_runtime::__private::{Found, between, describe_failure, nested};
use lrgen_runtime::LexError;

use super::{Input, Token};
use crate::collections::Map;
use crate::diagnostics::wording::did_you_mean;
use crate::grammar::{END, Grammar, LexRule, ModeSwitch, Scanner, TerminalId};
use crate::syntax::ast::Rest;

/// Why the grammar's lexer cannot run without being compiled.
pub fn obstacle(grammar: &Grammar) -> Option<&'static str> {
    let mut rules = grammar.modes.iter().flat_map(|mode| &mode.rules);
    if grammar.rust.extern_type.is_some() {
        Some("its tokens come from an `extern` lexer")
    } else {
        rules
            .any(|rule| matches!(rule.rest, Some(Rest::With(_))))
            .then_some("it scans a token `with` a Rust function")
    }
}

struct Entered {
    mode: usize,
    opener: Range<usize>,
    is_comment: bool,
}

pub fn read_text<'a>(grammar: &Grammar, text: &'a str) -> Input<'a> {
    let mut scanners: Vec<Option<Scanner>> = grammar.modes.iter().map(Scanner::new).collect();
    let (mut tokens, mut entered): (Vec<Token>, Vec<Entered>) = Default::default();
    let mut offset: usize = 0;
    let failure: Option<(LexError, Range<usize>)> = loop {
        if offset == text.len() {
            let comment = entered.iter().find(|entered| entered.is_comment);
            break comment.map(|comment| (LexError::UnclosedComment, comment.opener.clone()));
        }
        let mode: usize = entered.last().map_or(0, |entered| entered.mode);
        let found =
            scanners[mode].as_mut().and_then(|scanner| scanner.longest_match(&text[offset..]));
        let (rule, length): (Option<usize>, usize) = found.unwrap_or_default();
        let opener: Range<usize> = offset..offset + length;
        let Some(rule) = rule.map(|index| &grammar.modes[mode].rules[index]) else {
            break Some((LexError::NoMatch, opener));
        };
        let Some(extension) = rest_of(rule, &text[opener.end..]) else {
            break Some((
                rule.terminal.map_or(LexError::UnclosedComment, |_| LexError::UnclosedToken),
                opener,
            ));
        };
        offset = opener.end + extension;
        tokens.extend(rule.terminal.map(|terminal| Token { terminal, span: opener.start..offset }));
        match rule.switch {
            Some(ModeSwitch::Push(mode)) => entered.push(Entered {
                mode,
                opener: opener.start..offset,
                is_comment: rule.terminal.is_none(),
            }),
            Some(ModeSwitch::Pop) => drop(entered.pop()),
            None => {}
        }
    };
    let is_whole: bool = failure.is_none();
    let open_mode = entered.iter().rfind(|entered| entered.mode != 0);
    let end =
        failure.or(open_mode.map(|entered| (LexError::UnclosedToken, entered.opener.clone())));
    let end = end
        .map_or((Found::End, offset..offset), |(error, span)| describe_failure(text, error, span));
    Input { text, tokens, end, is_whole }
}

fn rest_of(rule: &LexRule, rest: &str) -> Option<usize> {
    match &rule.rest {
        Some(Rest::Between(close)) => between(rest, &close.text),
        Some(Rest::Nested(close)) => nested(rest, &rule.opener.text, &close.text),
        Some(Rest::With(_)) | None => Some(0),
    }
}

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
        text,
        tokens: Vec::new(),
        end: (Found::End, text.len()..text.len()),
        is_whole: true,
    };
    let mut offset: usize = 0;
    for word in text.split_whitespace() {
        let start: usize = offset + text[offset..].find(word).unwrap_or(0);
        offset = start + word.len();
        let Some(&terminal) = spellings.get(word) else {
            let (found, span) = describe_failure(text, LexError::NoMatch, start..offset);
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
        input.tokens.push(Token { terminal, span: start..offset });
    }
    input
}
