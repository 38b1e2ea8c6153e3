//! The example on test262's parser tests, and beside acorn on published code.

mod packages;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use javascript_example::print::print;
use javascript_example::{Goal, Mistake, early, lossless_tree, parse};

const ACORN: &str = "acorn@8.15.0";

/// The files of `fail` that a later edition has made valid.
const NOW_VALID: [&str; 9] = [
    // `\8` and `\9` in a string, since 2021.
    "0d5e450f1da8a92a",
    "748656edbfb2d0bb",
    "79f882da06f88c9f",
    "92b6af54adef3624",
    // U+2028 and U+2029 in a string, since 2019.
    "647e21f8f157c338",
    "8af69d8f15295ed2",
    // Fields of a class, since 2022.
    "98204d734f8c72b3",
    "ef81b93cf9bdb4ec",
    // `for (var x = 1 in y)`, by B.3.5 since 2017.
    "e3fbcf63d7e43ead",
];

/// The files of `early` that Annex B lets pass.
const LET_PASS: [&str; 5] = [
    // A `var` in a `for`-`of` loop that is called as the parameter of its `catch`, by B.3.4.
    "0f5f47108da5c34e",
    // A function twice in one block, outside strict mode, by B.3.2.4.
    "12a74c60f52a60de",
    "1aff49273f3e3a98",
    "be7329119eaa3d47",
    "ec31fa5e521c5df4",
];

fn goal(path: &Path) -> Goal {
    if path.to_string_lossy().ends_with(".module.js") { Goal::Module } else { Goal::Script }
}

fn printed(path: &Path) -> Result<String, Mistake> {
    let source = fs::read_to_string(path).unwrap();
    let tree = parse(&source, goal(path))?;
    early::check(&tree)?;
    let lossless = lossless_tree(&source, goal(path));
    assert!(lossless.errors().is_empty(), "{}", path.display());
    assert_eq!(lossless.tokens().map(|token| token.text()).collect::<String>(), source);
    Ok(print(&tree))
}

fn assert_same_trees(modules: &Path, paths: &[PathBuf]) {
    let mut lines = String::new();
    for (number, path) in paths.iter().enumerate() {
        let copy = modules.join(format!("{number}.print"));
        fs::write(
            &copy,
            printed(path).unwrap_or_else(|mistake| panic!("{}: {mistake:?}", path.display())),
        )
        .unwrap();
        let goal = if goal(path) == Goal::Module { "module" } else { "script" };
        writeln!(lines, "{goal}\t{}\t{}", path.display(), copy.display()).unwrap();
    }
    let run = Command::new("node")
        .env("NODE_PATH", modules)
        .arg("tests/same_tree.js")
        .write_stdin(lines)
        .assert()
        .success();
    let verdicts = String::from_utf8_lossy(&run.get_output().stdout);
    assert_eq!(verdicts.lines().filter(|&line| line != "same").collect::<Vec<_>>(), [""; 0]);
    assert_eq!(verdicts.lines().count(), paths.len());
}

#[test]
#[ignore = "needs npm"]
fn test262_is_judged_as_the_specification_says() {
    let folder = tempfile::tempdir().unwrap();
    let modules = packages::install(folder.path(), &["test262-parser-tests@0.0.5", ACORN]);
    let files = |name: &str| packages::files(&modules.join("test262-parser-tests").join(name));
    for (name, count, exceptions) in [("fail", 731, &NOW_VALID[..]), ("early", 668, &LET_PASS[..])]
    {
        let (paths, mut exceptions) = (files(name), exceptions.to_vec());
        let passed = paths.iter().filter(|path| printed(path).is_ok());
        exceptions.sort_unstable();
        assert_eq!(passed.map(|path| path.file_stem().unwrap()).collect::<Vec<_>>(), exceptions);
        assert_eq!(paths.len(), count);
    }
    assert_eq!(files("pass").len(), 1981);
    assert_same_trees(&modules, &[files("pass"), files("pass-explicit")].concat());
}

#[test]
#[ignore = "needs npm"]
fn acorn_finds_the_same_tree_in_the_print() {
    let folder = tempfile::tempdir().unwrap();
    let modules = packages::install(folder.path(), &[&packages::LIBRARIES[..], &[ACORN]].concat());
    let paths = packages::LIBRARIES
        .map(|package| packages::files(&modules.join(packages::name(package))))
        .concat();
    assert!(paths.len() > 1000);
    assert_same_trees(&modules, &paths);
}
