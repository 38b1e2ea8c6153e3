//! Cargo's build-script protocol, for a tool that turns input files into Rust modules.
//!
//! This crate serves lrgen and knows nothing of grammars. Programs need not depend on it.
//!
//! ```no_run
//! use std::path::Path;
//!
//! use lrgen_build_support::{in_out_dir, in_package, read_at_most, rerun_if_changed, write_if_changed};
//!
//! # fn main() -> anyhow::Result<()> {
//! let input = Path::new("words.txt");
//! rerun_if_changed(input)?;
//! let bytes: Vec<u8> = read_at_most(&in_package(input), 1 << 20)?;
//! write_if_changed(&in_out_dir(Path::new("words.rs"))?, format!("const WORDS: &[u8] = &{bytes:?};"))
//! # }
//! ```

#![warn(missing_docs)]

mod claims;
mod configuration;
mod directives;
mod input;
mod output;
mod paths;

pub use claims::{claim_output, ensure_apart};
pub use configuration::{Setting, configuration, option_values, setting};
pub use directives::{error, rerun_if_changed, warning};
pub use input::read_at_most;
pub use output::write_if_changed;
pub use paths::{destination, in_out_dir, in_package, is_in_out_dir};
