//! The LR algorithms, and the examples of their conflicts.

pub mod algorithms;
mod bison;
mod examples_of_conflicts;
