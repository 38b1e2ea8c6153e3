//! What a parser makes of its input.

use alloc::string::String;
use core::ops::Range;

use super::{LeftDepths, Reported};
use crate::error::{Culprit, Found, Kept, Recovery};
use crate::glr::Forks;

/// What a parser makes: a generated module's typed stacks, or the derivation of a tree.
///
/// What only some grammars need is kept here too, so that no other has room or code for it.
pub trait Values {
    /// What a token carries.
    type Token;

    /// The grammar's `type Error`.
    type Error;

    /// Whether anything asks where a symbol begins.
    const HAS_SPANS: bool;

    /// Whether anything asks where the last token ended.
    const HAS_END: bool;

    /// Whether the parser goes on after any number of errors. It then notes every depth that its stack
    /// comes down to, so that no trial has to be made twice.
    const MAY_REJECT_OFTEN: bool = false;

    /// What the parser knows of its forks, if the grammar has any.
    #[inline(always)]
    fn forks(&self) -> Option<&Forks<Self::Token>> {
        None
    }

    /// [`Self::forks`], to be changed.
    #[inline(always)]
    fn forks_mut(&mut self) -> Option<&mut Forks<Self::Token>> {
        None
    }

    /// Whether a reduction may report a `#[mistake]`.
    const HAS_MISTAKES: bool = false;

    /// Whether an action has a `report!`.
    const HAS_REPORTS: bool = false;

    /// The mistakes and the reports that the parser has gone past.
    #[inline(always)]
    fn reported(&mut self) -> Option<&mut Reported<Self::Error>> {
        None
    }

    /// Whether `#![max_depth]` applies, if the grammar has it.
    const LIMITS_DEPTH: bool = true;

    /// Whether `#![max_depth]` has to count left recursion: some of it makes a value that is dropped.
    const COUNTS_LEFT_DEPTH: bool = false;

    /// The left depths so far.
    #[inline(always)]
    fn left_depths(&mut self) -> Option<&mut LeftDepths> {
        None
    }

    /// The name of the type on one of the stacks, unless it needs no drop.
    #[must_use]
    fn dropped_type(_stack: u16) -> Option<&'static str> {
        None
    }

    /// Whether messages point to openers, in a grammar that otherwise needs no spans.
    const NOTES_OPENERS: bool = false;

    /// Whether `terminal` is such an opener.
    #[inline(always)]
    #[must_use]
    fn is_opener(_terminal: u16) -> bool {
        false
    }

    /// The text of an `extern` token, under `#[display]`.
    fn display(_token: &Self::Token) -> Option<String> {
        None
    }

    /// A clone of an `extern` token, under `#[keep_found]`.
    fn keep(_token: &Self::Token) -> Option<Kept> {
        None
    }

    /// A clone of any token, for [`Recovery::found`].
    fn duplicate(_token: &Self::Token) -> Option<Self::Token> {
        None
    }

    /// The token that an error is about, with all that the grammar asks to know of its `value`.
    fn culprit(
        mut found: Found,
        span: Range<usize>,
        terminal: u16,
        value: Option<&Self::Token>,
    ) -> Culprit {
        found.show(value.and_then(Self::display));
        Culprit { found, span, terminal, kept: value.and_then(Self::keep) }
    }

    /// Pushes the value of a token of the input, if some action reads it.
    fn shift(&mut self, terminal: u16, span: Range<usize>, token: impl FnOnce() -> Self::Token);

    /// Pushes the value of a token that is not in the input: `error`, or one that a repair inserts.
    fn insert(&mut self, terminal: u16, span: Range<usize>);

    /// Pushes the value of `error` under `#![error_details]`, where [`Self::insert`] does nothing.
    fn insert_error(&mut self, _recovery: Recovery<Self::Token>) {}

    /// For a stream: whether the values on one of the stacks have the spans of texts.
    #[must_use]
    fn has_text(_stack: u16) -> bool {
        false
    }

    /// Drops the top of one of the stacks. A number that is no stack's does nothing.
    fn discard(&mut self, _stack: u16) {}
}

/// The values of a parse that only follows the states. `T` is what a token carries.
pub(crate) struct Recognition<T>(pub(crate) Forks<T>);

impl<T> Values for Recognition<T> {
    type Token = T;
    type Error = core::convert::Infallible;
    const HAS_SPANS: bool = false;
    const HAS_END: bool = true;
    const LIMITS_DEPTH: bool = false;

    fn forks(&self) -> Option<&Forks<T>> {
        Some(&self.0)
    }

    fn forks_mut(&mut self) -> Option<&mut Forks<T>> {
        Some(&mut self.0)
    }

    fn shift(&mut self, _terminal: u16, _span: Range<usize>, _token: impl FnOnce() -> T) {}

    fn insert(&mut self, _terminal: u16, _span: Range<usize>) {}
}
