//! What a parser that goes on after errors says of them.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use super::ParseError;

/// The most errors that are listed. The parser goes on after them.
pub(crate) const MOST_ERRORS: usize = 100;

/// What a `recover_*` function returns. `E` is the grammar's `type Error`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Recovered<T, E = Infallible> {
    /// The value of the input as it was mended. None if the parser had to give up.
    pub value: Option<T>,
    /// In the order of the input. Only the first 100 are listed, but if there is no value, the error
    /// that ended the parse is always among them.
    pub errors: Vec<ParseError<E>>,
}

/// The value of `error` under `#![error_details]`. `T` is a token's text, or an `extern` token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recovery<T> {
    /// What went wrong. It is among the [`Recovered::errors`] too, unless it came too soon after
    /// another.
    pub error: ParseError,
    /// All the bytes that were lost: those of the symbols that made way, and of the tokens.
    pub span: Range<usize>,
    /// The token at fault, whether it was skipped or not. None at the end of input, and for an
    /// `extern` block without `#[keep_found]`.
    pub found: Option<T>,
    /// The tokens that were skipped, from the one at fault on, with their bytes.
    pub dropped: Vec<(T, Range<usize>)>,
}

/// Leaves out the places where an `extern` lexer yielded an error and no token.
#[must_use]
pub fn with_own_tokens<T>(recovery: Recovery<Option<T>>) -> Recovery<T> {
    let Recovery { error, span, found, dropped } = recovery;
    let tokens = dropped.into_iter().filter_map(|(token, span)| Some((token?, span)));
    Recovery { error, span, found: found.flatten(), dropped: tokens.collect() }
}

/// Gives a recovery that has reached the end the value that `take` finds.
#[inline]
pub fn map_recovered<T, E>(from: Recovered<(), E>, take: impl FnOnce(()) -> T) -> Recovered<T, E> {
    Recovered { value: from.value.map(take), errors: from.errors }
}
