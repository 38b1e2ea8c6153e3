//! A race between lrgen and its peers, whose parsers are compiled into the benchmark.

use std::process::Command;

use anyhow::{Result, ensure};
use lrgen_runtime::Recovered;

use crate::peers::Tokens;
use crate::serving::serve;
use crate::settings::Settings;
use crate::timings::{Row, Timings};
use crate::worker::Worker;
use crate::{bison, ratios};

pub const INPUT_BYTES: usize = 2_000_000;

pub const SCANNER: &str = "the scanner alone";
pub const BISON: &str = "Bison, in C";

pub struct Race<'a, 'src, T> {
    /// As on the command line.
    pub part: &'static str,
    pub source: &'src str,
    /// What Bison's actions must make of `source`.
    pub digest: &'a dyn Fn() -> Result<u64>,
    /// lrgen's default comes first. [`ratios`] says how lrgen's rows are named.
    pub runners: &'a [Runner<'a, 'src, T>],
}

/// A parser gives `None` if it refuses the input.
pub type Runner<'a, 'src, T> = (&'static str, &'a dyn Fn(&'src str) -> Option<T>);

/// The value, if `recover_*` had nothing to repair.
pub fn unrepaired<T>(recovered: Recovered<T>) -> Option<T> {
    recovered.value.filter(|_| recovered.errors.is_empty())
}

/// This program, as the worker for one row of a `part`.
pub fn worker(part: &str, row: usize) -> Result<Worker> {
    Worker::start(Command::new(std::env::current_exe()?).args([part, "--row", &row.to_string()]))
}

/// Bison gets its tokens ready, so the scanner's time is added to its own.
pub fn add_scanning(timings: &mut Timings) -> Result<()> {
    let scanning: Vec<f64> = timings.row(SCANNER)?.seconds.clone();
    for row in timings.rows.iter_mut().filter(|row| row.name == BISON) {
        row.seconds.iter_mut().zip(&scanning).for_each(|(seconds, scanning)| *seconds += scanning);
    }
    Ok(())
}

impl<'src, T: PartialEq> Race<'_, 'src, T> {
    /// `scan` is the scanner that the peers have.
    pub fn run<I: Tokens>(&self, scan: impl Fn(&'src str) -> I, settings: &Settings) -> Result<()> {
        let Self { source, runners, .. } = *self;
        let Some(row) = settings.row else {
            self.check()?;
            return self.print(&self.measure(scan(source), settings.rounds)?);
        };
        match self.names()[row] {
            SCANNER => serve(|| scan(source).count()),
            _ => serve(|| runners[row].1(source)),
        }
        Ok(())
    }

    /// Of the rows whose worker is this program.
    fn names(&self) -> Vec<&'static str> {
        self.runners.iter().map(|runner| runner.0).chain([SCANNER]).collect()
    }

    fn check(&self) -> Result<()> {
        let expected: Option<T> = self.runners[0].1(self.source);
        ensure!(expected.is_some(), "the input is refused");
        for (name, run) in self.runners {
            ensure!(run(self.source) == expected, "{name} gives another value");
        }
        Ok(())
    }

    fn measure(&self, tokens: impl Tokens, rounds: u16) -> Result<Timings> {
        let mut workers: Vec<(String, Worker)> = Vec::new();
        for (row, name) in self.names().into_iter().enumerate() {
            workers.push((name.to_owned(), worker(self.part, row)?));
        }
        let folder = tempfile::tempdir()?;
        let bison = bison::start(self.part, self.source, tokens, (self.digest)()?, folder.path())?;
        workers.push((BISON.to_owned(), bison));

        let mut timings = Timings::measure(workers, rounds)?;
        add_scanning(&mut timings)?;
        Ok(timings)
    }

    fn print(&self, timings: &Timings) -> Result<()> {
        let lalrpop: &Row =
            timings.row("LALRPOP, tables")?.or_faster(timings.row("LALRPOP, recursive ascent")?);
        let mut references: Vec<(&str, &Row)> = vec![("÷ lrgen", &timings.rows[0])];
        references.extend(timings.row("hand-written").ok().map(|row| ("÷ hand-written", row)));
        references.extend([("÷ the faster LALRPOP", lalrpop), ("÷ Bison", timings.row(BISON)?)]);
        timings.print(&format!("{}, {} kB", self.part, self.source.len() / 1000), &references);

        let among_ours = [
            ratios::between_back_ends(timings),
            ratios::of_recovery(timings),
            ratios::of_names(timings),
        ];
        ratios::print(self.part, &among_ours.concat());
        Ok(())
    }
}
