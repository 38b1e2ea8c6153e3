//! `lrgen test`.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::{Outcome, assert_has, command, files_under, in_repository, lrgen};

const SUMS: &str = r##"#![tree]
skip r"\s+";
skip Comment = r"#[^\r\n]*";
token Name = r"[a-z]+";
precedence { left "+" "-"; }
pub rule File { items:Expr* }
rule Expr {
    #[node(BinaryOp)] left:Expr Sign right:Expr,
    #[node(Group)] "(" inner:Expr ")",
    Name,
    #[mistake("no dollars")] #[node(Dollar)] "$" Name,
}
#[inline] #[flatten]
rule Sign { "+", "-" }
"##;

/// A folder with the grammar `sums.lr` and these files.
fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [("sums.lr", SUMS.as_bytes())].iter().chain(files) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, bytes)).unwrap();
    }
    folder
}

fn test(folder: &impl AsRef<Path>, arguments: &str) -> Outcome {
    Outcome::of(command().current_dir(folder).arg("test").args(arguments.split(' ')))
}

fn run(corpus: &str) -> Outcome {
    test(&folder(&[("a.txt", corpus.as_bytes())]), "sums.lr a.txt")
}

fn case(name: &str, input: &str, tree: &str) -> String {
    format!("===\n{name}\n===\n{input}\n---\n{tree}\n")
}

#[test]
fn a_tree_is_written_as_tree_sitter_writes_one() {
    let sexp = |grammar: &str, input: &str| {
        lrgen("parse", grammar, &[input, "--tree", "--format", "sexp"]).out
    };
    assert_eq!(
        sexp(SUMS, "# a\n(a) # b\n+ b # c"),
        "(file (comment) items: (binary_op left: (group inner: (name)) (comment) right: (name)) (comment))\n"
    );
    assert_eq!(sexp(SUMS, "(a"), "(file items: (group inner: (name) (MISSING \")\")))\n");
    assert_eq!(sexp(SUMS, "(?)"), "(file items: (group inner: (ERROR (UNEXPECTED '?'))))\n");
    let plain: &str = r#"token Null = "null"; token Open = "["; pub rule JSONList { "[" Both<Null>+ } rule Both<X> { X X }"#;
    assert_eq!(sexp(plain, "[nullnull"), "(json_list (both (null) (null)))\n");
}

#[test]
fn a_failure_is_a_short_difference_at_its_line() {
    let names: String = "  (name)\n".repeat(3000);
    let corpus: String = case("Fields", "a", "(file items: (name)) ; fine")
        + &case("No fields", "(a)", "; above\n(file\n (group (name)))")
        + &case(
            "Long",
            &format!("{0}(a) {0}", "a ".repeat(3000)),
            &format!("(file\n{names}  (binary_op (name))\n{names})"),
        )
        + &case("Another field", "(a)", "(file items: (group outer: (name)))")
        + &case("Broken", "a\n+ +", "(file)")
        + &case("A mistake", "$a", "(file (dollar (name)))");
    let Outcome { status, out, .. } = run(&corpus);
    let long: &str = "a.txt:16: Long: the tree differs (- expected, + found)
  3019   (name)
  3020   (name)
  3021 - (binary_op
       + (group
  3021     (name)
  3022   (name)
     ...
";
    assert_has(
        &out,
        &[
            long,
            "-     outer: (name)",
            "Broken: its input does not parse",
            "a.txt:6033:3",
            "no dollars",
        ],
    );
    assert!(
        status == 1 && out.ends_with("\n2 passed, 4 failed\n") && out.lines().count() < 40,
        "{out}"
    );
}

#[test]
fn attributes_and_rows_are_tree_sitters() {
    let wrong = |name: &str| case(name, "a", "(other)");
    let corpus: String = [
        case("Error\n:error", "(", ""),
        case("Its recovery", "(a", "(file (group (name) (MISSING \")\")))"),
        wrong("Skipped\n:skip"),
        wrong("Elsewhere\n\n:platform(plan9)"),
        wrong("Another language\n:language(go)"),
        case(
            "Here\n:language(go)\n:language(sums)",
            "a #\n#\n",
            "(file (name) (comment) (comment))",
        ),
        "===\nThe longest row\n:error\n===\n---\n-----\n".to_owned(),
        case("No error\n:error\n:fail-fast", "a", ""),
        wrong("Never run"),
    ]
    .concat();
    assert_has(
        &run(&corpus).out,
        &["No error: has `:error`, but its input parses", "3 skipped", "4 passed, 1 failed"],
    );
    let suffixed: &str =
        "===|\nA\n:error\n===|\n===\nB\n===\n---\n---|\n===|\nC\n===|\n---|\n(file)";
    assert_eq!(run(suffixed).success(), "2 passed, 0 failed\n");
}

#[test]
fn a_flaw_of_a_corpus_is_named_at_its_place() {
    for (corpus, message, place) in [
        ("===\nA\n===\na\n".to_owned(), "no row of `---`", ":2:1"),
        ("===\nA\na\n---\n(file)".to_owned(), "starts no header", ":1:1"),
        (case("A\n:eror", "a", ""), "did you mean `:error`", ":3:1"),
        (case("A", "a", "(file (name)"), "never closed", ":6:1"),
        (case("A", "a", "(file) (name)"), "has ended before this", ":6:8"),
        (case("A", "a", "(file ())"), "expected the name of a node", ":6:8"),
        (case("A", "a", "(file items:)"), "expected a node", ":6:13"),
        (case("A\x1b[2J", "a", "(\x1b)"), "A\\u{1b}[2J", ":2:"),
    ] {
        let files = folder(&[("a.txt", corpus.as_bytes())]);
        let Outcome { status, out, .. } = test(&files, "sums.lr a.txt");
        assert!(
            status == 1 && out.contains(message) && out.contains(&format!("a.txt{place}")),
            "{out}"
        );
        if !corpus.contains('\x1b') {
            assert_eq!(test(&files, "sums.lr a.txt --update").status, 1);
            assert_eq!(fs::read_to_string(files.path().join("a.txt")).unwrap(), corpus);
        }
    }
    assert_eq!(run("a + b").status, 2);
    assert_has(&test(&folder(&[]), "sums.lr gone").err, &["cannot read `gone`"]);
}

#[test]
fn update_changes_only_the_trees_however_the_file_was_saved() {
    let corpus = |trees: [&str; 3]| {
        let kept: String = case("Kept", "a", "(file   (name) )") + &case("Broken", "(", "(file)");
        format!(
            "Some words.\n{kept}===\nA\n===\n(a)\n---\n; why\n{}\n\n===\nB\n===\na\n---{}\n\n===\nC\n===\n\n---{}",
            trees[0], trees[1], trees[2]
        )
    };
    let before: String = corpus(["(file ; inside\n)", "", ""]);
    let after: String = corpus([
        "; inside\n(file\n  (group\n    (name)))",
        "\n\n(file\n  items: (name))",
        "\n\n(file)\n",
    ]);
    let savers: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for save in savers {
        let files = folder(&[("cases/deep/a.txt", &save(&before)), ("cases/.a.txt.swp", b"\xFF")]);
        assert_has(
            &test(&files, "sums.lr cases --update").out,
            &["updated 3 trees", "4 passed, 1 failed"],
        );
        assert_eq!(fs::read(files.path().join("cases/deep/a.txt")).unwrap(), save(&after));
        assert_has(&test(&files, "sums.lr cases").out, &["4 passed, 1 failed"]);
    }
}

#[test]
fn plain_files_are_judged_and_count_for_coverage() {
    let files = folder(&[
        ("good/a", b"a + b"),
        ("good/b", b"a\n)"),
        ("bad/a", b"(a - b"),
        ("bad/b", b"$a"),
        ("bad/c", b""),
    ]);
    let Outcome { status, out, .. } = test(&files, "sums.lr --accept good --reject bad --coverage");
    let coverage: &str = "sums.lr:9: unused in Expr: \"(\" inner:Expr \")\"
sums.lr:14: unused in Sign: \"-\"
5 of 7 alternatives used
3 passed, 2 failed
";
    assert_has(&out, &["good/b:2:1", "bad/c:1: parses, but must not"]);
    assert!(status == 1 && out.ends_with(coverage), "{out}");
}

#[test]
fn a_case_that_needs_rust_fails_with_the_reason() {
    let grammar: &[u8] = br#"token T = "t" with f; pub rule S { T, "s" }"#;
    let (texts, names) =
        (case("A", "t", "(s (t))") + &case("B", "s", "(s)"), case("A", "T", "(s (t))"));
    let files =
        folder(&[("g.lr", grammar), ("texts", texts.as_bytes()), ("names", names.as_bytes())]);
    assert_has(
        &test(&files, "g.lr texts").out,
        &["A: cannot be run", "`with`", "1 passed, 1 failed"],
    );
    assert_eq!(test(&files, "g.lr names --tokens").success(), "1 passed, 0 failed\n");
}

#[test]
fn the_cases_of_our_examples_pass_and_use_every_alternative() {
    for (folder, arguments) in [
        ("demo-calculator", "calc.lr tests/cases.txt"),
        ("lrgen/examples/json-example", "json.lr tests/cases.txt"),
        ("lrgen/examples/json-example", "lines.lr tests/lines.txt"),
        ("lrgen/examples/lua-example", "lua.lr tests/cases"),
        ("lrgen/examples/python-example", "python.lr tests/cases"),
    ] {
        let Outcome { status, out, .. } =
            test(&in_repository(folder), &format!("{arguments} --coverage"));
        assert!(
            status == 0 && out.contains("alternatives used") && !out.contains("unused"),
            "{out}"
        );
    }
}

#[test]
#[ignore = "needs the corpora of tree-sitter's grammars"]
fn published_corpora_are_read_as_they_are() {
    let json: &str = r#"#![tree]
        skip r"\s+"; skip Comment = r"//.*|/\*([^*]|\*+[^*/])*\*+/";
        token Number = r"-?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?";
        token True = "true"; token False = "false"; token Null = "null";
        #[push(Text)] token Open = "\"";
        mode Text { #[pop] token Open = "\""; token StringContent = r#QUOTE[^\\"]+QUOTE#; token EscapeSequence = r"\\."; }
        pub rule Document { Value* }
        rule Value { Object, Array, String, Number, True, False, Null }
        rule Object { "{" Sep<Pair, ","> "}" }
        rule Pair { key:String ":" value:Value }
        rule Array { "[" Sep<Value, ","> "]" }
        rule String { "\"" (StringContent | EscapeSequence)* "\"" }"#;
    let anything: &[u8] = br#"token _Any = r"(?s).+"; pub rule S { _Any? }"#;
    let files =
        folder(&[("json.lr", json.replace("QUOTE", "\"").as_bytes()), ("any.lr", anything)]);
    let corpus =
        |language: &str| in_repository(&format!("../shared/tree-sitter/{language}/corpus"));
    assert_eq!(
        test(&files, &format!("json.lr {}", corpus("json").display())).success(),
        "6 passed, 0 failed\n"
    );

    for (language, count) in [("c", 85), ("go", 67), ("java", 108), ("python", 116), ("rust", 147)]
    {
        fs::create_dir(files.path().join(language)).unwrap();
        for path in files_under(&corpus(language), &["txt"]) {
            fs::write(
                files.path().join(language).join(path.file_name().unwrap()),
                fs::read(&path).unwrap(),
            )
            .unwrap();
        }
        // One case of Python's has `:error`, and this grammar takes any text.
        let score: String = format!("{count} passed, {} failed", u8::from(language == "python"));
        assert_has(&test(&files, &format!("any.lr {language} --update")).out, &[&score]);
        assert_has(&test(&files, &format!("any.lr {language}")).out, &[&score]);
    }
    let crlf: String = fs::read_to_string(files.path().join("c/crlf.txt")).unwrap();
    assert_eq!(crlf.matches('\n').count(), crlf.matches("\r\n").count());
}
