//! The reader of yacc files, `import`, and the tables of real grammars.

mod corners;
mod dialects;
mod grmtools;
mod order;

use std::fs;
use std::path::Path;

use crate::oracles::bison::bison_counts;
use crate::support::{counts, files_under, in_repository, lrgen, real_grammar};

pub const EVERYTHING: &str = include_str!("../../../yacc/everything.y");

/// The imported grammar, which has the counts of its source, and expects its conflicts.
pub fn imported(source: impl AsRef<[u8]>) -> String {
    let (text, wanted) = (lrgen("import", &source, &[]).success(), counts(&source, "lalr"));
    assert_eq!(counts(&text, "lalr"), wanted, "{text}");
    lrgen("fmt", &text, &["--check"]).success();
    text
}

#[test]
fn an_import_keeps_the_grammar_and_its_expectation() {
    let latin1: Vec<u8> = [b"/* caf\xe9 */", EVERYTHING.as_bytes()].concat();
    let text: String = imported(latin1);
    insta::with_settings!({ snapshot_path => "../../../yacc", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("everything", text);
    });
    assert!(lrgen("generate", &text, &[]).success().contains("pub fn parse_program"));
}

#[test]
fn an_import_expects_the_conflicts_that_bison_lets_pass() {
    for declarations in ["", "%expect-rr 0", "%expect 1 %expect-rr 2"] {
        let text: String = imported(format!("{declarations}\n%%\ne: e '+' e | 'x';"));
        assert!(text.contains("#![expect(shift_reduce = 1, reduce_reduce = 0)]"), "{text}");
        lrgen("check", &text, &[]).success();
    }
}

#[test]
#[ignore = "needs Bison and its examples"]
fn whole_bison_files_have_bisons_counts() {
    let mut paths = files_under(Path::new("/usr/share/doc/bison/examples"), &["y", "yy"]);
    paths.push(in_repository("tests/yacc/everything.y"));
    assert!(paths.len() > 10);
    for path in paths {
        let source: Vec<u8> = fs::read(&path).unwrap();
        assert_eq!(
            Some(counts(imported(source), "lalr")),
            bison_counts(&path, "lalr"),
            "{}",
            path.display()
        );
    }
}

#[test]
#[ignore = "needs the real grammars"]
fn real_grammars_have_bisons_counts() {
    let table: String = real_grammar("expected.tsv");
    assert!(table.lines().count() > 10);
    for line in table.lines().skip(1) {
        let (name, figures) = line.split_once('\t').unwrap();
        let figures: Vec<u64> =
            figures.split('\t').map_while(|figure| figure.parse().ok()).collect();
        let source: String = real_grammar(&format!("{name}.y"));
        imported(&source);
        for (algorithm, wanted) in ["lalr", "ielr", "lr1"].into_iter().zip(figures[1..].chunks(3)) {
            assert_eq!(
                counts(&source, algorithm),
                [figures[0], wanted[0] - 1, wanted[1], wanted[2]],
                "{name} {algorithm}"
            );
        }
    }
    let refusal = lrgen("check", real_grammar("postgres.y"), &["--algorithm", "lr1"]);
    assert!(refusal.status == 1 && refusal.err.contains("use IELR"), "{}", refusal.err);
}
