//! The sources of a parser's tokens: a generated lexer, with or without modes, or a program's own.

mod delimited;
mod external;
mod foreign_error;
mod keywords;
mod modes;
mod plain;
mod text;

use alloc::string::String;
use core::fmt;
use core::ops::Range;

pub use delimited::{between, extend, nested};
pub use external::ExternInput;
pub use foreign_error::{Describe, ForeignError, NoText, Type, ViaDisplay, ViaLogos};
pub use keywords::{KeywordTable, Keywords, keyword_or, keyword_or_error};
pub use modes::{Lexeme, ModalScanner, Modes, Scanned, Switch, lex_at};
pub use plain::{PlainScanner, Shortcut, Shortcuts, shortcuts};
pub use text::{Scanner, TextInput, Vocabulary, describe_failure, tokens};

/// Why a generated lexer made no token of some text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexError {
    /// No pattern matches here.
    #[default]
    NoMatch,
    /// A token opens here, and nothing closes it.
    UnclosedToken,
    /// Something to skip opens here, and nothing closes it.
    UnclosedComment,
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoMatch => "invalid token",
            Self::UnclosedToken => "unclosed token",
            Self::UnclosedComment => "unclosed comment",
        })
    }
}

impl core::error::Error for LexError {}

/// A stream of tokens with a current one.
pub trait Input {
    /// What a token carries.
    type Value: Carried;

    /// Moves to the next token and returns its terminal. The end of input repeats.
    fn advance(&mut self) -> u16;

    /// The bytes of the current token.
    fn span(&self) -> Range<usize>;

    /// Takes what the current token carries.
    fn take(&mut self) -> Self::Value;

    /// Drops what the current token carries, unless that has been taken.
    #[inline]
    fn release(&mut self) {}

    /// The current token as an error describes it, and where that error points.
    fn found(&mut self, names: &[&'static str]) -> (Found, Range<usize>);
}

/// What a token carries: its text, or a token of the program's own.
pub trait Carried {
    /// The token as an error describes it.
    fn found(&self, terminal: u16, names: &[&'static str]) -> Found;
}

/// What a parser met in place of an acceptable token. The texts are ready for a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// A token of the grammar.
    Token(String),
    /// The end of input.
    End,
    /// Text that is no token.
    Invalid(String),
    /// The opening of something that is never closed.
    Unclosed {
        /// What was opened.
        what: String,
        /// Whether the input ended before it could be closed.
        at_end: bool,
    },
    /// An error from the program's own lexer.
    Foreign(ForeignError),
}

impl Found {
    /// As the object of a verb such as "delete".
    pub(crate) fn as_object(&self) -> &str {
        match self {
            Self::Token(text) | Self::Invalid(text) => text,
            Self::End => "end of input",
            Self::Unclosed { .. } => "what is unclosed",
            Self::Foreign(_) => "the invalid token",
        }
    }
}
