//! Running the command. Cargo gives a test only the binaries of its own package.

use assert_cmd::Command;
pub use lrgen_tests::support::*;
use serde_json::Value;

pub const LRGEN: &str = env!("CARGO_BIN_EXE_lrgen-under-test");

use lrgen::reference::Reference;
use lrgen_tests::trees::checked;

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

/// Each input gives the S-expression of its tree, or the message of its error.
#[track_caller]
pub fn assert_gives(grammar: &str, cases: &[(&str, &str)]) {
    let text = format!("#![tree] #![stream] #![recover] {grammar}");
    let reference = Reference::new(&text).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(reference.messages(), "");
    for &(source, wanted) in cases {
        let Outcome { out, err, .. } =
            lrgen("parse", &text, &["--tree", "--format", "sexp", "--", source]);
        reference.lend(|parser| {
            let (bytes, parsed) = (source.as_bytes(), parser.parse_skipping(source.as_bytes()));
            let shown: String = match &parsed {
                Ok(_) => out.split_whitespace().collect::<Vec<_>>().join(" "),
                Err(error) => error.to_string(),
            };
            assert_eq!(shown, wanted, "{source:?}: {err}");
            assert_eq!(parser.stream(&bytes.chunks(1).collect::<Vec<_>>()), parsed, "{source:?}");
            assert_eq!(
                checked(parser.tree(bytes)).errors().is_empty(),
                parsed.is_ok(),
                "{source:?}"
            );
            assert_eq!(parser.recover(bytes).errors.is_empty(), parsed.is_ok(), "{source:?}");
        });
    }
}
