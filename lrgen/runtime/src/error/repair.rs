//! A repair, as programs and people are told of it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// One change to the input that let parsing go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was put in.
    #[non_exhaustive]
    Insert {
        /// The token's name, as in [`ParseError::expected`](crate::ParseError::expected).
        token: &'static str,
        /// The end of the token before it, or of the one that it replaces.
        at: usize,
    },
    /// A token was left out.
    #[non_exhaustive]
    Delete {
        /// The token's bytes.
        span: Range<usize>,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RepairReport {
    pub(crate) repairs: Vec<Repair>,
    /// What the message says of them. It is empty if they are only a guess.
    pub(crate) text: String,
}
