//! Every way to parse gives one answer, errors and spans included, on grammars that mix all the features.
//! The tests of compiled parsers hold a sample of those to the same lent tables.

use std::collections::BTreeMap;
use std::fs;

use lrgen::reference::{Lent, Reference};
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tests::mixed::{Log, Mixed};
use lrgen_tests::trees::{checked, kind_name};

use crate::support::{lrgen, seeds};

type Answer = Result<Log, ParseError>;

/// Whether `other` is `error`, maybe with a repair.
fn is_same(error: &ParseError, other: &ParseError) -> bool {
    let facts = |error: &ParseError| {
        (error.kind(), error.span(), error.expected().to_vec(), error.found(), error.opener())
    };
    facts(error) == facts(other) && other.to_string().starts_with(&error.to_string())
}

/// A parser that goes on lists the error of one that stops, after at most those that a fork has hidden,
/// and a comment that only later turns out to be unclosed.
fn assert_lists(errors: &[ParseError], answer: &Answer, context: &str) {
    let Err(error) = answer else { return assert_eq!(errors, [], "{context}") };
    // Of nested ambiguities, one that stops names the outermost.
    let is_wanted = |other: &ParseError| match error.kind() {
        ErrorKind::Ambiguous => other.kind() == ErrorKind::Ambiguous,
        _ => is_same(error, other),
    };
    let mut first_of_syntax = errors.iter().skip_while(|other| {
        use ErrorKind::{Ambiguous, Mistake, Unclosed};
        !is_wanted(other) && matches!(other.kind(), Mistake | Ambiguous | Unclosed)
    });
    assert!(first_of_syntax.next().is_some_and(is_wanted), "{context}\n{errors:#?}");
}

fn check_tree(mixed: &Mixed, parser: &Lent, source: &[u8], answer: &Answer, context: &str) {
    let tree = checked(parser.tree(source));
    assert_lists(tree.errors(), answer, context);
    let Ok(log) = answer else { return };
    // Backwards, the reductions are a walk that takes the last child first.
    let (mut pending, mut nodes) = (vec![tree.root()], Vec::new());
    while let Some(node) = pending.pop() {
        if let Some(number) = kind_name(node).strip_prefix('P') {
            nodes.push((number.parse().unwrap(), node.span()));
        }
        pending.extend(node.children());
    }
    nodes.reverse();
    assert_eq!(&mixed.logged(nodes), log, "{context}");
}

/// A push parser gets the tokens of `tokens()`, where a soft keyword may not have fallen back. It cannot know where the text ends.
fn check_push(mixed: &Mixed, parser: &Lent, source: &[u8], answer: &Answer, context: &str) -> bool {
    let is_lexed_otherwise = mixed.case.has_soft_keyword && mixed.case.modes.len() > 1;
    let can_push = mixed.text.contains("#![push]") && !is_lexed_otherwise;
    let Some(pushed) = can_push.then(|| parser.push(source)).flatten() else { return false };
    match (pushed.map(|reductions| mixed.logged(reductions)), answer) {
        // It is fed one reading, and so may expect less.
        (Err(pushed), Err(error))
            if mixed.text.contains("#![glr]") && pushed.expected() != error.expected() =>
        {
            assert!(
                pushed.expected().iter().all(|token| error.expected().contains(token)),
                "{context}"
            );
        }
        (Err(pushed), Err(error))
            if error.is_incomplete() || error.span().start == source.len() =>
        {
            assert_eq!(pushed.expected(), error.expected(), "{context}");
        }
        (pushed, _) => assert_eq!(&pushed, answer, "{context}"),
    }
    true
}

#[test]
fn all_drivers_give_one_answer() {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for seed in seeds(60) {
        let mixed = Mixed::new(seed);
        let reference = Reference::new(&mixed.text).unwrap_or_else(|error| panic!("{error}"));
        reference.lend(|parser| {
            for source in mixed.inputs(24) {
                let logged = |reductions| mixed.logged(reductions);
                let answer: Answer = parser.parse_skipping(&source).map(logged);
                let context = &format!("{}\n\"{}\"\n{answer:?}", mixed.text, source.escape_ascii());
                assert_eq!(parser.trace(&source).map(logged), answer, "{context}");

                let kind = answer.as_ref().err().map(ParseError::kind);
                if mixed.case.repairs || mixed.case.has_error_token {
                    let recovered = parser.recover(&source);
                    assert_lists(&recovered.errors, &answer, context);
                    assert!(answer.is_err() || recovered.value.map(logged) == answer.clone().ok());
                }
                if kind != Some(ErrorKind::TooDeep) {
                    check_tree(&mixed, parser, &source, &answer, context);
                }
                let is_pushed: bool = check_push(&mixed, parser, &source, &answer, context);
                *counts.entry(format!("{kind:?}")).or_default() += 1;
                *counts.entry("pushed".to_owned()).or_default() += usize::from(is_pushed);
            }
        });
    }
    for outcome in
        ["None", "pushed", "Some(Ambiguous)", "Some(Mistake)", "Some(TooDeep)", "Some(Unexpected)"]
    {
        assert!(counts[outcome] >= 10, "{counts:?}");
    }
}

#[test]
fn the_command_gives_that_answer_with_any_option() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    for seed in seeds(6) {
        let mixed = Mixed::new(seed);
        for (round, source) in mixed.inputs(6).into_iter().enumerate() {
            fs::write(&path, &source).unwrap();
            let option = ["--start=S", "--trace", "--derivation"][round % 3];
            let outcome = lrgen("parse", &mixed.text, &["--file", path.to_str().unwrap(), option]);
            match Reference::new(&mixed.text).unwrap().lend(|parser| parser.parse(&source)) {
                Ok(_) => assert_eq!(outcome.status, 0, "{}", outcome.err),
                Err(error) => {
                    let report: String = error.render_bytes(path.display(), &source);
                    assert!(
                        outcome.status == 1 && outcome.err.contains(&report),
                        "{}",
                        outcome.err
                    );
                }
            }
        }
    }
}

#[test]
fn a_mistake_on_the_path_that_is_chosen_is_the_error() {
    let grammar = r#"#![glr] #![recover] skip " ";
        pub rule R { A "x" "y", B "x" "z" }
        rule A { "a", #[mistake("write `a`")] "b" }
        rule B { "a", "b" }"#;
    Reference::new(grammar).unwrap().lend(|parser| {
        let error: ParseError = parser.parse(b"b x y").unwrap_err();
        assert_eq!((error.to_string().as_str(), error.span()), ("write `a`", 0..1));
        assert_eq!(parser.recover(b"b x y").errors, [error]);
    });
}

#[test]
fn an_ambiguity_hides_a_mistake_in_one_of_its_trees_from_the_command_too() {
    let grammar = r#"#![glr] pub rule S { A ";", B ";" }
        rule A { #[mistake("no x here")] "x" } rule B { "x" }"#;
    for option in ["--start=S", "--trace"] {
        let outcome = lrgen("parse", grammar, &["x;", option]);
        assert!(outcome.err.contains("this is ambiguous"), "{}", outcome.err);
    }
}

#[test]
fn a_pushed_dedent_ends_its_block_before_the_comment_of_the_next_item() {
    let grammar = r##"skip r"\s+"; skip r"#[^\n]*";
        token Name = r"[a-z]+"; token Newline; token Indent; token Dedent;
        layout { newline Newline; indent Indent Dedent; }
        pub rule File { Stat, File Stat }
        rule Stat { Name Newline, Name ":" Newline Indent File Dedent }"##;
    let pushed =
        Reference::new(grammar).unwrap().lend(|parser| parser.push(b"a:\n  b\n\n# c\nc\n"));
    assert!(pushed.unwrap().unwrap().contains(&(4, 0..7)));
}

#[test]
fn the_command_keeps_to_max_depth() {
    let nested = r#"#![max_depth(3)] pub rule S { "(" S ")", "x" }"#;
    assert_eq!(lrgen("parse", nested, &["(x)"]).success(), "accepted\n");
    assert!(lrgen("parse", nested, &["((x))"]).err.contains("nests too deeply"));

    let sum = r#"#![max_depth(3)] pub rule S -> Tree { "x" => leaf(), a:S "+" "x" => wrap(a) }"#;
    assert!(lrgen("parse", sum, &["x+x+x+x+x"]).err.contains("the limit is 3 levels"));
    assert_eq!(lrgen("parse", sum.replace("Tree", "i64"), &["x+x+x+x+x"]).success(), "accepted\n");
}

#[test]
fn the_command_refuses_crlf_where_a_generated_parser_does_and_says_why() {
    let outcome = lrgen("parse", r#"pub rule S { "a" "\n" }"#, &["a\r\n"]);
    assert_eq!(outcome.status, 1);
    assert!(outcome.err.contains("found `\\r`") && outcome.err.contains("CRLF"), "{}", outcome.err);
}
