//! A process that runs one parser, so that none pays for the heap that another has left.
//!
//! For each line that it is sent, it parses once, and answers with the seconds.

use std::io::{BufRead, BufReader, Write, stdin};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};

pub struct Worker(Child);

impl Worker {
    pub fn start(command: &mut Command) -> Result<Self> {
        Ok(Self(command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?))
    }

    pub fn seconds(&mut self) -> Result<f64> {
        let mut line = String::new();
        writeln!(self.0.stdin.as_mut().context("no pipe")?)?;
        BufReader::new(self.0.stdout.as_mut().context("no pipe")?).read_line(&mut line)?;
        line.trim().parse().context("a parser has failed")
    }
}

/// The worker's side.
pub fn serve(parse: impl Fn() -> Duration) {
    stdin().lines().for_each(|_| println!("{}", parse().as_secs_f64()));
}
