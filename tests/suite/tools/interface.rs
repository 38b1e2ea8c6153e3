//! The command's part of `tests/interface`, which has no binary to run; and that it lacks nothing.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{Outcome, command, files_under, in_repository, read};

const FOLDER: &str = "tests/interface/command";

fn rows(file: &str) -> Vec<[String; 3]> {
    let cells = |line: &str| line.split('|').map(|cell| cell.trim().to_owned()).collect::<Vec<_>>();
    let text: String = read(&format!("{FOLDER}/{file}"));
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| cells(line).try_into().unwrap()).collect()
}

fn run(folder: &Path, arguments: &str) -> Outcome {
    Outcome::of(command().current_dir(folder).args(arguments.split(' ')))
}

#[test]
fn each_released_command_line_works() {
    let folder = tempfile::tempdir().unwrap();
    for entry in fs::read_dir(in_repository(FOLDER)).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    for [arguments, expected, piece] in rows("runs.txt") {
        let Outcome { status, out, err } = run(folder.path(), &arguments);
        assert_eq!(status.to_string(), expected, "{arguments}: {err}");
        assert!(out.contains(&piece) || err.contains(&piece), "{arguments}: {out}{err}");
    }
}

#[test]
fn each_released_key_is_in_the_json() {
    for [arguments, pointer, keys] in rows("keys.txt") {
        let json: Value = run(&in_repository(FOLDER), &format!("{arguments} --format json")).json();
        for key in keys.split(' ') {
            assert!(json.pointer(&format!("{pointer}/{key}")).is_some(), "{pointer}/{key}: {json}");
        }
    }
}

#[test]
fn each_command_and_flag_has_a_run() {
    let help = |verb: &str| run(Path::new("."), format!("{verb} -h").trim()).success();
    let (overview, runs): (String, Vec<[String; 3]>) = (help(""), rows("runs.txt"));
    let is_used = |word: &str| runs.iter().any(|run| run[0].split(' ').any(|own| own == word));
    let lines = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let verbs: Vec<&str> = lines.map_while(|line| line.split_whitespace().next()).collect();
    assert!(verbs.contains(&"lsp"), "{overview}");
    for verb in verbs.into_iter().filter(|&verb| verb != "help") {
        assert!(is_used(verb), "{verb}");
        for line in help(verb).lines().filter(|line| line.trim_start().starts_with('-')) {
            let flag: &str = line.split_whitespace().find(|word| word.starts_with("--")).unwrap();
            assert!(is_used(flag), "{verb} {flag}");
        }
    }
}

#[test]
fn each_word_of_the_notation_is_in_a_grammar() {
    let paths = files_under(&in_repository("tests/interface"), &["lr"]);
    let grammars: String = paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let used: Vec<&str> = grammars.split(|c: char| !c.is_alphabetic() && c != '_').collect();
    let vocabulary: String = read("lrgen/src/syntax/vocabulary.rs");
    let words: Vec<&str> = vocabulary.split('"').skip(1).step_by(2).collect();
    assert!(words.contains(&"joins_lines"), "{words:?}");
    for word in words {
        assert!(used.contains(&word), "{word}");
    }
}
