//! Bison's parser. Calling C would need `unsafe`, so it is a program that gets the tokens in a file.

use std::fmt::Write as _;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::peers::Token;
use crate::process::{in_bench, output};

pub struct Bison {
    program: Child,
    /// What its actions must make of the input.
    digest: u64,
    _folder: TempDir,
}

impl Bison {
    /// The parser, and a run of the lexer alone.
    pub fn new<'src, T: Token<'src>>(name: &str, source: &'src str, digest: u64) -> Result<(Self, impl Fn() -> usize)> {
        let (folder, mut list) = (tempfile::tempdir()?, String::new());
        for (token, span) in T::lexer(source).spanned() {
            writeln!(list, "{:?} {} {}", token?, span.start, span.end)?;
        }
        fs::write(folder.path().join("source"), source)?;
        fs::write(folder.path().join("tokens"), list)?;
        let run = |command: &mut Command| output(command.current_dir(&folder));
        let options = "--token-table -Dapi.token.raw -Dapi.pure=full -o parser.c".split(' ');
        run(Command::new("bison").args(options).arg(in_bench(&format!("grammars/{name}.bison.y"))))?;
        run(Command::new("cc").args(["-O3", "parser.c", "-o", "parser", "-I"]).arg(in_bench("grammars")))?;
        let mut parser = Command::new(folder.path().join("parser"));
        parser.current_dir(&folder).stdin(Stdio::piped()).stdout(Stdio::piped());
        Ok((Self { program: parser.spawn()?, digest, _folder: folder }, || T::lexer(source).count()))
    }

    /// The time of one parse.
    pub fn parse(&mut self) -> Result<Duration> {
        let mut line = String::new();
        writeln!(self.program.stdin.as_mut().context("no pipe")?)?;
        BufReader::new(self.program.stdout.as_mut().context("no pipe")?).read_line(&mut line)?;
        let (seconds, digest) = line.trim().split_once(' ').context("Bison's parser has failed")?;
        ensure!(digest == self.digest.to_string(), "Bison's parser gives {digest}, and not {}", self.digest);
        Ok(Duration::from_secs_f64(seconds.parse()?))
    }
}
