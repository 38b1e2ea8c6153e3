//! Reads the grammars of other generators.

mod edits;
pub mod lalrpop;
mod print;
mod scanner;
pub mod yacc;

pub use self::print::print;
