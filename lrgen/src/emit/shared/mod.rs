//! The Rust that every parser has, whichever back end runs it: the typed stacks, and a function for
//! each reduction.
//!
//! It shares a scope with what the grammar imports, since its signatures have the user's types. So
//! it calls no method, which an imported trait could take over, and names nothing of the prelude.

pub mod conditions;
pub mod left_depths;
mod lending;
pub mod reductions;
pub mod values;
