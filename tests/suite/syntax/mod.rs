//! Reading grammar files.

mod configurations;
mod files;
pub mod splitting;
