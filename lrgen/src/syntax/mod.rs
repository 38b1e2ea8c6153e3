//! Reads a grammar's text into the trees of [`ast`] and [`concrete`]. Names are not yet resolved.

pub mod access;
pub mod ast;
pub mod concrete;
mod configuration;
mod extern_pattern;
mod lr;
#[cfg(feature = "cli")]
mod navigation;
mod options;
mod snippet;
pub mod vocabulary;

#[cfg(feature = "cli")]
pub use configuration::{Answer, describes_target, is_custom};
pub use configuration::{Atom, Configuration, Overrides, Predicate};
pub use extern_pattern::{ExternPattern, Shape, Variable};
pub use lr::{Opened, Surroundings, parse, splice};
#[cfg(feature = "cli")]
pub use lr::{included, tokens, unraw};
pub use options::{Algorithm, Backend, ConflictCounts, Options};
pub use snippet::{Snippet, Word};
