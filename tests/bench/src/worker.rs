//! A process that runs one parser, so that none pays for the heap that another has left.
//!
//! For each line that it is sent, it parses once, and answers with the seconds.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

/// Otherwise glibc may return a tree's memory to the kernel after each round, and the next pays for
/// page faults. Whether it does is an accident of the heap's layout, and can cost half as much again.
pub const NO_TRIMMING: &str = "glibc.malloc.trim_threshold=4000000000:glibc.malloc.mmap_max=0";

pub struct Worker(Child);

impl Worker {
    pub fn start(command: &mut Command) -> Result<Self> {
        command.env("GLIBC_TUNABLES", NO_TRIMMING);
        Ok(Self(command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?))
    }

    pub fn read_line(&mut self) -> Result<String> {
        let mut line = String::new();
        BufReader::new(self.0.stdout.as_mut().context("no pipe")?).read_line(&mut line)?;
        ensure!(!line.is_empty(), "a parser has failed");
        Ok(line)
    }

    pub fn seconds(&mut self) -> Result<f64> {
        writeln!(self.0.stdin.as_mut().context("no pipe")?)?;
        Ok(self.read_line()?.trim().parse()?)
    }
}
