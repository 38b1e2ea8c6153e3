//! The Rust in a grammar: values, the context, and the order of events.

pub mod composing;
pub mod context;
pub mod depth;
mod events;
pub mod externs;
mod language;
mod order;
