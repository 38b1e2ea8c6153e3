//! What the tests share: random grammars, plain models of them, and ways to look at an outcome.

#![expect(clippy::missing_panics_doc, clippy::must_use_candidate, reason = "only tests call this")]

pub mod back_ends;
pub mod bison;
pub mod errors;
pub mod mixed;
pub mod ports;
pub mod postgres;
pub mod random;
pub mod scanning;
pub mod support;
pub mod token_sets;
pub mod tree_laws;
pub mod trees;
