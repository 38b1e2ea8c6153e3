//! Runs other programs, and measures them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread;

use anyhow::{Context, Result, ensure};

use crate::serving::timed;

const TURNS: usize = 7;

pub fn in_bench(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The standard output of a run that must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

#[derive(Clone, Copy)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    /// As Cargo's `--profile` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "dev",
            Self::Release => "release",
        }
    }

    pub fn folder(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }
}

pub fn cargo(folder: &Path, arguments: &str) -> Command {
    cargo_into(Path::new("target"), folder, arguments)
}

pub fn cargo_into(target: &Path, folder: &Path, arguments: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).args(arguments.split(' ')).arg("--target-dir").arg(target);
    cargo
}

pub struct Usage {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub megabytes: f64,
    pub is_success: bool,
    pub out: String,
    pub err: String,
}

/// Needs GNU time.
pub fn usage(command: &Command) -> Result<Usage> {
    let log = tempfile::NamedTempFile::new()?;
    let mut time = Command::new("time");
    time.args(["--quiet", "--format=%U %S %M", "--output"]).arg(log.path());
    time.arg(command.get_program()).args(command.get_args()).env("LC_ALL", "C");
    let (elapsed, output) =
        timed(|| time.current_dir(command.get_current_dir().unwrap_or(Path::new("."))).output());
    let output = output.context("cannot run GNU time")?;
    let figures: Vec<f64> =
        fs::read_to_string(log)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    Ok(Usage {
        seconds: elapsed.as_secs_f64(),
        cpu_seconds: figures[0] + figures[1],
        megabytes: figures[2] * 1024e-6,
        is_success: output.status.success(),
        out: String::from_utf8(output.stdout)?,
        err: String::from_utf8(output.stderr)?,
    })
}

/// The quickest of some runs, which must succeed.
pub fn best_usage(runs: usize, mut command: impl FnMut() -> Result<Command>) -> Result<Usage> {
    quickest((0..runs).map(|_| usage(&command()?)).collect::<Result<_>>()?)
}

fn quickest(usages: Vec<Usage>) -> Result<Usage> {
    let best =
        usages.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).context("no run")?;
    ensure!(best.is_success, "{}", best.err);
    Ok(best)
}

/// The quickest run of each. They take turns, so that a busy moment falls on all alike.
pub fn best_in_turns<const N: usize>(commands: &[Command; N]) -> Result<[Usage; N]> {
    let mut usages: [Vec<Usage>; N] = std::array::from_fn(|_| Vec::new());
    for _ in 0..TURNS {
        for (command, usages) in commands.iter().zip(&mut usages) {
            usages.push(usage(command)?);
        }
    }
    let best: Vec<Usage> = usages.into_iter().map(quickest).collect::<Result<_>>()?;
    best.try_into().ok().context("no run")
}

/// The CPU seconds of a clean build of each package, with Cargo's arguments for it. They run side
/// by side, on a core each, so that a busy moment falls on both.
pub fn clean_builds([first, second]: [(&Path, &str); 2]) -> Result<[f64; 2]> {
    let build = |(package, arguments): (&Path, &str)| {
        output(&mut cargo(package, "clean"))?;
        let usage: Usage = usage(cargo(package, arguments).arg("--jobs=1"))?;
        ensure!(usage.is_success, "{}", usage.err);
        Ok(usage.cpu_seconds)
    };
    thread::scope(|scope| {
        let other = scope.spawn(|| build(second));
        Ok([build(first)?, other.join().expect("a build does not panic")?])
    })
}

/// A crate in a temporary folder, with the versions of the benchmark's dependencies.
pub fn new_crate(dependencies: &str, files: &[(&str, &str)]) -> Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    let manifest = format!("[package]\nname = \"user\"\nedition = \"2024\"\n{dependencies}");
    let root: String = in_bench("../..").canonicalize()?.display().to_string();
    fs::create_dir(folder.path().join("src"))?;
    fs::write(
        folder.path().join("Cargo.toml"),
        manifest.replace("ROOT", root.escape_default().to_string().as_str()),
    )?;
    fs::copy(in_bench("Cargo.lock"), folder.path().join("Cargo.lock"))?;
    for (path, text) in files {
        fs::write(folder.path().join(path), text)?;
    }
    output(Command::new(env!("CARGO")).arg("fetch").current_dir(&folder))?;
    Ok(folder)
}
