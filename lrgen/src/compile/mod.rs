//! Compiles a grammar to the tables that the runtime reads, in the format of `lrgen_tables`.
//!
//! This is their only writer. The emitter prints a [`Compiled`], and the command lends it to the runtime.

mod arena;
mod keywords;
mod lexer;
pub mod machine;
pub mod outline;
mod packing;
mod parser;
pub mod terminals;
mod tree;
mod viable;

use lrgen_tables::Tables;
use lrgen_tables::lexer::LexerTables;
use lrgen_tables::tree::TreeTables;

pub use self::arena::{Arena, intern, narrow};
pub use self::lexer::{Numbering, can_read_early, lexer_tables};
use self::machine::Machine;
use self::outline::Outline;
pub use self::parser::glossary;
use self::viable::possible_tokens;
use crate::automaton::Table;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::schema::Schema;

/// A grammar's tables, with all that they were made from.
pub struct Compiled<'a> {
    pub grammar: &'a Grammar,
    pub lexer: &'a Lexer,
    pub schema: Option<&'a Schema>,
    pub table: &'a Table,
    pub machine: Machine,
    pub outline: Option<Outline>,
    pub parser_tables: &'a Tables<'a>,
    /// None if the tokens come from an `extern` lexer.
    pub lexer_tables: Option<&'a LexerTables<'a>>,
    pub tree_tables: Option<&'a TreeTables<'a>>,
}

impl<'a> Compiled<'a> {
    pub fn new(
        grammar: &'a Grammar,
        lexer: &'a Lexer,
        schema: Option<&'a Schema>,
        table: &'a Table,
        arena: &'a Arena,
    ) -> Self {
        let (machine, outline) = (Machine::new(grammar, table, schema), Outline::new(grammar));
        let parser_tables: &Tables =
            arena.one(parser::tables(grammar, lexer, table, &machine, outline.as_ref(), arena));
        let tree_tables = schema
            .map(|schema| arena.one(schema.tables(grammar, table, &machine, parser_tables, arena)));
        let lexer_tables: Option<&LexerTables> =
            lexer_tables(grammar, lexer, &possible_tokens(grammar, lexer, table, &machine), arena);
        Self {
            grammar,
            lexer,
            schema,
            table,
            machine,
            outline,
            parser_tables,
            lexer_tables,
            tree_tables,
        }
    }
}
