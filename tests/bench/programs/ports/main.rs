//! Races each published crate with its port. The arguments are the number of rounds, and a folder of
//! input for each.

use std::fmt::Debug;
use std::path::Path;
use std::time::{Duration, Instant};

type Runner = fn(&str, &mut dyn FnMut(&dyn Debug));

/// Their lexer and their parser, then our lexer, `parse_*` and `recover_*`.
macro_rules! runners {
    ($($theirs:ident)::+, $($ours:ident)::+) => {{
        use {$($ours)::+ as ours, $($theirs)::+ as theirs};
        [theirs::lex, theirs::parse, ours::lex, ours::parse, ours::recover]
    }};
}

const RACES: [(&str, &str, fn(&str) -> bool, [Runner; 5]); 3] = [
    ("solang-parser", "sol", is_solidity, runners!(theirs_solidity::race, ours_solidity::race)),
    (
        "starlark_syntax",
        "star",
        |_| true,
        runners!(theirs_starlark::syntax::race, ours_starlark::syntax::race),
    ),
    ("rustpython-parser", "py", |_| true, runners!(theirs_python::race, ours_python::race)),
];

/// Some contracts are past what the crate's grammar knows. The port must agree on which.
fn is_solidity(text: &str) -> bool {
    let is_valid: bool = theirs_solidity::parse(text, 0).is_ok();
    assert_eq!(ours_solidity::parse(text, 0).is_ok(), is_valid, "{text}");
    is_valid
}

fn texts(folder: &Path, extension: &str) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(texts(&path, extension));
        } else if path.extension() == Some(extension.as_ref()) {
            found.push(std::fs::read_to_string(path).unwrap());
        }
    }
    found
}

/// Without the time to drop the result.
fn time(runner: Runner, text: &str) -> Duration {
    let (start, mut elapsed) = (Instant::now(), Duration::ZERO);
    runner(text, &mut |_| elapsed = start.elapsed());
    elapsed
}

fn tree(runner: Runner, text: &str) -> String {
    let mut tree = String::new();
    runner(text, &mut |result| tree = format!("{result:?}"));
    tree
}

/// How many numbers differ in two trees, and how many there are. All else must be equal.
fn moved_numbers(theirs: &str, ours: &str) -> [usize; 2] {
    let words = |tree: &str| tree.replace(|letter: char| letter.is_ascii_digit(), "");
    assert!(words(theirs) == words(ours), "the trees differ");
    let numbers =
        |tree| str::split(tree, |letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    [numbers(theirs).zip(numbers(ours)).filter(|(a, b)| a != b).count(), numbers(theirs).count()]
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let rounds: usize = arguments[0].parse().unwrap();
    println!(
        "\n| crate | files | kB | lexer, ms | LALRPOP, ms | whole parse | parser's share | whole, `recover_*` | share, `recover_*` | numbers that differ |"
    );
    println!("|---|{}", "--:|".repeat(9));
    for ((name, extension, is_valid, runners), folder) in RACES.into_iter().zip(&arguments[1..]) {
        let mut texts: Vec<String> = texts(Path::new(folder), extension);
        let count: usize = texts.len();
        texts.retain(|text| is_valid(text));
        let (mut totals, mut numbers): ([f64; 5], [usize; 2]) = Default::default();
        for text in &texts {
            let ours: String = tree(runners[3], text);
            assert!(ours == tree(runners[4], text), "`recover_*` gives another tree");
            let of_file: [usize; 2] = moved_numbers(&tree(runners[1], text), &ours);
            numbers = [numbers[0] + of_file[0], numbers[1] + of_file[1]];
        }
        // A round goes through all the files, so that no runner has learnt the branches of one.
        let mut best: Vec<[Duration; 5]> = vec![[Duration::MAX; 5]; texts.len()];
        for (index, runner) in runners.into_iter().enumerate().cycle().take(rounds * runners.len())
        {
            for (text, best) in texts.iter().zip(&mut best) {
                best[index] = best[index].min(time(runner, text));
            }
        }
        for (index, total) in totals.iter_mut().enumerate() {
            *total = best.iter().map(|times| 1000.0 * times[index].as_secs_f64()).sum();
        }
        let [their_lexer, theirs, our_lexer, parse, recover] = totals;
        let ratios = |ours: f64| {
            format!("{:.2} | {:.2}", ours / theirs, (ours - our_lexer) / (theirs - their_lexer))
        };
        let (files, kilobytes) = (texts.len(), texts.iter().map(String::len).sum::<usize>() / 1000);
        println!(
            "| {name} | {files} of {count} | {kilobytes} | {their_lexer:.2} | {theirs:.2} | {} | {} | {} of {} |",
            ratios(parse),
            ratios(recover),
            numbers[0],
            numbers[1]
        );
    }
}
