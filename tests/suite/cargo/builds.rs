//! lrgen in a user's crate, by really running Cargo.

use std::fs;

use crate::cargo::user::{Crate, FUSED, MAIN, SUM, path_source};
use crate::support::{Outcome, assert_has, in_repository, lrgen, read};

#[test]
fn it_reruns_when_the_grammar_changes_and_only_then() {
    let user = Crate::new();
    assert_eq!(user.cargo("run").success(), "Ok(11)\n");
    assert!(!user.write("notes.txt", "").cargo("build -v").err.contains("build-script-build"));
    let changed: Outcome =
        user.write("calc.lr", &(SUM.replace("10", "20") + "token Unused = \"?\";")).cargo("run");
    assert_has(&changed.err, &["warning[unused-token]", "calc.lr:7:8"]);
    assert_eq!(changed.success(), "Ok(21)\n");
}

#[test]
fn a_bad_grammar_fails_the_build_whatever_the_script_does() {
    let (user, broken) = (Crate::new(), SUM.replace("left:Sum", "left:Summ"));
    user.cargo("build").success();
    let from_check: String = lrgen("check", &broken, &[]).err.replace("<stdin>", "calc.lr");
    let lines: Vec<&str> = from_check.lines().map(str::trim).collect();
    assert_has(&user.write("calc.lr", &broken).failure(), &lines);

    user.write("build.rs", r#"fn main() { let _ = lrgen::compile("calc.lr"); }"#);
    assert_has(&user.failure(), &["calc.lr:4:10: there is no rule or token `Summ`"]);
    user.write("calc.lr", SUM).write("old/calc.lr", SUM);
    user.write("build.rs", r#"fn main() { for path in ["calc.lr", "old/calc.lr", "gone.lr"] { let _ = lrgen::compile(path); } }"#);
    assert_has(
        &user.failure(),
        &["would both be written to `calc.rs`", "cannot read `", "gone.lr"],
    );
}

#[test]
fn a_package_may_name_an_old_version_of_rust() {
    let user = Crate::new();
    user.change(
        "Cargo.toml",
        "edition = \"2024\"",
        "edition = \"2021\"\nrust-version = \"1.72.1\"",
    );
    assert_eq!(user.cargo("run").success(), "Ok(11)\n");
    user.write("build.rs", r#"fn main() { let _ = lrgen::compile("calc.lr"); }"#)
        .cargo("build")
        .success();
    user.write("calc.lr", &SUM.replace("left:Sum", "left:Summ"));
    assert_has(&user.failure(), &["error: calc.lr:4:10: there is no rule or token `Summ`"]);
}

#[test]
fn a_mistake_in_rust_is_reported_once_and_on_its_line() {
    let user = Crate::new();
    for (right, wrong, line) in [
        ("left + 10", "left.len()", "calc.rs:5:"),
        ("-> u32", "-> Numbr", "calc.rs:2:"),
        ("digit:Digit => digit.parse().unwrap()", "Digit", "calc.rs:3:"),
        ("token", "use std::nowhere; token", "calc.rs:1:"),
    ] {
        let messages: String = user.write("calc.lr", &SUM.replace(right, wrong)).failure();
        assert_has(&messages, &[line, "due to 1 previous error"]);
    }
    assert_has(
        &user.write("calc.lr", &SUM.replace("left + 10", "panic!(\"{left}\")")).failure(),
        &["panicked at", "calc.rs:5:9"],
    );
}

#[test]
fn lints_reach_the_actions_and_nothing_else() {
    let user = Crate::new();
    let command: &str = "clippy -- -D warnings -D clippy::pedantic";
    user.cargo(command).success();
    let outcome: Outcome =
        user.write("calc.lr", &SUM.replace("left + 10", "left * 1")).cargo(command);
    assert_has(&outcome.err, &["identity_op", "calc.rs:5:9", "due to 1 previous error"]);
}

#[test]
fn a_module_from_an_earlier_release_says_to_generate_it_again() {
    let user = Crate::new();
    user.write("src/calc.rs", &read("tests/stored/version1.rs.txt"));
    let messages: String = user.write("src/main.rs", "mod calc; fn main() {}").failure();
    let first: &str = messages.lines().find(|line| line.starts_with("error")).unwrap();
    assert_has(first, &["does not fit the lrgen-runtime in use", "generate the parser again"]);

    user.write("calc.lr", &read("tests/stored/version1.lr")).write("src/main.rs", MAIN);
    assert_eq!(user.cargo("run").success(), "Ok(3)\n");
}

#[test]
fn a_program_with_its_own_lexer_builds_without_the_generator_of_logos() {
    let [generator, runtime] =
        ["lrgen", "lrgen/runtime"].map(|folder| path_source(&in_repository(folder)));
    let user = Crate::with_sources(&format!("{generator}, default-features = false"), &runtime, "");
    assert!(!user.cargo("tree").success().contains("logos-codegen"));

    // With this, lrgen's dependencies have the features of the other tests, and are compiled already.
    let logos = r#"logos-codegen = { version = "0.16", features = ["state_machine_codegen"] }"#;
    user.change("Cargo.toml", "[build-dependencies]", &format!("[build-dependencies]\n{logos}"));
    assert_has(
        &user.failure(),
        &["error[lexer-feature]", "calc.lr:1:15", "remove `default-features = false`"],
    );

    user.write("calc.lr", OWN_LEXER).write("src/main.rs", OWN_LEXER_MAIN);
    for command in ["run", &format!("run {FUSED}")] {
        assert_eq!(user.cargo(command).success(), "Ok(2) true 1 Ok(1)\n");
    }
}

const OWN_LEXER: &str = r#"#![recover] #![glr] #![push] #![trace]
extern char { "1" = '1', "+" = '+' }
pub rule Sum -> u8 { "1" => 1, sum:Sum "+" "1" => sum + 1 }"#;

const OWN_LEXER_MAIN: &str = r#"
mod calc { include!(concat!(env!("OUT_DIR"), "/calc.rs")); }
fn main() {
    let lex = |text: &'static str| text.char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1));
    let recovered: lrgen_runtime::Recovered<u8> = calc::recover_sum(lex("1++1"));
    let (sum, traced) = (calc::parse_sum(lex("1+1")), calc::trace_sum(lex("1"), |_| ()));
    println!("{sum:?} {:?} {} {traced:?}", recovered.value.is_some(), recovered.errors.len());
}"#;

/// A crate without a build script, whose parser has keywords, a skip and a long token.
fn with_a_committed_parser() -> Crate {
    let grammar = r#"skip " "; token Name = r"(\p{Greek}|[a-z])+"; token Text = between("<", ">");
        pub rule Count -> usize { "all" names:Name* Text => names.len() }"#;
    let main = r#"#![forbid(unsafe_code)] mod count;
        fn main() { println!("{:?}", count::parse_count(&format!("all {} b <>", "aλ".repeat(1 << 20)))); }"#;
    let user = Crate::new();
    fs::remove_file(user.path().join("build.rs")).unwrap();
    user.change("Cargo.toml", "[build-dependencies]\n", "# ");
    user.write("src/count.rs", &lrgen("generate", grammar, &[]).success());
    user.write("src/main.rs", main);
    user
}

#[test]
fn a_committed_parser_compiles_no_procedural_macro() {
    let user = with_a_committed_parser();
    assert_eq!(user.cargo("run").success(), "Ok(2)\n");
    let crates = user.cargo("tree").success();
    assert!(crates.contains("logos") && !crates.contains("proc-macro"), "{crates}");
}

/// The module calls logos's hidden interface, and users' versions of logos move on without it.
#[test]
#[ignore = "needs the registry"]
fn a_committed_parser_works_with_the_newest_logos() {
    let user = with_a_committed_parser();
    user.cargo("update logos").success();
    assert_eq!(user.cargo("run").success(), "Ok(2)\n");
}

#[test]
#[ignore = "needs git, and compiles lrgen once more"]
fn it_works_from_a_git_url() {
    let source: String = format!("git = \"file://{}\"", in_repository("").display());
    assert_eq!(Crate::with_sources(&source, &source, "").cargo("run").success(), "Ok(11)\n");
}

/// Rustdoc cannot run these examples, since they need a build script.
#[test]
fn the_examples_in_the_docs_of_the_crates_run() {
    let user = Crate::new();
    for root in ["lrgen/src/lib.rs", "lrgen/runtime/src/lib.rs"] {
        let docs: String = read(root).replace("//! ", "").replace("//!", "");
        for block in docs.split("```").skip(1).step_by(2) {
            let code: &str = block.split_once("\n// ").unwrap().1;
            let (file, text): (&str, &str) = code.split_once('\n').unwrap();
            user.write(file, text);
        }
        assert!(docs.contains("// src/main.rs"), "{root}");
        user.cargo("run").success();
    }
}
