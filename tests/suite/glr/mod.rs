//! Conflicts that are decided at run time.

mod features;
mod random;
mod ranked_trees;
mod size;
