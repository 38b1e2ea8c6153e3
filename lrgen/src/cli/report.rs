//! `lrgen report`. Conflicts are a part of the report, and so no reason to fail.

use std::io::Write;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::arguments::{Report, ReportFormat};
use super::terminal::ProgressLine;
use super::{Status, load, terminal};
use crate::conflicts::{self, Effort, Subject};
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Colors, Diagnostics, Source};
use crate::grammar::{Grammar, Sets};
use crate::predictive::{self, Predictions};
use crate::report::{self, dot, html, json};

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
    let (mut analysis, _) = arguments.grammar.load()?;
    if !is_predictive {
        load::tabulate_leniently(&mut analysis);
    }
    terminal::show_diagnostics(&analysis);
    let status = Status::of(&analysis);
    match (analysis.subject(), &analysis.grammar, format) {
        (Some(subject), _, ReportFormat::Text) => {
            out.write_all(report::text(subject).as_bytes())?;
        }
        (Some(subject), _, ReportFormat::Json) => json::write(subject, out)?,
        (Some(subject), _, ReportFormat::Dot) => {
            out.write_all(if arguments.nfa { dot::nfa } else { dot::dfa }(subject).as_bytes())?;
        }
        (Some(subject), _, ReportFormat::Html) => {
            out.write_all(page(arguments, subject, status)?.as_bytes())?;
        }
        (None, Some((grammar, sets)), _) if is_predictive => {
            top_down(&analysis.source, grammar, sets, format, out)?;
        }
        (None, ..) => {}
    }
    Ok(status)
}

fn page(arguments: &Report, subject: Subject, status: Status) -> Result<String> {
    // A rule that derives itself could keep a parse going for ever.
    let text: Option<&String> = arguments.input.as_ref().filter(|_| status == Status::Fine);
    let input = text.map(|text| arguments.reading.input(subject.grammar, text)).transpose()?;
    let start = arguments.reading.start(subject.grammar)?;
    let line = ProgressLine::new();
    let explanations = conflicts::explain(subject, Effort::Thorough, &|work| line.update(work));
    Ok(html::page(subject, &explanations, input.as_ref().map(|input| (start, input))))
}

fn top_down(
    source: &Source,
    grammar: &Grammar,
    sets: &Sets,
    format: ReportFormat,
    out: &mut impl Write,
) -> Result<()> {
    let (predictions, mut conflicts) = (Predictions::new(grammar, sets), Diagnostics::default());
    conflicts.extend(predictive::explain(grammar, sets, &predictions));
    if format == ReportFormat::Json {
        let mut object = Value::Object(json::about_the_grammar("ll1", grammar, sets));
        object["table"] = report::predictive::json(grammar, &predictions);
        object["conflicts"] = json::diagnostics(source, &conflicts);
        return Ok(writeln!(out, "{object}")?);
    }
    writeln!(
        out,
        "{}: {}",
        printable(&source.name),
        report::predictive::summary(grammar, &predictions)
    )?;
    let conflicts: String = report::section("Conflicts", &conflicts.render(source, Colors::Off));
    Ok(write!(out, "{}{conflicts}", report::predictive::text(grammar, sets, &predictions))?)
}
