//! Random grammars: `lrgen parse` against oracles that share no code with it, generated parsers
//! against `lrgen parse`, and both against Bison.

use std::fs;
use std::ops::Range;

use assert_cmd::Command;
use lrgen::reference::Reference;
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tests::random::compiled::{Case, Lexing, Replay};
use lrgen_tests::random::{Grammar, TOKENS, forking, name};

use super::ranked_trees::Trees;
use crate::algorithms::names;
use crate::back_ends::spaced;
use crate::bison::{EPILOGUE, PROLOGUE};
use crate::earley::Earley;
use crate::parsers::{Driver, direct, table, threaded};
use crate::repairs::repaired;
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
    for (grammar, text, reference) in grammars(2500).filter(|case| !case.0.has_precedence()) {
        let earley = Earley::of_random(&grammar);
        for input in short_inputs(&grammar) {
            let (parsed, trees) =
                (reference.parse_names(&spaced(&input)), earley.trees(&names(&input)));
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
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn with_precedence_too_it_is_ambiguous_where_all_finds_two_trees() {
    let mut counts: [usize; 3] = [0; 3];
    for (grammar, text, reference) in grammars(2500).filter(|case| !case.1.contains("#[prefer")) {
        for source in short_inputs(&grammar).iter().map(|input| spaced(input)) {
            let trees: usize = match reference.parse_names(&source).map_err(|error| error.kind()) {
                Ok(_) => 1,
                Err(ErrorKind::Ambiguous) => 2,
                Err(_) => 0,
            };
            assert_eq!(Some(trees), reference.count_trees(&source), "{source}\n{text}");
            counts[trees] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

fn compiled() -> impl Iterator<Item = (Case, [&'static Driver; 3])> {
    let drivers = |number: usize| {
        [direct::FORKING, table::FORKING, threaded::FORKING].map(|all| &all[number])
    };
    (0..table::FORKING.len()).map(move |number| (forking::case(number), drivers(number)))
}

#[test]
fn generated_parsers_do_as_the_command_does() {
    let mut counts: [usize; 3] = [0; 3];
    for (Case { grammar, text, .. }, drivers) in compiled() {
        let reference = Reference::new(&text).unwrap();
        let summary = |error: ParseError| {
            (error.kind(), error.span(), error.expected().to_vec(), error.alternatives())
        };
        for input in grammar.inputs(300) {
            let (source, mut actions): (String, Vec<usize>) = (spaced(&input), Vec::new());
            let wanted = reference.parse_names(&source).map_err(summary).map(|reductions| {
                let indices = reductions.iter().map(|rule| rule - 1);
                actions.extend(indices.filter(|&index| grammar.productions[index].has_action()));
                Replay { grammar: &grammar, reductions, tokens_left: input.len() }.take('S').0
            });
            counts[wanted.as_ref().map_or_else(|error| usize::from(error.3.is_some()), |_| 2)] += 1;
            let mut logs: Vec<Vec<usize>> = Vec::new();
            for function in drivers.iter().flat_map(|driver| [driver.parse, driver.push]) {
                let mut log: Vec<usize> = Vec::new();
                assert_eq!(function(&source, &mut log).map_err(summary), wanted, "{input}\n{text}");
                assert!(wanted.is_err() || actions == log, "{input}\n{text}");
                logs.push(log);
            }
            assert!(logs.chunks(2).all(|logs_of_one| logs_of_one == &logs[..2]), "{input}\n{text}");
        }
    }
    assert!(counts.iter().all(|&count| count > 250), "{counts:?}");
}

#[test]
fn recovery_starts_at_the_same_error_and_mends_the_input() {
    let mut counts: [usize; 2] = [0; 2];
    for (Case { grammar, text, lexing }, drivers) in compiled() {
        for source in grammar.inputs(90).iter().map(|input| spaced(input)) {
            let (recovered, log) = crate::parsers::same(drivers.map(|driver| {
                let mut log: Vec<usize> = Vec::new();
                ((driver.recover)(&source, &mut log), log)
            }));
            let is_ambiguity = |error: &ParseError| error.kind() == ErrorKind::Ambiguous;
            let (ambiguities, errors): (Vec<_>, Vec<_>) =
                recovered.errors.into_iter().partition(is_ambiguity);
            let summary = |error: &ParseError| (error.span(), error.expected().to_vec());
            assert_eq!(
                errors.first().or(ambiguities.first()).map(|error| summary(error).1),
                (drivers[0].parse)(&source, &mut Vec::new()).err().map(|error| summary(&error).1),
                "{source}\n{text}"
            );
            if lexing == Lexing::WithError {
                counts[0] += usize::from(recovered.value.is_some() && !errors.is_empty());
            } else if let Some(mended) =
                repaired(&source, &errors).filter(|_| lexing != Lexing::SoftKeyword)
            {
                let mut plain_log: Vec<usize> = Vec::new();
                let parsed =
                    (drivers[0].parse)(&mended, &mut plain_log).map_err(|error| error.kind());
                assert_eq!(
                    parsed.err(),
                    ambiguities.first().map(ParseError::kind),
                    "{source}\n{text}"
                );
                assert!(recovered.value.is_some(), "{source}\n{text}");
                assert!(!ambiguities.is_empty() || log == plain_log, "{source}\n{text}");
                counts[1] += errors.len();
            }
        }
    }
    assert!(counts[0] > 50 && counts[1] > 200, "{counts:?}");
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
        for (input, line) in inputs.iter().zip(theirs.lines()) {
            let (reductions, _) = line.split_once('|').unwrap();
            let reductions = reductions.split_whitespace().map(|rule| rule.parse().unwrap());
            let wanted: Option<Vec<usize>> = line.ends_with("true").then(|| reductions.collect());
            let ours = reference.parse_names(&spaced(input));
            counts[ours
                .as_ref()
                .map_or_else(|error| usize::from(error.alternatives().is_some()), |_| 2)] += 1;
            assert_eq!(ours.ok(), wanted, "{input}\n{rules}");
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}
