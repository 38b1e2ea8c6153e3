//! The report and the messages as JSON. `docs/command.md` lists the keys.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use crate::automaton::{ItemId, ItemLookaheads, StateId, Tabulated};
use crate::conflicts::Explanation;
use crate::diagnostics::{Colors, Diagnostic, Diagnostics, Label, Source};
use crate::grammar::{Grammar, Sets};
use crate::report::facts::{self, Membership, names};

pub fn diagnostics(source: &Source, diagnostics: &Diagnostics) -> Value {
    let label = |label: &Label| {
        let (file, span) = source.locate(label.span);
        let ((line, column), (end_line, end_column)) =
            (file.position(span.start), file.position(span.end));
        json!({ "file": file.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column, "text": label.text })
    };
    let diagnostic = |diagnostic: &Diagnostic| {
        let located = diagnostic.span().map(|span| source.locate(span));
        let position: Option<(usize, usize)> =
            located.map(|(file, span)| file.position(span.start));
        json!({
            "severity": diagnostic.severity.name(),
            "code": diagnostic.code.name(),
            "message": diagnostic.message,
            "file": located.map_or(source, |(file, _)| file).name,
            "line": position.map(|(line, _)| line),
            "column": position.map(|(_, column)| column),
            "labels": diagnostic.labels.iter().map(label).collect::<Value>(),
            "notes": diagnostic.notes,
            "helps": diagnostic.helps,
            "rendered": diagnostic.render(source, Colors::Off),
        })
    };
    diagnostics.shown().into_iter().map(diagnostic).collect()
}

pub fn causes(explanations: &[Explanation]) -> Value {
    let cause = |explanation: &Explanation| {
        let ways = explanation.example.iter().flat_map(|example| &example.ways);
        json!({
            "message": explanation.diagnostic.message,
            "conflicts": explanation.cells.len(),
            "ambiguous_inputs": explanation.ambiguous_inputs,
            "ways": ways.map(|way| json!({ "before": way.before, "after": way.after, "tree": way.tree })).collect::<Value>(),
        })
    };
    explanations.iter().map(cause).collect()
}

/// The keys that no algorithm bears on.
pub fn about_the_grammar(algorithm: &str, grammar: &Grammar, sets: &Sets) -> Map<String, Value> {
    let rules = facts::numbered(grammar).map(|id| {
        let production = &grammar.productions[id];
        let symbols: Value = production.symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
        json!({ "number": grammar.rule_number(id), "nonterminal": grammar.nonterminals[production.nonterminal].name, "symbols": symbols })
    });
    let nonterminals = facts::rule_sets(grammar, sets).into_iter().map(|rule| {
        let (first, follow) = (names(grammar, &rule.first), names(grammar, &rule.follow));
        json!({ "name": rule.name, "nullable": rule.is_nullable, "first": first, "follow": follow })
    });
    let follows = &sets.terminal_follow;
    let terminals = grammar.columns().map(
        |id| json!({ "name": grammar.terminals[id].name, "follow": names(grammar, &follows[id]) }),
    );
    let classes = facts::classes(grammar, sets).into_iter().map(|(class, membership)| {
        (class, Some(membership == Membership::Yes).filter(|_| membership != Membership::Unknown))
    });
    let keys: [(&str, Value); 5] = [
        ("algorithm", algorithm.into()),
        ("classes", classes.collect()),
        ("rules", rules.collect()),
        ("nonterminals", nonterminals.collect()),
        ("terminals", terminals.collect()),
    ];
    keys.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

/// Writes a state at a time, since a large grammar's do not fit in memory as one value.
pub fn write(tabulated: &Tabulated, out: &mut impl Write) -> io::Result<()> {
    let Tabulated { grammar, sets, table, .. } = tabulated;
    writeln!(out, "{{")?;
    for (key, value) in about_the_grammar(table.algorithm.keyword(), grammar, sets) {
        writeln!(out, "\"{key}\": {value},")?;
    }
    write!(out, "\"states\": [")?;
    let lookaheads = ItemLookaheads::new(grammar, sets, table);
    for id in table.rows.ids() {
        write!(out, "{}\n{}", if id.0 == 0 { "" } else { "," }, state(tabulated, &lookaheads, id))?;
    }
    writeln!(out, "\n]}}")
}

fn state(
    Tabulated { grammar, table, .. }: &Tabulated,
    lookaheads: &ItemLookaheads,
    id: StateId,
) -> Value {
    let (items, row, kernel) = (&table.dfa.items, &table.rows[id], &table.state(id).kernel);
    let number = |item: ItemId| grammar.rule_number(items.production[item]);
    let lookahead = |item: ItemId| lookaheads.of(id, item).map(|set| names(grammar, set));
    let kernel_items = kernel.iter().map(|&item| {
        json!({ "rule": number(item), "dot": items.dot(item), "text": items.describe(item, grammar), "lookaheads": lookahead(item) })
    });
    let closure: Vec<ItemId> = items.closure(kernel).split_off(kernel.len());
    let predicted = closure.chunk_by(|&a, &b| items.nonterminal(a, grammar) == items.nonterminal(b, grammar)).map(|chunk| {
        let rules: Value = chunk.iter().map(|&item| number(item)).collect();
        json!({ "nonterminal": grammar.nonterminals[items.nonterminal(chunk[0], grammar)].name, "rules": rules, "lookaheads": lookahead(chunk[0]) })
    });
    let actions = grammar
        .columns()
        .map(|terminal| (&grammar.terminals[terminal].name, facts::cell(grammar, row, terminal)));
    let token =
        |inadequacy: &crate::automaton::Inadequacy| &grammar.terminals[inadequacy.terminal].name;
    let settled = row.inadequacies.iter().flat_map(|inadequacy| {
        facts::reasons(grammar, inadequacy)
            .into_iter()
            .map(move |reason| json!({ "token": token(inadequacy), "reason": reason }))
    });
    json!({
        "number": id.0,
        "kernel": kernel_items.collect::<Value>(),
        "closure": predicted.collect::<Value>(),
        "action": actions.filter(|(_, cell)| !cell.is_empty()).collect::<Value>(),
        "goto": row.gotos.iter().map(|&(rule, target)| (&grammar.nonterminals[rule].name, target.0)).collect::<Value>(),
        "conflicts": row.inadequacies.iter().filter(|inadequacy| inadequacy.resolution.is_conflict()).map(|i| token(i).as_str()).collect::<Value>(),
        "settled": settled.collect::<Value>(),
    })
}
