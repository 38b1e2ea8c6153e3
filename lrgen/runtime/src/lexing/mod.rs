//! The sources of a parser's tokens: a generated lexer, or a program's own.
//!
//! A generated lexer begins by finding the longest match. For most grammars that is all, and
//! [`plain`] does it. [`scanner`] adds guards, modes and layout on top.

mod delimited;
mod external;
mod foreign_error;
mod found;
mod kept;
mod keywords;
mod plain;
mod scanner;
mod stops;
mod text;

use core::fmt;
use core::ops::Range;

pub use delimited::{Delimiter, between, extend, nested};
pub use external::ExternInput;
pub(crate) use external::UNLISTED;
pub use foreign_error::{Describe, ForeignError, NoText, Type, ViaDisplay, ViaLogos};
pub use found::{Carried, Found, describe_failure, display_token};
pub use kept::{Candidate, Kept, NotKept, ViaKept, keep_token};
pub use keywords::{KeywordTable, Keywords, keyword_or, keyword_or_error};
pub use plain::{PlainInput, Shortcut, Shortcuts, plain_tokens, shortcuts};
pub use scanner::*;
pub use text::{Text, Vocabulary};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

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
    /// The line is indented less than the one before, and as no enclosing block is.
    UnmatchedDedent,
    /// Which block the line belongs to depends on the width of a tab.
    MixedIndentation,
    /// The line is indented with a blank that is no space and no tab, such as a no-break space.
    InvalidIndentation,
    /// A skip with `#[joins_lines]` says that the line goes on, and the input ends there.
    UnclosedJoin,
}

impl LexError {
    /// What is unclosed takes the rest of the input with it.
    fn is_unclosed(self) -> bool {
        matches!(self, Self::UnclosedToken | Self::UnclosedComment | Self::UnclosedJoin)
    }

    /// The scanner itself goes on after a faulty indentation, from the nearest that is right.
    pub(crate) fn is_of_indentation(self) -> bool {
        matches!(self, Self::UnmatchedDedent | Self::MixedIndentation | Self::InvalidIndentation)
    }

    /// Whether this error, at `offset`, is about a byte-order mark that no pattern matches. A lexer
    /// asks only once it has failed, so the mark costs its tokens nothing.
    #[inline]
    fn is_at_mark(self, source: &[u8], offset: usize) -> bool {
        self == Self::NoMatch && offset == 0 && source.starts_with(BYTE_ORDER_MARK)
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoMatch => "invalid token",
            Self::UnclosedToken => "unclosed token",
            Self::UnclosedComment => "unclosed comment",
            Self::UnmatchedDedent => "this dedent matches the indentation of no enclosing block",
            Self::MixedIndentation => {
                "this indentation mixes tabs and spaces, so its depth depends on the width of a tab"
            }
            Self::InvalidIndentation => {
                "this indentation has a blank that is neither a space nor a tab"
            }
            Self::UnclosedJoin => "unclosed line continuation",
        })
    }
}

impl core::error::Error for LexError {}

/// A stream of tokens with a current one.
pub trait Input: Sized {
    /// What a token carries.
    type Value: Carried;

    /// How recovery looks ahead in it.
    type Preview: crate::recovery::Preview<Self>;

    /// Whether it ever asks which tokens the parser accepts.
    const IS_CONTEXTUAL: bool = false;

    /// Moves to the next token and returns its terminal. The end of input repeats.
    fn advance(&mut self, feedback: &mut impl Feedback<Self::Value>) -> u16;

    /// Notes that the current token, a soft keyword, reads as `terminal`.
    #[inline]
    fn fall_back(&mut self, _terminal: u16) {}

    /// The bytes of the current token.
    fn span(&self) -> Range<usize>;

    /// Takes what the current token carries.
    fn take(&mut self) -> Self::Value;

    /// Makes a token that was taken the current one again. Before the input advances, that has
    /// been done to the last that it has read.
    fn restore(&mut self, span: Range<usize>, value: Self::Value);

    /// Drops what the current token carries, unless that has been taken.
    #[inline]
    fn release(&mut self) {}

    /// The whole text. A program's own lexer has none.
    fn source(&self) -> &[u8] {
        &[]
    }

    /// The current token as an error describes it, and where that error points.
    fn found(&mut self, names: &[&'static str]) -> (Found, Range<usize>);
}

/// What a lexer may ask of the parser that it reads for. `T` is the text of a match.
pub trait Feedback<T> {
    /// Whether `terminal` can come next.
    fn accepts(&mut self, terminal: u16) -> bool;

    /// Evaluates an `if` that names the context.
    fn holds(&mut self, condition: u16, text: T) -> bool;
}

/// The answers where there is no parser and no context.
pub struct NoParser;

impl<T> Feedback<T> for NoParser {
    fn accepts(&mut self, _terminal: u16) -> bool {
        true
    }

    fn holds(&mut self, _condition: u16, _text: T) -> bool {
        false
    }
}

/// [`Feedback`] from a function for each of its methods.
pub struct Answers<A, H>(pub A, pub H);

impl<T, A: FnMut(u16) -> bool, H: FnMut(u16, T) -> bool> Feedback<T> for Answers<A, H> {
    fn accepts(&mut self, terminal: u16) -> bool {
        self.0(terminal)
    }

    fn holds(&mut self, condition: u16, text: T) -> bool {
        self.1(condition, text)
    }
}
