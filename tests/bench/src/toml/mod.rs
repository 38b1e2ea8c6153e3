//! TOML, whose tokens depend on the parser, beside the crate `toml`.

pub mod document;
mod inputs;
pub mod scalars;

use ::toml::de::{DeTable, DeValue};
use anyhow::{Result, ensure};

use self::document::{Document, Spanned, Table, Value};
use crate::program::Program;
use crate::race::worker;
use crate::serving::serve;
use crate::settings::Settings;
use crate::timings::{Row, Timings};
use crate::worker::Worker;

generated! { parser = "toml_auto"; }

type Input = (&'static str, fn() -> String);
const INPUTS: [Input; 2] = [("a lock file", inputs::lock_file), ("numbers", inputs::numbers)];
/// The name of each row of the peer, and the features that it adds.
const PEERS: [(&str, &str); 2] = [
    ("`toml`, sorted keys", ""),
    ("`toml`, `preserve_order` and `fast_hash`", r#""preserve_order", "fast_hash""#),
];

pub fn run(settings: &Settings) -> Result<()> {
    if let Some(row) = settings.row {
        let source: String = INPUTS[row].1();
        serve(|| parse(&source));
        return Ok(());
    }
    for (sources, is_valid) in [(inputs::VALID, true), (inputs::INVALID, false)] {
        sources.iter().try_for_each(|source| check(source, is_valid))?;
    }
    let build = |(_, features): (&str, &str)| {
        let dependency =
            format!("[dependencies]\ntoml = {{ version = \"1\", features = [{features}] }}\n");
        Program::with_dependencies("toml.rs", &dependency)
    };
    let programs: Vec<Program> = PEERS.into_iter().map(build).collect::<Result<_>>()?;
    for (row, (input, make)) in INPUTS.into_iter().enumerate() {
        let source: String = make();
        check(&source, true)?;
        let mut workers: Vec<(String, Worker)> = vec![("lrgen".to_owned(), worker("toml", row)?)];
        for ((name, _), program) in PEERS.into_iter().zip(&programs) {
            workers
                .push((name.to_owned(), Worker::start(&mut program.command("parse", &source)?)?));
        }
        let timings = Timings::measure(workers, settings.rounds)?;
        let faster: &Row = timings.row(PEERS[0].0)?.or_faster(timings.row(PEERS[1].0)?);
        timings.print(
            &format!("toml, {input}, {} kB", source.len() / 1000),
            &[("÷ the faster `toml`", faster)],
        );
    }
    Ok(())
}

fn parse(source: &str) -> Option<Table<'_>> {
    let mut document = Document::default();
    parser::parse_file(source, &mut document).ok()?;
    document.finish().ok()
}

fn check(source: &str, is_valid: bool) -> Result<()> {
    let agree: bool = match (parse(source), DeTable::parse(source)) {
        (Some(ours), Ok(theirs)) => is_valid && is_same_table(&ours, theirs.get_ref()),
        (ours, theirs) => !is_valid && ours.is_none() && theirs.is_err(),
    };
    ensure!(agree, "the parsers differ on {source:.200}");
    Ok(())
}

fn is_same_table(ours: &Table, theirs: &DeTable) -> bool {
    ours.entries.len() == theirs.len()
        && ours
            .entries
            .iter()
            .all(|(key, value)| theirs.get(&*key.0).is_some_and(|theirs| is_same(value, theirs)))
}

fn is_same(Spanned(ours, span): &Spanned<Value>, theirs: &::toml::Spanned<DeValue>) -> bool {
    let is_same_scalar: bool = match (ours, theirs.get_ref()) {
        (Value::Table(ours), DeValue::Table(theirs)) => return is_same_table(ours, theirs),
        (Value::Array(ours) | Value::Tables(ours), DeValue::Array(theirs)) => {
            return ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(ours, theirs)| is_same(ours, theirs));
        }
        (Value::String(ours), DeValue::String(theirs)) => ours == theirs,
        (Value::Integer(digits, radix), DeValue::Integer(theirs)) => {
            (&**digits, *radix) == (theirs.as_str(), theirs.radix())
        }
        (Value::Float(ours), DeValue::Float(theirs)) => ours == theirs.as_str(),
        (Value::Boolean(ours), DeValue::Boolean(theirs)) => ours == theirs,
        (Value::Datetime(ours), DeValue::Datetime(theirs)) => ours == theirs,
        _ => false,
    };
    is_same_scalar && *span == theirs.span()
}
