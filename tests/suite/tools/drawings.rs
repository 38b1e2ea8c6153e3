//! Every DOT output can be drawn, however long its labels and however many its edges.

use std::fs;

use assert_cmd::Command;

use crate::support::{Outcome, lrgen, real_grammar};

const WORDS: &str = r#"token Word = r"[^,]+"; pub rule S { Word, S "," S }"#;

fn automata(grammar: &str) -> [String; 2] {
    [&["--format", "dot"][..], &["--format", "dot", "--nfa"]]
        .map(|options| lrgen("report", grammar, options).success())
}

fn trees(grammar: &str, input: &str, options: &[&str]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, input).unwrap();
    let reading = ["--format", "dot", "--file", file.path().to_str().unwrap()];
    lrgen("parse", grammar, &[&reading, options].concat()).success()
}

/// Graphs with labels that are long, tall or full of escapes, and graphs with many edges.
fn awkward_graphs() -> Vec<String> {
    let numbered =
        |count: usize, text: fn(usize) -> String| (0..count).map(text).collect::<String>();
    let mut graphs: Vec<String> = Vec::new();
    // Each of these needs an escape or several bytes, and a cut must split neither.
    for text in ["a", "é", "語", "🦀", "\\", "\"", "&", "\n", "\\N\"&é\u{ffff}l"] {
        graphs.push(trees(WORDS, &text.repeat(20_000), &[]));
    }
    graphs.push(trees(WORDS, &"a".repeat(1_000_000), &[]));
    graphs.push(trees(WORDS, &vec!["b".repeat(20_000); 3].join(","), &["--all"]));
    let list: &str = r#"pub rule S { (), S "a" }"#;
    graphs.extend([900, 20_000].map(|length| trees(list, &"a".repeat(length), &[])));

    let (name, literal) = ("N".repeat(20_000), "\\\\é\\\"&".repeat(1500));
    graphs.extend(automata(&format!(
        "pub rule S {{ {name} S, () }} rule {name} {{ \"{literal}\" }}"
    )));
    let keywords: String = numbered(2100, |n| format!("\"keyword_{n}\", "));
    graphs.extend(automata(&format!(
        "pub rule S {{ A K }} rule A {{ \"a\" }} rule K {{ {keywords} }}"
    )));
    // Many items and few edges, so that it is Graphviz that arranges the tall states.
    let same: String = "\"a\", ".repeat(2100);
    graphs.extend(automata(&format!("pub rule S {{ {same} }}")));
    graphs
}

/// The lines of each label, without their escapes.
fn labels(graph: &str) -> Vec<Vec<String>> {
    let label = |statement: &str| {
        let mut characters = statement.split_once("[label=\"")?.1.chars();
        let mut text = String::new();
        loop {
            text.push(match characters.next().expect("the label is closed") {
                '"' => break,
                '\\' => match characters.next() {
                    Some('l' | 'n') => '\n',
                    Some(escaped @ ('\\' | '"')) => escaped,
                    other => panic!("a stray escape before {other:?}"),
                },
                plain => plain,
            });
        }
        assert!(characters.as_str().starts_with([',', ']']), "{statement:.200}");
        assert_eq!(text.matches('&').count(), text.matches("&amp;").count());
        Some(text.replace("&amp;", "&").lines().map(str::to_owned).collect())
    };
    graph.lines().filter_map(label).collect()
}

#[test]
fn labels_are_bounded_and_large_graphs_come_arranged() {
    for graph in awkward_graphs() {
        let labels: Vec<Vec<String>> = labels(&graph);
        assert!(!labels.is_empty() && labels.iter().all(|lines| lines.len() <= 2001));
        assert!(labels.iter().flatten().all(|line| line.chars().count() <= 120));
        let is_large: bool = graph.lines().filter(|line| line.contains(" -> ")).count() > 2000;
        assert_eq!(graph.contains("layout=nop2"), is_large, "{graph:.200}");
    }
}

#[test]
fn wrapping_loses_nothing_and_a_cut_says_so() {
    let word: String = "a\\é\"& 語".repeat(3000);
    assert_eq!(labels(&trees(WORDS, &word, &[]))[1].concat(), format!("Word {word:?}"));
    let cut: &[String] = &labels(&trees(WORDS, &("a".repeat(300_000) + "z"), &[]))[1];
    assert_eq!((&*cut[1000], &*cut[1999]), ("… 503 lines are left out …", "az\""));
}

/// Graphviz must draw each node and each edge, without a warning.
fn assert_is_drawn(graph: &str) {
    let outcome = Outcome::of(Command::new("dot").arg("-Tsvg").write_stdin(graph));
    assert_eq!((outcome.status, &*outcome.err), (0, ""), "{graph:.300}");
    let statements = graph.lines().filter(|line| line.trim_start().starts_with(char::is_numeric));
    let drawn =
        ["class=\"node\"", "class=\"edge\""].map(|class| outcome.out.matches(class).count());
    assert_eq!(drawn[0] + drawn[1], statements.count(), "{graph:.300}");
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_awkward_graphs() {
    for graph in awkward_graphs() {
        assert_is_drawn(&graph);
    }
}

#[test]
#[ignore = "needs Graphviz and the real grammars"]
fn graphviz_draws_the_automata_of_real_grammars() {
    for graph in ["c11.y", "postgres.y"].into_iter().flat_map(|name| automata(&real_grammar(name)))
    {
        assert_is_drawn(&graph);
    }
}
