//! The format of a compiled grammar, which lrgen's generator writes and its runtime reads.
//!
//! Every table is made of borrowed slices. So a generated module can have it as a constant, and the
//! `lrgen` command can lend the runtime one that it has just made. Only names are `'static`, since
//! errors keep them.
//!
//! Programs need not depend on this crate. It has no promise of stability beyond [`INTERFACE`].

#![no_std]
#![warn(missing_docs)]
#![expect(clippy::inline_always, reason = "a grammar's tables become constants in the caller")]

mod forks;
mod interface;
pub mod lexer;
pub mod limits;
mod outline;
mod parser;
mod rows;
pub mod steps;
pub mod terminal;
mod terminals;
pub mod tree;

pub use forks::{ForkTables, Ranking, Side, readings};
pub use interface::INTERFACE;
pub use outline::{Outline, Phrase, emptiness};
pub use parser::{Action, Glossary, Gotos, Nesting, ProductionRow, StateRow, Tables, cell};
pub use rows::Rows;
pub use terminals::{END, LayoutToken, Terminals};
