//! Runs `cargo check`, and finds the places in the grammar that rustc's messages are about.

mod alignment;
mod process;
mod translation;

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub use self::process::Process;
use self::translation::Translator;
use super::guarded;
use super::problem::Problem;
use crate::diagnostics::Source;
use crate::tools::selection::Selection;

#[derive(Default)]
pub struct Outcome {
    pub problems: Vec<Problem>,
    /// The files that those are about, as they were on disk.
    pub grammars: BTreeMap<PathBuf, Source>,
    /// Why Cargo did not get to building anything.
    pub failure: Option<String>,
}

/// Starts `cargo check`. What it finds goes to `send`, on another thread.
pub fn check(
    package: &Path,
    selection: &Selection,
    send: impl FnOnce(Outcome) + Send + 'static,
) -> io::Result<Process> {
    // With one pipe for both streams, neither can fill up while the other is being read.
    let (output, writer) = io::pipe()?;
    let process = Process::start(
        Command::new("cargo")
            .args(["check", "--all-targets", "--keep-going"])
            .args(["--message-format=json", "--color=never"])
            .args(selection.cargo_flags())
            .current_dir(package)
            .stdin(Stdio::null())
            .stdout(writer.try_clone()?)
            .stderr(writer),
    )?;
    std::thread::Builder::new().stack_size(crate::limits::STACK_BYTES).spawn(move || {
        let apologise = |apology| Outcome { failure: Some(apology), ..Outcome::default() };
        send(guarded(|| read(BufReader::new(output))).unwrap_or_else(apologise));
    })?;
    Ok(process)
}

fn read(output: impl BufRead) -> Outcome {
    let (mut translator, mut has_built, mut log) = (Translator::default(), false, String::new());
    for line in output.split(b'\n').map_while(Result::ok) {
        match serde_json::from_slice::<Value>(&line) {
            Ok(record) if record["reason"] == "compiler-message" => translator.add(&record),
            Ok(record) => has_built |= record["reason"] == "build-finished",
            Err(_) if log.is_empty() && !line.starts_with(b"error") => {}
            Err(_) => log.extend([&String::from_utf8_lossy(&line), "\n"]),
        }
    }
    let failure: Option<String> =
        (!has_built).then(|| format!("`cargo check` failed: {}", log.trim_end()));
    Outcome { failure, ..translator.finish() }
}
