//! The sources of a parser's tokens: a generated lexer, or a program's own.
//!
//! A generated lexer begins by finding the longest match. For most grammars that is all, and
//! [`plain`] does it. [`scanner`] adds guards, modes and layout on top.

mod ahead;
mod delimited;
mod external;
mod keywords;
mod plain;
mod scanner;
mod shortcuts;
mod text;

use core::ops::Range;

pub(crate) use ahead::Listed;
pub use ahead::{Ahead, Explorer, Sighting};
pub use delimited::{between, extend, nested};
pub use external::ExternInput;
pub use keywords::{keyword_or, skip_by_tables, token_by_tables};
pub(crate) use plain::sure_token;
pub use plain::{PlainInput, plain_tokens};
pub use scanner::*;
pub(crate) use shortcuts::{Item, is_small};
pub use shortcuts::{Shortcut, Shortcuts, shortcuts};
pub use text::{Text, Vocabulary};

use crate::error::message::quote;
use crate::error::{BYTE_ORDER_MARK, Found, LexError};

/// Whether `error`, at `offset`, is about a byte-order mark that no pattern matches. A lexer asks only
/// once it has failed, so the mark costs its tokens nothing.
#[inline]
fn is_at_mark(error: LexError, source: &[u8], offset: usize) -> bool {
    error == LexError::NoMatch && offset == 0 && source.starts_with(BYTE_ORDER_MARK)
}

/// What a token carries: its text, or a token of the program's own.
pub trait Carried {
    /// The token as an error describes it.
    fn found(&self, terminal: u16, names: &[&'static str]) -> Found;
}

impl<T: Text + ?Sized> Carried for &T {
    fn found(&self, terminal: u16, names: &[&'static str]) -> Found {
        // A program that pushes tokens need not have their text.
        let text: &[u8] = T::bytes(self);
        let name = names.get(usize::from(terminal)).filter(|_| text.is_empty());
        Found::Token(name.map_or_else(|| quote(text), |&name| name.into()))
    }
}

/// A stream of tokens with a current one.
pub trait Input: Sized {
    /// What a token carries.
    type Value;

    /// Whether it may read [`UNDECIDED`].
    const MAY_WAIT: bool = false;

    /// Whether the lexer ever asks which tokens the parser accepts.
    #[inline(always)]
    fn is_contextual(&self) -> bool {
        false
    }

    /// Moves to the next token and returns its terminal. The end of input repeats.
    fn advance(&mut self, feedback: &mut impl Feedback<Self::Value>) -> u16;

    /// Notes that the current token, a soft keyword, reads as `terminal`.
    #[inline]
    fn fall_back(&mut self, _terminal: u16) {}

    /// Lets `explorer` look at the tokens from the current one on, and returns what that does. After false,
    /// a stream waits before the current token.
    fn explore(
        &mut self,
        conditions: &mut dyn FnMut(u16, Self::Value) -> bool,
        explorer: &mut Explorer,
    ) -> bool;

    /// Goes back to before the current token, if the parser has a say in what that is.
    fn unread(&mut self) -> bool {
        false
    }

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

    /// How to lex the text again, if a generated lexer has read it from its start.
    fn transcript(&mut self) -> Option<Transcript<'_>> {
        None
    }

    /// False only if more text could not have changed a token so far.
    fn may_have_touched_end(&self) -> bool {
        true
    }

    /// Puts the end of input in place of the current token. Returns whether more tokens may be read before
    /// that, as under layout.
    fn cut(&mut self) -> bool {
        self.release();
        false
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

    /// The parser's state, if that alone says which terminals cannot come next.
    #[inline]
    fn state(&self) -> Option<u16> {
        None
    }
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

/// `span`, counted from `base`. It wraps, since a dedent or an opener may lie before a stream's latest text.
#[inline(always)]
pub(crate) fn moved(span: &Range<usize>, base: usize) -> Range<usize> {
    span.start.wrapping_add(base)..span.end.wrapping_add(base)
}
