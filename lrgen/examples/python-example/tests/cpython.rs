//! The example beside Python's own parser.

mod corpus;

use std::fmt::Write;
use std::fs;

use assert_cmd::Command;
use python_example::{parse, print::print, source::decode};

#[test]
#[ignore = "needs Debian's python3 and libpython3.11-testsuite"]
fn the_print_has_the_same_tree() {
    let (folder, mut pairs) = (tempfile::tempdir().unwrap(), String::new());
    let mut paths = corpus::paths(&[&corpus::LIBRARY[..], &corpus::TEST_SUITE].concat());
    // `PYTHON_FILES=$(find DIR -name '*.py')` tries others too.
    paths.extend(std::env::var("PYTHON_FILES").unwrap_or_default().lines().map(Into::into));
    for (number, path) in paths.iter().enumerate() {
        let (source, printed) =
            (decode(&fs::read(path).unwrap()), folder.path().join(number.to_string()));
        if let Some(tree) = source.as_ref().ok().and_then(|source| parse(source).ok()) {
            fs::write(&printed, print(&tree)).unwrap();
        }
        writeln!(pairs, "{}\t{}", path.display(), printed.display()).unwrap();
    }
    let mut python = Command::new("/usr/bin/python3");
    let run = python.arg("tests/same_tree.py").write_stdin(pairs).assert().success();
    let verdicts = String::from_utf8_lossy(&run.get_output().stdout);
    let count = |verdict: &str| verdicts.lines().filter(|line| line.starts_with(verdict)).count();
    println!("{} have the same tree, and both refuse {}", count("same"), count("both"));
    let others =
        verdicts.lines().filter(|line| !line.starts_with("same") && !line.starts_with("both"));
    assert_eq!(others.collect::<Vec<&str>>(), [""; 0]);
    assert!(count("same") > 1300);
}
