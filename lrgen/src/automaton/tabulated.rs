//! The product of building a table.

use super::Table;
use crate::diagnostics::Source;
use crate::grammar::{Grammar, Sets};
use crate::lexer::Lexer;
use crate::lowered::Lowered;
use crate::schema::Schema;
use crate::syntax::ast::File;

/// A table, with all that it was made from. It may have conflicts.
pub struct Tabulated<'a> {
    pub source: &'a Source,
    pub file: &'a File,
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub lexer: &'a Lexer,
    pub schema: Option<&'a Schema>,
    pub table: Table,
}

impl<'a> Tabulated<'a> {
    pub fn new(
        Lowered { source, file, grammar, sets, lexer, schema }: &'a Lowered,
        table: Table,
    ) -> Self {
        Self { source, file, grammar, sets, lexer, schema: schema.as_ref(), table }
    }
}
