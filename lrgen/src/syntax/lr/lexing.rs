//! Splits a file into Rust tokens, and finds the cause when that fails.
//!
//! An unclosed brace or string makes the lexer fail far from the mistake. To find it, the text
//! before the failure is lexed again with its brackets closed, and searched for what looks wrong.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::span_of;
use super::foreign;
use crate::diagnostics::{Code, Diagnostic, Fallible, Source, Span};
use crate::limits;

pub fn lex(source: &Source) -> Fallible<TokenStream> {
    let stream: TokenStream = attempt(&source.text).map_err(|offset| explain(source, offset))?;
    match flatten(stream.clone()).find(|&(_, depth)| depth > limits::NESTING) {
        Some((token, _)) => {
            let message = format!("brackets are nested more than {} deep", limits::NESTING);
            Diagnostic::error(Code::Limit, message).at(first_character(&token)).into()
        }
        None => Ok(stream),
    }
}

/// The tokens, or the offset of the failure.
fn attempt(text: &str) -> Result<TokenStream, usize> {
    text.parse().map_err(|error: proc_macro2::LexError| span_of(error.span()).start)
}

/// Every token, each group before its contents, with the number of groups around it.
pub fn flatten(stream: TokenStream) -> impl Iterator<Item = (TokenTree, usize)> {
    let mut open = vec![stream.into_iter()];
    std::iter::from_fn(move || {
        loop {
            let Some(token) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            let depth: usize = open.len() - 1;
            if let TokenTree::Group(group) = &token {
                open.push(group.stream().into_iter());
            }
            return Some((token, depth));
        }
    })
}

fn first_character(token: &TokenTree) -> Span {
    match token {
        TokenTree::Group(group) => span_of(group.span_open()),
        _ => span_of(token.span()),
    }
}

fn explain(source: &Source, offset: usize) -> Diagnostic {
    let rest: &str = &source.text[offset..];
    let character: char = rest.chars().next().unwrap_or(' ');
    let here = Span::new(offset, source.text.len().min(offset + character.len_utf8()));
    let read: usize = if "([{".contains(character) { source.text.len() } else { offset };
    let (tokens, innermost) = lex_closed(&source.text[..read]);

    if let Some(diagnostic) = foreign::text(source, here) {
        return diagnostic;
    }
    if let Some(quote) = tokens.iter().find_map(|token| runaway_string(source, token)) {
        return unclosed("string", quote);
    }
    let line: Span = source.line_at(offset);
    match character {
        '(' | '[' | '{' => {
            let outdented = tokens.iter().rev().find_map(|token| outdented_brace(source, token));
            let opener: Span = outdented.filter(|span| span.start > offset).unwrap_or(here);
            unclosed(&format!("`{}`", source.slice(opener)), opener)
        }
        ')' | ']' | '}' if has_odd_quotes(source.slice(line)) => {
            let quote: usize =
                source.text[..offset].rmatch_indices('"').nth(1).map_or(offset, |m| m.0);
            unclosed("string", Span::new(quote.max(line.start), offset))
        }
        ')' | ']' | '}' => match innermost {
            Some(opener) if character == '}' || source.slice(opener) != "{" => {
                unclosed(&format!("`{}`", source.slice(opener)), opener)
                    .label(here, "this does not match it")
            }
            _ => Diagnostic::error(Code::Syntax, format!("`{character}` closes nothing")).at(here),
        },
        '/' => unclosed("comment", Span::new(offset, offset + 2)),
        '"' if !has_odd_quotes(&source.text[offset..line.end]) => {
            Diagnostic::error(Code::Syntax, "this string has an escape that Rust does not know")
                .at(here)
                .help("a regex is a raw string, as in `r\"\\d+\"`")
        }
        '"' => unclosed("string", here),
        'r' | 'b' | 'c' if rest.trim_start_matches(['r', 'b', 'c', '#']).starts_with('"') => {
            unclosed("string", here)
        }
        _ => {
            Diagnostic::error(Code::Syntax, format!("no Rust token starts with {character:?} here"))
                .at(here)
        }
    }
}

fn unclosed(what: &str, opener: Span) -> Diagnostic {
    Diagnostic::error(Code::Unclosed, format!("unclosed {what}")).label(opener, "it opens here")
}

/// The tokens of `text` once its open brackets are closed, and the innermost of those brackets.
fn lex_closed(text: &str) -> (Vec<TokenTree>, Option<Span>) {
    const MOST_ATTEMPTS: usize = 8;
    let mut closed: String = format!("{text}\n");
    let mut innermost: Option<Span> = None;
    for _ in 0..MOST_ATTEMPTS {
        let offset: usize = match attempt(&closed) {
            Ok(stream) => {
                let tokens = flatten(stream).map(|(token, _)| token);
                let whole = tokens.filter(|token| span_of(token.span()).end <= text.len());
                return (whole.collect(), innermost);
            }
            Err(offset) => offset,
        };
        match closed.as_bytes().get(offset) {
            Some(b'(') => closed.push(')'),
            Some(b'[') => closed.push(']'),
            Some(b'{') => closed.push('}'),
            _ => break,
        }
        innermost.get_or_insert(Span::new(offset, offset + 1));
    }
    (Vec::new(), innermost)
}

fn has_odd_quotes(line: &str) -> bool {
    line.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "").matches('"').count() % 2 == 1
}

/// The opening of a string that seems to end at the opening quote of another, on a later line.
fn runaway_string(source: &Source, token: &TokenTree) -> Option<Span> {
    let TokenTree::Literal(literal) = token else { return None };
    let span: Span = span_of(literal.span());
    let text: &str = source.slice(span);
    let is_runaway: bool = text.contains('\n')
        && !text.starts_with('/')
        && has_odd_quotes(&source.text[span.end..source.line_at(span.end).end]);
    is_runaway.then_some(Span::new(span.start, span.start + text.find('"')? + 1))
}

/// The opening of a block whose `}` is indented less, and so was meant for a block around it.
fn outdented_brace(source: &Source, token: &TokenTree) -> Option<Span> {
    let TokenTree::Group(group) = token else { return None };
    let indent = |span: Span| {
        let line: &str = source.slice(source.line_at(span.start));
        line.len() - line.trim_start().len()
    };
    let (open, close) = (span_of(group.span_open()), span_of(group.span_close()));
    (group.delimiter() == Delimiter::Brace && indent(close) < indent(open)).then_some(open)
}
