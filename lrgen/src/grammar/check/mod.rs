//! Finds the mistakes in rules as they were written, so that lowering meets none.

mod lifetimes;
mod rules;
mod usage;

pub use lifetimes::undeclared_lifetimes;
pub use rules::rules;
pub use usage::usage;
