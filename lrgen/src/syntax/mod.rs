//! Reads a grammar's text into the tree of [`ast`]. Names are not yet resolved.

pub mod ast;
mod extern_pattern;
mod lr;
mod options;
#[cfg(feature = "cli")]
mod print;
mod snippet;
#[cfg(feature = "cli")]
pub mod yacc;

pub use extern_pattern::{ExternPattern, Shape, Variable};
pub use lr::{Configuration, Opened, Surroundings, parse, splice};
pub use options::{Algorithm, Backend, ConflictCounts, Options};
#[cfg(feature = "cli")]
pub use print::print;
pub use snippet::{Snippet, Word};
