//! The files of grmtools, which keep their types and actions.

use fastrand::Rng;

use crate::cargo::user::{Crate, path_source};
use crate::support::{Outcome, assert_has, counts, in_repository, lrgen, read, seeds};

const IDIOMS: &str = include_str!("../../../yacc/idioms.y");
const LEXEMES: &str = include_str!("../../../yacc/lexemes.y");

/// The import of `source`, with blanks skipped and the tokens' `patterns` filled in.
fn with_patterns(source: &str, patterns: &[(&str, &str)]) -> String {
    let fill = |text: String, (name, pattern): &(&str, &str)| {
        text.replace(&format!("token {name};"), &format!("token {name} = r#\"{pattern}\"#;"))
    };
    patterns.iter().fold(lrgen("import", source, &[]).success(), fill) + "skip r\"\\s+\";\n"
}

#[test]
fn an_import_has_the_types_and_actions_and_names_the_rest() {
    let Outcome { out, err, .. } = lrgen("import", IDIOMS, &[]);
    insta::with_settings!({ snapshot_path => "../../../yacc", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("idioms", err + &out);
    });
    assert_eq!(lrgen("check", &out, &[]).err, "");
    assert_has(&lrgen("generate", IDIOMS, &[]).success(), &["program.push(statement)"]);
}

#[test]
fn the_usual_idioms_give_their_values_without_grmtools() {
    const MAIN: &str = r##"#![deny(warnings)]
        mod calc {
            include!(concat!(env!("OUT_DIR"), "/calc.rs"));
            fn span(from: i64, to: i64) -> i64 { from - to }
        }
        #[derive(Debug, PartialEq)]
        pub enum Value<'a> { Number(i64), Text(&'a str), Place(usize, usize, usize) }
        fn main() {
            let log = std::cell::RefCell::new(Vec::<u32>::new());
            let text = r#"where ! Bob; 9 - (2 + -3) - 1; 99999999999999999999 + 1; name Al;
                "a"; quote "b"; show 4; first x yz uv; first x; 9223372036854775807 + 1;"#;
            for result in calc::parse_program(text, &log).unwrap() { println!("{result:?}"); }
            println!("{:?} {}", log.borrow(), calc::parse_program("1 +", &log).unwrap_err());
        }"##;
    let patterns = [("NAME", "[A-Z][a-z]*"), ("String_", "\"[^\"]*\""), ("word", "[a-z]+")];
    let grammar: String =
        with_patterns(IDIOMS, &[&patterns[..], &[("INT", "[0-9]+"), ("_UNMATCHED", "~")]].concat());
    let user = Crate::new();
    let printed: String =
        user.write("calc.lr", &grammar).write("src/main.rs", MAIN).cargo("run").success();
    let wanted: [&str; 11] = [
        "Ok(Place(0, 8, 3))",
        "Ok(Number(9))",
        r#"Err("bad number")"#,
        r#"Ok(Text("Al"))"#,
        r#"Ok(Text("a"))"#,
        r#"Ok(Text("\"b\""))"#,
        r#"Err("$4 Ok(4)")"#,
        r#"Ok(Text("yz"))"#,
        r#"Err("none")"#,
        r#"Err("too large")"#,
        "[33] expected `(`, `-` or a number, found end of input",
    ];
    assert_eq!(printed.lines().collect::<Vec<&str>>(), wanted);
}

#[test]
#[ignore = "builds grmtools"]
fn other_code_gets_the_types_of_grmtools() {
    const MAIN: &str = r#"
        mod calc {
            include!(concat!(env!("OUT_DIR"), "/calc.rs"));
            fn place(token: Result<lrlex::DefaultLexeme<u8>, lrlex::DefaultLexeme<u8>>) -> cfgrammar::Span {
                lrpar::Lexeme::span(&token.unwrap())
            }
        }
        fn main() {
            use lrlex::LexerDef;
            let text = "ab, ( c ), < de f,\n @";
            let rules = lrlex::LRNonStreamingLexerDef::from_str("%%\n. ;\n\\n ;").unwrap();
            for (span, text) in calc::parse_list(text, text, &rules.lexer(text)).unwrap() {
                println!("{}..{} {text}", span.start(), span.end());
            }
        }"#;
    let crates: String = ["cfgrammar", "lrlex", "lrpar"]
        .map(|name| format!("[dependencies.{name}]\nversion = \"0.15\"\n"))
        .concat();
    let [generator, runtime] =
        ["lrgen", "lrgen/runtime"].map(|name| path_source(&in_repository(name)));
    let user = Crate::with_sources(&generator, &runtime, &crates);
    user.write("calc.lr", &with_patterns(LEXEMES, &[("ID", "[a-z]+")])).write("src/main.rs", MAIN);
    assert_eq!(user.cargo("run").success(), "0..2 AB\n4..9 ( c )\n11..17 e f\n20..21 (2, 2)\n");
}

#[test]
fn what_still_needs_grmtools_is_named_in_its_place() {
    let names = "the type of tokens, `span_str` beyond one token, the type of spans and `$lexer`";
    assert_has(&lrgen("import", LEXEMES, &[]).err, &[names, "<stdin>:5:29"]);
}

#[test]
fn the_benchmarks_grammars_keep_their_tables() {
    for (name, rules, conflicts) in [("json", 14, 0), ("expressions", 14, 0), ("lua", 114, 1)] {
        let text: String =
            super::imported(read(&format!("tests/bench/grammars/{name}.grmtools.y")));
        let [found, _, shifts, reductions] = counts(text, "lalr");
        assert_eq!([found, shifts, reductions], [rules, conflicts, conflicts], "{name}");
    }
}

#[test]
fn a_parser_without_actions_has_its_rules_alone() {
    let source: &str = "%grmtools{yacckind: Original(GenericParseTree), recoverer: CPCTPlus}\n\
        %implicit_tokens WS // Blanks.\n%%\nS: 'INT' '\\' ''' error { 1 };\nerror: \"INT\";";
    let Outcome { out, err, .. } = lrgen("import", source, &[]);
    assert_has(
        &out,
        &["pub rule S {\n    INT \"\\\\\" \"'\" error_,\n}", "rule error_ {\n    INT,"],
    );
    let names = "the generic parse tree, `recoverer`, `%implicit_tokens`, comments and action code";
    assert_has(&err, &[names]);
}

#[test]
fn a_slip_is_an_error_in_its_place() {
    for (rules, message, place) in [
        ("S -> u8: 'a' { $2 };", "there is no `$2`", ":2:16"),
        ("S -> u8: 'a' { $spam };", "there is no `$spam`", ":2:16"),
        ("S -> u8: 'a' { (1 };", "unclosed `(`", ":2:15"),
        ("S -> u8: 'a';", "this alternative needs an action", ":2:10"),
        ("S -> u8: 'a' { 1 } 'b' { 2 };", "expected `|` or `;`", ":2:20"),
        ("S -> u8: 'a' { 1 }", "expected `|` or `;`", ":2:19"),
        ("S -> u8 'a' { 1 };", "expected `:`", ":2:13"),
        ("S -> Vec<: 'a' { 1 };", "Rust type", ":2:6"),
        ("S -> u8: T { 1 };", "there is no rule or token `T`", ":2:10"),
    ] {
        let Outcome { status, err, .. } = lrgen("import", format!("%%\n{rules}"), &[]);
        assert_eq!(status, 1, "{rules}");
        assert_has(&err, &[message, place]);
    }
}

#[test]
fn a_damaged_file_is_refused_or_imported_as_a_grammar() {
    for mut random in seeds(50).map(Rng::with_seed) {
        let mut bytes: Vec<u8> = [IDIOMS, LEXEMES][random.usize(..2)].into();
        let start: usize = random.usize(..bytes.len());
        bytes.drain(start..bytes.len().min(start + random.usize(1..8)));
        lrgen::reference::exercise(&bytes, true);
    }
}
