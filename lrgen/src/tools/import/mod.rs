//! Reads the grammars of other generators, and of textbooks.

pub mod bnf;
mod edits;
pub mod lalrpop;
mod print;
mod rust;
mod scanner;
pub mod yacc;

pub use self::print::print;
use crate::syntax::ast::ERROR_TOKEN;

/// Words that a `.lr` file cannot have as a symbol everywhere.
const RESERVED: [&str; 7] = ["_", "mut", "left", "right", "nonassoc", "level", ERROR_TOKEN];
