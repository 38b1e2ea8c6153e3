//! Streams against `parse_*` on the whole text, and the memory of a stream on a gigabyte.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::markdown::heading;
use crate::race::{INPUT_BYTES, worker};
use crate::ratios::{self, Ratio};
use crate::serving::serve;
use crate::settings::Settings;
use crate::timings::Timings;
use crate::worker::Worker;
use crate::{json, lexing, statements};

generated! {
    lines = "json_lines_auto";
    owned = "json_owned_stream";
    sums = "statements_stream";
    blocks = "blocks_auto";
}

const CHUNK_BYTES: usize = 64_000;
const GIGABYTE: usize = 1_000_000_000;

/// The value of a new `$stream` that is fed `$source`.
macro_rules! fed {
    ($stream:ty, $source:expr $(, $context:expr)?) => {{
        let mut stream = <$stream>::new();
        let mut chunks = $source.as_bytes().chunks(CHUNK_BYTES);
        let outcome = chunks.try_for_each(|chunk| stream.feed(chunk $(, $context)?));
        outcome.and_then(|()| stream.finish($($context)?)).ok()
    }};
}

struct Language {
    name: &'static str,
    input: fn() -> String,
    /// `parse_*`, and the stream.
    parsers: [fn(&str) -> Option<Value>; 2],
}

const LANGUAGES: [Language; 4] = [
    Language {
        name: "JSON lines, counted",
        input: || json_lines(INPUT_BYTES),
        parsers: [
            |source| counted(|count| lines::parse_lines(source, count).ok()),
            |source| counted(|count| fed!(lines::LinesStream, source, count)),
        ],
    },
    Language {
        name: "JSON, to `serde_json::Value`",
        input: || json::input(INPUT_BYTES),
        parsers: [
            |source| owned::parse_value(source).ok(),
            |source| fed!(owned::ValueStream, source),
        ],
    },
    Language {
        name: "statements and sums, counted",
        input: || statements::input().0,
        parsers: [
            |source| sums::parse_program(source).ok().map(Value::from),
            |source| fed!(sums::ProgramStream, source).map(Value::from),
        ],
    },
    Language {
        name: "blocks with a mode and layout, counted",
        input: lexing::input,
        parsers: [
            |source| blocks::parse_block(source).ok().map(Value::from),
            |source| fed!(blocks::BlockStream, source).map(Value::from),
        ],
    },
];

fn counted(parse: impl FnOnce(&mut usize) -> Option<()>) -> Option<Value> {
    let mut count: usize = 0;
    parse(&mut count).map(|()| count.into())
}

/// The items of the JSON benchmark's array, which has one on each line.
fn json_lines(bytes: usize) -> String {
    let array: String = json::input(bytes);
    array[1..array.len() - 1].replace(",\n", "\n") + "\n"
}

pub fn run(settings: &Settings) -> Result<()> {
    if let Some(row) = settings.row {
        let Some(language) = LANGUAGES.get(row / 2) else { return count_a_gigabyte() };
        let source: String = (language.input)();
        serve(|| language.parsers[row % 2](&source));
        return Ok(());
    }
    let mut workers: Vec<(String, Worker)> = Vec::new();
    for Language { name, input, parsers } in &LANGUAGES {
        let [parsed, streamed] = parsers.map(|parser| parser(&input()));
        ensure!(parsed.is_some() && parsed == streamed, "{name} gives another value");
        for way in ["`parse_*`", "stream"] {
            workers.push((format!("{name}, {way}"), worker("streams", workers.len())?));
        }
    }
    let timings = Timings::measure(workers, settings.rounds)?;
    timings.print("streams, 2000 kB", &[]);
    let pairs = timings.rows.chunks(2).map(|pair| ("stream ÷ `parse_*`", &pair[1], &pair[0]));
    ratios::print("streams", &pairs.collect::<Vec<Ratio>>());

    heading("a gigabyte of JSON lines", &["lines", "most kB of the whole process"]);
    let row: String = timings.rows.len().to_string();
    let status =
        Command::new(std::env::current_exe()?).args(["streams", "--row", &row]).status()?;
    ensure!(status.success(), "the gigabyte has failed");
    Ok(())
}

/// In a process of its own. The figure has the program, and the lines that are fed over and over.
fn count_a_gigabyte() -> Result<()> {
    let (source, mut stream, mut count) =
        (json_lines(3 * CHUNK_BYTES), lines::LinesStream::new(), 0);
    let rounds: usize = GIGABYTE.div_ceil(source.len());
    for chunk in (0..rounds).flat_map(|_| source.as_bytes().chunks(CHUNK_BYTES)) {
        stream.feed(chunk, &mut count)?;
    }
    stream.finish(&mut count)?;
    ensure!(count == rounds * source.lines().count(), "the count is wrong");
    let status: String = fs::read_to_string("/proc/self/status")?;
    let peak: Option<&str> = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    println!("| {count} | {} |", peak.context("no VmHWM")?.trim_end_matches("kB").trim());
    Ok(())
}
