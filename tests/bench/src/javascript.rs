//! Published JavaScript to syntax trees, beside oxc and swc.

use std::fs;
use std::io::stdin;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};
use javascript_example::ast::Node;
use javascript_example::{Goal, early, parse_into};
use oxc_allocator::Allocator;
use oxc_parser::ParseOptions;
use oxc_span::SourceType;
use swc_common::BytePos;
use swc_ecma_parser::{StringInput, Syntax};

use crate::builds::example_beside;
use crate::serving::timed;
use crate::settings::Settings;
use crate::timings::{Row, Timings};
use crate::worker::Worker;

#[path = "../../../lrgen/examples/javascript-example/tests/packages/mod.rs"]
mod packages;

/// The variable that tells a worker the folder of its package.
const FOLDER: &str = "LRGEN_BENCH_PACKAGE";

/// What a parser may keep from one file for the next.
#[derive(Default)]
struct Memory {
    nodes: Vec<Node>,
    arena: Allocator,
}

/// Each gives the time for one file, without that to drop its result, and whether the file is valid.
type Runner = (&'static str, fn(&str, &mut Memory) -> (Duration, bool));

const RUNNERS: [Runner; 6] = [
    ("lrgen", |source, memory| ours(source, memory, false)),
    ("lrgen, with `early::check`", |source, memory| ours(source, memory, true)),
    ("oxc", oxc),
    ("lrgen, new memory for each file", |source, _| ours(source, &mut Memory::default(), false)),
    ("oxc, new memory for each file", |source, _| oxc(source, &mut Memory::default())),
    ("swc", |source, _| swc(source)),
];

fn ours(source: &str, memory: &mut Memory, checks: bool) -> (Duration, bool) {
    let (time, tree) = timed(|| {
        let tree = parse_into(std::mem::take(&mut memory.nodes), source, Goal::Script).ok();
        tree.filter(|tree| !checks || early::check(tree).is_ok())
    });
    (time, tree.map(|tree| memory.nodes = tree.nodes).is_some())
}

fn oxc(source: &str, memory: &mut Memory) -> (Duration, bool) {
    memory.arena.reset();
    let options = ParseOptions { preserve_parens: false, ..ParseOptions::default() };
    let (time, parsed) = timed(|| {
        oxc_parser::Parser::new(&memory.arena, source, SourceType::cjs())
            .with_options(options)
            .parse()
    });
    (time, parsed.diagnostics.is_empty())
}

fn swc(source: &str) -> (Duration, bool) {
    let end = BytePos(u32::try_from(source.len() + 1).expect("no file has 4 GB"));
    let input = StringInput::new(source, BytePos(1), end);
    let (time, script) =
        timed(|| swc_ecma_parser::Parser::new(Syntax::default(), input, None).parse_script());
    (time, script.is_ok())
}

fn sources(folder: &Path) -> Result<Vec<String>> {
    packages::files(folder).into_iter().map(|path| Ok(fs::read_to_string(path)?)).collect()
}

fn serve((name, runner): Runner) -> Result<()> {
    let (sources, memory) = (sources(std::env::var(FOLDER)?.as_ref())?, &mut Memory::default());
    for _ in stdin().lines() {
        let runs: Vec<(Duration, bool)> =
            sources.iter().map(|source| runner(source, memory)).collect();
        ensure!(runs.iter().all(|run| run.1), "{name} refuses a file");
        println!("{}", runs.iter().map(|run| run.0).sum::<Duration>().as_secs_f64());
    }
    Ok(())
}

/// Measures the files in and under `folder`.
fn race(title: &str, folder: &Path, rounds: u16) -> Result<()> {
    let worker = |(row, runner): (usize, &Runner)| {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["javascript", "--row", &row.to_string()]).env(FOLDER, folder);
        Ok((runner.0.to_owned(), Worker::start(&mut command)?))
    };
    let timings =
        Timings::measure(RUNNERS.iter().enumerate().map(worker).collect::<Result<_>>()?, rounds)?;
    let sources: Vec<String> = sources(folder)?;
    let bytes: usize = sources.iter().map(String::len).sum();
    let references: [(&str, &Row); 3] = [
        ("÷ oxc", timings.row("oxc")?),
        ("÷ oxc with new memory", timings.row(RUNNERS[4].0)?),
        ("÷ swc", timings.row("swc")?),
    ];
    timings.print(&format!("{title}, {} files, {} kB", sources.len(), bytes / 1000), &references);
    Ok(())
}

pub fn run(settings: &Settings) -> Result<()> {
    if let Some(row) = settings.row {
        return serve(RUNNERS[row]);
    }
    let folder = tempfile::tempdir()?;
    let (modules, all): (PathBuf, PathBuf) =
        (packages::install(folder.path(), &packages::LIBRARIES), folder.path().join("all"));
    fs::create_dir(&all)?;
    for name in packages::LIBRARIES.map(packages::name) {
        fs::rename(modules.join(name), all.join(name))?;
        race(name, &all.join(name), settings.rounds)?;
    }
    race("all three", &all, settings.rounds)
}

pub fn builds() -> Result<()> {
    example_beside(
        "javascript-example",
        [
            "oxc",
            "oxc_parser = { version = \"=0.146.0\", default-features = false }",
            " -p oxc_parser -p oxc_ast",
        ],
    )
}
