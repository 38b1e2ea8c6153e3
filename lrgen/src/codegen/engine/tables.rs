//! The static tables. They are written as text, since syn would take long over so many numbers.

use std::fmt::{Display, Write};

use super::packing::{FREE, Packed, cell, pack};
use crate::automaton::{Action, Row, StateId};
use crate::codegen::module::Module;
use crate::collections::Map;
use crate::grammar::{END, Grammar, Terminal, TerminalId, ValueType};

pub fn statics(module: &Module) -> String {
    let mut text: String = constants(module) + &tables(module);
    if module.grammar.options.trace {
        text += &glossary(module);
    }
    if module.recovers() {
        text += &remedies(module);
    }
    text
}

/// `&[..]`, in lines that start with `indent` levels.
fn slice<T: Display>(items: impl IntoIterator<Item = T>, indent: usize) -> String {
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

fn strings<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    slice(items.into_iter().map(|item| proc_macro2::Literal::string(item.as_ref())), 1)
}

fn constants(module: &Module) -> String {
    let mut text: String =
        format!("/// The number of each terminal.\nmod {} {{\n", module.names.terminal);
    for (id, variant) in module.variants.enumerate() {
        let _ = writeln!(text, "    pub const {variant}: u16 = {};", id.0);
    }
    text + "}\n\n"
}

fn tables(module: &Module) -> String {
    let (grammar, rt, name) = (module.grammar, &module.names.runtime, &module.names.tables);
    let rows = |(cells, defaults): (Vec<Vec<u32>>, Vec<u32>)| {
        let Packed { offsets, cells } = pack(&cells);
        let cells =
            cells.into_iter().map(|cell| if cell == FREE { Cell::Free } else { Cell::Taken(cell) });
        let (offsets, defaults, cells) = (slice(offsets, 2), slice(defaults, 2), slice(cells, 2));
        format!(
            "{rt}::Rows {{\n        offsets: {offsets},\n        defaults: {defaults},\n        \
             cells: {cells},\n    }}"
        )
    };
    let productions =
        grammar.productions.iter().map(|p| format!("({}, {})", p.nonterminal.0, p.symbols.len()));
    let has_fallbacks: bool = grammar.terminals.iter().any(|terminal| terminal.fallback.is_some());
    let fallbacks =
        grammar.terminals.enumerate().map(|(id, terminal)| terminal.fallback.unwrap_or(id).0);
    format!(
        "static {name}: {rt}::Tables = {rt}::Tables {{\n    actions: {},\n    gotos: {},\n    \
         productions: {},\n    names: {},\n    listed: {},\n    fallbacks: {},\n    max_depth: {},\n}};\n\n",
        rows(actions(module)),
        rows(gotos(module)),
        slice(productions, 1),
        strings(grammar.terminals.iter().map(|terminal| &terminal.label)),
        slice(grammar.listed_terminals().iter().map(|id| id.0), 1),
        slice(fallbacks.filter(|_| has_fallbacks), 1),
        grammar.options.max_depth.map_or("usize::MAX".to_owned(), |depth| depth.to_string()),
    )
}

enum Cell {
    Free,
    Taken(u32),
}

impl Display for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Free => f.write_str("!0"),
            Self::Taken(cell) => cell.fmt(f),
        }
    }
}

/// The cells and the default of each state.
fn actions(module: &Module) -> (Vec<Vec<u32>>, Vec<u32>) {
    let first_shift: u32 = 2 + module.grammar.productions.next_id().0;
    let code = |action: Action| match action {
        Action::Reject => 0,
        Action::Accept => 1,
        Action::Reduce(production) => 2 + production.0,
        Action::Shift(state) => first_shift + state.0,
    };
    let cells = |row: &Row| {
        let mut cells: Vec<u32> = Vec::with_capacity(row.shifts.len());
        row.for_each_exception(|terminal, action| cells.push(cell(terminal.0, code(action))));
        // The shifts come first and in order, so a stable sort has little to do.
        if cells.len() > row.shifts.len() {
            #[expect(clippy::stable_sort_primitive)]
            cells.sort();
        }
        cells
    };
    module.table.rows.iter().map(|row| (cells(row), code(row.default_action()))).unzip()
}

/// The cells and the default of each nonterminal. The default is its commonest target.
fn gotos(module: &Module) -> (Vec<Vec<u32>>, Vec<u32>) {
    let row = |gotos: &Vec<(StateId, StateId)>| {
        let mut counts: Map<StateId, usize> = Map::default();
        for &(_, target) in gotos {
            *counts.entry(target).or_default() += 1;
        }
        let commonest = counts.into_iter().max_by_key(|&(target, count)| (count, target));
        let default: StateId = commonest.map_or(StateId(0), |(target, _)| target);
        let others = gotos.iter().filter(|&&(_, target)| target != default);
        (others.map(|&(origin, target)| cell(origin.0, target.0)).collect(), default.0)
    };
    module.table.gotos_by_nonterminal(module.grammar).iter().map(row).unzip()
}

fn glossary(module: &Module) -> String {
    let (grammar, table, rt) = (module.grammar, module.table, &module.names.runtime);
    format!(
        "static {}: {rt}::Glossary = {rt}::Glossary {{\n    symbols: {},\n    productions: {},\n}};\n\n",
        module.names.glossary,
        strings(table.rows.ids().map(|state| table.symbol(state).map_or("", |s| grammar.name(s)))),
        strings(grammar.productions.ids().map(|production| grammar.describe(production, None))),
    )
}

fn remedies(module: &Module) -> String {
    let (grammar, table, rt) = (module.grammar, module.table, &module.names.runtime);
    let option = |text: Option<String>| {
        text.map_or(format!("{rt}::None"), |text| format!("{rt}::Some({text})"))
    };
    let symbols =
        table.rows.ids().map(|state| table.symbol(state).map_or(0, |s| grammar.symbol_number(s)));
    format!(
        "static {}: {rt}::Remedies = {rt}::Remedies {{\n    symbols: {},\n    error: {},\n    \
         insertable: {},\n}};\n\n",
        module.names.remedies,
        slice(symbols, 1),
        option(grammar.error_terminal.map(|id| id.0.to_string())),
        option(
            grammar.options.recover.then(|| slice(insertable(grammar).iter().map(|id| id.0), 1))
        ),
    )
}

/// The tokens whose value a repair can make up. Of equally good repairs the first is taken, so
/// what closes or separates comes first, and what needs a placeholder last.
pub fn insertable(grammar: &Grammar) -> Vec<TerminalId> {
    let has_value = |terminal: &Terminal| match terminal.value_type {
        ValueType::Unit => true,
        ValueType::Text => terminal.literal.is_some() || terminal.placeholder.is_some(),
        _ => false,
    };
    let mut terminals: Vec<TerminalId> = grammar.listed_terminals();
    terminals.retain(|&id| id != END && has_value(&grammar.terminals[id]));
    terminals.sort_by_key(|&id| match grammar.terminals[id].literal.as_deref() {
        Some(")" | "]" | "}" | "," | ";") => 0,
        Some(_) => 1,
        None => 2,
    });
    terminals
}
