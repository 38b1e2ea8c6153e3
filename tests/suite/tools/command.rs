//! The command's options, streams and exit statuses.

use std::fs;
use std::process::Stdio;

use crate::support::{LRGEN, Outcome, command, lrgen, read};

const SUM: &str = "skip \" \"; token N = r\"[0-9]+\"; pub rule E { E \"+\" N, N }";

#[test]
fn the_status_says_who_is_at_fault() {
    assert_eq!(
        lrgen("check", SUM, &[]).success(),
        "<stdin>: SLR(1), 2 rules, 5 states, no conflicts\n"
    );
    assert_eq!(lrgen("parse", SUM, &["1 +"]).status, 1);
    assert_eq!(lrgen("check", SUM, &["--algorithm", "glr"]).status, 2);
    let missing = Outcome::of(command().args(["check", "nowhere.lr"]));
    assert!(missing.status == 2 && missing.err.contains("cannot read `nowhere.lr`"));
}

#[test]
fn generate_checks_a_committed_module() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sum.rs");
    let (write, check) =
        (["-o", path.to_str().unwrap()], ["-o", path.to_str().unwrap(), "--check"]);
    assert_eq!(
        [lrgen("generate", SUM, &check).status, lrgen("generate", SUM, &write).status],
        [1, 0]
    );
    assert_eq!(
        [SUM, &SUM.replace('+', "-")].map(|text| lrgen("generate", text, &check).status),
        [0, 1]
    );
    assert_eq!(lrgen("generate", "pub rule", &write).status, 1);
    assert_eq!(fs::read_to_string(&path).unwrap(), lrgen("generate", SUM, &[]).success());
}

#[test]
fn trees_come_as_text_and_as_dot() {
    assert_eq!(
        lrgen("parse", SUM, &["1 + 2", "--tree"]).success(),
        "E\n├─ E\n│  └─ N \"1\"\n├─ \"+\"\n└─ N \"2\"\n"
    );
    assert_eq!(
        lrgen("parse", SUM, &["N + N", "--tokens", "--format", "dot"])
            .success()
            .matches("->")
            .count(),
        4
    );
    let ambiguous: &str = "pub rule E { E E, \"a\" }";
    assert!(lrgen("parse", ambiguous, &["aaaa", "--all"]).success().ends_with("\n5 trees\n"));
    assert!(
        lrgen("parse", ambiguous, &[&"a".repeat(30), "--all"])
            .success()
            .contains("more than these 20")
    );
}

#[test]
fn parse_says_when_it_cannot_lex() {
    for name in ["scanners", "external"] {
        let outcome: Outcome =
            lrgen("parse", read(&format!("tests/grammars/{name}.lr")), &["print 1Ha"]);
        assert!(outcome.status == 2 && outcome.err.contains("`--tokens`"), "{}", outcome.err);
        assert_eq!(
            outcome.err.contains("\n1 | print 1Ha\n"),
            name == "scanners",
            "{}",
            outcome.err
        );
    }
}

#[test]
fn tokens_stay_text_in_dot() {
    let grammar: &str = r#"pub rule S { "\"]; evil [" "\\" }"#;
    for options in [&["--format", "dot"][..], &["--format", "dot", "--nfa"]] {
        let graph: String = lrgen("report", grammar, options).success();
        let unescaped: String = graph.replace("\\\\", "").replace("\\\"", "");
        assert!(
            graph.contains("evil")
                && unescaped.split('"').step_by(2).all(|code| !code.contains("evil"))
        );
    }
}

#[test]
fn there_are_examples_and_completions() {
    for verb in ["check", "fmt", "generate", "import", "report", "parse", "transform"] {
        assert!(
            Outcome::of(command().args([verb, "--help"]))
                .success()
                .contains(&format!("  lrgen {verb} calc"))
        );
    }
    assert!(
        Outcome::of(command().args(["completions", "bash"])).success().contains("--left-factor")
    );
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut report = std::process::Command::new(LRGEN);
    report.args(["report", "grammars/templates.lr"]).stdout(writer).stderr(Stdio::piped());
    let output = report.output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[ignore = "needs util-linux's script, for a terminal"]
fn a_terminal_gets_colours_unless_it_says_no() {
    let has_colours = |no_color: &str| {
        let mut script = assert_cmd::Command::new("script");
        script.args(["-qc", "\"$LRGEN\" check messages/start_rules.lr", "/dev/null"]);
        Outcome::of(script.env("LRGEN", LRGEN).env("NO_COLOR", no_color)).out.contains('\x1b')
    };
    assert_eq!(["", "1"].map(has_colours), [true, false]);
}

#[test]
fn text_is_refused_only_where_it_reaches_rust() {
    let lua: String = read("lrgen/examples/lua-example/lua.lr");
    assert_eq!(
        lrgen("parse", &lua, &["local x = t[ [=[1]=] ] --[[ a ]] - 2"]).success(),
        "accepted\n"
    );
    assert!(
        lrgen("report", &lua, &["--format", "html", "--input", "f(x)"]).success().contains("<html")
    );
    let scanned = r#"skip " "; token Long = "[[" with crate::long; pub rule S { "x" "=" Long }"#;
    let refused: Outcome = lrgen("parse", scanned, &["x = [[long]]"]);
    assert!(refused.status == 2 && refused.err.contains("<input>:1:5"), "{}", refused.err);
    let rejected: Outcome = lrgen("parse", scanned, &["x = = [[long]]"]);
    assert!(rejected.status == 1 && rejected.err.contains("found `=`"), "{}", rejected.err);

    let guarded: &str = r#"token A = r"a+" if text.len() > 1; token B = "aa"; pub rule S { A, B }"#;
    assert_eq!(["aa", "aaa"].map(|text| lrgen("parse", guarded, &[text]).status), [0, 2]);
}

#[test]
fn a_trace_names_the_tokens_of_layout_and_a_transform_keeps_the_lexer() {
    let blocks: String = read("tests/grammars/blocks.lr");
    let trace: String = lrgen("parse", &blocks, &["--trace", "if a:\n b = c"]).success();
    assert!(trace.contains("if a : Newline Indent b = c Newline Dedent $"), "{trace}");
    for path in ["tests/grammars/blocks.lr", "tests/lints/guards.lr"] {
        let transformed: String = lrgen("transform", read(path), &["--left-factor"]).success();
        let lexer = |grammar: &str| {
            let module: String = lrgen("generate", grammar, &[]).success();
            let lines = module.lines().skip_while(|line| !line.contains("const LEXER"));
            lines.take_while(|line| !line.is_empty()).count()
        };
        assert!(
            lexer(&transformed) > 0 && lexer(&transformed) == lexer(&read(path)),
            "{transformed}"
        );
    }
}
