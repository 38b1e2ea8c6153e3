//! Generalised LR: looking as far ahead as it takes to decide a *fork*, a cell with several actions.
//!
//! Take `T (x);`, which declares `x`, and `T (x) + 1;`, which converts it. At the `)` the parser
//! cannot tell what to reduce `x` to. So it stops there, and leaves its stack as it is. A [`graph`]
//! of stacks follows every side at once, and runs no action. The tokens that it reads wait in a
//! queue. That is an undecided [`stretch`]. When one path is left, [`choosing`] reads off it which
//! side it took at each fork. The parser then goes on from where it stopped, with its tokens from the
//! queue and its decisions from that list.
//!
//! While the paths are few, a [`tree`] of stacks does the work of the graph.
//!
//! Values are never shared or cloned, and between forks nothing of this runs, which is what makes
//! GLR fast (Elkhound, 2004).

mod choosing;
mod graph;
mod stretch;
mod tables;
mod tree;

pub use self::choosing::{Ambiguity, Ranking, Start, outranks};
pub use self::graph::{Advance, ForkingTable, Frontier, Graph};
pub use self::stretch::Forks;
pub(crate) use self::stretch::{Progress, Waiting, accepts_by_graph};
pub use self::tables::ForkTables;
