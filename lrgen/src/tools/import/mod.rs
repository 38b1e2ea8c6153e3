//! Reads the grammars of other generators.

mod edits;
pub mod lalrpop;
mod print;
mod rust;
mod scanner;
pub mod yacc;

pub use self::print::print;
