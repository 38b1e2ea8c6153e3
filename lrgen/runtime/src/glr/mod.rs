//! Generalised LR: reading as far as it takes to decide a *fork*, a conflict left to run time.
//!
//! In C++, `T (x);` declares `x` and `T (x) + 1;` converts it. At the `)` the parser cannot tell
//! what to reduce `x` to, and the token that would tell may be any distance away. Here is the same
//! trouble in miniature:
//!
//! ```text
//! #![glr]
//! pub rule S { A "x" "y", B "x" "z" }
//! rule A { "a" }
//! rule B { "a" }
//!
//! input      paths           waiting tokens
//! a • x z    a                                 a fork: reduce to `A`, or to `B`?
//! a x • z    A x  or  B x    x
//! a x z •    B x z           x z               one path is left, and it took `B`
//! ```
//!
//! At the fork the parser stops, and leaves its stack as it is. A [`graph`] of stacks follows every
//! side at once, and runs no action. The tokens that it reads wait in a queue. That is an undecided
//! [`stretch`]. When one path is left, [`choosing`] reads off it which side it took at each fork.
//! The parser then goes on from where it stopped, with its tokens from the queue and its decisions
//! from that list: it reduces to `B`, and shifts `x` and `z`. While the paths are few, a [`tree`]
//! of stacks does the work of the graph.
//!
//! The graph is Tomita's. But his parser uses it for the whole input, and yields a forest of all
//! the trees. Ours is only an oracle for an ordinary LR parser. A stretch is parsed twice, and in
//! return values are never shared or cloned, no action is undone, and every back end can have
//! forks. Where two trees are left, their [`merits`] and `#[prefer]` pick one, or the input is reported as ambiguous.
//! Between forks nothing of this runs, much as Elkhound gains its speed by switching to plain LR.
//!
//! All paths of a stretch take the same tokens. Where a text can be cut in several ways, a search among
//! its [`readings`] has first found out which.
//!
//! - Masaru Tomita, "An Efficient Context-free Parsing Algorithm for Natural Languages",
//!   IJCAI 1985.
//! - Scott `McPeak` and George C. Necula, "Elkhound: A Fast, Practical GLR Parser Generator",
//!   Compiler Construction (CC) 2004.

mod choosing;
mod graph;
mod merits;
mod readings;
mod stacks;
mod stretch;
mod tree;

use self::choosing::{Ambiguity, Start};
pub(crate) use self::graph::{Advance, Frontier, Graph};
pub(crate) use self::readings::{Search, Stop};
pub(crate) use self::stacks::Stacks;
pub use self::stretch::Forks;
pub(crate) use self::stretch::{Progress, Waiting, accepts_by_graph};
