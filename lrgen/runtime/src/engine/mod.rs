//! The parser: one [`driver`] over a grammar, an input and its [`values`].
//!
//! [`parser`] has the steps that read, reduce and shift. The driver is made of them, and so is direct
//! code. [`forking`] has the steps that a grammar with forks adds, [`steering`] those that choose among readings,
//! and [`rejection`] those after an error.
//! Then [`review`] looks at the whole text, and asks [`completion`] whether it could go on.

pub(crate) mod completion;
mod driver;
mod forking;
mod left_depths;

mod parser;
mod reducer;
mod rejection;
mod reported;
mod review;
mod steering;
mod values;

pub use left_depths::{LeftDepths, dropped_type};

pub use parser::{Halt, Outcome, Parser, UNREAD};
pub use reducer::{Conditions, Reducer, lend, no_conditions, with_conditions};
pub use reported::Reported;
pub(crate) use values::Recognition;
pub use values::Values;
