//! The LR machinery. [`reductions`] has the one loop that reduces, and [`parser`] the steps that
//! every driver is made of: the tables' in [`driver`], direct code, recovery and push parsers.
//! [`forking`] has the steps that a grammar with forks adds, and [`rejection`] those after an error.

#![expect(clippy::inline_always, reason = "a grammar's tables become constants in the caller")]

mod driver;
mod forking;
mod left_depths;
mod lookahead;
mod parser;
mod reducer;
mod reductions;
mod rejection;
mod stack;
mod tables;
mod values;
mod verdicts;

pub(crate) use driver::run_observed;
pub use driver::run_tables;
pub use left_depths::{LeftDepths, dropped_type};
pub(crate) use lookahead::{Overlay, accepts, resolve_soft_keyword};
pub(crate) use parser::Situation;
pub use parser::{Halt, Outcome, Parser, UNREAD};
pub use reducer::{Conditions, Reducer, lend, no_conditions, with_conditions};
pub(crate) use reductions::{Sink, States, reduce_all};
pub(crate) use rejection::Culprit;
pub(crate) use stack::Mark;
pub use stack::Stack;
pub use tables::{Action, Tables};
pub(crate) use tables::{END, look_up};
pub use values::{
    Values, append, appended, begun, blame, cover, discard, pop, present, push, spill, take_value,
};
pub(crate) use verdicts::{Prefixes, Verdicts};
