//! lrgen in a user's crate.

mod builds;
mod configurations;
mod context;
mod docs;
mod failures;
mod lints;
mod packages;
mod real_grammars;
mod size;
mod splitting;
pub mod user;
