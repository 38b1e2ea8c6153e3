//! Real grammars in a user's crate.

use std::fs;
use std::path::Path;

use lrgen_tests::postgres;

use crate::cargo::user::{Crate, FUSED};
use crate::support::{files_under, lrgen, real_grammar};

#[test]
#[ignore = "needs the real grammars and Bison's examples"]
fn imported_grammars_compile() {
    let user = Crate::new();
    let examples = files_under(Path::new("/usr/share/doc/bison/examples"), &["y", "yy"]);
    let mut sources: Vec<String> =
        examples.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let table: String = real_grammar("expected.tsv");
    sources.extend(
        table
            .lines()
            .skip(1)
            .map(|line| real_grammar(&format!("{}.y", line.split('\t').next().unwrap()))),
    );
    sources.push(crate::tools::yacc::EVERYTHING.to_owned());
    let mut modules: Vec<String> = Vec::new();
    for (number, source) in sources.iter().enumerate() {
        user.write(
            &format!("src/g{number}.rs"),
            &lrgen("generate", crate::tools::yacc::imported(source), &[]).success(),
        );
        modules.push(format!("pub mod g{number};\n"));
    }
    user.write("src/lib.rs", &format!("#![deny(warnings)]\n{}", modules.concat()))
        .cargo("build")
        .success();
}

#[test]
#[ignore = "needs the real grammars"]
fn postgres_builds_optimised_with_all_its_keywords_and_parses_sql() {
    let user = Crate::new();
    user.write("calc.lr", &postgres_grammar());
    user.write("src/main.rs", POSTGRES_MAIN);
    user.write("valid.sql", postgres::SQL);
    let optimised = "--config profile.dev.package.user.opt-level=3";
    assert_eq!(user.cargo(&format!("run {optimised} {FUSED}")).success(), POSTGRES_OUTPUT);
}

/// The grammar of Postgres with all its keywords.
fn postgres_grammar() -> String {
    let imported: String = crate::tools::yacc::imported(real_grammar("postgres.y"));
    let grammar: String = postgres::with_lexer(&imported, usize::MAX);
    assert_eq!(grammar.matches("#[ignore_case]").count(), 494);
    grammar
}

const POSTGRES_MAIN: &str = r#"mod sql { include!(concat!(env!("OUT_DIR"), "/calc.rs")); }
fn main() {
    let invalid = ["SELECT a FROM WHERE b", "create table Select (a int)", "selects 1", "DROP TABLE"];
    for text in [include_str!("../valid.sql")].into_iter().chain(invalid) {
        println!("{:?}", sql::parse_parse_toplevel(text).map_err(|error| &text[error.span()]));
    }
}"#;

const POSTGRES_OUTPUT: &str =
    "Ok(())\nErr(\"WHERE\")\nErr(\"Select\")\nErr(\"selects\")\nErr(\"\")\n";
