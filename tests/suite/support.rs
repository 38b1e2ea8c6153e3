//! Running the command. Cargo gives a test only the binaries of its own package.

use assert_cmd::Command;
pub use lrgen_tests::support::*;
use serde_json::Value;

pub const LRGEN: &str = env!("CARGO_BIN_EXE_lrgen-under-test");

pub fn command() -> Command {
    Command::new(LRGEN)
}

/// Runs `lrgen VERB - OPTIONS` with `grammar` on standard input.
pub fn lrgen(verb: &str, grammar: impl AsRef<[u8]>, options: &[&str]) -> Outcome {
    Outcome::of(command().args([verb, "-"]).args(options).write_stdin(grammar.as_ref()))
}

/// Rules, states, shift/reduce conflicts and reduce/reduce conflicts.
#[track_caller]
pub fn counts(grammar: impl AsRef<[u8]>, algorithm: &str) -> [u64; 4] {
    let options = ["--format", "json", "--no-examples", "--algorithm", algorithm];
    let summary: Value = lrgen("check", grammar, &options).json();
    ["rules", "states", "shift_reduce", "reduce_reduce"]
        .map(|key| summary[key].as_u64().unwrap_or_else(|| panic!("{summary:#}")))
}
