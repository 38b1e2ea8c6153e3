//! Answers that are found without any code of lrgen.

pub mod bison;
pub mod earley;
pub mod ranked_trees;
pub mod sentences;
