//! The report as text.

use std::fmt::Write;

use super::facts::{self, RuleSets, names};
use super::grid::{Grid, WIDEST};
use crate::automaton::{ItemLookaheads, Row, StateId, Tabulated};
use crate::collections::group;
use crate::diagnostics::wording::printable;
use crate::grammar::{Grammar, Sets};

/// With more tokens than this, only the items that are reduced show their lookaheads.
const MOST_TOKENS_FOR_ALL_LOOKAHEADS: usize = 40;

pub fn text(tabulated: &Tabulated) -> String {
    let Tabulated { source, grammar, sets, table, .. } = tabulated;
    let mut text: String = format!("{}: {}\n", printable(&source.name), facts::summary(tabulated));
    text += &about_the_grammar(grammar, sets);
    let grid: Option<String> = grid(tabulated);
    let lookaheads = ItemLookaheads::new(grammar, sets, table);
    for (id, row) in table.rows.enumerate() {
        text += &section(&format!("State {}", id.0), &items(tabulated, &lookaheads, id));
        if grid.is_none() {
            text.extend(["\n", &lists(grammar, row)]);
        }
    }
    let [conflicts, settled] = inadequacies(tabulated);
    text + &section("ACTION and GOTO", &grid.unwrap_or_default())
        + &section("Conflicts", &conflicts)
        + &section("Settled conflicts", &settled)
}

/// Nothing, if `body` is empty.
pub fn section(title: &str, body: &str) -> String {
    if body.is_empty() { String::new() } else { format!("\n{title}\n\n{body}") }
}

/// The sections that no algorithm bears on.
pub fn about_the_grammar(grammar: &Grammar, sets: &Sets) -> String {
    let [mut classes, mut rules, mut symbols]: [Grid; 3] = Default::default();
    for (class, membership) in facts::classes(grammar, sets) {
        classes.row([class, membership.words()]);
    }
    for production in facts::numbered(grammar) {
        rules
            .row([grammar.rule_number(production).to_string(), grammar.describe(production, None)]);
    }
    symbols.row(["symbol", "nullable", "FIRST", "FOLLOW"]);
    for RuleSets { name, is_nullable, first, follow } in facts::rule_sets(grammar, sets) {
        let first: Vec<&str> =
            names(grammar, &first).into_iter().chain(is_nullable.then_some("ε")).collect();
        let follow: Vec<&str> = names(grammar, &follow);
        symbols.row([
            name,
            if is_nullable { "yes" } else { "no" },
            &first.join(" "),
            &follow.join(" "),
        ]);
    }
    for (terminal, follow) in grammar.terminals.iter().zip(&sets.terminal_follow).skip(1) {
        symbols.row([&terminal.name, "no", &terminal.name, &names(grammar, follow).join(" ")]);
    }
    section("Classes", &classes.spaced("  "))
        + &section("Rules", &rules.spaced("  "))
        + &section("Sets", &symbols.ruled())
}

fn items(
    Tabulated { grammar, table, .. }: &Tabulated,
    lookaheads: &ItemLookaheads,
    id: StateId,
) -> String {
    let (items, kernel) = (&table.dfa.items, &table.state(id).kernel);
    let mut grid = Grid::default();
    for (index, item) in items.closure(kernel).into_iter().enumerate() {
        let part: &str = match index {
            0 => "kernel",
            _ if index == kernel.len() => "closure",
            _ => "",
        };
        let is_shown: bool =
            items.next[item].is_none() || grammar.terminals.len() <= MOST_TOKENS_FOR_ALL_LOOKAHEADS;
        let lookahead = lookaheads
            .of(id, item)
            .filter(|_| is_shown)
            .map(|set| format!("[{}]", names(grammar, set).join(" ")));
        grid.row([
            format!("{part:7}"),
            items.describe(item, grammar),
            lookahead.unwrap_or_default(),
        ]);
    }
    grid.spaced("  ")
}

/// None if it is too wide.
fn grid(Tabulated { grammar, table, .. }: &Tabulated) -> Option<String> {
    let mut grid = Grid::default();
    let terminals = grammar.columns().map(|id| grammar.terminals[id].name.as_str());
    grid.row(
        ["state"]
            .into_iter()
            .chain(terminals)
            .chain(grammar.written_rules().map(|id| grammar.nonterminals[id].name.as_str())),
    );
    for (id, row) in table
        .rows
        .enumerate()
        .filter(|_| grammar.terminals.len() + grammar.nonterminals.len() < WIDEST / 4)
    {
        let actions = grammar.columns().map(|terminal| facts::cell(grammar, row, terminal));
        let goto = |rule| {
            let gotos = row.gotos.iter().filter(|goto| grammar.written_rule(goto.0) == rule);
            gotos.map(|goto| goto.1.0.to_string()).collect::<Vec<String>>().join("/")
        };
        grid.row(
            [id.0.to_string()].into_iter().chain(actions).chain(grammar.written_rules().map(goto)),
        );
    }
    (grid.width() <= WIDEST).then(|| grid.ruled())
}

/// A row of the table as a list.
fn lists(grammar: &Grammar, row: &Row) -> String {
    let mut text = String::new();
    let cells = grammar
        .columns()
        .map(|id| (facts::cell(grammar, row, id), grammar.terminals[id].name.as_str()));
    for (cell, tokens) in group(cells.filter(|(cell, _)| !cell.is_empty())) {
        let _ = writeln!(text, "  {cell:7}  on {}", tokens.join(" "));
    }
    for &(nonterminal, target) in &row.gotos {
        let _ = writeln!(
            text,
            "  {:7}  on {}",
            format!("go {}", target.0),
            grammar.nonterminals[nonterminal].name
        );
    }
    text
}

/// The conflicts that are left, and those that are settled.
fn inadequacies(Tabulated { grammar, table, .. }: &Tabulated) -> [String; 2] {
    let [mut conflicts, mut settled]: [String; 2] = Default::default();
    for (id, row) in table.rows.enumerate() {
        for inadequacy in &row.inadequacies {
            let entry: String =
                format!("  state {}, on {}", id.0, grammar.terminals[inadequacy.terminal].name);
            if inadequacy.resolution.is_conflict() {
                let _ = writeln!(
                    conflicts,
                    "{entry}: {} ({}{})",
                    facts::cell(grammar, row, inadequacy.terminal),
                    inadequacy.resolution.conflicts(),
                    row.fork(inadequacy.terminal).map_or("", |_| ", left to GLR"),
                );
            }
            for reason in facts::reasons(grammar, inadequacy) {
                let _ = writeln!(settled, "{entry}: {reason}");
            }
        }
    }
    [conflicts, settled]
}
