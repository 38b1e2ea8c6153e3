//! The LL(1) table, as text and as JSON.

use std::fmt::Write;

use serde_json::{Map, Value, json};

use crate::collections::group;
use crate::diagnostics::wording::count;
use crate::grammar::Predictions;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Sets, TerminalId};
use crate::report::grid::{Grid, WIDEST};
use crate::report::text::{about_the_grammar, section};

/// `LL(1), 7 rules, no conflicts`.
pub fn summary(grammar: &Grammar, predictions: &Predictions) -> String {
    let conflicts: String = match predictions.conflicts().count() {
        0 => "no conflicts".to_owned(),
        number => count(number, "conflict"),
    };
    format!("LL(1), {}, {conflicts}", count(grammar.written_productions().len(), "rule"))
}

pub fn text(grammar: &Grammar, sets: &Sets, predictions: &Predictions) -> String {
    about_the_grammar(grammar, sets) + &table(grammar, predictions)
}

pub fn table(grammar: &Grammar, predictions: &Predictions) -> String {
    let right_side = |id: ProductionId| match &grammar.productions[id].symbols[..] {
        [] => "ε".to_owned(),
        symbols => {
            symbols.iter().map(|&symbol| grammar.name(symbol)).collect::<Vec<&str>>().join(" ")
        }
    };
    let cell = |rule: NonterminalId, terminal: TerminalId| {
        predictions
            .cell(rule, terminal)
            .into_iter()
            .map(right_side)
            .collect::<Vec<String>>()
            .join(" / ")
    };
    let name = |terminal: TerminalId| grammar.terminals[terminal].name.clone();
    let (mut grid, mut lists): (Grid, String) = Default::default();
    grid.row([String::new()].into_iter().chain(grammar.columns().map(name)));
    for rule in grammar.rules() {
        let cells: Vec<String> = grammar.columns().map(|terminal| cell(rule, terminal)).collect();
        let rule: &String = &grammar.nonterminals[rule].name;
        for (cell, tokens) in group(
            cells.iter().zip(grammar.columns().map(name)).filter(|(cell, _)| !cell.is_empty()),
        ) {
            let _ = writeln!(lists, "  {rule} -> {cell}  on {}", tokens.join(" "));
        }
        grid.row([rule.clone()].into_iter().chain(cells));
    }
    section("Predictive table", &if grid.width() <= WIDEST { grid.ruled() } else { lists })
}

/// By nonterminal and token: the numbers of the rules.
pub fn json(grammar: &Grammar, predictions: &Predictions) -> Value {
    let row = |rule: NonterminalId| {
        let cells = grammar.columns().filter_map(|terminal| {
            let numbers: Vec<usize> =
                predictions.cell(rule, terminal).iter().map(|&p| grammar.rule_number(p)).collect();
            (!numbers.is_empty())
                .then(|| (grammar.terminals[terminal].name.clone(), json!(numbers)))
        });
        json!({ "nonterminal": grammar.nonterminals[rule].name, "predictions": cells.collect::<Map<String, Value>>() })
    };
    grammar.rules().map(row).collect()
}
