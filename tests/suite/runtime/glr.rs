//! Random grammars with forks, against oracles that share no code with the parser, and against Bison.

use std::fs;
use std::ops::Range;

use assert_cmd::Command;
use lrgen::reference::Reference;
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tests::bison::{EPILOGUE, PROLOGUE};
use lrgen_tests::random::{Grammar, TOKENS, forking, name, names, spaced};

use crate::oracles::earley::Earley;
use crate::oracles::ranked_trees::Trees;
use crate::support::{Outcome, lrgen, seeds};

fn grammars(count: u64) -> impl Iterator<Item = (Grammar, String, Reference)> {
    seeds(count).filter_map(|seed| forking::grammar(seed, TOKENS)).map(|found| {
        let text: String = forking::plain(&found);
        let reference = Reference::new(&text).unwrap();
        (found.0, text, reference)
    })
}

fn short_inputs(grammar: &Grammar) -> Vec<String> {
    let mut inputs: Vec<String> = grammar.inputs(45);
    inputs.retain(|input| input.len() < 10);
    inputs.sort();
    inputs.dedup();
    inputs
}

/// The positions of the tokens at the bytes of a [`spaced`] input.
fn positions(error: &ParseError) -> Range<usize> {
    error.span().start / 2..error.span().end / 2
}

fn assert_is_exact(earley: &Earley, input: &str, error: &ParseError, text: &str) {
    let before: Vec<String> = names(&input[..positions(error).start]);
    let following = earley.following(&before);
    let tokens = TOKENS.chars().filter(|&token| following.contains(&*name(token)));
    let mut wanted: Vec<String> = tokens.map(|token| format!("`{token}`")).collect();
    wanted.extend((earley.trees(&before) > 0).then(|| "end of input".to_owned()));
    assert_eq!(error.expected(), wanted, "{input}\n{text}");
    let found: Option<char> = input.chars().nth(before.len());
    let found: String = found.map_or("end of input".to_owned(), |token| format!("`{token}`"));
    assert!(!wanted.is_empty() && !wanted.contains(&found), "{input}\n{text}");
}

#[test]
fn the_language_is_earleys_and_the_tree_is_the_preferred_one() {
    let mut counts: [usize; 4] = [0; 4];
    for (grammar, text, reference) in grammars(1250).filter(|case| !case.0.has_precedence()) {
        let earley = Earley::of_random(&grammar);
        reference.lend(|parser| {
            for input in short_inputs(&grammar) {
                let (parsed, trees) =
                    (parser.parse_names(&spaced(&input)), earley.trees(&names(&input)));
                if trees == 0 {
                    assert_is_exact(&earley, &input, &parsed.unwrap_err(), &text);
                    counts[0] += 1;
                    continue;
                }
                let mut rules: Vec<usize> = Vec::new();
                let wanted = Trees::new(&grammar, &input).best(('S', 0..input.len()), &mut rules);
                counts[if wanted.is_ok() { trees } else { 3 }] += 1;
                let parsed = parsed.map_err(|error| (error.kind(), positions(&error).start));
                let wanted = wanted.map(|()| rules).map_err(|at| (ErrorKind::Ambiguous, at.start));
                assert_eq!(parsed, wanted, "{input}\n{text}");
            }
        });
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn with_precedence_too_it_is_ambiguous_where_all_finds_two_trees() {
    let mut counts: [usize; 3] = [0; 3];
    for (grammar, text, reference) in grammars(1250).filter(|case| !case.1.contains("#[prefer")) {
        reference.lend(|parser| {
            for source in short_inputs(&grammar).iter().map(|input| spaced(input)) {
                let trees: usize = match parser.parse_names(&source).map_err(|error| error.kind()) {
                    Ok(_) => 1,
                    Err(ErrorKind::Ambiguous) => 2,
                    Err(_) => 0,
                };
                assert_eq!(Some(trees), parser.count_trees(&source), "{source}\n{text}");
                counts[trees] += 1;
            }
        });
    }
    assert!(counts.iter().all(|&count| count > 150), "{counts:?}");
}

/// Bison loops on hidden left recursion, so these have no empty rule. Of three rivals, it may give up
/// on the first two before it sees the third, so no rule has just some numbers, or one twice.
#[test]
#[ignore = "needs Bison and a C compiler"]
fn an_imported_glr_grammar_reduces_as_bisons_parser_does() {
    let (folder, mut counts) = (tempfile::tempdir().unwrap(), [0_usize; 3]);
    let run = |command: &mut Command| Outcome::of(command.current_dir(&folder)).success();
    let is_fit = |grammar: &Grammar| grammar.productions.iter().all(|p| !p.right.is_empty());
    for (mut grammar, ..) in grammars(1500).filter(|case| is_fit(&case.0)) {
        let has_ranks: bool = grammar.productions.iter().any(|p| p.rank.is_some());
        let mut ranks: Vec<u8> = (1..=20).collect();
        fastrand::Rng::with_seed(counts[0] as u64).shuffle(&mut ranks);
        grammar.productions.iter_mut().for_each(|p| p.rank = ranks.pop().filter(|_| has_ranks));
        let rules: String = grammar.yacc(|index| format!("{{ printf(\"{} \"); }}", index + 1));
        let yacc: String = ["%glr-parser\n", PROLOGUE, &rules, EPILOGUE].concat();
        fs::write(folder.path().join("a.y"), &yacc).unwrap();
        run(Command::new("bison").args(["a.y", "-o", "a.c"]));
        run(Command::new("cc").args(["a.c", "-o", "a"]));
        let reference = Reference::new(&lrgen("import", &yacc, &[]).success()).unwrap();

        let inputs: Vec<String> = [short_inputs(&grammar), vec![String::new()]].concat();
        let theirs: String =
            run(Command::new(folder.path().join("a")).write_stdin(inputs.join("\n") + "\n"));
        assert_eq!(theirs.lines().count(), inputs.len());
        reference.lend(|parser| {
            for (input, line) in inputs.iter().zip(theirs.lines()) {
                let (reductions, _) = line.split_once('|').unwrap();
                let reductions = reductions.split_whitespace().map(|rule| rule.parse().unwrap());
                let wanted: Option<Vec<usize>> =
                    line.ends_with("true").then(|| reductions.collect());
                let ours = parser.parse_names(&spaced(input));
                counts[ours
                    .as_ref()
                    .map_or_else(|error| usize::from(error.alternatives().is_some()), |_| 2)] += 1;
                assert_eq!(ours.ok(), wanted, "{input}\n{rules}");
            }
        });
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}
