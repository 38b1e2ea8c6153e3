//! Python's standard library to syntax trees, beside Ruff's parser.

use std::fs;
use std::io::stdin;
use std::time::Duration;

use anyhow::{Result, ensure};
use ruff_python_ast::token::TokenKind;
use ruff_python_parser::{Mode, lexer::lex, parse_module};

use crate::builds::example_beside;
use crate::race::worker;
use crate::serving::timed;
use crate::settings::Settings;
use crate::timings::{Row, Timings};

#[expect(dead_code, reason = "the test suite is for the tests")]
#[path = "../../../lrgen/examples/python-example/tests/corpus/mod.rs"]
mod corpus;

/// Each gives the time for one file, without that to drop its result.
type Runner = (&'static str, fn(&str) -> Duration);

const RUNNERS: [Runner; 4] = [
    ("lrgen", |source| timed(|| python_example::parse(source)).0),
    ("Ruff", |source| timed(|| parse_module(source)).0),
    ("lrgen, `tokens()` alone", |source| {
        timed(|| python_example::tokens(source.as_bytes()).count()).0
    }),
    ("Ruff, the lexer alone", |source| {
        let mut lexer = lex(source, Mode::Module);
        timed(|| std::iter::repeat_with(|| lexer.next_token()).position(TokenKind::is_eof)).0
    }),
];

pub fn sources() -> Vec<String> {
    let read = |path| fs::read_to_string(path).expect("the library is UTF-8");
    corpus::paths(&corpus::LIBRARY).into_iter().map(read).collect()
}

pub fn run(settings: &Settings) -> Result<()> {
    let (paths, sources) = (corpus::paths(&corpus::LIBRARY), sources());
    if let Some(row) = settings.row {
        for _ in stdin().lines() {
            let time: Duration = sources.iter().map(|source| RUNNERS[row].1(source)).sum();
            println!("{}", time.as_secs_f64());
        }
        return Ok(());
    }
    for (path, source) in paths.iter().zip(&sources) {
        let is_valid: bool = python_example::parse(source).is_ok() && parse_module(source).is_ok();
        ensure!(is_valid, "{} is refused", path.display());
    }
    let workers = RUNNERS
        .iter()
        .enumerate()
        .map(|(row, runner)| Ok((runner.0.to_owned(), worker("python", row)?)));
    let timings = Timings::measure(workers.collect::<Result<_>>()?, settings.rounds)?;
    let bytes: usize = sources.iter().map(String::len).sum();
    let title = format!("python, {} files, {} kB", sources.len(), bytes / 1000);
    let references: [(&str, &Row); 3] = [
        ("÷ lrgen", &timings.rows[0]),
        ("÷ Ruff", timings.row("Ruff")?),
        ("÷ Ruff's lexer", timings.row("Ruff, the lexer alone")?),
    ];
    timings.print(&title, &references);
    Ok(())
}

pub fn builds() -> Result<()> {
    let ruff: [&str; 3] =
        ["Ruff", "ruff_python_parser = \"=0.0.10\"", " -p ruff_python_parser -p ruff_python_ast"];
    example_beside("python-example", ruff)
}
