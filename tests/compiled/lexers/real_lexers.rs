//! Layout beside the lexers of Python and Go, on their own sources.

use assert_cmd::Command;
use lrgen_tests::support::{Outcome, in_repository};

include!(concat!(env!("OUT_DIR"), "/oracles.rs"));

/// Each line of `listing` has a path, and the words that `lex` must make of that file.
fn assert_agrees(listing: &str, least_files: usize, lex: impl Fn(&[u8]) -> Vec<String>) {
    let mut tokens: usize = 0;
    for (path, words) in listing.lines().map(|line| line.split_once('\t').unwrap()) {
        let (ours, theirs): (Vec<String>, Vec<&str>) =
            (lex(&std::fs::read(path).unwrap()), words.split_whitespace().collect());
        let same: usize =
            ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == *theirs).count();
        assert_eq!(
            ours.get(same).map(String::as_str),
            theirs.get(same).copied(),
            "token {same} of {path}"
        );
        tokens += same;
    }
    println!("{} files, {tokens} tokens", listing.lines().count());
    assert!(listing.lines().count() >= least_files);
}

#[test]
#[ignore = "needs Debian's python3"]
fn line_ends_and_indents_are_those_of_pythons_tokenize() {
    let mut oracle = Command::new("/usr/bin/python3");
    oracle.arg(in_repository("tests/oracles/python_tokens.py"));
    assert_agrees(&Outcome::of(&mut oracle).success(), 500, |source| {
        assert_eq!(python::parse_file(source), Ok(()));
        let breaks: Vec<usize> = (0..source.len()).filter(|&at| source[at] == b'\n').collect();
        // The span of a line end starts at the `\r`, so it is on the line that it ends.
        let line = |offset: usize| breaks.partition_point(|&at| at < offset) + 1;
        let words = python::tokens(source).map(|(token, span)| match token.unwrap() {
            python::Token::Dedent => "Dedent".to_owned(),
            made @ (python::Token::Newline | python::Token::Indent) => {
                format!("{made:?}{}", line(span.start))
            }
            _ => line(span.start).to_string(),
        });
        words.collect()
    });
}

#[test]
#[ignore = "needs Debian's golang-go"]
fn inserted_semicolons_are_those_of_gos_scanner() {
    let (mut oracle, cache) = (Command::new("go"), tempfile::tempdir().unwrap());
    oracle.arg("run").arg(in_repository("tests/oracles/go_tokens.go")).env("GOCACHE", cache.path());
    assert_agrees(&Outcome::of(&mut oracle).success(), 4000, |source| {
        let source: &str = str::from_utf8(source).unwrap();
        let words = go::tokens(source).map(|(token, span)| match token.unwrap() {
            go::Token::Semi if &source[span.clone()] != ";" => ";".to_owned(),
            _ => span.start.to_string(),
        });
        words.collect()
    });
}
