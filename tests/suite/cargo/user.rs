//! A user's crate, outside the checkout, that Cargo really builds.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use assert_cmd::Command;
use tempfile::TempDir;

use crate::support::{Outcome, in_repository};

/// The crates share a target folder, so that lrgen is compiled once. They take turns in it.
static TURN: Mutex<()> = Mutex::new(());

const BUILD: &str = r#"fn main() -> lrgen::Result<()> { lrgen::compile("calc.lr") }"#;
pub const MAIN: &str = r#"mod calc { include!(concat!(env!("OUT_DIR"), "/calc.rs")); }
fn main() { println!("{:?}", calc::parse_sum("1+2")); }"#;
pub const SUM: &str = r#"token Digit = r"[0-9]";
pub rule Sum -> u32 {
    digit:Digit => digit.parse().unwrap(),
    left:Sum "+" Digit => {
        left + 10
    }
}"#;

pub struct Crate {
    folder: TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Crate {
    /// Each source is the inside of a dependency's braces.
    pub fn with_sources(generator: &str, runtime: &str, rest: &str) -> Self {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let new = Self { folder: TempDir::with_prefix("a user's crâte").unwrap(), _turn: turn };
        new.write("Cargo.toml", &format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n\
             [dependencies]\nlrgen-runtime = {{ {runtime} }}\n[build-dependencies]\nlrgen = {{ {generator} }}\n{rest}"
        ));
        fs::copy(in_repository("Cargo.lock"), new.folder.path().join("Cargo.lock")).unwrap();
        new.write("build.rs", BUILD).write("src/main.rs", MAIN).write("calc.lr", SUM);
        new
    }

    pub fn new() -> Self {
        Self::with_sources(
            &path_source(&in_repository("lrgen")),
            &path_source(&in_repository("lrgen/runtime")),
            "",
        )
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn write(&self, file: &str, text: &str) -> &Self {
        let path: PathBuf = self.folder.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
        self
    }

    pub fn change(&self, file: &str, old: &str, new: &str) -> &Self {
        self.write(
            file,
            &fs::read_to_string(self.folder.path().join(file)).unwrap().replace(old, new),
        )
    }

    pub fn cargo(&self, arguments: &str) -> Outcome {
        Outcome::of(cargo(self.folder.path()).args(arguments.split(' ')))
    }

    /// The messages of a build that must fail.
    #[track_caller]
    pub fn failure(&self) -> String {
        let outcome: Outcome = self.cargo("run");
        assert_ne!(outcome.status, 0, "{}", outcome.err);
        outcome.err
    }
}

/// With these variables, every run of Cargo shares one quick build of lrgen. It is compiled as for
/// the build script of a release build.
pub const ENVIRONMENT: [(&str, &str); 4] = [
    ("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/users")),
    ("CARGO_INCREMENTAL", "0"),
    ("CARGO_PROFILE_DEV_DEBUG", "false"),
    ("CARGO_PROFILE_DEV_BUILD_OVERRIDE_DEBUG_ASSERTIONS", "false"),
];

/// Gives the user's crate the fused code of a release build, and compiles nothing else again.
pub const FUSED: &str = "--config profile.dev.package.user.debug-assertions=false";

pub fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).envs(ENVIRONMENT).env("CARGO_TERM_COLOR", "never");
    cargo
}

pub fn path_source(folder: &Path) -> String {
    format!("path = {:?}", folder.display().to_string())
}
