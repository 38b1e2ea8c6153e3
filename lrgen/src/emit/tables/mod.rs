//! Prints a compiled grammar's tables, as a module of constants.
//!
//! They are written as text, since a token for each of so many numbers would slow an unoptimised
//! build script down.

mod literal;
mod records;

use self::literal::Printer;
use super::module::Module;
use crate::compile::Compiled;

/// A module with the number of each terminal, and one with `PARSER`, `LEXER` and `TREE`.
pub fn modules(module: &Module) -> String {
    let Compiled { parser_tables, lexer_tables, tree_tables, .. } = module.compiled;
    let (names, out) = (&module.names, &mut Printer::default());
    out.write(format_args!(
        "/// The number of each terminal.\npub(super) mod {} {{\n",
        names.terminal
    ));
    for (id, variant) in module.variants.enumerate() {
        out.write(format_args!("    pub(in super::super) const {variant}: u16 = {};\n", id.0));
    }
    out.write(format_args!("}}\n\npub(super) mod {} {{\n\n", names.tables));
    out.write("use ::lrgen_runtime::__private::format::*;\n\n");
    out.item("pub(super) static PARSER: Tables<'static>", *parser_tables);
    if let Some(tables) = lexer_tables {
        out.item("pub(in super::super) const LEXER: LexerTables<'static>", *tables);
        for automaton in tables.automata {
            let header = format!("const AUTOMATON_{}: Automaton<'static>", automaton.number);
            out.item(&header, &records::Definition(automaton));
        }
    }
    if let Some(tables) = tree_tables {
        out.item("pub(super) static TREE: TreeTables<'static>", *tables);
    }
    out.shared_items();
    out.write("}\n");
    std::mem::take(&mut out.text)
}
