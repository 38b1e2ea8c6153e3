//! The report as one HTML file. The page is a script that draws what this module gives it as data.
//!
//! The user's text is only ever in that data, and the script only ever puts it in text nodes.

use serde_json::{Value, json};

use crate::automaton::{ItemId, ItemLookaheads, Row, StateId, Tabulated};
use crate::collections::Map;
use crate::collections::{Id, Interner};
use crate::conflicts::Explanation;
use crate::diagnostics::Colors;
use crate::grammar::NonterminalId;
use crate::grammar::{END, Grammar, Shortest, Symbol, TerminalSet};
use crate::report::facts;
use crate::report::facts::RuleSets;
use crate::tools::run::{Parse, ParserAction, Step, bottom_up};

const SCRIPTS: [&str; 6] = [
    include_str!("model.js"),
    include_str!("automaton.js"),
    include_str!("state.js"),
    include_str!("tables.js"),
    include_str!("run.js"),
    include_str!("page.js"),
];

/// `run` is a start, and a parse to step through.
pub fn page(
    tabulated: &Tabulated,
    explanations: &[Explanation],
    run: Option<(StateId, &Parse)>,
) -> String {
    let mut data: Value = data(tabulated, explanations);
    data["run"] = run.map(|(start, parse)| steps(tabulated, start, parse)).into();
    // Without a `<`, nothing in the data can end its element or open a comment.
    let data: String = data.to_string().replace('<', "\\u003c");
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>lrgen report</title>\n<style>\n{}</style>\n</head>\n<body>\n{}\
         <script type=\"application/json\" id=\"data\">{data}</script>\n\
         <script>\n\"use strict\";\n{}</script>\n</body>\n</html>\n",
        include_str!("style.css"),
        include_str!("body.html"),
        SCRIPTS.join("\n"),
    )
}

/// Sets of tokens are many and mostly alike, so the data has each once and refers to it by index.
type SetTable = Interner<usize, TerminalSet>;

fn data(tabulated: &Tabulated, explanations: &[Explanation]) -> Value {
    let Tabulated { source, grammar, sets, table, .. } = tabulated;
    let (shortest, follows) = (Shortest::new(grammar), &sets.terminal_follow);
    let mut set_table = SetTable::default();
    let mut symbols: Vec<Value> = (grammar.terminals.iter().zip(follows))
        .map(|(terminal, follow)| json!({ "name": terminal.name, "follow": set_table.intern(follow) }))
        .collect();
    let of_rules: Map<NonterminalId, RuleSets> =
        grammar.written_rules().zip(facts::rule_sets(grammar, sets)).collect();
    symbols.extend(grammar.nonterminals.enumerate().map(|(id, nonterminal)| {
        let (written, own) = (grammar.written_rule(id), of_rules.get(&id));
        json!({
            "name": nonterminal.name,
            "written": grammar.symbol_number(Symbol::Nonterminal(written)),
            "nullable": own.map_or(sets.nullable.contains(id), |own| own.is_nullable),
            "first": set_table.intern(own.map_or(&sets.first[id], |own| &own.first)),
            "follow": set_table.intern(own.map_or(&sets.follow[id], |own| &own.follow)),
            "rules": nonterminal.productions.iter().map(|id| id.0).collect::<Value>(),
            "shortest": numbers(grammar, &shortest.input(&[Symbol::Nonterminal(id)])),
        })
    }));
    let rules = grammar.productions.enumerate().map(|(id, production)| {
        let left: usize = grammar.symbol_number(Symbol::Nonterminal(production.nonterminal));
        json!({ "number": grammar.rule_number(id), "left": left, "right": numbers(grammar, &production.symbols) })
    });
    let lookaheads = ItemLookaheads::new(grammar, sets, table);
    let states: Value =
        table.rows.ids().map(|id| state(tabulated, &lookaheads, id, &mut set_table)).collect();
    let conflicts = explanations.iter().map(|explanation| {
        let cells: Value = explanation.cells.iter().map(|(state, terminal)| json!([state.0, terminal.0])).collect();
        json!({ "title": explanation.diagnostic.message, "text": explanation.diagnostic.render(source, Colors::Off), "cells": cells })
    });
    let classes = facts::classes(grammar, sets)
        .into_iter()
        .map(|(class, membership)| json!([class, membership.words()]));
    json!({
        "name": source.name,
        "summary": facts::summary(tabulated),
        "classes": classes.collect::<Value>(),
        "terminalCount": grammar.terminals.len(),
        "startCount": grammar.starts.len(),
        "symbols": symbols,
        "rules": rules.collect::<Value>(),
        "states": states,
        "conflicts": conflicts.collect::<Value>(),
        "sets": set_table.values.iter().map(|set| set.iter().map(|id| id.0).collect::<Value>()).collect::<Value>(),
    })
}

fn numbers(grammar: &Grammar, symbols: &[Symbol]) -> Value {
    symbols.iter().map(|&symbol| grammar.symbol_number(symbol)).collect()
}

fn state(
    Tabulated { grammar, table, .. }: &Tabulated,
    lookaheads: &ItemLookaheads,
    id: StateId,
    set_table: &mut SetTable,
) -> Value {
    let (items, row): (_, &Row) = (&table.dfa.items, &table.rows[id]);
    let reductions: Value = row
        .reductions
        .iter()
        .map(|(rule, tokens)| json!([rule.0, set_table.intern(tokens)]))
        .collect();
    let mut lookahead = |item: ItemId| lookaheads.of(id, item).map(|set| set_table.intern(set));
    let kernel = table
        .state(id)
        .kernel
        .iter()
        .map(|&item| json!([items.production[item].0, items.dot(item), lookahead(item)]));
    let kernel: Value = kernel.collect();
    let predicted = row.gotos.iter().map(|&(rule, _)| {
        (
            grammar.symbol_number(Symbol::Nonterminal(rule)).to_string(),
            lookahead(items.predicted[rule][0]),
        )
    });
    let conflicts =
        row.inadequacies.iter().filter(|inadequacy| inadequacy.resolution.is_conflict());
    let settled = row.inadequacies.iter().flat_map(|inadequacy| {
        facts::reasons(grammar, inadequacy)
            .into_iter()
            .map(|reason| json!([inadequacy.terminal.0, reason]))
    });
    json!({
        "symbol": table.symbol(id).map(|symbol| grammar.symbol_number(symbol)),
        "kernel": kernel,
        "predicted": predicted.collect::<Value>(),
        "next": row.successors().map(Id::index).collect::<Value>(),
        "reductions": reductions,
        "accepts": row.accepts,
        "conflicts": conflicts.map(|inadequacy| json!([inadequacy.terminal.0, inadequacy.resolution.reductions.iter().map(|id| id.0).collect::<Value>()])).collect::<Value>(),
        "settled": settled.collect::<Value>(),
    })
}

fn steps(Tabulated { grammar, table, .. }: &Tabulated, start: StateId, parse: &Parse) -> Value {
    let (mut steps, input): (Vec<Value>, _) = (Vec::new(), &parse.input);
    let outcome = bottom_up(grammar, table, start, parse, &mut |step: Step| {
        let rule: Option<u32> = if let ParserAction::Reduce(production) = step.next {
            Some(production.0)
        } else {
            None
        };
        steps.push(json!({
            "state": step.states.last().map(|state| state.0),
            "position": step.position,
            "terminal": step.terminal.unwrap_or(END).0,
            "rule": rule,
            "text": step.next.describe(grammar),
        }));
    });
    let words: Value =
        (0..=input.tokens.len()).map(|position| input.word(position).into_owned()).collect();
    json!({ "words": words, "steps": steps, "error": outcome.err().map(|error| error.to_string()) })
}
