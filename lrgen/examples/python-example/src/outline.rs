//! Lists the classes and the functions of a module, from the typed views of its syntax tree.

use std::fmt::Write;

use crate::nodes::CompoundStmt;
use crate::tree_file;

/// A line for each definition, with its line number, and indented inside the one that has it.
/// A source with errors has an outline too, in which a name that is missing is `?`.
#[must_use]
pub fn outline(source: &str) -> String {
    let tree = tree_file(source.as_bytes());
    let (mut text, mut line, mut counted): (String, usize, usize) = (String::new(), 1, 0);
    // Where each definition around the current one ends.
    let mut ends: Vec<usize> = Vec::new();
    for statement in tree.root().walk().filter_map(CompoundStmt::cast) {
        let (keyword, name) = match statement {
            CompoundStmt::ClassDef(class) => ("class", class.name()),
            CompoundStmt::FunctionDef(def) if def.is_async().is_some() => {
                ("async def", def.function().name())
            }
            CompoundStmt::FunctionDef(def) => ("def", def.function().name()),
            _ => continue,
        };
        let start: usize = name.span().start;
        line += line_breaks(&source[counted..start]);
        counted = start;
        while ends.pop_if(|end| *end <= statement.span().start).is_some() {}
        let name: &str = if name.is_missing() { "?" } else { &source[name.span()] };
        let _ = writeln!(text, "{line:>5}  {}{keyword} {name}", "    ".repeat(ends.len().min(40)));
        ends.push(statement.span().end);
    }
    text
}

fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
