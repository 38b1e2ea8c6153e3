//! An LR parser generator. It turns a `.lr` grammar with Rust actions into a Rust module.
//!
//! This crate goes under `[build-dependencies]`, and `lrgen-runtime`, which the module calls, under
//! `[dependencies]`. Write a grammar beside `Cargo.toml`:
//!
//! ```lr
//! // sum.lr
//! type Error = std::num::ParseIntError;
//!
//! skip " ";
//! token Number = r"[0-9]+";
//!
//! pub rule Sum -> i64 { Term, left:Sum "+" right:Term => left + right }
//! rule Term -> i64 { digits:Number => digits.parse()?, "(" Sum ")" }
//! ```
//!
//! Have the build script [`compile`] it. [`Builder`] does the same with options.
//!
//! ```no_run
//! // build.rs
//! fn main() -> lrgen::Result<()> {
//!     lrgen::compile("sum.lr")
//! }
//! ```
//!
//! Then include the module. It has a function `parse_*` for each `pub` rule:
//!
//! ```ignore
//! // src/main.rs
//! mod sum { include!(concat!(env!("OUT_DIR"), "/sum.rs")); }
//!
//! fn main() {
//!     assert_eq!(sum::parse_sum("1 + (2 + 3)"), Ok(6));
//! }
//! ```
//!
//! The manual is in the folder `docs` of the repository, and starts with a tutorial. The feature
//! `cli` builds the `lrgen` command, which checks, runs, draws and formats grammars. The default
//! feature `lexer` is needed for every grammar that has no `extern` block.

#![warn(missing_docs)]
#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "the phases also offer what only the tools ask for")
)]

mod automaton;
mod builder;
mod collections;
mod compile;
mod conflicts;
mod diagnostics;
mod disk;
mod emit;
mod feedback;
mod grammar;
mod lexer;
mod limits;
mod lowered;
mod outputs;
mod pipeline;
#[cfg(feature = "unstable-reference")]
#[doc(hidden)]
pub mod reference;
mod report;
mod schema;
mod syntax;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod tools;

pub use anyhow::Result;
pub use builder::Builder;

/// Compiles the grammar at `path`, which starts at the package root, to `OUT_DIR/<stem>.rs`.
///
/// Cargo runs the build script again when the grammar or a file that it includes changes, and shows
/// its warnings.
///
/// # Errors
///
/// If the grammar has errors, or a file cannot be read or written. The build then fails even if the
/// script ignores the result.
pub fn compile(path: impl AsRef<std::path::Path>) -> Result<()> {
    Builder::new().compile(path)
}
