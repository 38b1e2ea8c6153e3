//! No fix that is suggested for a conflict changes what the actions of a grammar do.

use std::fmt::Write;
use std::ops::Range;

use fastrand::Rng;
use lrgen::reference::{Manner, Program, Reference, Run, Value};
use lrgen_tests::random::{Grammar, Production, TOKENS, name};

use super::client::Client;
use crate::support::{lrgen, seeds};

/// Notes each action that calls `log`, with its span.
struct Logger {
    tokens: std::vec::IntoIter<(usize, char)>,
    log: String,
}

impl Program<()> for Logger {
    fn read(&mut self) -> Option<(String, Value<()>, Range<usize>)> {
        self.tokens.next().map(|(at, token)| (name(token), Value::Unit, at..at + 1))
    }

    fn run(&mut self, action: &str, arguments: Vec<Value<()>>) -> Option<Value<()>> {
        write!(self.log, "{action} {arguments:?}; ").unwrap();
        Some(Value::Unit)
    }
}

fn log(reference: &Reference, input: &str) -> Option<String> {
    let tokens = input.char_indices().collect::<Vec<_>>().into_iter();
    let mut logger = Logger { tokens, log: String::new() };
    reference.run(Manner::default(), &mut logger).ok().map(|_| logger.log)
}

/// Each quick fix of the grammar's messages: its title, and the text after it.
fn fixed_texts(text: &str) -> Vec<(String, String)> {
    let mut client = Client::with_text(text);
    let messages = client.messages_when("a.lr", |messages| {
        let has_help =
            |message: &serde_json::Value| message["message"].as_str().unwrap().contains("help: ");
        messages.iter().any(|message| message["code"] == "conflict" && has_help(message))
    });
    let conflicts = messages.iter().filter(|message| message["code"] == "conflict");
    let offered: Vec<_> = conflicts.flat_map(|message| client.fixes("a.lr", message)).collect();
    let apply = |fix: &serde_json::Value| {
        client.apply(&fix["edit"]);
        let fixed: String = client.text("a.lr");
        client.replace("a.lr", &fixed, text);
        (fix["title"].as_str().unwrap().to_owned(), fixed)
    };
    offered.iter().map(apply).collect()
}

/// A grammar whose `T` must end before the parser can tell that there is one.
fn with_marker(random: &mut Rng) -> Vec<Production> {
    let [marker, step] = [["", "a"][random.usize(..2)], ["b", "bb", "Vb"][random.usize(..3)]];
    let other = format!("{marker}Ud");
    let rules = [('S', "TUc"), ('S', &other), ('S', "cV"), ('T', marker), ('U', step), ('V', "d")];
    let production = |(left, right): (char, &str)| {
        let (precedence, glr, rank, is_mistake) = Default::default();
        Production { left, right: right.to_owned(), precedence, glr, rank, is_mistake }
    };
    rules.map(production).to_vec()
}

#[test]
fn no_fix_changes_the_log_of_an_input_that_has_one_tree() {
    let mut titles: Vec<String> = Vec::new();
    for seed in seeds(400) {
        let (mut grammar, random) = (Grammar::new(seed, TOKENS), &mut Rng::with_seed(seed));
        if seed % 10 == 0 {
            grammar.productions = with_marker(random);
        }
        let with_action = |(number, line): (usize, &str)| match line.strip_suffix(',') {
            Some(symbols) if random.bool() => format!("{symbols} => log({number}, span),\n"),
            _ => format!("{line}\n"),
        };
        let text: String = grammar.plain("auto").lines().enumerate().map(with_action).collect();
        let Ok(before) = Reference::new(&text) else { continue };
        if !matches!(before.conflicts(), (1..3, 0) | (0, 1))
            || before.messages().contains("derives-")
        {
            continue;
        }
        if !lrgen("check", &text, &[])
            .err
            .split("[conflict]")
            .skip(1)
            .any(|rest| rest.split("\n\n").next().unwrap().contains("help: "))
        {
            continue;
        }
        for (title, fixed) in fixed_texts(&text) {
            let after =
                Reference::new(&fixed).unwrap_or_else(|errors| panic!("{title}:\n{text}{errors}"));
            before.lend(|original| {
                after.lend(|changed| {
                    for input in grammar.inputs(45).into_iter().filter(|input| input.len() < 12) {
                        let names: Vec<String> = input.chars().map(name).collect();
                        let Run::Accepted(reductions) = before.parse(&names) else { continue };
                        if original.count_trees(&names.join(" ")) != Some(1) {
                            continue;
                        }
                        let case = format!("{title}, on {input}:\n{text}");
                        if after.forks() > 0 {
                            assert_eq!(
                                changed.parse_names(&names.join(" ")),
                                Ok(reductions),
                                "{case}"
                            );
                        } else {
                            assert_eq!(log(&after, &input), log(&before, &input), "{case}");
                        }
                    }
                });
            });
            titles.push(title);
        }
    }
    for fix in ["#[inline]", "#[prefer_shift]", "#[glr]", "left"] {
        assert!(titles.iter().filter(|title| title.contains(fix)).count() > 1, "{titles:?}");
    }
}

#[test]
fn inline_is_suggested_only_where_no_action_can_tell() {
    let is_suggested = |marker: &str, step: &str| {
        let grammar = format!(
            r#"context(code: &mut Code);
            pub rule Loop {{ "do" at:Here Step "while" => drop(at), "do" Step "once" }}
            rule Here -> Place {{ {marker} }} rule Step {{ "x" => {step} }}"#
        );
        let messages: String = lrgen("check", grammar, &[]).err;
        assert!(messages.contains("put `#[glr]`"), "{messages}");
        messages.contains("mark `Here` `#[inline]`")
    };
    for (marker, step) in [
        ("() => code.len()", "code.push(1)"),
        ("() => here()", "emit(1)"),
        ("() => Label::new()", r#"println!("x")"#),
        ("() => CODE.len()", "CODE.push(1)"),
        ("at:^ => at", "()"),
    ] {
        assert!(!is_suggested(marker, step), "{marker}");
    }
    assert!(is_suggested("() => Place::Start(Box::new(vec![]))", "code.push(1)"));
    assert!(is_suggested("() => code.len()", "()"));
}

#[test]
fn the_fix_for_markers_leaves_no_conflict() {
    let grammar: &str = r#"pub rule S {
        "i" m:do -> u8 { log() } S => log(m),
        "i" m:do -> u8 { log() } S n:do -> u8 { jump() } at@"e" S => log(m, n, at),
        "x",
    }"#;
    let [(_, fixed)] = &fixed_texts(grammar)[..] else { panic!() };
    assert!(fixed.contains(r#""i" m:Marker S at@"e" n:do -> u8 { jump() } S"#), "{fixed}");
    assert_eq!(lrgen("check", fixed, &[]).err, "");
}

#[test]
fn the_fix_for_a_cut_word_lets_the_word_be_read() {
    for declaration in ["", r#"token NotIn = "not in";"#] {
        let rules: &str =
            r#"skip " "; token Name = r"[a-z]+"; pub rule S { "not" Name, "not in" "(" }"#;
        let mut client = Client::with_text(&format!("{declaration} {rules}"));
        let warning = client.messages_when("a.lr", |messages| !messages.is_empty()).remove(0);
        let fix = client.fixes("a.lr", &warning).remove(0);
        client.apply(&fix["edit"]);
        let outcome = lrgen("parse", client.text("a.lr"), &["not inside"]);
        assert_eq!((outcome.out.as_str(), outcome.err.as_str()), ("accepted\n", ""));
    }
}
