//! The LR machinery: packed tables, the stack of states, and the driver of the table back end.

mod expected;
mod machine;
mod stack;
mod tables;
mod values;

pub use expected::{reject, reject_by_replay, resolve_soft_keyword};
pub(crate) use machine::Machine;
pub use machine::parse;
pub use stack::StateStack;
pub(crate) use tables::{Action, END};
pub use tables::{Rows, Tables};
pub use values::{Place, Values, action_failed, appended, cover, peek, pop, present, too_deep};
