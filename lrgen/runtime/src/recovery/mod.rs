//! Parsing on after a syntax error: by a cheapest repair, by yacc's `error` token, or by skipping.
//!
//! To report more than the first error, a parser must guess what was meant. A bad guess causes a
//! cascade of errors that are not the writer's. A *repair* is a guess that needs no help from the
//! grammar: a few tokens to insert and delete, after which the input parses again.
//!
//! ```text
//! #![recover]
//! pub rule Call { "f" "(" Items ")", "f" "[" Items "]" }
//! rule Items { "n", Items "," "n" }
//! ```
//!
//! In `f n , n ]` the first `n` is rejected. Deleting it is no help, since `,` is rejected too.
//! Inserting `(` or `[` *works*: three tokens then follow without an error. Both cost one edit, so
//! the parser runs on after each. With `(` it fails at `]`, and with `[` it accepts, so `[` wins.
//!
//! The [`driver`] takes over at the error. The [`search`] tries edits on [`stacks`] of states
//! alone, with a [`preview`] of the tokens ahead, so no action runs until [`repairing`] makes the
//! edits that have won. If there are none, or the grammar has no `#![recover]`, it is left to
//! [`skipping`], which drops symbols and tokens.
//!
//! The search is Diekmann and Tratt's CPCT+, with these changes:
//!
//! - It is bounded by steps and not by the clock, so an input always gets the same repair.
//! - They report all the cheapest repairs. We want one, so of the trials that come to the same
//!   point only the first is kept.
//! - If the best repair soon meets another error, one with a further edit may be taken instead.
//! - The text after an edit is lexed again, since the edit may change the lexer's mode or layout.
//! - In a grammar that names its rules, [`preferences`] breaks ties as a person would, and mends a
//!   typo in one edit. Then [`judging`] decides whether the repair is sure enough to be advised.
//!
//! An input may have any number of errors, and a stack of any depth. The first [`MOST_ERRORS`] may each
//! cost a walk down the whole stack. Later ones are not listed, and [`budget`] keeps their cost linear.
//!
//! `tree_*` has a search of its own, in `tree/parsing/search.rs`: an editor wants other repairs.
//!
//! Lukas Diekmann and Laurence Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers",
//! ECOOP 2020.

mod budget;
mod driver;
mod judging;
mod preferences;
mod preview;
mod queue;
mod repair;
mod repairing;
mod replay;
mod search;
mod skipping;
mod spelling;
mod stacks;
mod wording;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

pub use self::preview::{Fate, Preview, Seen};
pub use self::queue::Queue;
pub use self::repair::Repair;
pub(crate) use self::repair::RepairReport;
pub(crate) use self::stacks::{Effect, Stacks, TrialStack};
use crate::ParseError;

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
