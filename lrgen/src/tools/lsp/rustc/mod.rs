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
use super::problem::Problem;
use super::{guarded, uri};
use crate::diagnostics::Source;
use crate::tools::selection::Selection;

#[derive(Default)]
pub struct Outcome {
    pub problems: Vec<Problem>,
    /// The files that those are about, as they were on disk.
    pub grammars: BTreeMap<PathBuf, Source>,
    /// Why Cargo did not get to checking the package.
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
            .args(selection.cargo_flags(package))
            .current_dir(package)
            .stdin(Stdio::null())
            .stdout(writer.try_clone()?)
            .stderr(writer),
    )?;
    let package: PathBuf = package.to_owned();
    std::thread::Builder::new().stack_size(crate::limits::STACK_BYTES).spawn(move || {
        let apologise = |apology| Outcome { failure: Some(apology), ..Outcome::default() };
        send(guarded(|| read(&package, BufReader::new(output))).unwrap_or_else(apologise));
    })?;
    Ok(process)
}

fn read(package: &Path, output: impl BufRead) -> Outcome {
    const MOST_LINES: usize = 20;
    let (mut translator, mut log): (Translator, Vec<String>) = Default::default();
    let mut has_checked: bool = false;
    for line in output.split(b'\n').map_while(Result::ok) {
        let Ok(record) = serde_json::from_slice::<Value>(&line) else {
            if !log.is_empty() || line.starts_with(b"error") {
                log.push(String::from_utf8_lossy(&line).into_owned());
            }
            continue;
        };
        let (message, is_script) =
            (&record["message"], record["target"]["kind"][0] == "custom-build");
        match record["reason"].as_str() {
            Some("build-script-executed") => translator.add_out_dir(&record),
            Some("build-finished") => has_checked |= record["success"] == true,
            Some("compiler-message") if message["level"] == "error" && is_script => {
                log.extend(
                    message["rendered"]
                        .as_str()
                        .into_iter()
                        .flat_map(str::lines)
                        .map(str::to_owned),
                );
            }
            Some("compiler-message") => {
                let manifest: &Path = record["manifest_path"].as_str().unwrap_or_default().as_ref();
                has_checked |= message["level"] == "error"
                    && manifest.parent().map(uri::identity).as_deref() == Some(package);
                translator.add(&record);
            }
            _ => {}
        }
    }
    log.truncate(MOST_LINES);
    let failure: Option<String> =
        (!has_checked).then(|| format!("`cargo check` failed: {}", log.join("\n").trim_end()));
    Outcome { failure, ..translator.finish() }
}
