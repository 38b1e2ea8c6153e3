//! lrgen beside GNU Bison, on random grammars.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use lrgen::reference::Reference;
use lrgen_tests::random::compiled::{Case, Lexing};
use lrgen_tests::random::{Grammar, TOKENS};

use crate::back_ends::{cases, spaced};
use crate::support::{Outcome, seeds};

/// Rules, states and both sorts of conflict, as lrgen counts them. None if Bison refuses.
pub fn bison_counts(grammar: &Path, lr_type: &str) -> Option<[u64; 4]> {
    let folder = tempfile::tempdir().unwrap();
    let mut bison = Command::new("bison");
    bison
        .current_dir(&folder)
        .arg(format!("-Flr.type={lr_type}"))
        .args(["-v", "--report-file=report"]);
    Outcome::of(bison.env("LC_ALL", "C").arg(grammar));
    let report: String = fs::read_to_string(folder.path().join("report")).ok()?;
    let (rules, _) = report.split_once("Grammar\n")?.1.split_once("Terminals, with")?;
    let last_rule =
        rules.lines().filter_map(|line| line.split_whitespace().next()?.parse().ok()).max()?;
    let headings = || report.lines().filter(|line| line.starts_with("State "));
    let conflicts = |sort: &str| -> u64 {
        let number =
            |line: &str| line.split_once(sort)?.0.split_whitespace().last()?.parse::<u64>().ok();
        headings().filter_map(number).sum()
    };
    let states = headings().filter(|line| !line.contains("conflicts")).count() as u64;
    Some([last_rule, states - 1, conflicts("shift/reduce"), conflicts("reduce/reduce")])
}

/// With useless rules, Bison 3.8 builds canonical LR(1) states that have no lookahead at all.
fn remove_useless_rules(grammar: &mut Grammar) {
    let Ok(reference) = Reference::new(&grammar.plain("lalr")) else { return };
    let useful: String = reference.rules().into_iter().map(|(left, _)| left).collect();
    grammar.productions.retain(|production| {
        let mut symbols = production.right.chars().chain([production.left]);
        symbols.all(|symbol| symbol.is_lowercase() || useful.contains(symbol))
    });
}

#[test]
#[ignore = "needs Bison"]
fn counts_are_those_of_bison() {
    let (folder, mut compared) = (tempfile::tempdir().unwrap(), 0);
    let path = folder.path().join("random.y");
    for mut grammar in seeds(200).map(|seed| Grammar::new(seed, TOKENS)) {
        for (ours, theirs) in [("lalr", "lalr"), ("lr1", "canonical-lr")] {
            fs::write(&path, grammar.yacc(|_| String::new())).unwrap();
            let counts = Reference::new(&grammar.plain(ours)).ok().map(|reference| {
                let (shifts, reductions) = reference.conflicts();
                [reference.rules().len(), reference.states(), shifts, reductions].map(|n| n as u64)
            });
            assert_eq!(counts, bison_counts(&path, theirs), "{}", grammar.plain(ours));
            compared += usize::from(counts.is_some());
            remove_useless_rules(&mut grammar);
        }
    }
    assert!(compared > 300);
}

pub const PROLOGUE: &str = r#"%{
#include <stdio.h>
static const char *text;
static int position;
static char errors[4096], *errors_end;
static int yylex(void) { return text[++position] == '\n' ? 0 : text[position]; }
static void yyerror(const char *message) { errors_end += sprintf(errors_end, "%d ", position); }
%}
"#;

pub const EPILOGUE: &str = r#"%%
int main(void) {
    for (char line[256]; (text = fgets(line, sizeof line, stdin));) {
        position = -1, errors[0] = 0, errors_end = errors;
        int status = yyparse();
        printf("| %s| %s\n", errors, status ? "false" : "true");
    }
}
"#;

#[test]
#[ignore = "needs Bison and a C compiler"]
fn the_error_token_behaves_as_in_bison() {
    let (folder, mut recovered_count) = (tempfile::tempdir().unwrap(), 0);
    let run = |command: &mut Command| Outcome::of(command.current_dir(&folder)).success();
    for (Case { grammar, text, .. }, drivers) in
        cases().filter(|(case, _)| case.lexing == Lexing::WithError)
    {
        let action = |index: usize| {
            let action = grammar.productions[index]
                .has_action()
                .then(|| format!("{{ printf(\"{index} \"); }}"));
            action.unwrap_or_default()
        };
        fs::write(folder.path().join("a.y"), [PROLOGUE, &grammar.yacc(action), EPILOGUE].concat())
            .unwrap();
        run(Command::new("bison").args(["a.y", "-o", "a.c"]));
        run(Command::new("cc").args(["a.c", "-o", "a"]));
        // `z` is no token.
        let inputs: Vec<String> = grammar
            .inputs(300)
            .iter()
            .flat_map(|input| [input.clone(), input.replacen('b', "z", 1)])
            .collect();
        let theirs: String =
            run(Command::new(folder.path().join("a")).write_stdin(inputs.join("\n") + "\n"));
        assert_eq!(theirs.lines().count(), inputs.len());
        for (input, wanted) in inputs.iter().zip(theirs.lines()) {
            for driver in drivers {
                let mut log: Vec<usize> = Vec::new();
                let recovered = (driver.recover)(&spaced(input), &mut log);
                let positions =
                    recovered.errors.iter().map(|error| (error.span().start / 2).to_string());
                let mut words: Vec<String> = log.iter().map(usize::to_string).collect();
                words.extend(["|".to_owned()].into_iter().chain(positions));
                let ours = format!("{} | {}", words.join(" "), recovered.value.is_some());
                assert_eq!(ours, wanted, "{input}\n{text}");
                recovered_count +=
                    usize::from(recovered.value.is_some() && !recovered.errors.is_empty());
            }
        }
    }
    assert!(recovered_count > 500, "{recovered_count}");
}
