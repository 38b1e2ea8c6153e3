//! Runs a grammar on an input without compiling it, and without its actions.
//!
//! [`Lent`] lends the grammar's tables to the runtime, whose own driver and scanner then give the answer
//! of a generated parser. [`steps`] shows such a parse as a textbook would. The parsers for `--all`
//! and for LL(1) are ours, and get their tokens from the same [`Reader`].

mod all;
mod forest;
mod input;
pub mod lent;
mod matcher;
mod mistakes;
mod sexp;
mod steps;
mod top_down;

pub use self::all::{AllTrees, all_trees};
pub use self::forest::{Forest, Node, NodeId};
pub use self::input::Input;
pub use self::lent::{AnyKind, Event, Lent, Parse};
pub use self::matcher::{Obstacle, Reader, Text};
pub use self::steps::{Outcome, ParserAction, Step, bottom_up};
pub use self::top_down::top_down;
