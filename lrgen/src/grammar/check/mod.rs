//! Finds the mistakes in rules as they were written, so that lowering meets none.

mod brackets;
mod flags;
mod lifetimes;
mod marks;
mod rules;
mod streams;
mod usage;

pub use brackets::line_breaks_in_brackets;
pub use lifetimes::undeclared_lifetimes;
pub use marks::marks;
pub use rules::rules;
pub use streams::stream;
pub use usage::usage;
