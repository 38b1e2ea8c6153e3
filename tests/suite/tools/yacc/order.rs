//! Rules that are scattered over a file, whose order decides reduce/reduce conflicts.

use std::fs;

use assert_cmd::Command;
use fastrand::Rng;
use lrgen::reference::{Reference, Run};
use lrgen_tests::bison::{EPILOGUE, PROLOGUE};
use lrgen_tests::random::{Grammar, TOKENS, name};

use super::imported;
use crate::support::{Outcome, assert_has, lrgen, seeds};

fn accepts(reference: &Reference, input: &str) -> bool {
    let tokens: Vec<String> = input.chars().map(name).collect();
    matches!(reference.parse(&tokens), Run::Accepted(_))
}

#[test]
fn the_alternative_that_comes_first_in_the_file_wins() {
    let text: String =
        imported("%%\ntop: one '1' 'p' | two '1' 'q';\none: 'm';\ntwo: 'n';\none: 'n';\none: 'o';");
    assert_has(&text, &["#[extend]\nrule one {\n    \"n\",\n    \"o\",\n}"]);
    let reference = Reference::new(&text.replace("\"1\"", "\"x\"")).unwrap();
    let inputs = ["nxq", "nxp", "mxp", "oxp"];
    assert_eq!(inputs.map(|input| accepts(&reference, input)), [true, false, true, true]);
}

#[test]
fn a_scattered_rule_of_grmtools_keeps_each_action() {
    let text: String =
        imported("%%\nA -> u8: B { $1 + 1 };\nB -> u16: '!' { 2 };\nA -> u8: '?' { 3 };");
    let rules: &str = "pub rule A -> u8 {\n    b:B => b + 1,\n}\n\n\
        rule B -> u16 {\n    \"!\" => 2,\n}\n\n#[extend]\nrule A {\n    \"?\" => 3,\n}\n";
    assert!(text.ends_with(rules), "{text}");
}

/// Its alternatives are shuffled, some are copied to another rule, and some get a mid-rule action.
fn scattered(seed: u64) -> (Grammar, String) {
    let (mut grammar, mut random) = (Grammar::new(seed, TOKENS), Rng::with_seed(seed));
    for _ in 0..3 {
        let [copied, owner] = [(); 2].map(|()| random.usize(..grammar.productions.len()));
        let mut copy = grammar.productions[copied].clone();
        copy.left = grammar.productions[owner].left;
        grammar.productions.push(copy);
    }
    random.shuffle(&mut grammar.productions[1..]);
    let text: String = grammar.yacc(|index| if index % 7 == 6 { "{} {}" } else { "" }.to_owned());
    (grammar, text)
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn an_import_accepts_what_bisons_parser_accepts() {
    let folder = tempfile::tempdir().unwrap();
    let run = |command: &mut Command| Outcome::of(command.current_dir(&folder)).success();
    let (mut accepted, mut contested): (usize, usize) = (0, 0);
    for (grammar, source) in seeds(300).map(scattered) {
        // Some derive nothing, or themselves.
        let Outcome { status: 0, out: text, .. } = lrgen("import", &source, &[]) else { continue };
        let reference = Reference::new(&text).unwrap();
        if reference.conflicts().1 == 0 || !text.contains("#[extend]") {
            continue;
        }
        contested += 1;
        fs::write(folder.path().join("a.y"), [PROLOGUE, &source, EPILOGUE].concat()).unwrap();
        run(Command::new("bison").args(["a.y", "-o", "a.c"]));
        run(Command::new("cc").args(["a.c", "-o", "a"]));
        let inputs: Vec<String> = grammar.inputs(120);
        let theirs: String =
            run(Command::new(folder.path().join("a")).write_stdin(inputs.join("\n") + "\n"));
        assert_eq!(theirs.lines().count(), inputs.len());
        for (input, line) in inputs.iter().zip(theirs.lines()) {
            let wanted: bool = line.ends_with("true");
            assert_eq!(accepts(&reference, input), wanted, "`{input}`\n{source}\n{text}");
            accepted += usize::from(wanted);
        }
    }
    assert!(contested > 30 && accepted > 500, "{contested} {accepted}");
}
