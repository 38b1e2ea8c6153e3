//! python-example and Ruff's parser take the same texts as Python 3.13, but for the differences
//! that the example's README lists.

#[path = "../src/cases.rs"]
mod cases;
#[path = "../../lrgen/examples/python-example/tests/corpus/mod.rs"]
mod corpus;

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use ruff_python_ast::PythonVersion;
use ruff_python_parser::{Mode, ParseOptions, parse_unchecked};

/// The first error of each, if only one of them finds any.
fn disagreement(source: &str) -> Option<String> {
    let options = ParseOptions::from(Mode::Module).with_target_version(PythonVersion::PY313);
    let theirs = parse_unchecked(source, options);
    let too_new = theirs.unsupported_syntax_errors().iter().map(ToString::to_string);
    let theirs: Option<String> =
        theirs.errors().iter().map(ToString::to_string).chain(too_new).next();
    match (python_example::parse(source), theirs) {
        (Ok(_), Some(message)) => Some(format!("only Ruff says: {message}")),
        (Err(mistakes), None) => {
            let line: &str = source[..mistakes[0].span.range().start].rsplit('\n').next().unwrap();
            Some(format!("only we say, after `{}`: {}", line.trim(), mistakes[0].message))
        }
        _ => None,
    }
}

/// An example of each difference, and parts of what is said of any text that has it.
const DIFFERENCES: [(&str, &[&str]); 11] = [
    ("'\\N{NO SUCH NAME}'", &["only Ruff says: Got unexpected unicode"]),
    (
        "try: a\nelse: b\nfinally: c",
        &["only we say", "expected `except` or `finally`, found `else`"],
    ),
    ("yield, a", &["only we say", "yield`: expected"]),
    ("match a:\n case [b c]: d", &["only we say, after `case ", "[", "expected `,` or `]`"]),
    ("if a:\n\tif b:\n        c", &["only we say", "mixes tabs and spaces"]),
    ("a; match", &["only Ruff says: Compound statements are not allowed on the same line"]),
    ("raise;", &["only Ruff says: Expected an expression at byte range 5..6"]),
    ("raise 1from a", &["only we say", "a blank must come between this number"]),
    ("(a).b: int", &["only we say", "cannot start with a target in parentheses"]),
    ("match a:\n case _.b: c", &["only we say", "is the wildcard, and cannot start"]),
    (
        "match a:\n case B(_=c): d",
        &["only Ruff says: Expected an identifier for the keyword pattern"],
    ),
];

fn has_all(said: &str, parts: &[&str]) -> bool {
    parts.iter().all(|part| said.contains(part))
}

#[derive(Default)]
struct Tally {
    /// The texts that the example refuses, and those that it takes.
    verdicts: [usize; 2],
    listed: usize,
    unlisted: Vec<String>,
}

impl Tally {
    fn add(&mut self, source: &str, place: impl Fn() -> String) {
        match disagreement(source) {
            None => self.verdicts[usize::from(python_example::parse(source).is_ok())] += 1,
            Some(said) if DIFFERENCES.iter().any(|known| has_all(&said, known.1)) => {
                self.listed += 1;
            }
            Some(said) => self.unlisted.push(format!("{}: {said}", place())),
        }
    }

    fn add_without(&mut self, source: &str, token: &Range<usize>) {
        let (before, after) = (&source[..token.start], &source[token.end..]);
        let line_before: &str = before.rsplit('\n').next().unwrap();
        let place = || {
            format!(
                "{line_before}⟦{}⟧{}",
                &source[token.clone()],
                after.lines().next().unwrap_or("")
            )
        };
        self.add(&format!("{before} {after}"), place);
    }

    fn assert_agrees(&self, least: usize) {
        println!(
            "refused and taken by both: {:?}; listed differences: {}",
            self.verdicts, self.listed
        );
        assert!(self.unlisted.is_empty(), "{}", self.unlisted.join("\n"));
        assert!(self.verdicts.iter().all(|&count| count >= least));
    }
}

fn tokens(source: &str) -> Vec<Range<usize>> {
    let spans = python_example::tokens(source.as_bytes()).map(|(_, span)| span);
    spans.filter(|span| !span.is_empty() && source.get(span.clone()).is_some()).collect()
}

fn own_samples() -> Vec<String> {
    let valid =
        cases::inputs(include_str!("../../lrgen/examples/python-example/tests/cases/valid.txt"));
    let invalid = include_str!("../../lrgen/examples/python-example/tests/invalid.txt").lines();
    let invalid = invalid.map(|line| line.rsplit_once(" # ").unwrap().0);
    valid.chain(invalid).map(|line| line.replace("<LF>", "\n")).collect()
}

/// The cases that Ruff's crate comes with, which have all the newer syntax.
fn ruffs_samples() -> Vec<String> {
    let output =
        Command::new(env!("CARGO")).args(["metadata", "--format-version=1"]).output().unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let parser = packages.find(|package| package["name"] == "ruff_python_parser").unwrap();
    let root: PathBuf =
        Path::new(parser["manifest_path"].as_str().unwrap()).with_file_name("resources");
    let (mut pending, mut samples): (Vec<PathBuf>, Vec<String>) = (vec![root], Vec::new());
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => samples.push(fs::read_to_string(path).unwrap()),
        }
    }
    samples
}

#[test]
#[ignore = "needs Ruff's crates"]
fn each_listed_difference_is_one() {
    for (source, wanted) in DIFFERENCES {
        assert!(disagreement(source).is_some_and(|said| has_all(&said, wanted)), "{source}");
    }
}

#[test]
#[ignore = "needs Ruff's crates"]
fn both_agree_on_samples_on_each_of_their_lines_and_without_each_token() {
    let mut tally = Tally::default();
    for sample in [own_samples(), ruffs_samples()].concat() {
        // One mistake in a file would hide what is thought of its others.
        let lines = sample.lines().map(str::trim_start);
        for source in lines.chain([&*sample]) {
            tally.add(source, || format!("{source:.200}"));
            if python_example::parse(source).is_ok() {
                for token in tokens(source) {
                    tally.add_without(source, &token);
                }
            }
        }
    }
    tally.assert_agrees(5000);
}

#[test]
#[ignore = "needs Ruff's crates and libpython3.11-testsuite"]
fn both_agree_on_files_with_a_token_deleted() {
    let (mut random, mut tally) = (fastrand::Rng::with_seed(313), Tally::default());
    for path in corpus::paths(&[&corpus::LIBRARY[..], &corpus::TEST_SUITE].concat()) {
        let Ok(source) = python_example::source::decode(&fs::read(&path).unwrap()) else {
            continue;
        };
        tally.add(&source, || path.display().to_string());
        let tokens: Vec<Range<usize>> = tokens(&source);
        for _ in 0..10 {
            random.choice(&tokens).inspect(|token| tally.add_without(&source, token));
        }
    }
    tally.assert_agrees(1000);
}
