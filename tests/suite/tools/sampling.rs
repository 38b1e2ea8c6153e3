//! `lrgen sample`.

use std::collections::BTreeSet;
use std::fs;

use assert_cmd::Command;
use lua_example::ast::Tree;
use python_example::SyntaxKind;

use crate::support::{Outcome, assert_has, command, lrgen, read, strings};

const PYTHON: &str = "lrgen/examples/python-example/python.lr";
const LUA: &str = "lrgen/examples/lua-example/lua.lr";

fn sample(grammar: &str, options: &str) -> Vec<String> {
    let options: Vec<&str> = options.split(' ').chain(["--format", "json"]).collect();
    strings(&lrgen("sample", grammar, &options).json()).into_iter().map(str::to_owned).collect()
}

/// What `lrgen test --coverage` says of the sentences.
fn coverage(grammar: &str, sentences: &[String]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (number, sentence) in sentences.iter().enumerate() {
        fs::write(folder.path().join(number.to_string()), sentence).unwrap();
    }
    let mut test = command();
    test.args(["test", "-", "--coverage", "--accept"]).arg(folder.path()).write_stdin(grammar);
    let Outcome { status, out, .. } = Outcome::of(&mut test);
    assert_eq!(status, 0, "{out}");
    out
}

#[test]
fn a_seed_decides_the_sentences() {
    let json: String = read("lrgen/examples/json-example/json.lr");
    let first: Vec<String> = sample(&json, "-n 40 --seed 1");
    assert_eq!(first[..20], sample(&json, "-n 20 --seed 1"));
    assert_ne!(first, sample(&json, "-n 40 --seed 2"));
    assert_eq!(first.iter().collect::<BTreeSet<&String>>().len(), 40);
    assert_eq!(
        lrgen("sample", &json, &["-n", "40", "--seed", "1"]).success(),
        first.join("\n") + "\n"
    );
    assert_eq!(sample(&json, "-n 0"), [""; 0]);
}

#[test]
fn unused_alternatives_come_first() {
    let words: String =
        (0..50).map(|number| format!("\"w{number}\", ")).collect::<Vec<String>>().concat();
    let rare: String = format!(
        r#"skip " "; pub rule S {{ "a", "(" "(" T ")" ")" }} #[inline] rule T {{ {words} }}"#
    );
    assert_has(&coverage(&rare, &sample(&rare, "-n 51")), &["52 of 52"]);
    // Only the mistakes are left.
    for (path, unused) in [(PYTHON, 5), (LUA, 5)] {
        let said: String = coverage(&read(path), &sample(&read(path), "-n 150"));
        assert_eq!(said.matches("unused").count(), unused, "{said}");
    }
}

#[test]
fn each_feature_of_the_lexer_and_precedence_is_respected() {
    for grammar in [
        r#"skip " "; precedence { nonassoc "<"; left "+"; } pub rule E { E "<" E, E "+" E, "(" E ")", "n" }"#,
        r#"skip " "; token Name = r"[ab]"; token Other = r"[a-c]"; pub rule S { "a" Name Other }"#,
        r#"token Name = r"[a-z]+"; skip ";"; pub rule S { Name Name, "0" }"#,
        r#"skip " "; token A = "a" not_before " "; token B = "b" not_before r"[a-z]"; pub rule S { A B A "c", B B }"#,
        r#"skip " "; #[contextual] token Shift = ">>"; pub rule S { T "=" "a" ">>" "b" } rule T { "t", "<" T ">" }"#,
        r#"skip " "; token Name = r"[a-z]"; #[fallback(Name)] token If = "i"; pub rule S { If Name, "(" Name }"#,
        r#"#![ignore_case] skip " "; token C = nested("(*", "*)"); token Q = between("q<", ">e"); pub rule S { "if" C, Q Q }"#,
        r#"skip r"\s+"; token Name = r"\w+"; layout { newline ";" after Name; } pub rule S { (Name ("+" Name)* ";")+ }"#,
        r#"skip r"\s+"; #[contextual] token End; layout { newline End; } pub rule S { Line+ } rule Line { "a" "=" "b" End, "c" End }"#,
        r#"skip r"\s+"; token N; token I; token D; layout { newline N; indent I D; brackets "(" ")"; }
           pub rule S { Line+ } rule Line { "a" N, "b" N I S D, "(" "a"* ")" N }"#,
        r#"skip " "; #[push(Text)] token Open = "'"; #[pop] token End = "}";
           mode Text { token Part = r"[^'{]+"; #[pop] token Close = "'"; #[push(Main)] token Hole = "{"; }
           pub rule S { "x", Open Piece* Close } rule Piece { Part, Hole S End }"#,
        r##"#[switch(Code)] skip "#"; mode Code { token C = "c"; } pub rule S { "t" C }"##,
        r#"#![bytes] token Wide = r"[\x80-\xFF]+"; #[end_of_input] token End; pub rule S { Wide "." End }"#,
    ] {
        let said: String = coverage(grammar, &sample(grammar, "-n 30"));
        assert!(
            !said.contains("unused") && said.ends_with("30 passed, 0 failed\n"),
            "{grammar}: {said}"
        );
    }
}

#[test]
fn what_cannot_be_written_is_said() {
    let partly: Outcome = lrgen(
        "sample",
        r#"token T; pub rule S { T, "a", error, #[mistake("no")] "b" }"#,
        &["-n", "2"],
    );
    assert_has(&partly.err, &["no sentence has `T`"]);
    assert_eq!(partly.success(), "a\na\n");
    let asks_rust: &str = r#"token T = "a" if f(); token U = r"a"; pub rule S { T U, U }"#;
    let doubling: String = (0..70)
        .map(|n| format!("rule R{n} {{ R{0} R{0} }}", n + 1))
        .collect::<Vec<String>>()
        .concat();
    for (grammar, reason) in [
        (asks_rust, "`--tokens`"),
        (&format!("pub rule S {{ R0 }} {doubling} rule R70 {{ \"a\" }}"), "up to 10000 tokens"),
    ] {
        let Outcome { status, err, .. } = lrgen("sample", grammar, &[]);
        assert!(status == 1 && err.contains(reason), "{err}");
    }
    assert_eq!(
        BTreeSet::from_iter(sample(asks_rust, "--tokens")),
        ["T U", "U"].map(String::from).into()
    );
    assert_eq!(sample(r#"pub rule A { "a" } pub rule B { "b" }"#, "-n 1 --start B"), ["b"]);
}

#[test]
fn an_ambiguity_is_found_unless_it_is_ranked() {
    let casts = |ranks: [&str; 2], more: &str| {
        let grammar: String = format!(
            r#"#![glr] skip " "; pub rule S {{ {} "T" D ";", {} E ";" {more} }}
               rule D {{ "x", "(" D ")" }} rule E {{ "x", "T" "(" E ")" }}"#,
            ranks[0], ranks[1]
        );
        sample(&grammar, "--ambiguous")
    };
    let ranked: [&str; 2] = ["#[prefer(2)]", "#[prefer(1)]"];
    assert_eq!(casts(["", ""], ""), ["T ( x ) ;"]);
    assert_eq!(casts(ranked, ""), [""; 0]);
    assert_eq!(casts(ranked, r#", "a" "b" "c" "d" (D | E)"#), ["a b c d x"]);
    assert_eq!(sample("E -> E + E | n", "--ambiguous"), ["n + n + n"]);
    assert_eq!(sample("%left +\nE -> E + E | n", "--ambiguous"), [""; 0]);
    assert_has(
        &lrgen("sample", "P -> a P a | a", &["--ambiguous"]).err,
        &["found no ambiguous sentence"],
    );
}

#[test]
#[ignore = "needs luac5.4"]
fn luac_refuses_a_sentence_only_for_a_check_that_is_no_syntax() {
    const CHECKS: [&str; 9] = [
        "break outside loop",
        "no visible label",
        "already defined",
        "outside a vararg function",
        "unknown attribute",
        "invalid escape sequence",
        "decimal escape too large",
        "hexadecimal digit expected",
        "missing '{'",
    ];
    let mut accepted: usize = 0;
    for sentence in sample(&read(LUA), "-n 1500") {
        let Outcome { status, err, .. } =
            Outcome::of(Command::new("luac5.4").args(["-p", "-"]).write_stdin(&*sentence));
        assert!(status == 0 || CHECKS.iter().any(|check| err.contains(check)), "{sentence}\n{err}");
        let mut tree = Tree::default();
        let chunk = lua_example::parse_chunk(sentence.as_bytes(), &mut tree).unwrap();
        assert_eq!(
            lua_example::check::check(&tree, &chunk).is_empty(),
            status == 0,
            "{sentence}\n{err}"
        );
        accepted += usize::from(status == 0);
    }
    assert!(accepted > 750, "{accepted}");
}

/// For each text of a JSON array, null or `CPython`'s message. Before those, whether it knows Python 3.13.
const VERDICTS: &str = "
import ast, json, sys, warnings
warnings.simplefilter('ignore')
def verdict(text):
    try: ast.parse(text)
    except (SyntaxError, ValueError) as error: return str(error)
json.dump([sys.version_info >= (3, 13), *map(verdict, json.load(sys.stdin))], sys.stdout)";

#[test]
#[ignore = "needs python3"]
fn cpython_refuses_a_sentence_only_if_a_check_of_the_example_does() {
    // The example has no table of names, and CPython 3.13 fails on some fields with `=` in a format.
    const LISTED: [&str; 2] = ["unknown Unicode character name", "field 'value' is required"];
    let sentences: Vec<String> = sample(&read(PYTHON), "-n 5000");
    let mut python = Command::new("python3");
    let verdicts = Outcome::of(
        python.args(["-c", VERDICTS]).write_stdin(serde_json::to_vec(&sentences).unwrap()),
    )
    .json();
    let mut accepted: usize = 0;
    for (sentence, verdict) in sentences.iter().zip(&verdicts.as_array().unwrap()[1..]) {
        let tree = python_example::tree_file(sentence.as_bytes());
        assert!(tree.errors().is_empty(), "{sentence}");
        let is_new = |kind| {
            matches!(kind, SyntaxKind::FString | SyntaxKind::TypeAlias | SyntaxKind::TypeParam)
        };
        let is_listed: bool = verdict
            .as_str()
            .is_some_and(|message| LISTED.iter().any(|part| message.contains(part)));
        if !is_listed
            && (verdicts[0] == true || !tree.root().walk().any(|node| is_new(node.kind())))
        {
            assert_eq!(
                python_example::parse(sentence).is_ok(),
                verdict.is_null(),
                "{sentence}\n{verdict}"
            );
            accepted += usize::from(verdict.is_null());
        }
    }
    assert!(accepted > 2500, "{accepted}");
}
