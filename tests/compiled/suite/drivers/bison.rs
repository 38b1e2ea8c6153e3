//! The `error` token beside GNU Bison, on random grammars.

use std::fs;

use assert_cmd::Command;
use lrgen_tests::back_ends::both;
use lrgen_tests::bison::{EPILOGUE, PROLOGUE};
use lrgen_tests::random::compiled::{Case, Lexing};
use lrgen_tests::random::spaced;

use crate::drivers::back_ends::cases;
use crate::parsers::logged;
use crate::support::Outcome;

#[test]
#[ignore = "needs Bison and a C compiler"]
fn the_error_token_behaves_as_in_bison() {
    let (folder, mut recovered_count) = (tempfile::tempdir().unwrap(), 0);
    let run = |command: &mut Command| Outcome::of(command.current_dir(&folder)).success();
    for (Case { grammar, text, .. }, driver) in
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
            let (recovered, log) = both(|| logged(driver.recover, &spaced(input)));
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
    assert!(recovered_count > 125, "{recovered_count}");
}
