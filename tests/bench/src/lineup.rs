//! The workers of a race between programs that were built apart. All must give the same value.

use anyhow::{Context, Result, ensure};

use crate::program::Program;
use crate::timings::Timings;
use crate::worker::Worker;

pub struct Lineup<'a> {
    input: &'a str,
    workers: Vec<(String, Worker)>,
    /// Of the first worker's value.
    hash: Option<String>,
}

impl<'a> Lineup<'a> {
    pub fn new(input: &'a str) -> Self {
        Self { input, workers: Vec::new(), hash: None }
    }

    pub fn add(&mut self, name: String, program: &Program, entry: &str) -> Result<()> {
        let mut worker = Worker::start(&mut program.command(entry, self.input)?)?;
        let hash: String = worker.read_line().with_context(|| name.clone())?;
        ensure!(
            *self.hash.get_or_insert_with(|| hash.clone()) == hash,
            "{name} gives another value"
        );
        self.workers.push((name, worker));
        Ok(())
    }

    pub fn race(self, rounds: u16) -> Result<Timings> {
        Timings::measure(self.workers, rounds)
    }
}
