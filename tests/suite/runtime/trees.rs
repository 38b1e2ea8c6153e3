//! Random grammars and lexers on random input, valid or not. They run as `lrgen parse` runs them.

use std::fmt::Write;

use fastrand::Rng;
use lrgen::reference::{Reference, Run};
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tests::random::{Grammar, TOKENS, forking, says_any};
use lrgen_tests::scanning::{Case, model};
use lrgen_tests::trees::{checked, kind_name};

use crate::support::seeds;

/// Each line of a rule's body is an alternative. All make a node that has their number, but for
/// every other one that is a lone rule.
fn with_nodes(plain: &str) -> (String, Vec<usize>) {
    let (mut text, mut nodes, mut number) = ("#![tree] skip \" \";\n".to_owned(), Vec::new(), 0);
    for line in plain.lines() {
        number += usize::from(line.starts_with("    "));
        let is_lone = line.rsplit("] ").next().unwrap().trim().len() == 2 && number % 2 == 0;
        if line.starts_with("    ") && !is_lone {
            write!(text, "#[node(P{number})]").unwrap();
            nodes.push(number);
        }
        writeln!(text, "{line}").unwrap();
    }
    (text, nodes)
}

fn is_sound(reference: &Reference) -> bool {
    !says_any(reference, &["derives-", "unreachable", "endless"])
}

fn spaced(input: &str) -> String {
    input.chars().flat_map(|letter| [letter, ' ']).collect()
}

/// Compares the trees of some inputs with `lrgen parse`, and counts the valid and the others.
fn compare(grammar: &Grammar, plain: &str, random: &mut Rng) -> [usize; 2] {
    let (text, nodes): (String, Vec<usize>) = with_nodes(plain);
    let Some(reference) = Reference::new(&text).ok().filter(is_sound) else { return [0; 2] };
    reference.lend(|parser| {
        let mut counts = [0; 2];
        let noise =
            (0..6).map(|_| (0..random.usize(..25)).map(|_| random.char('a'..='e')).collect());
        for input in grammar.inputs(18).into_iter().chain(noise) {
            let source: String = spaced(&input);
            let tree = checked(parser.tree(source.as_bytes()));
            let context = format!("{text}\n{input}\n{tree:#?}");
            match parser.parse_names(&source) {
                Ok(mut reductions) => {
                    assert!(tree.errors().is_empty(), "{context}");
                    if reference.forks() == 0 {
                        let names: Vec<String> =
                            input.chars().map(|token| format!("\"{token}\"")).collect();
                        assert_eq!(reference.parse(&names), Run::Accepted(reductions.clone()));
                    }
                    reductions.retain(|number| nodes.contains(number));
                    // Backwards, the reductions are a walk that takes the last child first.
                    let mut pending = vec![tree.root()];
                    while let Some(node) = pending.pop() {
                        if node.token().is_none() {
                            assert_eq!(
                                Some(kind_name(node)),
                                reductions.pop().map(|n| format!("P{n}")),
                                "{context}"
                            );
                        }
                        pending.extend(node.children());
                    }
                    assert!(reductions.is_empty(), "{context}");
                    counts[0] += 1;
                }
                Err(error) if error.kind() == ErrorKind::Unexpected => {
                    let is_same = |own: &ParseError| {
                        (own.to_string(), own.span(), own.expected())
                            == (error.to_string(), error.span(), error.expected())
                    };
                    let first =
                        tree.errors().iter().find(|own| own.kind() == ErrorKind::Unexpected);
                    assert!(first.is_some_and(is_same), "{context}\n{error}\n{first:?}");
                    counts[1] += 1;
                }
                Err(_) => assert!(!tree.errors().is_empty(), "{context}"),
            }
        }
        counts
    })
}

#[track_caller]
fn assert_enough(counts: impl Iterator<Item = [usize; 2]>, least: usize) {
    let totals = counts.fold([0; 2], |all, own| [all[0] + own[0], all[1] + own[1]]);
    assert!(totals.iter().all(|&total| total >= least), "{totals:?}");
}

#[test]
fn a_tree_is_the_derivation_of_the_reference_or_has_its_error() {
    let counts = seeds(200).map(|seed| {
        let random = &mut Rng::with_seed(seed);
        let mut grammar = Grammar::new(seed, if seed % 4 == 0 { "abcd!" } else { TOKENS });
        grammar.named = "STUVW".chars().filter(|_| seed % 3 == 0 && random.bool()).collect();
        for production in &mut grammar.productions {
            production.is_mistake = seed % 5 == 0 && random.u8(..6) == 0;
        }
        let algorithm = ["auto", "lalr", "ielr", "lr1", "slr", "lr0"][random.usize(..6)];
        let soft =
            if seed % 7 == 0 { "token A = \"a\"; #[fallback(A)] token D = \"d\";" } else { "" };
        let plain: String = grammar.plain(algorithm);
        // The reference knows a token by its name, and these have others.
        if soft.is_empty() {
            return compare(&grammar, &plain, random);
        }
        let Ok(reference) = Reference::new(&with_nodes(&(plain + soft)).0) else { return [0; 2] };
        for input in grammar.inputs(18).iter().filter(|_| is_sound(&reference)) {
            let source: String = spaced(input);
            reference.lend(|parser| {
                let tree = checked(parser.tree(source.as_bytes()));
                assert_eq!(tree.errors().is_empty(), parser.parse_names(&source).is_ok());
            });
        }
        [0; 2]
    });
    assert_enough(counts, 250);
}

#[test]
fn so_it_is_with_forks() {
    let counts = seeds(200).filter_map(|seed| {
        let case = forking::grammar(seed, if seed % 4 == 0 { "abcd!" } else { TOKENS })?;
        Some(compare(&case.0, &forking::plain(&case), &mut Rng::with_seed(seed)))
    });
    assert_enough(counts, 100);
}

/// The grammar of `case`, with a node for each state, and names for some of its skips.
fn with_named_skips(case: &Case, random: &mut Rng) -> String {
    let lines = case.grammar().lines().map(str::to_owned).collect::<Vec<String>>().into_iter();
    let lines = lines.map(|line| match line.strip_prefix("rule S") {
        Some(rest) => format!("#[node(N{})] {line}\n", &rest[..1]),
        None if random.bool() => line.replacen("skip ", "skip Named = ", 1) + "\n",
        None => line + "\n",
    });
    "#![tree]\n".to_owned() + &lines.collect::<String>()
}

#[test]
fn any_lexer_gives_the_tokens_of_the_model_and_loses_no_byte() {
    let counts = seeds(30).map(|seed| {
        let (case, random) = (Case::new(seed, false), &mut Rng::with_seed(seed));
        let text: String = with_named_skips(&case, random);
        let (reference, mut counts) = (Reference::new(&text).unwrap(), [0; 2]);
        reference.lend(|parser| {
            for round in 0..40 {
                let source: Vec<u8> =
                    (0..=round % 4 / 3 * 4).flat_map(|_| case.input(random)).collect();
                let tree = checked(parser.tree(&source));
                let context = format!("{text}\n{}\n{tree:#?}", source.escape_ascii());
                let Ok(wanted) = model::parse(&case, &source) else {
                    assert!(!tree.errors().is_empty(), "{context}");
                    counts[1] += 1;
                    continue;
                };
                let tokens: Vec<_> = tree.tokens().filter(|token| !token.is_skipped()).collect();
                assert!(tree.errors().is_empty() && tokens.len() == wanted.len(), "{context}");
                for (token, (number, span)) in tokens.into_iter().zip(wanted) {
                    assert_eq!(kind_name(*token), format!("T{number}"), "{context}");
                    assert!(token.span() == span || case.is_made(number), "{context}");
                }
                counts[0] += 1;
            }
        });
        counts
    });
    assert_enough(counts, 150);
}

#[test]
fn hundreds_of_keywords_leave_steps_for_later_errors() {
    let keywords: String =
        (0..500).map(|number| format!("\"k{number}\"")).collect::<Vec<_>>().join(", ");
    let grammar = format!(
        r#"#![tree] skip " "; token Name = "a";
        pub rule File {{ Item* }}
        #[node(Item)] rule Item {{ "let" Value ("," Value)* ";", "drop" Name ";" }}
        #[node(Value)] rule Value {{ Word, "(" Value "=" Value ")" }}
        #[node(Word)] rule Word {{ {keywords}, Name }}"#
    );
    let reference = Reference::new(&grammar).unwrap();
    let source: String = "let (a = ; drop a; ".repeat(300);
    reference.lend(|parser| {
        let tree = checked(parser.tree(source.as_bytes()));
        assert_eq!([tree.errors().len(), tree.root().children().count()], [300, 600]);
    });
}
