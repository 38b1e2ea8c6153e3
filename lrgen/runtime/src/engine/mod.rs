//! The LR machinery: packed tables, the stack of states, and the drivers that run on them.

mod expected;
mod machine;
mod stack;
mod stepper;
mod tables;
mod values;

pub(crate) use expected::accepts;
pub use expected::{reject, reject_by_replay, resolve_soft_keyword};
pub use machine::parse;
pub(crate) use machine::run;
pub use stack::StateStack;
pub(crate) use stepper::Stepper;
pub(crate) use tables::{Action, END};
pub use tables::{Rows, Tables};
pub use values::{
    Place, Values, action_failed, appended, begun, cover, peek, pop, pop_states, present, too_deep,
};
