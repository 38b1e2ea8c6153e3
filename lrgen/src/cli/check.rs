//! `lrgen check`.

use std::io::Write;

use anyhow::Result;
use serde_json::{Value, json};

use super::arguments::{Check, CheckFormat};
use super::{Status, load, terminal};
use crate::automaton::Table;
use crate::conflicts::Effort;
use crate::diagnostics::wording::printable;
use crate::pipeline::Analysis;
use crate::predictive::{self, Predictions};
use crate::report;
use crate::syntax::Algorithm;

pub fn run(check: &Check, out: &mut impl Write) -> Result<Status> {
    let (mut analysis, _) = check.grammar.load()?;
    let is_predictive: bool = check.grammar.is_predictive();
    match check.format {
        _ if is_predictive => add_predictive_conflicts(&mut analysis),
        _ if check.no_examples => load::tabulate(&mut analysis, Effort::None),
        CheckFormat::Text => load::tabulate(&mut analysis, Effort::Thorough),
        CheckFormat::Json => load::tabulate(&mut analysis, Effort::Exhaustive),
    }
    let top_down = analysis.grammar.as_ref().filter(|_| is_predictive);
    let top_down = top_down.map(|(grammar, sets)| (grammar, Predictions::new(grammar, sets)));
    if check.format == CheckFormat::Json {
        let mut object: Value = summary(&analysis);
        if let Some((grammar, predictions)) = &top_down {
            object["algorithm"] = "ll1".into();
            object["table"] = report::predictive::json(grammar, predictions);
        }
        writeln!(out, "{object:#}")?;
    } else {
        terminal::show_diagnostics(&analysis);
        let name: String = printable(&analysis.source.name);
        if let Some(subject) = analysis.subject() {
            writeln!(out, "{name}: {}", report::summary(subject))?;
        } else if let Some((grammar, predictions)) = &top_down {
            writeln!(out, "{name}: {}", report::predictive::summary(grammar, predictions))?;
            write!(out, "{}", report::predictive::table(grammar, predictions))?;
        }
    }
    Ok(Status::of(&analysis))
}

pub fn add_predictive_conflicts(analysis: &mut Analysis) {
    if let Some((grammar, sets)) = &analysis.grammar {
        analysis.diagnostics.extend(predictive::explain(
            grammar,
            sets,
            &Predictions::new(grammar, sets),
        ));
    }
}

/// What the phases did not get to is null.
fn summary(analysis: &Analysis) -> Value {
    let table = analysis.table.as_ref();
    let (asked, counts) = (
        analysis.file.as_ref().map(|file| file.options.algorithm),
        table.map(Table::conflict_counts),
    );
    json!({
        "algorithm": table.map(|table| table.algorithm).or(asked).map(Algorithm::keyword),
        "rules": analysis.grammar.as_ref().map(|(grammar, _)| grammar.rule_count()),
        "states": table.map(|table| table.rows.len()),
        "shift_reduce": counts.map(|counts| counts.shift_reduce),
        "reduce_reduce": counts.map(|counts| counts.reduce_reduce),
        "diagnostics": report::json::diagnostics(&analysis.source, &analysis.diagnostics),
        "causes": report::json::causes(&analysis.explanations),
    })
}
