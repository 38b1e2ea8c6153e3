//! `lrgen test` on a corpus of Python, against one `lrgen check`.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use python_example::tree_file;

use crate::markdown::{heading, print_pair};
use crate::process::{Profile, in_bench, output};
use crate::serving::timed;
use crate::{command, python};

const CASES: usize = 500;
const TURNS: usize = 30;

/// Top-level statements from all over the standard library, of up to 1,000 bytes each, with their bytes.
fn corpus() -> Result<(String, usize)> {
    let sources: Vec<String> = python::sources();
    let mut statements: Vec<&str> = Vec::new();
    for source in &sources {
        let tree = tree_file(source.as_bytes());
        statements.extend(tree.root().children().map(|statement| &source[statement.span()]));
    }
    statements.retain(|statement| statement.len() <= 1000 && !statement.contains("\n==="));
    let (mut corpus, mut bytes): (String, usize) = Default::default();
    for (number, statement) in
        statements.iter().step_by(statements.len() / CASES).take(CASES).enumerate()
    {
        writeln!(corpus, "===\nCase {number}\n===\n{statement}\n{:-<200}\n", "")?;
        bytes += statement.len();
    }
    Ok((corpus, bytes))
}

pub fn run() -> Result<()> {
    let (lrgen, folder): (PathBuf, _) = (command::build(Profile::Release)?, tempfile::tempdir()?);
    let (path, (text, bytes)) = (folder.path().join("cases.txt"), corpus()?);
    fs::write(&path, text)?;
    let grammar: PathBuf = in_bench("../../lrgen/examples/python-example/python.lr");
    let run = |verb: &str, rest: &[&str]| {
        output(Command::new(&lrgen).current_dir(&folder).arg(verb).arg(&grammar).args(rest))
    };
    ensure!(
        run("test", &["cases.txt", "--update"])?
            .ends_with(&format!("\n{CASES} passed, 0 failed\n"))
    );

    // The runs are too short for GNU time, which counts hundredths of a second.
    let mut best: [f64; 2] = [f64::INFINITY; 2];
    for _ in 0..TURNS {
        for (best, (verb, rest)) in
            best.iter_mut().zip([("test", "cases.txt"), ("check", "--no-examples")])
        {
            let (time, outcome) = timed(|| run(verb, &[rest]));
            outcome?;
            *best = best.min(1000.0 * time.as_secs_f64());
        }
    }
    let (input, whole) = (bytes / 1000, path.metadata()?.len() / 1000);
    heading(
        &format!("{CASES} cases, {input} kB of Python in {whole} kB"),
        &["lrgen test", "against", "ratio"],
    );
    print_pair("wall time", "ms", best[0], "check --no-examples", best[1]);
    Ok(())
}
