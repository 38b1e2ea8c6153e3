//! Cargo's build-script protocol, for a tool that turns input files into Rust modules.
//!
//! This crate serves lrgen and knows nothing of grammars.

#![warn(missing_docs)]

mod configuration;
mod directives;
mod input;
mod output;
mod paths;

pub use configuration::configuration;
pub use directives::{error, rerun_if_changed, warning};
pub use input::read_at_most;
pub use output::{claim_output, ensure_apart, write_bytes_if_changed, write_if_changed};
pub use paths::{in_out_dir, in_package};
