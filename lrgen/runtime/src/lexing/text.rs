//! Tokens from a generated lexer.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::{Carried, Found, Input, LexError};
use crate::engine::END;
use crate::message::quote;

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// A generated `Token` enum.
pub trait Vocabulary: Copy {
    /// The terminal that stands for invalid text.
    const INVALID: u16;

    /// The token's terminal.
    fn terminal(self) -> u16;
}

/// A generated lexer at work.
pub trait Scanner<'src> {
    /// The grammar's `Token` enum.
    type Token: Vocabulary;

    /// Starts at the beginning of `source`.
    fn new(source: &'src str) -> Self;

    /// Reads the next token.
    fn scan(&mut self) -> Option<Result<Self::Token, LexError>>;

    /// The bytes of the token read last.
    fn span(&self) -> Range<usize>;

    /// The text of the token read last.
    fn text(&self) -> &'src str;

    /// Passes over the rest of the input.
    fn exhaust(&mut self);

    /// The token that opened the mode that the lexer is still in, if there is one.
    fn open_mode(&self) -> Option<Range<usize>> {
        None
    }
}

/// Every token of `source` with its span. What is unclosed takes the rest of the input with it.
pub fn tokens<'src, S: Scanner<'src>>(
    source: &'src str,
) -> impl Iterator<Item = (Result<S::Token, LexError>, Range<usize>)> {
    let mut scanner = S::new(source);
    core::iter::from_fn(move || {
        let item = (scanner.scan()?, scanner.span());
        if item.0.is_err_and(|error| error != LexError::NoMatch) {
            scanner.exhaust();
        }
        Some(item)
    })
}

/// A generated lexer as a parser's input.
pub struct TextInput<'src, S> {
    scanner: S,
    source: &'src str,
    /// The latest failure, with its span.
    failure: Option<(LexError, Range<usize>)>,
}

impl<'src, S: Scanner<'src>> TextInput<'src, S> {
    /// Starts before the first token of `source`.
    #[inline]
    #[must_use]
    pub fn new(source: &'src str) -> Self {
        Self { scanner: S::new(source), source, failure: None }
    }

    #[cold]
    fn fail(&mut self, error: LexError) -> u16 {
        self.failure = Some((error, self.scanner.span()));
        if error != LexError::NoMatch {
            self.scanner.exhaust();
        }
        S::Token::INVALID
    }
}

/// The text at `span`, of which a lexer made no token, as an error describes and places it.
#[must_use]
pub fn describe_failure(
    source: &str,
    error: LexError,
    span: Range<usize>,
) -> (Found, Range<usize>) {
    let (text, rest): (&str, &str) = (&source[span.clone()], &source[span.end..]);
    match error {
        LexError::UnclosedComment => (unclosed("comment ", text, true), span),
        LexError::UnclosedToken => (unclosed_token(text, true), span),
        LexError::NoMatch if is_cut_off_string(text, rest) => {
            (unclosed_token(&text[..1], rest.is_empty()), span.start..span.start + 1)
        }
        LexError::NoMatch => (Found::Invalid(quote(text)), span),
    }
}

/// Whether a pattern read on from a quotation mark until the line or the input ended.
fn is_cut_off_string(text: &str, rest: &str) -> bool {
    text.len() > 1
        && text.starts_with(QUOTES)
        && (rest.is_empty() || rest.starts_with(['\n', '\r']))
}

fn unclosed_token(opener: &str, at_end: bool) -> Found {
    unclosed(if opener.contains(QUOTES) { "string " } else { "" }, opener, at_end)
}

fn unclosed(noun: &str, opener: &str, at_end: bool) -> Found {
    let what: String = format!("{noun}{}", quote(opener));
    Found::Unclosed { what, at_end }
}

impl Carried for &str {
    fn found(&self, terminal: u16, names: &[&'static str]) -> Found {
        // A program that pushes tokens need not have their text.
        let name = names.get(usize::from(terminal)).filter(|_| self.is_empty());
        Found::Token(name.map_or_else(|| quote(self), |&name| name.into()))
    }
}

impl<'src, S: Scanner<'src>> Input for TextInput<'src, S> {
    type Value = &'src str;

    #[inline]
    fn advance(&mut self) -> u16 {
        match self.scanner.scan() {
            Some(Ok(token)) => token.terminal(),
            Some(Err(error)) => self.fail(error),
            None => END,
        }
    }

    #[inline]
    fn span(&self) -> Range<usize> {
        self.scanner.span()
    }

    #[inline]
    fn take(&mut self) -> &'src str {
        self.scanner.text()
    }

    fn found(&mut self, _names: &[&'static str]) -> (Found, Range<usize>) {
        let span: Range<usize> = self.span();
        match (self.failure.take(), self.scanner.open_mode()) {
            (Some((error, failed)), _) if failed.start == span.start => {
                describe_failure(self.source, error, failed)
            }
            _ if !span.is_empty() => (Found::Token(quote(self.scanner.text())), span),
            (_, Some(opener)) => describe_failure(self.source, LexError::UnclosedToken, opener),
            (_, None) => (Found::End, span),
        }
    }
}
