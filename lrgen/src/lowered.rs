//! The product of the phases that come before the automaton.

use crate::diagnostics::Source;
use crate::grammar::{Grammar, Sets};
use crate::lexer::Lexer;
use crate::schema::Schema;
use crate::syntax::ast::File;

/// A grammar of plain productions and its lexer, with the file that they were made from.
pub struct Lowered<'a> {
    pub source: &'a Source,
    pub file: &'a File,
    pub grammar: Grammar,
    pub sets: Sets,
    pub lexer: Lexer,
    /// The schema of the grammar's trees, if it has `#![tree]`.
    pub schema: Option<Schema>,
}
