//! The static tables, as `lrgen_runtime` describes them. They are written as text, since a token
//! for each of so many numbers would slow an unoptimised build script down.

use std::fmt::{Display, Write};

use super::packing::{FREE, Packed, cell, pack};
use crate::automaton::{Action, StateId};
use crate::codegen::machine::{Gotos, State, always_viable};
use crate::codegen::module::Module;
use crate::collections::{Id, Interner, Map};
use crate::grammar::{END, Grammar, Layout, Terminal, TerminalId, ValueType};

pub fn statics(module: &Module) -> String {
    let glossary: Option<String> = module.grammar.options.trace.then(|| glossary(module));
    constants(module) + &tables(module) + &glossary.unwrap_or_default()
}

/// `&[..]`, in lines that start with `indent` levels.
pub(super) fn slice<T: Display>(items: impl IntoIterator<Item = T>, indent: usize) -> String {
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

pub(super) fn strings<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    slice(items.into_iter().map(|item| proc_macro2::Literal::string(item.as_ref())), 1)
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
    let has_fallbacks: bool = grammar.terminals.iter().any(|terminal| terminal.fallback.is_some());
    let fallbacks =
        grammar.terminals.enumerate().map(|(id, terminal)| terminal.fallback.unwrap_or(id).0);
    let numbers = |terminals: Vec<TerminalId>| slice(terminals.iter().map(|id| id.0), 1);
    let fields: [(&str, String); 11] = [
        ("value_stacks", value_stacks(module)),
        ("names", strings(grammar.terminals.iter().map(|terminal| &terminal.label))),
        ("listed", numbers(grammar.listed_terminals())),
        ("fallbacks", slice(fallbacks.filter(|_| has_fallbacks), 1)),
        ("max_depth", grammar.options.max_depth.map_or("!0".to_owned(), |depth| depth.to_string())),
        ("error", option(grammar.error_terminal.map(|id| id.0.to_string()))),
        (
            "quiet_tokens",
            if grammar.options.report_all_errors.is_some() { 1 } else { 3 }.to_string(),
        ),
        ("has_error_details", grammar.options.error_details.is_some().to_string()),
        ("outline", option(module.outline.as_ref().map(|own| super::outline::table(module, own)))),
        ("insertable", option(grammar.options.recover.then(|| numbers(insertable(grammar))))),
        ("forks", option((!module.table.forks.is_empty()).then(|| super::forks::table(module)))),
    ];
    let actions =
        actions(module, has_fallbacks || grammar.options.recover || grammar.is_contextual());
    let gotos = gotos(module, &module.machine.gotos);
    let fields: String = initialisers(actions.into_iter().chain(gotos).chain(fields));
    format!("static {name}: {rt}::Tables = {rt}::Tables {{\n{fields}}};\n\n")
}

pub(super) fn initialisers(fields: impl IntoIterator<Item = Field>) -> String {
    let lines = fields.into_iter().map(|(name, value)| format!("    {name}: {value},\n"));
    lines.collect::<Vec<String>>().concat()
}

/// Its name, and its value.
type Field = (&'static str, String);

struct Cell(u32);

impl Display for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0 == FREE { f.write_str("!0") } else { self.0.fmt(f) }
    }
}

pub(super) fn code(grammar: &Grammar, action: Action) -> u32 {
    let reject: u32 = grammar.productions.next_id().0;
    match action {
        Action::Reduce(production) => production.0,
        Action::Reject => reject,
        Action::Accept => reject + 1,
        Action::Fork(_) => reject + 2,
        Action::Shift(state) => reject + 3 + state.0,
    }
}

/// `has_trials` says that tokens are tried on valid input too, so that `viable` is worth its size.
fn actions(module: &Module, has_trials: bool) -> [Field; 4] {
    let (grammar, states) = (module.grammar, &module.machine.states);
    let code = |action: Action| code(grammar, action);
    let cells = |state: &State| -> Vec<u32> {
        // A row without cells is one that needs no lookahead.
        if state.exceptions.is_empty() && state.needs_lookahead() {
            return vec![cell(END.0, code(state.default))];
        }
        state.exceptions.iter().map(|&(terminal, action)| cell(terminal.0, code(action))).collect()
    };
    let rows: Vec<Vec<u32>> = states.iter().map(cells).collect();
    let Packed { offsets, cells } = pack(&rows, grammar.terminals.len() + 1);

    let mut sets: Interner<usize, Vec<u64>> = Interner::default();
    let (viable, after): (Vec<usize>, Vec<usize>) = if has_trials {
        let (viable, after) = always_viable(grammar, module.table, &module.machine);
        let after =
            grammar.productions.iter().map(|p| sets.intern(&after[p.nonterminal])).collect();
        (viable.iter().map(|set| sets.intern(set)).collect(), after)
    } else {
        (vec![sets.intern(&vec![0; grammar.terminals.len() / 64 + 1]); states.len()], Vec::new())
    };
    let row = |(id, state): (StateId, &State)| {
        format!("({}, {}, {})", offsets[id.index()], code(state.default), viable[id.index()])
    };
    [
        ("states", slice(states.enumerate().map(row), 1)),
        ("actions", slice(cells.into_iter().map(Cell), 1)),
        ("viable", slice(sets.values.iter().flatten(), 1)),
        ("viable_after", slice(after, 1)),
    ]
}

/// A nonterminal's default is its commonest target.
pub(super) fn gotos(module: &Module, gotos: &Gotos) -> [Field; 2] {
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
    let (rows, defaults): (Vec<Vec<u32>>, Vec<u32>) = gotos.iter().map(row).unzip();
    let Packed { offsets, cells } = pack(&rows, module.table.rows.len());
    let productions = module.grammar.productions.iter().map(|production| {
        let row: usize = production.nonterminal.index();
        format!("({}, {}, {})", offsets[row], defaults[row], production.symbols.len())
    });
    [("productions", slice(productions, 1)), ("gotos", slice(cells.into_iter().map(Cell), 1))]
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
