//! Makes the tables of a grammar.

pub mod machine;
pub mod outline;
