//! Reads a grammar's text into the trees of [`ast`] and [`concrete`]. Names are not yet resolved.

pub mod access;
pub mod ast;
pub mod concrete;
mod condition;
mod configuration;
mod extern_pattern;
mod lr;
mod marks;
mod options;
pub mod references;
mod snippet;
pub mod vocabulary;

pub use condition::Condition;
pub use configuration::{
    Answer, Atom, Configuration, Overrides, Predicate, describes_target, is_custom,
};
pub use extern_pattern::{ExternPattern, Shape, Variable};
pub use lr::{
    Opened, Surroundings, docs, first_token, included, parse, splice, tokens, tree, unraw,
};
pub use marks::{Exclusion, Marked, Marks};
pub use options::{Algorithm, Backend, ConflictCounts, Options};
pub use snippet::{Snippet, Word};
