//! How an error describes what the parser met.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use super::message::quote;
use super::{ForeignError, LexError};

const QUOTES: &[u8] = b"\"'`";

/// What a parser met in place of an acceptable token. The texts are ready for a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// A token of the grammar.
    Token(String),
    /// A token that layout has made, by what it is called.
    Layout(&'static str),
    /// The end of input.
    End,
    /// Text that is no token.
    Invalid(String),
    /// The opening of something that is never closed.
    Unclosed(String),
    /// A line that fits no level of indentation.
    Indentation(LexError),
    /// Bytes of a stream that are no character.
    NotUtf8(String),
    /// An error from the program's own lexer.
    Foreign(ForeignError),
}

impl Found {
    /// Quotes the `text` of a token in place of its name, unless there is nothing to see.
    pub(crate) fn show(&mut self, text: Option<String>) {
        if let (Self::Token(shown), Some(text)) =
            (self, text.filter(|text| !text.trim().is_empty()))
        {
            *shown = quote(text.as_bytes());
        }
    }

    /// The text that was found, if a message quotes that.
    pub(crate) fn text(&self) -> Option<&str> {
        let (Self::Token(shown) | Self::Invalid(shown)) = self else { return None };
        shown.strip_prefix('`')?.strip_suffix('`')
    }

    /// As the object of a verb such as "delete".
    pub(crate) fn as_object(&self) -> &str {
        match self {
            Self::Token(text) | Self::Invalid(text) | Self::NotUtf8(text) => text,
            Self::Layout(what) => what,
            Self::End => "end of input",
            Self::Unclosed(_) => "what is unclosed",
            Self::Indentation(_) => "the indentation",
            Self::Foreign(_) => "the invalid token",
        }
    }
}

/// The text of an `extern` token, for a grammar with `#[display]`.
pub fn display_token<T: Display>(token: &T) -> String {
    token.to_string()
}

/// The `text` at `span`, of which a lexer made no token, as an error describes and places it. `rest` follows it.
#[must_use]
pub fn describe_failure(
    text: &[u8],
    rest: &[u8],
    error: LexError,
    span: Range<usize>,
) -> (Found, Range<usize>) {
    match error {
        LexError::UnclosedComment => (unclosed("comment ", text), span),
        LexError::UnclosedToken => (unclosed_token(text), span),
        LexError::NoMatch if is_cut_off_string(text, rest) => {
            (unclosed_token(&text[..1]), span.start..span.start + 1)
        }
        LexError::NoMatch => (Found::Invalid(quote(text)), span),
        LexError::UnclosedJoin => (unclosed("line continuation ", text.trim_ascii()), span),
        LexError::UnmatchedDedent | LexError::MixedIndentation | LexError::InvalidIndentation => {
            (Found::Indentation(error), span)
        }
    }
}

/// Whether a pattern read on from a quotation mark until the line or the input ended.
fn is_cut_off_string(text: &[u8], rest: &[u8]) -> bool {
    text.len() > 1 && QUOTES.contains(&text[0]) && matches!(rest, [] | [b'\n' | b'\r', ..])
}

fn unclosed_token(opener: &[u8]) -> Found {
    let is_string: bool = opener.iter().any(|byte| QUOTES.contains(byte));
    unclosed(if is_string { "string " } else { "" }, opener)
}

pub(crate) fn unclosed(noun: &str, opener: &[u8]) -> Found {
    Found::Unclosed(format!("{noun}{}", quote(opener)))
}
