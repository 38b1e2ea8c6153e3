//! Published crates pass their own tests after an import.

use std::collections::BTreeSet;
use std::process::Command;

use lrgen_tests::ports::{PORTS, Port, rewrite};

use crate::cargo::user::{cargo, path_source};
use crate::support::{LRGEN, Outcome, in_repository};

/// The number of tests that pass, and the names of the others.
fn own_tests(port: &Port) -> (usize, BTreeSet<String>) {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join(port.name);
    port.fetch(&folder).unwrap();
    port.move_over(&folder, &mut Command::new(LRGEN), |path| path_source(&in_repository(path)))
        .unwrap();
    rewrite(&folder.join("Cargo.toml"), |manifest| Some(format!("{manifest}\n[workspace]\n")))
        .unwrap();
    std::fs::copy(in_repository("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let Outcome { out, err, .. } =
        Outcome::of(cargo(&folder).args(["test", "--no-fail-fast"]).env("INSTA_UPDATE", "no"));
    assert!(out.contains("test result:"), "{err}");
    println!("{out}");
    let results = out.lines().filter_map(|line| line.strip_prefix("test ")?.rsplit_once(" ... "));
    let failed = results.clone().filter(|&(_, result)| result == "FAILED");
    (
        results.filter(|&(_, result)| result == "ok").count(),
        failed.map(|(name, _)| name.to_owned()).collect(),
    )
}

fn assert_passes(port: &Port, count: usize) {
    let listed = port.broken_tests.iter().chain(port.lalrpop_tests);
    assert_eq!(own_tests(port), (count, listed.map(|&name| name.to_owned()).collect()));
}

#[test]
#[ignore = "needs solang-parser from the registry"]
fn solang_passes_its_own_tests() {
    assert_passes(&PORTS[0], 19);
}

#[test]
#[ignore = "needs starlark_syntax from the registry"]
fn starlark_passes_its_own_tests() {
    assert_passes(&PORTS[1], 77);
}

#[test]
#[ignore = "needs rustpython-parser from the registry"]
fn rustpython_passes_its_own_tests() {
    assert_passes(&PORTS[2], 116);
}
