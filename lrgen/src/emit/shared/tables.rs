//! The static tables, as `lrgen_runtime` describes them. They are written as text, since a token
//! for each of so many numbers would slow an unoptimised build script down.

use std::fmt::{Display, Write};

use crate::collections::Id;
use crate::compile::machine::{Actions, FREE, Gotos, PackedGotos, Row, State, pack_gotos};
use crate::compile::outline::Rows;
use crate::emit::module::Module;
use crate::grammar::{END, Grammar, Layout, Terminal, TerminalId, ValueType};

pub fn statics(module: &Module) -> String {
    let glossary: Option<String> = module.grammar.options.trace.then(|| glossary(module));
    constants(module) + &tables(module) + &glossary.unwrap_or_default()
}

/// `&[..]`, in lines that start with `indent` levels.
pub fn slice<T: Display>(items: impl IntoIterator<Item = T>, indent: usize) -> String {
    const WIDTH: usize = 88;
    let (mut text, mut line_start): (String, Option<usize>) = ("&[".to_owned(), None);
    let line_break: String = format!("\n{}", "    ".repeat(indent));
    for item in items {
        if line_start.is_none_or(|start| text.len() - start > WIDTH) {
            line_start = Some(text.len());
            text.extend([&line_break, "   "]);
        }
        let _ = write!(text, " {item},");
    }
    text + if line_start.is_some() { &line_break } else { "" } + "]"
}

pub fn strings<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    slice(items.into_iter().map(|item| proc_macro2::Literal::string(item.as_ref())), 1)
}

pub fn rows(module: &Module, rows: Rows) -> String {
    let (starts, cells): (String, String) = (slice(rows.starts, 1), slice(rows.cells, 1));
    format!("{}::Rows {{ starts: {starts}, cells: {cells} }}", module.names.runtime)
}

fn constants(module: &Module) -> String {
    let mut text: String =
        format!("/// The number of each terminal.\nmod {} {{\n", module.names.terminal);
    for (id, variant) in module.variants.enumerate() {
        let _ = writeln!(text, "    pub(super) const {variant}: u16 = {};", id.0);
    }
    text + "}\n\n"
}

fn tables(module: &Module) -> String {
    let (grammar, rt, name) = (module.grammar, &module.names.runtime, &module.names.tables);
    let option = |text: Option<String>| {
        text.map_or(format!("{rt}::None"), |text| format!("{rt}::Some({text})"))
    };
    let has_fallbacks: bool = grammar.has_fallbacks();
    let fallbacks =
        grammar.terminals.enumerate().map(|(id, terminal)| terminal.fallback.unwrap_or(id).0);
    let numbers = |terminals: Vec<TerminalId>| slice(terminals.iter().map(|id| id.0), 1);
    let fields: [(&str, String); 13] = [
        ("value_stacks", value_stacks(module)),
        ("names", strings(grammar.terminals.iter().map(|terminal| &terminal.label))),
        ("listed", numbers(grammar.listed_terminals())),
        ("fallbacks", slice(fallbacks.filter(|_| has_fallbacks), 1)),
        ("max_depth", grammar.options.max_depth.map_or("!0".to_owned(), |depth| depth.to_string())),
        ("nestings", super::left_depths::table(module)),
        ("error", option(grammar.error_terminal.map(|id| id.0.to_string()))),
        (
            "quiet_tokens",
            if grammar.options.report_all_errors.is_some() { 1 } else { 3 }.to_string(),
        ),
        ("stops_at_invalid_tokens", grammar.options.stop_at_invalid_tokens.is_some().to_string()),
        ("has_error_details", grammar.options.error_details.is_some().to_string()),
        ("outline", option(module.outline.as_ref().map(|own| super::outline::table(module, own)))),
        ("insertable", option(grammar.options.recover.then(|| numbers(insertable(grammar))))),
        ("forks", option((!module.table.forks.is_empty()).then(|| super::forks::table(module)))),
    ];
    let (actions, gotos) = (actions(module), gotos(module, &module.machine.gotos));
    let fields: String = initialisers(actions.into_iter().chain(gotos).chain(fields));
    format!("static {name}: {rt}::Tables = {rt}::Tables {{\n{fields}}};\n\n")
}

pub fn initialisers(fields: impl IntoIterator<Item = Field>) -> String {
    let lines = fields.into_iter().map(|(name, value)| format!("    {name}: {value},\n"));
    lines.collect::<Vec<_>>().concat()
}

/// Its name, and its value.
type Field = (&'static str, String);

struct Cell(u32);

impl Display for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0 == FREE { f.write_str("!0") } else { self.0.fmt(f) }
    }
}

fn triples(rows: &[Row]) -> String {
    slice(rows.iter().map(|(offset, default, more)| format!("({offset}, {default}, {more})")), 1)
}

fn actions(module: &Module) -> [Field; 4] {
    let Actions { states, cells, viable, viable_after } =
        module.machine.actions(module.grammar, module.table);
    [
        ("states", triples(&states)),
        ("actions", slice(cells.into_iter().map(Cell), 1)),
        ("viable", slice(viable, 1)),
        ("viable_after", slice(viable_after, 1)),
    ]
}

pub(super) fn gotos(module: &Module, gotos: &Gotos) -> [Field; 2] {
    let PackedGotos { productions, cells } = pack_gotos(module.grammar, module.table, gotos);
    [("productions", triples(&productions)), ("gotos", slice(cells.into_iter().map(Cell), 1))]
}

fn value_stacks(module: &Module) -> String {
    let Module { machine, table, .. } = module;
    let stack = |state: &State| machine.stacks.of(table.symbol(state.original)?);
    let none: usize = machine.stacks.types.len();
    let stacks = machine.states.iter().map(|state| stack(state).map_or(none, Id::index));
    slice(stacks.filter(|_| none > 0), 1)
}

/// A trace shows every reduction, so it has the gotos of the table, which skip none.
fn glossary(module: &Module) -> String {
    let Module { grammar, table, names, .. } = module;
    let (rt, name, tables) = (&names.runtime, &names.glossary, &names.tables);
    let symbols = table.rows.ids().map(|state| table.symbol(state).map_or("", |s| grammar.name(s)));
    let gotos: String = initialisers(gotos(module, &table.gotos_by_nonterminal(grammar)));
    let fields: String = initialisers([
        ("symbols", strings(symbols)),
        ("productions", strings(grammar.productions.ids().map(|id| grammar.describe(id, None)))),
        ("tables", format!("{rt}::Tables {{\n{gotos}    ..{tables} }}")),
        ("can_read_early", module.can_read_early().to_string()),
    ]);
    format!("static {name}: {rt}::Glossary = {rt}::Glossary {{\n{fields}}};\n\n")
}

/// The tokens whose value a repair can make up. Of equally good repairs the first is taken, so
/// what closes or separates comes first, and what needs a placeholder last.
pub fn insertable(grammar: &Grammar) -> Vec<TerminalId> {
    let mut terminals: Vec<TerminalId> = grammar.listed_terminals();
    terminals.retain(|&id| {
        let value_type: &ValueType = &grammar.terminals[id].value_type;
        let is_text: bool = *value_type == grammar.text_type();
        id != END
            && (*value_type == ValueType::Unit || is_text && inserted_text(grammar, id).is_some())
    });
    terminals.sort_by_key(|&id| match grammar.terminals[id].literal.as_deref() {
        Some(")" | "]" | "}" | "," | ";") => 0,
        Some(_) => 1,
        None if is_of_layout(grammar, id) => 1,
        None => 2,
    });
    terminals
}

/// The text of a token that a repair has put in.
pub fn inserted_text(grammar: &Grammar, id: TerminalId) -> Option<&str> {
    let Terminal { placeholder, literal, .. } = &grammar.terminals[id];
    placeholder.as_deref().or(literal.as_deref()).or(is_of_layout(grammar, id).then_some(""))
}

fn is_of_layout(grammar: &Grammar, id: TerminalId) -> bool {
    grammar.layout.iter().flat_map(Layout::made).any(|made| made == id)
}
