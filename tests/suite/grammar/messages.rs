//! What is said of each grammar in `tests/messages`, and of those past a limit.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Outcome, command, files_under, in_repository, lrgen, read};

/// `INSTA_UPDATE=always cargo test` rewrites the snapshots.
#[test]
fn each_message_is_as_its_snapshot_and_each_code_is_in_the_manual() {
    let (folder, mut codes) = (in_repository("tests/messages"), BTreeSet::new());
    for path in files_under(&folder, &["lr", "y"]) {
        let verb: &str = if path.extension() == Some("y".as_ref()) { "import" } else { "check" };
        let outcome =
            Outcome::of(command().current_dir(&folder).arg(verb).arg(path.file_name().unwrap()));
        assert_eq!(outcome.status, i32::from(outcome.err.contains("error[")));
        let titles = outcome
            .err
            .lines()
            .filter(|line| line.starts_with("error[") || line.starts_with("warning["));
        codes.extend(titles.map(|title| title.split(['[', ']']).nth(1).unwrap().to_owned()));
        insta::with_settings!({ snapshot_path => &folder, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), outcome.err + &outcome.out);
        });
    }
    // The command always has a lexer, so `cargo/builds.rs` has the example of this code.
    codes.insert("lexer-feature".to_owned());
    let page: String = read("docs/messages.md");
    let listed = page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    assert_eq!(codes, listed.map(str::to_owned).collect());
}

#[test]
fn json_has_the_counts_and_the_messages_on_failure_too() {
    let outcome: Outcome =
        lrgen("check", "pub rule E {\n  E \"+\" E, \"n\" }", &["--format", "json"]);
    let summary: Value = outcome.json();
    let keys = ["algorithm", "rules", "states", "shift_reduce", "reduce_reduce"];
    assert_eq!(
        (outcome.status, json!(keys.map(|key| &summary[key]))),
        (1, json!(["slr", 2, 5, 1, 0]))
    );
    let keys = ["severity", "code", "file", "line", "column"];
    assert_eq!(
        json!(keys.map(|key| &summary["diagnostics"][0][key])),
        json!(["error", "conflict", "<stdin>", 2, 3])
    );
}

#[test]
fn modes_share_the_keywords_of_their_base() {
    let size = |modes: usize| {
        let keywords = (0..1000).map(|n| format!("token _K{n} = \"word{n}\";"));
        let modes = (0..modes).map(|n| {
            format!("#[push(M{n})] token T{n} = \"<{n}\"; mode M{n}: Main {{ #[pop] skip \">\"; }}")
        });
        let grammar: String = keywords.chain(modes).collect::<String>() + "pub rule S { () }";
        lrgen("generate", grammar, &[]).success().len()
    };
    assert!(size(21) - size(1) < 20 * 15_000, "{} {}", size(1), size(21));
}

#[test]
fn past_a_limit_there_is_a_refusal() {
    let nest =
        |open: &str, close: &str| format!("{}x{}", open.repeat(100_000), close.repeat(100_000));
    let numbered =
        |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let chain = |count: usize, rule: fn(usize) -> String| {
        numbered(count, rule) + &format!("rule R{count} {{ \"a\" }} pub rule S {{ R0 }}")
    };
    let of_limit = [
        (" ".repeat(5 << 20), "larger than 4 MiB"),
        (format!("pub rule S {{ {} }}", nest("(", ")")), "nested more than 128"),
        (format!("pub rule S {{ {} }}", nest("T<", ">")), "nested more than 128"),
        (format!("pub rule S {{ {} }}", nest("", "?")), "nested more than 128"),
        (format!("pub rule S {{ () => {} }}", nest("{", "}")), "nested more than 128"),
        (format!("pub rule S {{ () => {} }}", nest("!", "")), "more than 2048 tokens"),
        (format!("pub rule S -> {} {{ () => x }}", nest("Vec<", ">")), "more than 2048 tokens"),
        (format!("use {}; pub rule S {{ () }}", nest("a::", "")), "more than 2048 tokens"),
        (format!("pub rule S {{ {} }}", "\"a\" ".repeat(2000)), "more than 1000 symbols"),
        (format!("pub rule S {{ {} }}", "\"a\", ".repeat(20_000)), "more than 15000 alternatives"),
        (numbered(6000, |n| format!("token T{n};")) + "pub rule S { () }", "more than 5000 tokens"),
        (numbered(300, |n| format!("mode M{n} {{}}")) + "pub rule S { () }", "more than 256 modes"),
        (format!("skip r\"{}\"; pub rule S {{ () }}", nest("(", ")")), "longer than 10000 bytes"),
        ("skip r\"(a{200}){200}\"; pub rule S { () }".to_owned(), "more than 10000 parts"),
        ("skip r\"[ab]*a[ab]{20}\"; pub rule S { () }".to_owned(), "more than 20000 states"),
        (
            numbered(30, |n| {
                format!("token T{n} = \"t{n}\" not_before r\"[ab]*a[ab]{{12}}c{n}\";")
            }) + "pub rule S { () }",
            "more than 200000 states",
        ),
        (
            format!("context({}); pub rule S {{ () }}", numbered(5000, |n| format!("p{n}: u8,"))),
            "more than 100 parameters",
        ),
        (
            chain(40, |n| format!("#[inline] rule R{n} {{ R{0} R{0} }}", n + 1)),
            "more than 1000 symbols",
        ),
        (
            chain(60, |n| format!("rule R{n} {{ {} R{} }}", "\"a\" ".repeat(900), n + 1)),
            "more than 50000 states",
        ),
        (
            format!(
                "rule T<X> -> (X, X) {{ x:X => (x, x) }} pub rule S {{ {}\"a\"{} }}",
                "T<".repeat(20),
                ">".repeat(20)
            ),
            "more than 4096 words",
        ),
    ];
    let of_expansion = [
        (chain(200, |n| format!("#[inline] rule R{n} {{ R{} }}", n + 1)), "nested more than 128"),
        (
            format!("rule T<X> {{ X }} pub rule S {{ T<({})> }}", "\"a\" ".repeat(300)),
            "at most 256 symbols",
        ),
    ];
    let of_regex = [
        (
            format!("skip r\"{}a{}\"; pub rule S {{ () }}", "(".repeat(300), ")".repeat(300)),
            "nested",
        ),
        (
            format!(
                "#[ignore_case] skip r\"{}a+{}\"; pub rule S {{ () }}",
                "(".repeat(249),
                ")".repeat(249)
            ),
            "with its flags",
        ),
    ];
    for (code, cases) in
        [("limit", &of_limit[..]), ("endless-expansion", &of_expansion), ("bad-regex", &of_regex)]
    {
        for (grammar, reason) in cases {
            let Outcome { status, err, .. } = lrgen("check", grammar, &[]);
            let has_code: bool = err.contains(&format!("error[{code}]"));
            assert!(status == 1 && has_code && err.contains(reason), "{reason}: {err:.500}");
        }
    }
}

#[test]
fn a_grammar_may_have_just_as_many_alternatives_as_the_limit_says() {
    let status = |count: usize| {
        let alternatives = (0..count).map(|n| format!("\"a{}\" \"b{}\",", n / 125, n % 125));
        let grammar: String =
            format!("pub rule S {{ {} }}", alternatives.collect::<Vec<String>>().concat());
        lrgen("parse", grammar, &["a119b124"]).status
    };
    assert_eq!([15_000, 15_001].map(status), [0, 1]);
}

#[test]
fn a_blank_that_nothing_skips_gets_a_hint() {
    let has_hint = |grammar: &str| lrgen("parse", grammar, &["a ?"]).err.contains("add `skip");
    assert_eq!(
        [r#"pub rule S { "a"+ }"#, r#"skip " "; pub rule S { "a"+ }"#].map(has_hint),
        [true, false]
    );
}

#[test]
fn the_command_shows_no_backtrace_for_a_mistake() {
    for (file, status, message) in
        [("-", 1, "error[unknown-name]"), ("gone.lr", 2, "error: cannot read")]
    {
        let mut command = command();
        command.args(["check", file]).env("RUST_BACKTRACE", "1").write_stdin("pub rule S { T }");
        let Outcome { status: found, err, .. } = Outcome::of(&mut command);
        assert!(found == status && err.starts_with(message) && !err.contains("backtrace"), "{err}");
    }
}

#[test]
fn nothing_that_is_printed_commands_a_terminal() {
    const UNPRINTABLE: &str = "\x1b\u{9b}\u{61c}\u{200b}\u{200f}\u{2028}\u{202e}\u{2060}\u{feff}";
    let literal: String = format!("\"a{UNPRINTABLE}\"");
    let unknown: Outcome = lrgen("check", format!("pub rule S {{ {literal} X }}"), &[]);
    assert!(
        unknown.err.contains("<stdin>:1:27\n") && unknown.err.contains(&format!("| {:26}^\n", "")),
        "{}",
        unknown.err
    );
    let grammar: String = format!("pub rule S {{ {literal} \"b\"? }}");
    let input: &str = literal.trim_matches('"');
    for Outcome { out, err, .. } in [
        unknown,
        lrgen("check", format!("pub rule S {{ S {literal} S, \"b\" }}"), &[]),
        lrgen("report", &grammar, &[]),
        lrgen("parse", &grammar, &[input, "--tree", "--trace", "--derivation"]),
        lrgen("parse", &grammar, &[&input.repeat(2)]),
        lrgen("parse", format!("#![tree] {grammar}"), &[&input.repeat(2), "--tree"]),
    ] {
        let text: String = out + &err;
        assert!(!text.is_empty() && !text.contains(|c| UNPRINTABLE.contains(c)), "{text:?}");
    }
}

#[test]
fn a_merged_token_that_has_a_name_is_not_to_be_declared_again() {
    let grammar: &str =
        r#"token Shift = ">>"; pub rule S { T, "a" ">>" "a" } rule T { "t", "<" T ">" }"#;
    let messages: String = lrgen("check", grammar, &[]).err;
    assert!(messages.contains("help: mark `Shift` `#[contextual]`"), "{messages}");
}

#[test]
fn advice_for_a_yacc_file_is_in_its_notation() {
    let messages = |grammar: &str| lrgen("check", grammar, &[]).err;
    assert_eq!(messages("%token UNUSED\n%left '+' NOWHERE\n%%\ns: 'a' %prec UNUSED;"), "");
    assert!(messages("%%\ne: e '+' e | 'n';").contains("as with `%left '+'`"));
    let dangling: String = messages("%%\ns: 'i' s | 'i' s 'e' s | 'x';");
    assert!(dangling.contains("ambiguous") && !dangling.contains("prefer_shift"), "{dangling}");
    let merged: &str = "%%\ns: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd'; x: 'e'; y: 'e';";
    assert!(messages(merged).contains("pass `--algorithm ielr`"));
}

#[test]
fn no_message_expects_what_it_has_found() {
    let said = |grammar: &str, input: &str| {
        lrgen("parse", grammar, &[input])
            .err
            .lines()
            .find(|line| line.starts_with("error"))
            .map(str::to_owned)
    };
    assert_eq!(
        said(r#"token Dot = "." not_before "."; pub rule S { Dot, "a" }"#, "..").unwrap(),
        "error: expected `a`, found `.`, which is no token here"
    );
    assert_eq!(
        said(r#"token Dot = "." not_before "."; token _Any = r"."; pub rule S { Dot }"#, "..")
            .unwrap(),
        "error: unexpected `.`, which is another token here"
    );
}
