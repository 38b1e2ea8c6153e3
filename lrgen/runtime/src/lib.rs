//! What the parsers that lrgen generates need at run time.
//!
//! Programs meet this crate through [`ParseError`] and [`tree`]. It needs `alloc`, but not `std`.
//!
//! It is `lrgen-core` with the feature `lexer`. A program that has its own lexer builds sooner with
//! that crate alone.

// A default feature would not do in place of two crates: it would take the lexer from those who
// write `default-features = false`, as many do for `no_std`.

#![no_std]

#[doc(inline)]
pub use lrgen_core::*;
