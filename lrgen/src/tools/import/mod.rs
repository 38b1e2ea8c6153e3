//! Reads the grammars of other generators.

pub mod lalrpop;
mod print;
pub mod yacc;

pub use self::print::print;
