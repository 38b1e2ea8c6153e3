//! Times parsers in turns, so that a busy moment of the machine falls on all alike.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::bison;
use crate::peers::Token;
use crate::worker::{Worker, serve};

const ROUNDS: usize = 101;
pub const INPUT_BYTES: usize = 2_000_000;

pub struct Race<'a, 'src, T> {
    /// As on the command line.
    pub part: &'static str,
    pub source: &'src str,
    /// The same, ten times as long.
    pub large: &'a dyn Fn() -> &'src str,
    /// What Bison's actions must make of `source`.
    pub digest: &'a dyn Fn() -> Result<u64>,
    /// lrgen's default comes first.
    pub runners: &'a [Runner<'a, 'src, T>],
}

type Runner<'a, 'src, T> = (&'static str, &'a dyn Fn(&'src str) -> T);

/// Without the time to drop the result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result: T = black_box(work());
    (start.elapsed(), result)
}

fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<f64> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
}

impl<'src, T: PartialEq> Race<'_, 'src, T> {
    /// With `row`, this process is the worker for that row of the table.
    pub fn run<L: Token<'src>>(&self, row: Option<usize>) -> Result<()> {
        let Self { source, runners, .. } = *self;
        match row {
            None => return self.conduct::<L>(),
            Some(row) if row < runners.len() => serve(|| timed(|| runners[row].1(source)).0),
            Some(row) if row == runners.len() => serve(|| timed(|| L::lexer(source).count()).0),
            Some(_) => {
                let large: &str = (self.large)();
                serve(|| timed(|| runners[0].1(large)).0);
            }
        }
        Ok(())
    }

    fn conduct<L: Token<'src>>(&self) -> Result<()> {
        let Self { part, source, runners, .. } = *self;
        for (name, run) in runners {
            ensure!(run(source) == runners[0].1(source), "{name} gives another value");
        }
        let others = ["logos alone", "lrgen, on ten times the input", "Bison, in C"];
        let names: Vec<&str> = runners.iter().map(|runner| runner.0).chain(others).collect();
        let (program, folder) = (std::env::current_exe()?, tempfile::tempdir()?);
        let start = |row: usize| {
            Worker::start(Command::new(&program).args([part, "--row", &row.to_string()]))
        };
        let mut workers: Vec<Worker> = (0..names.len() - 1).map(start).collect::<Result<_>>()?;
        workers.push(bison::start::<L>(part, source, (self.digest)()?, folder.path())?);

        let mut rounds: Vec<Vec<f64>> = Vec::new();
        for _ in 0..ROUNDS {
            let mut times: Vec<f64> =
                workers.iter_mut().map(Worker::seconds).collect::<Result<_>>()?;
            // Bison gets its tokens ready.
            times[names.len() - 1] += times[runners.len()];
            rounds.push(times);
        }
        print(&format!("{part}, {} kB", source.len() / 1000), &names, &rounds);
        Ok(())
    }
}

/// The median of each time, and of its ratios to those of the peers in the same round.
fn print(title: &str, names: &[&str], rounds: &[Vec<f64>]) {
    let is_peer = |&row: &usize| row == 0 || matches!(names[row], "hand-written" | "LALRPOP");
    let peers: Vec<usize> = (0..names.len()).filter(is_peer).collect();
    let ratios: Vec<String> = peers.iter().map(|&peer| format!("÷ {}", names[peer])).collect();
    heading(
        title,
        &["ms"].into_iter().chain(ratios.iter().map(String::as_str)).collect::<Vec<&str>>(),
    );
    for (row, name) in names.iter().enumerate() {
        print!("| {name} | {:.1} |", median(rounds.iter().map(|times| times[row] * 1000.0)));
        for &peer in &peers {
            print!(" {:.2} |", median(rounds.iter().map(|times| times[row] / times[peer])));
        }
        println!();
    }
}
