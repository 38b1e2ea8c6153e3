//! What a library costs those who depend on it: with a committed parser, and on pest.

use std::fs;

use anyhow::Result;
use tempfile::TempDir;

use crate::builds::OUR_CALCULATOR;
use crate::command;
use crate::markdown::{heading, print_pair};
use crate::process::{Profile, cargo, clean_builds, new_crate, output};

/// From git, as users have it: Cargo compiles a dependency by path incrementally, which is slower.
const LRGEN: &str = "[dependencies]\nlrgen-runtime.git = \"file://ROOT\"\n";
const PEST: &str = "[dependencies]\npest = \"2.8\"\npest_derive = \"2.8\"\n";

/// Both libraries must pass it. The builds that are measured leave it out.
const TEST: &str = r#"#[test] fn evaluates() {
    assert_eq!(evaluate("2 * (10 - 3) + 8 / 2 - 1"), Ok(17));
    assert!(evaluate("2 +").is_err());
}"#;

pub fn run() -> Result<()> {
    let library = |dependencies: &str, code: &str| {
        new_crate(dependencies, &[("src/lib.rs", &format!("{code}{TEST}"))])
    };
    let ours: TempDir = library(LRGEN, include_str!("../programs/calculator_lrgen.rs"))?;
    let theirs: TempDir = library(PEST, include_str!("../programs/calculator_pest.rs"))?;
    let grammar = ours.path().join("calculator.lr");
    fs::write(&grammar, OUR_CALCULATOR)?;
    let module: String = output(&mut command::on_file("generate", &grammar)?)?;
    fs::write(ours.path().join("src/parser.rs"), module)?;

    heading("a calculator as a library, clean build, CPU time", &["lrgen", "peer", "ratio"]);
    for profile in [Profile::Release, Profile::Debug] {
        let build: String = format!("build --profile {}", profile.name());
        let [seconds, peer_seconds] =
            clean_builds([(ours.path(), &build), (theirs.path(), &build)])?;
        print_pair(profile.folder(), "s", seconds, "pest", peer_seconds);
    }
    for library in [&ours, &theirs] {
        output(&mut cargo(library.path(), "test --lib"))?;
    }
    Ok(())
}
