//! Running the command. Cargo gives a test only the binaries of its own package.

use assert_cmd::Command;
pub use lrgen_tests::support::*;

pub const LRGEN: &str = env!("CARGO_BIN_EXE_lrgen-beside-parsers");

pub fn command() -> Command {
    Command::new(LRGEN)
}

/// Runs `lrgen VERB - OPTIONS` with `grammar` on standard input.
pub fn lrgen(verb: &str, grammar: impl AsRef<[u8]>, options: &[&str]) -> Outcome {
    Outcome::of(command().args([verb, "-"]).args(options).write_stdin(grammar.as_ref()))
}
