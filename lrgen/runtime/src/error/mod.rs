//! The error that every parse function returns.

mod display;
mod excerpt;
mod foreign_error;
mod found;
mod kept;
mod lex_error;
mod lines;
pub(crate) mod message;
mod position;
mod recovered;
mod render;
mod repair;

use alloc::boxed::Box;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

use lrgen_tables::{END, Terminals};

pub use self::foreign_error::{Describe, ForeignError, NoText, Type, ViaDisplay, ViaLogos};
pub(crate) use self::found::unclosed;
pub use self::found::{Found, describe_failure, display_token};
pub use self::kept::{Candidate, Kept, NotKept, ViaKept, keep_token};
pub use self::lex_error::LexError;
pub use self::lines::Lines;
use self::message::quote;
pub use self::position::Position;
pub(crate) use self::position::{
    BYTE_ORDER_MARK, Counter, LONGEST_CHARACTER, floor, is_line_break,
};
pub(crate) use self::recovered::MOST_ERRORS;
pub use self::recovered::{Recovered, Recovery, map_recovered, with_own_tokens};
pub use self::render::{Report, render, render_bytes};
pub use self::repair::Repair;
pub(crate) use self::repair::RepairReport;

/// The name of a token that the `extern` block does not list.
pub(crate) const UNLISTED: &str = "a token that is not in the grammar";

/// The token that an error is about.
pub struct Culprit {
    /// How the message describes it.
    pub found: Found,
    /// Where the error points.
    pub span: Range<usize>,
    /// Before any soft keyword falls back.
    pub terminal: u16,
    /// A clone of it, under `#[keep_found]`.
    pub kept: Option<Kept>,
}

/// What could have come where a token was rejected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expected {
    /// The names of exactly the tokens that could.
    pub tokens: Vec<&'static str>,
    /// What the message says in their place, if the grammar names rules.
    pub wording: Option<Vec<&'static str>>,
    /// The bytes of what opened the construct whose closer is among those.
    pub opener: Option<Range<usize>>,
}

/// What is known of an input that can go on to a valid one.
pub(crate) struct Completion {
    /// If it ends inside a string or a comment: that as an error describes it, and its opener.
    pub(crate) unclosed: Option<(Found, Range<usize>)>,
}

/// A reduction in some parse, told from all the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    /// The end of the last token, and the depth of the stack once the states are popped.
    pub(crate) end: usize,
    pub(crate) depth: usize,
    /// See `Tables::reductions`.
    pub(crate) reduction: u16,
}

/// What an error knows that depends on how it was found, and so does not count when errors are compared.
#[derive(Clone, Copy, Default)]
struct Aside {
    /// Where an action has made it.
    site: Option<Site>,
    /// The start of its span and that of its opener, each with its position.
    positions: [Option<(usize, Position)>; 2],
}

impl PartialEq for Aside {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Eq for Aside {}

impl fmt::Debug for Aside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// Why a parse failed, and where. `E` is the grammar's `type Error`.
///
/// It displays as one line; [`render`](Self::render) adds the source line and a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError<E = Infallible>(Box<Details<E>>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details<E> {
    span: Range<usize>,
    expected: Expected,
    cause: Cause<E>,
    /// The name of the token that was found, and maybe that itself.
    token: Option<(&'static str, Option<Kept>)>,
    repair: RepairReport,
    is_incomplete: bool,
    aside: Aside,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause<E> {
    Syntax(Found),
    TooDeep { limit: usize, unit: &'static str },
    Action(E),
    Mistake(&'static str),
    Ambiguous([&'static str; 2]),
    TooComplex,
    TooLarge { limit: usize },
    TooLong,
}

/// The sorts of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or the end of input, came where the grammar does not allow it.
    Unexpected,
    /// The text is no token, a stream's bytes are not UTF-8, or the program's own lexer failed.
    InvalidToken,
    /// A comment or a string was never closed. The span is that of its opening.
    Unclosed,
    /// The input nests deeper than the grammar's `#![max_depth]`.
    TooDeep,
    /// An action returned an error, whose span is that of its alternative, or gave one to `report!`.
    Action,
    /// Under `layout`, a line is indented as no open block is, or with blanks of no clear width.
    Indentation,
    /// Under GLR, the text at the span has two trees, and no `#[prefer]` ranks them.
    /// [`ParseError::alternatives`] says how they differ.
    Ambiguous,
    /// Under GLR, the text at the span has so many paths that following them is past the limit.
    TooComplex,
    /// The text at the span is an alternative with `#[mistake]`.
    Mistake,
    /// The source has more bytes or nodes than a `Tree` can number, or a stream more bytes than a `usize` can.
    TooLarge,
}

impl ParseError {
    /// The error for a token that cannot come next. `names` are those of the terminals.
    #[doc(hidden)]
    #[must_use]
    pub fn rejecting(culprit: Culprit, terminals: &Terminals, expected: Expected) -> Self {
        let names: &[&'static str] = terminals.names;
        let Culprit { mut found, span, terminal, kept } = culprit;
        let name: Option<&&str> = match found {
            Found::Token(_) => Some(names.get(usize::from(terminal)).unwrap_or(&UNLISTED)),
            Found::Layout(_) => names.get(usize::from(terminal)),
            Found::End => names.get(usize::from(END)),
            _ => None,
        };
        // A token that is both expected and found stands in the wrong place.
        if let (Found::Token(text), Some(name)) = (&mut found, name)
            && let Some(placement) = terminals.placements.get(usize::from(terminal))
            && !placement.is_empty()
            && expected.tokens.contains(name)
        {
            text.extend([" ", placement]);
        }
        let is_incomplete: bool = found == Found::End && !expected.tokens.is_empty();
        let mut error = Self::new(span, expected, Cause::Syntax(found));
        error.0.is_incomplete = is_incomplete;
        error.0.token = name.map(|&name| (name, kept));
        error
    }

    /// This error, for a grammar whose actions can fail.
    pub(crate) fn widen<E>(self) -> ParseError<E> {
        let Details { span, expected, cause, token, repair, is_incomplete, aside } = *self.0;
        let cause: Cause<E> = match cause {
            Cause::Syntax(found) => Cause::Syntax(found),
            Cause::TooDeep { limit, unit } => Cause::TooDeep { limit, unit },
            Cause::Mistake(text) => Cause::Mistake(text),
            Cause::Ambiguous(alternatives) => Cause::Ambiguous(alternatives),
            Cause::TooComplex => Cause::TooComplex,
            Cause::TooLarge { limit } => Cause::TooLarge { limit },
            Cause::TooLong => Cause::TooLong,
        };
        ParseError(Box::new(Details { span, expected, cause, token, repair, is_incomplete, aside }))
    }
}

impl<E> ParseError<E> {
    fn new(span: Range<usize>, expected: Expected, cause: Cause<E>) -> Self {
        Self(Box::new(Details {
            span,
            expected,
            cause,
            token: None,
            repair: RepairReport::default(),
            is_incomplete: false,
            aside: Aside::default(),
        }))
    }

    #[cold]
    pub(crate) fn too_deep(limit: usize, unit: &'static str, span: Range<usize>) -> Self {
        Self::new(span, Expected::default(), Cause::TooDeep { limit, unit })
    }

    #[cold]
    pub(crate) fn too_large(limit: usize) -> Self {
        Self::new(0..0, Expected::default(), Cause::TooLarge { limit })
    }

    pub(crate) fn too_long(offset: usize) -> Self {
        Self::new(offset..offset, Expected::default(), Cause::TooLong)
    }

    pub(crate) fn not_utf8(bytes: &[u8], offset: usize) -> Self {
        let cause = Cause::Syntax(Found::NotUtf8(quote(bytes)));
        Self::new(offset..offset + bytes.len(), Expected::default(), cause)
    }

    #[cold]
    pub(crate) fn action(error: E, span: Range<usize>) -> Self {
        Self::new(span, Expected::default(), Cause::Action(error))
    }

    pub(crate) fn ambiguous(alternatives: [&'static str; 2], span: Range<usize>) -> Self {
        Self::new(span, Expected::default(), Cause::Ambiguous(alternatives))
    }

    pub(crate) fn too_complex(span: Range<usize>) -> Self {
        Self::new(span, Expected::default(), Cause::TooComplex)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn mistake(text: &'static str, span: Range<usize>) -> Self {
        Self::new(span, Expected::default(), Cause::Mistake(text))
    }

    pub(crate) fn set_repair(&mut self, repair: RepairReport) {
        self.0.repair = repair;
    }

    pub(crate) fn made_at(mut self, site: Site) -> Self {
        self.0.aside.site = Some(site);
        self
    }

    pub(crate) fn site(&self) -> Option<Site> {
        self.0.aside.site
    }

    /// Whether more text might make the input valid. A limit that is reached stays so.
    pub(crate) fn may_be_mended(&self) -> bool {
        matches!(self.0.cause, Cause::Syntax(_) | Cause::Mistake(_) | Cause::Action(_))
    }

    pub(crate) fn set_incomplete(&mut self, is_incomplete: bool) {
        self.0.is_incomplete = is_incomplete;
    }

    /// Notes whether the input has a `completion`. What that finds unclosed before a syntax error is the
    /// likelier cause, and takes its place.
    pub(crate) fn complete(&mut self, completion: Option<Completion>) {
        self.0.is_incomplete = completion.is_some();
        if let Some((found, span)) = completion.and_then(|completion| completion.unclosed)
            && let Cause::Syntax(old) = &mut self.0.cause
            && span.start < self.0.span.start + usize::from(!matches!(old, Found::Unclosed(_)))
        {
            (*old, self.0.span, self.0.token) = (found, span, None);
            self.0.expected = Expected::default();
        }
    }

    pub(crate) fn locate(&mut self, position: &dyn Fn(usize) -> Option<Position>) {
        let starts = [Some(self.0.span.start), self.opener().map(|opener| opener.start)];
        self.0.aside.positions = starts.map(|start| start.zip(start.and_then(position)));
    }

    /// The sort of error that this is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match &self.0.cause {
            Cause::Syntax(Found::Token(_) | Found::Layout(_) | Found::End) => ErrorKind::Unexpected,
            Cause::Syntax(Found::Indentation(_)) => ErrorKind::Indentation,
            Cause::Syntax(Found::Invalid(_) | Found::NotUtf8(_) | Found::Foreign(_)) => {
                ErrorKind::InvalidToken
            }
            Cause::Syntax(Found::Unclosed(_)) => ErrorKind::Unclosed,
            Cause::TooDeep { .. } => ErrorKind::TooDeep,
            Cause::Action(_) => ErrorKind::Action,
            Cause::Mistake(_) => ErrorKind::Mistake,
            Cause::Ambiguous(_) => ErrorKind::Ambiguous,
            Cause::TooComplex => ErrorKind::TooComplex,
            Cause::TooLarge { .. } | Cause::TooLong => ErrorKind::TooLarge,
        }
    }

    /// The bytes of the input that are at fault. The range is empty at the end of input.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line and the column at which the [`span`](Self::span) starts. None if the parser was given tokens
    /// and no text, or if `report!` points to text that a stream dropped long ago.
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        Some(self.0.aside.positions[0]?.1)
    }

    /// Exactly the tokens that could have come next, named as in messages: `` `+` ``, `a number`,
    /// `end of input`. It has none that could only be part of a `#[mistake]`, and is empty if no one
    /// token is at fault.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected.tokens
    }

    /// For [`ErrorKind::Unexpected`], the token that came, named as in [`expected`](Self::expected).
    /// Its text is at the [`span`](Self::span).
    #[must_use]
    pub fn found(&self) -> Option<&'static str> {
        Some(self.0.token.as_ref()?.0)
    }

    /// That token itself, if the `extern` block has `#[keep_found]` and its type is `T`.
    #[must_use]
    pub fn found_token<T: 'static>(&self) -> Option<&T> {
        self.0.token.as_ref()?.1.as_ref()?.get()
    }

    /// In a grammar that names a rule, the bytes of the `(` or `begin` whose closer is expected.
    #[must_use]
    pub fn opener(&self) -> Option<Range<usize>> {
        self.0.expected.opener.clone()
    }

    /// Whether the input can go on to a valid one. All the errors of one input say the same.
    ///
    /// A whole sentence that only an action objects to is not incomplete. A parser that was given tokens
    /// says whether they ended too early.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// How a `recover_*` function changed the input here. Empty if it went on in some other way.
    #[must_use]
    pub fn repairs(&self) -> &[Repair] {
        &self.0.repair.repairs
    }

    /// For [`ErrorKind::Ambiguous`], the two alternatives that the span can be, as in
    /// `Stat -> Expr ";"`. They are the same if one fits in two ways.
    #[must_use]
    pub fn alternatives(&self) -> Option<[&'static str; 2]> {
        match self.0.cause {
            Cause::Ambiguous(alternatives) => Some(alternatives),
            _ => None,
        }
    }

    /// The error that an action returned, if that is the cause.
    #[must_use]
    pub fn action_error(&self) -> Option<&E> {
        match &self.0.cause {
            Cause::Action(error) => Some(error),
            _ => None,
        }
    }

    /// Takes the error that an action returned.
    ///
    /// # Errors
    ///
    /// Gives `self` back if it has another cause.
    pub fn into_action_error(self) -> Result<E, Self> {
        match self.0.cause {
            Cause::Action(error) => Ok(error),
            _ => Err(self),
        }
    }

    /// The error that an `extern` lexer yielded, if that is the cause and its type is `L`.
    #[must_use]
    pub fn lexer_error<L: 'static>(&self) -> Option<&L> {
        match &self.0.cause {
            Cause::Syntax(Found::Foreign(error)) => error.error.get(),
            _ => None,
        }
    }

    /// Takes the error that an `extern` lexer yielded.
    ///
    /// # Errors
    ///
    /// Gives `self` back if it has another cause, if that is no `L`, or while a clone shares it.
    pub fn into_lexer_error<L: 'static>(mut self) -> Result<L, Self> {
        match &mut self.0.cause {
            Cause::Syntax(Found::Foreign(error)) => error.error.take().ok_or(self),
            _ => Err(self),
        }
    }
}
