//! `lrgen check`.

use std::io::Write;

use anyhow::Result;
use serde_json::{Value, json};

use super::arguments::{Check, PlainFormat};
use super::phases::Loaded;
use super::{Status, terminal};
use crate::automaton::Table;
use crate::conflicts::{Effort, Explanation};
use crate::diagnostics::Diagnostics;
use crate::diagnostics::wording::printable;
use crate::grammar::Predictions;
use crate::lowered::Lowered;
use crate::report;
use crate::syntax::Algorithm;
use crate::tools::report::{json, predictive};
use crate::tools::textbook;

pub fn run(check: &Check, out: &mut impl Write) -> Result<Status> {
    let diagnostics = &mut Diagnostics::default();
    let loaded: Loaded = check.grammar.load(diagnostics)?;
    let lowered: Option<Lowered> = loaded.lower(diagnostics);
    let effort: Effort = match check.format {
        _ if check.no_examples => Effort::None,
        PlainFormat::Text => Effort::Thorough,
        PlainFormat::Json => Effort::Exhaustive,
    };
    let (top_down, bottom_up) = match &lowered {
        Some(lowered) if check.grammar.is_predictive() => {
            (Some((&lowered.grammar, predict(lowered, diagnostics))), None)
        }
        Some(lowered) => (None, loaded.tabulate(lowered, effort, diagnostics)),
        None => (None, None),
    };
    let (tabulated, explanations) = bottom_up.unzip();
    if check.format == PlainFormat::Json {
        let table: Option<&Table> = tabulated.as_ref().map(|tabulated| &tabulated.table);
        let explanations: Vec<Explanation> = explanations.unwrap_or_default();
        let mut object: Value =
            summary(&loaded, lowered.as_ref(), table, &explanations, diagnostics);
        if let Some((grammar, predictions)) = &top_down {
            object["algorithm"] = "ll1".into();
            object["table"] = predictive::json(grammar, predictions);
        }
        writeln!(out, "{object:#}")?;
    } else {
        terminal::show_diagnostics(&loaded.source, diagnostics);
        let name: String = printable(&loaded.source.name);
        if let Some(tabulated) = &tabulated {
            writeln!(out, "{name}: {}", report::facts::summary(tabulated))?;
        } else if let Some((grammar, predictions)) = &top_down {
            writeln!(out, "{name}: {}", predictive::summary(grammar, predictions))?;
            write!(out, "{}", predictive::table(grammar, predictions))?;
        }
    }
    Ok(Status::of(diagnostics))
}

/// Builds the LL(1) table, and reports its conflicts.
pub fn predict<'a>(lowered: &'a Lowered, diagnostics: &mut Diagnostics) -> Predictions<'a> {
    let Lowered { grammar, sets, .. } = lowered;
    let predictions = Predictions::new(grammar, sets);
    diagnostics.extend(textbook::predictive::explain(grammar, sets, &predictions));
    predictions
}

/// What the phases did not get to is null.
fn summary(
    loaded: &Loaded,
    lowered: Option<&Lowered>,
    table: Option<&Table>,
    explanations: &[Explanation],
    diagnostics: &Diagnostics,
) -> Value {
    let asked: Option<Algorithm> = loaded.file.as_ref().map(|file| file.options.algorithm);
    let counts = table.map(Table::unsettled_counts);
    let forks = table.map(Table::fork_counts);
    json!({
        "algorithm": table.map(|table| table.algorithm).or(asked).map(Algorithm::keyword),
        "rules": lowered.map(|lowered| lowered.grammar.written_productions().len()),
        "states": table.map(|table| table.rows.len()),
        "shift_reduce": counts.map(|counts| counts.shift_reduce),
        "reduce_reduce": counts.map(|counts| counts.reduce_reduce),
        "left_to_glr": forks.map(|counts| counts.shift_reduce + counts.reduce_reduce),
        "diagnostics": json::diagnostics(&loaded.source, diagnostics),
        "causes": json::causes(explanations),
    })
}
