//! Builds a file of `programs/` in a temporary crate, as a user would, and measures the build.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::process::{Profile, Usage, cargo_into, in_bench, new_crate, output, usage};

pub const RUNTIME: &str = "[dependencies]\nlrgen-runtime.path = \"ROOT/lrgen/runtime\"\n";
pub const GENERATOR: &str = "[build-dependencies]\nlrgen.path = \"ROOT/lrgen\"\n";

/// A build fails after this many seconds, so that one cannot hold up the whole run.
const PATIENCE: &str = "600";

pub struct Grammar {
    pub text: String,
    /// The `pub` rule, in snake case. It takes the place of `START` in the program.
    pub start: String,
}

impl Grammar {
    pub fn with_back_end(&self, back_end: &str) -> Self {
        Self { text: format!("#![backend({back_end})] {}", self.text), start: self.start.clone() }
    }
}

pub struct Program {
    folder: TempDir,
    /// Of compiling the crate and its build script, and of running that script. The libraries have
    /// been built before.
    pub cpu_seconds: f64,
}

impl Program {
    /// `file` finds the grammar's module as `crate::parser`.
    pub fn with_grammar(file: &str, grammar: &Grammar, profile: Profile) -> Result<Self> {
        let main: String = main_of(file)?.replace("START", &grammar.start)
            + "mod parser { include!(concat!(env!(\"OUT_DIR\"), \"/parser.rs\")); }";
        let script: &str = "fn main() -> lrgen::Result<()> { lrgen::compile(\"parser.lr\") }";
        let files = [("src/main.rs", &*main), ("build.rs", script), ("parser.lr", &grammar.text)];
        Self::build(&format!("{GENERATOR}{RUNTIME}"), &files, profile)
    }

    /// The crate gets an empty build script, so that its build dependencies count.
    pub fn with_dependencies(file: &str, dependencies: &str) -> Result<Self> {
        let files = [("src/main.rs", &*main_of(file)?), ("build.rs", "fn main() {}")];
        Self::build(dependencies, &files, Profile::Release)
    }

    fn build(dependencies: &str, files: &[(&str, &str)], profile: Profile) -> Result<Self> {
        // While its files are empty, the crate's build compiles little but the libraries.
        let empty: Vec<(&str, &str)> = files.iter().map(|file| (file.0, "fn main() {}")).collect();
        let (folder, target): (TempDir, PathBuf) = (new_crate(dependencies, &empty)?, target()?);
        let cargo = |verb: &str| {
            cargo_into(&target, folder.path(), &format!("{verb} --profile {}", profile.name()))
        };
        output(&mut cargo("build"))?;
        output(&mut cargo("clean -p user"))?;

        let shared = [
            ("src/harness.rs", include_str!("../programs/harness.rs")),
            ("src/serving.rs", include_str!("serving.rs")),
        ];
        for (path, text) in files.iter().chain(&shared) {
            fs::write(folder.path().join(path), text)?;
        }
        let Usage { cpu_seconds, is_success, seconds, err, .. } = usage(&limited(&cargo("build")))?;
        ensure!(
            is_success,
            "a build has failed after {seconds:.0} s, of {PATIENCE} at most:\n{err}"
        );
        fs::copy(target.join(profile.folder()).join("user"), folder.path().join("user"))?;
        output(&mut cargo("clean -p user"))?;
        Ok(Self { folder, cpu_seconds })
    }

    /// Runs the program's `entry` on a file that holds `input` until the next call.
    pub fn command(&self, entry: &str, input: &str) -> Result<Command> {
        fs::write(self.folder.path().join("input"), input)?;
        let mut command = Command::new(self.folder.path().join("user"));
        command.current_dir(&self.folder).args([entry, "input"]);
        Ok(command)
    }
}

fn main_of(file: &str) -> Result<String> {
    Ok(fs::read_to_string(in_bench("programs").join(file))? + "mod harness; mod serving;\n")
}

/// All programs share a folder in the benchmark's own `target`, so the libraries are compiled once.
fn target() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.parent().context("no folder")?.with_file_name("programs"))
}

fn limited(command: &Command) -> Command {
    let mut timeout = Command::new("timeout");
    timeout.arg(PATIENCE).arg(command.get_program()).args(command.get_args());
    timeout.current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
    timeout
}
