//! The Rust that every parser has, whichever back end runs it: the typed stacks, a function for
//! each reduction, and the tables.
//!
//! It shares a scope with what the grammar imports, since its signatures have the user's types. So
//! it calls no method, which an imported trait could take over, and names nothing of the prelude.

pub mod conditions;
mod forks;
pub mod left_depths;
mod outline;
pub mod reductions;
pub mod tables;
pub mod values;
