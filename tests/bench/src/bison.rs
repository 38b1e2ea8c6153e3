//! Bison's parser. Calling C would need `unsafe`, so it is a program that gets the tokens in a file.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::peers::Tokens;
use crate::process::{in_bench, output};
use crate::worker::Worker;

/// The parser fails unless its actions make `digest` of the input.
pub fn start(
    name: &str,
    source: &str,
    tokens: impl Tokens,
    digest: u64,
    folder: &Path,
) -> Result<Worker> {
    let mut list = String::new();
    for (token, span) in tokens {
        writeln!(list, "{:?} {} {}", token?, span.start, span.end)?;
    }
    fs::write(folder.join("source"), source)?;
    fs::write(folder.join("tokens"), list)?;
    let run = |command: &mut Command| output(command.current_dir(folder));
    let options = "--token-table -Dapi.token.raw -Dapi.pure=true -o parser.c".split(' ');
    run(Command::new("bison").args(options).arg(in_bench(&format!("grammars/{name}.bison.y"))))?;
    run(Command::new("cc")
        .args(["-O3", "parser.c", "-o", "parser", "-I"])
        .arg(in_bench("grammars")))?;
    Worker::start(Command::new(folder.join("parser")).arg(digest.to_string()).current_dir(folder))
}
