//! Conflicts that are decided at run time.

mod features;
mod random;
mod size;
