//! `lrgen report`. Conflicts are a part of the report, and so no reason to fail.

use std::io::Write;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::arguments::{Report, ReportFormat};
use super::phases::Loaded;
use super::{Status, check, load, terminal};
use crate::automaton::Tabulated;
use crate::compile::{Arena, Compiled};
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Colors, Diagnostics};
use crate::lowered::Lowered;
use crate::tools::report::{dot, html, json, predictive, railroad};
use crate::tools::run::{Lent, Parse, Text};
use crate::{pipeline, report};

pub fn run(arguments: &Report, out: &mut impl Write) -> Result<Status> {
    let (format, is_predictive) = (arguments.format, arguments.grammar.is_predictive());
    ensure!(!arguments.nfa || format == ReportFormat::Dot, "`--nfa` goes with `--format dot`");
    ensure!(
        arguments.input.is_none() || format == ReportFormat::Html,
        "`--input` goes with `--format html`"
    );
    ensure!(
        !is_predictive || matches!(format, ReportFormat::Text | ReportFormat::Json),
        "LL(1) has no automaton: its report is text or JSON"
    );
    let diagnostics = &mut Diagnostics::default();
    let loaded: Loaded = arguments.grammar.load(diagnostics)?;
    let lowered: Option<Lowered> = loaded.lower(diagnostics);
    if format == ReportFormat::Railroad {
        terminal::show_diagnostics(&loaded.source, diagnostics);
        if let Some(Lowered { source, file, .. }) = lowered {
            out.write_all(railroad::page(source, file).as_bytes())?;
        }
        return Ok(Status::of(diagnostics));
    }
    let tabulated: Option<Tabulated> = (lowered.as_ref().filter(|_| !is_predictive))
        .and_then(|lowered| loaded.tabulate_leniently(lowered, diagnostics));
    terminal::show_diagnostics(&loaded.source, diagnostics);
    let status = Status::of(diagnostics);
    if let Some(tabulated) = &tabulated {
        let text: String = match format {
            ReportFormat::Text | ReportFormat::Railroad => report::text(tabulated),
            ReportFormat::Json => return Ok(json::write(tabulated, out).map(|()| status)?),
            ReportFormat::Dot if arguments.nfa => dot::nfa(tabulated),
            ReportFormat::Dot => dot::dfa(tabulated),
            ReportFormat::Html => page(arguments, &loaded, tabulated, status)?,
        };
        out.write_all(text.as_bytes())?;
    } else if let Some(lowered) = lowered.as_ref().filter(|_| is_predictive) {
        top_down(lowered, format, out)?;
    }
    Ok(status)
}

fn page(
    arguments: &Report,
    loaded: &Loaded,
    tabulated: &Tabulated,
    status: Status,
) -> Result<String> {
    // A rule that derives itself could keep a parse going for ever.
    let text: Option<&String> = arguments.input.as_ref().filter(|_| status == Status::Fine);
    let start = arguments.reading.start(tabulated.grammar)?;
    let explanations = loaded.explain(tabulated);
    let Some(input) = text else { return Ok(html::page(tabulated, &explanations, None)) };
    let text: Text = arguments.reading.text(tabulated.grammar, input.as_bytes())?;
    let arena = Arena::default();
    let compiled: Compiled = pipeline::compile(tabulated, &arena);
    let parse = Lent::new(&compiled, start, &arena).parse::<true>(text);
    let parse: Parse = parse.map_err(|obstacle| load::refusal(obstacle, "<input>", text))?;
    Ok(html::page(tabulated, &explanations, Some((start, &parse))))
}

fn top_down(lowered: &Lowered, format: ReportFormat, out: &mut impl Write) -> Result<()> {
    let Lowered { source, grammar, sets, .. } = lowered;
    let mut conflicts = Diagnostics::default();
    let predictions = check::predict(lowered, &mut conflicts);
    if format == ReportFormat::Json {
        let mut object = Value::Object(json::about_the_grammar("ll1", grammar, sets));
        object["table"] = predictive::json(grammar, &predictions);
        object["conflicts"] = json::diagnostics(source, &conflicts);
        return Ok(writeln!(out, "{object}")?);
    }
    writeln!(out, "{}: {}", printable(&source.name), predictive::summary(grammar, &predictions))?;
    let conflicts: String =
        report::text::section("Conflicts", &conflicts.render(source, Colors::Off));
    Ok(write!(out, "{}{conflicts}", predictive::text(grammar, sets, &predictions))?)
}
