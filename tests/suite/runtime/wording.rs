//! What messages say, against `expected()` and against Earley's recogniser, on random grammars.

use std::collections::HashSet;

use lrgen::reference::{Lent, Reference, Run};
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tests::errors::listed;
use lrgen_tests::random::{Grammar, TOKENS, featured, forking, named, names, says_any, spaced};

use crate::oracles::earley::Earley;
use crate::support::seeds;

/// None if it has a useless rule or a cycle.
fn sound(text: &str) -> Option<Reference> {
    Reference::new(text).ok().filter(is_sound)
}

fn is_sound(reference: &Reference) -> bool {
    !says_any(reference, &["derives-", "unreachable"])
}

fn grammars(count: u64, has_mistakes: bool) -> impl Iterator<Item = Grammar> {
    let decorated = seeds(count).map(move |seed| {
        let mut grammar = Grammar::new(seed, TOKENS);
        named::decorate(&mut grammar, seed, has_mistakes);
        grammar
    });
    decorated.filter(Grammar::has_no_useless_rule)
}

fn without_conflicts(grammar: Grammar) -> Option<(Grammar, Reference)> {
    let reference = Reference::new(&grammar.plain("auto")).ok()?;
    (reference.conflicts() == (0, 0) && is_sound(&reference)).then_some((grammar, reference))
}

/// Its parser accepts the whole language of its rules.
fn exact(grammar: Grammar) -> Option<(Grammar, Reference)> {
    if grammar.has_precedence() { None } else { without_conflicts(grammar) }
}

fn without_mistakes(grammar: &Grammar) -> Grammar {
    let mut correct: Grammar = grammar.clone();
    correct.productions.retain(|production| !production.is_mistake);
    correct
}

fn starting_at(grammar: &Grammar, rule: char) -> Earley {
    let mut grammar: Grammar = grammar.clone();
    grammar.productions.sort_by_key(|production| production.left != rule);
    Earley::of_random(&grammar)
}

/// The tokens among `symbols`, as a message has them.
fn quoted(symbols: HashSet<&str>) -> HashSet<String> {
    let tokens = symbols.into_iter().filter(|symbol| symbol.starts_with('"'));
    tokens.map(|token| token.replace('"', "`")).collect()
}

fn first(grammar: &Grammar, rule: char) -> HashSet<String> {
    quoted(starting_at(grammar, rule).following(&names("")))
}

fn letter(rule: &str) -> char {
    rule.chars().next().unwrap()
}

fn answers(reference: &Reference, inputs: &[String]) -> Vec<Result<Vec<usize>, ParseError>> {
    reference.lend(|parser| inputs.iter().map(|input| parser.parse_names(&spaced(input))).collect())
}

/// Each input that has a token at fault, up to that token, with its error.
fn rejections(grammar: &Grammar, reference: &Reference) -> Vec<(String, ParseError)> {
    let rejection = |parser: &Lent, input: String| {
        let error: ParseError = parser.parse_names(&spaced(&input)).err()?;
        let before: String = input[..error.span().start / 2].to_owned();
        (error.kind() == ErrorKind::Unexpected && input.len() < 12).then_some((before, error))
    };
    let inputs = grammar.inputs(24).into_iter();
    reference.lend(|parser| inputs.filter_map(|input| rejection(parser, input)).collect())
}

#[test]
fn whatever_a_message_lists_can_come_even_with_conflicts_and_forks() {
    let with_forks = seeds(300).filter_map(|seed| {
        let mut case: (Grammar, String) = forking::grammar(seed, TOKENS)?;
        named::decorate(&mut case.0, seed, false);
        sound(&forking::plain(&case)).map(|reference| (case.0, reference))
    });
    let plain = grammars(600, false)
        .filter_map(|grammar| sound(&grammar.plain("auto")).map(|reference| (grammar, reference)));
    let mut counts: [usize; 2] = [0; 2];
    for (grammar, reference) in plain.chain(with_forks) {
        for (before, error) in rejections(&grammar, &reference) {
            let about: String = format!("{before}: {error}\n{}", grammar.plain("auto"));
            let (rules, tokens) = listed(&error);
            let starts = rules.iter().flat_map(|rule| first(&grammar, letter(rule)));
            for token in starts.chain(tokens.clone()) {
                assert!(error.expected().contains(&token.as_str()), "{token} after {about}");
            }
            assert_eq!(error.expected().is_empty(), rules.len() + tokens.len() == 0, "{about}");
            counts[usize::from(rules.is_empty())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 250), "{counts:?}");
}

#[test]
fn it_is_as_true_through_templates_repetitions_and_inlining() {
    let mut named: usize = 0;
    for text in (0..10).map(|number| featured::case(number).text) {
        let (reference, is_plain) = (Reference::new(&text).unwrap(), !text.contains("fallback"));
        reference.lend(|parser| {
            for input in featured::inputs(&reference, if is_plain { 100 } else { 0 }) {
                let Err(error) = parser.parse_names(&spaced(&input)) else {
                    continue;
                };
                let (rules, tokens) = listed(&error);
                assert!(
                    tokens.iter().all(|token| error.expected().contains(&token.as_str())),
                    "{text}"
                );
                for rule in rules.iter().filter(|&rule| rule != "Inline") {
                    let earley = Earley::of_rules(&reference.rules(), rule);
                    let mut first: HashSet<&str> = earley.following(&names(""));
                    first.retain(|symbol| ["A", "B", "C", "D"].contains(symbol));
                    let is_expected =
                        |token: &&str| error.expected().iter().any(|own| own.contains(token));
                    assert!(first.iter().all(is_expected), "{input}: {error}\n{text}");
                    named += 1;
                }
            }
        });
    }
    assert!(named > 4, "{named}");
}

#[test]
fn a_token_is_left_out_only_if_it_starts_a_listed_rule_or_follows_a_named_one() {
    let mut counts: [usize; 2] = [0; 2];
    for (grammar, reference) in grammars(3000, false).filter_map(exact) {
        let named: Vec<Earley> = grammar.named.chars().map(|n| starting_at(&grammar, n)).collect();
        for (before, error) in rejections(&grammar, &reference) {
            let (rules, tokens) = listed(&error);
            let starts: HashSet<String> =
                rules.iter().flat_map(|rule| first(&grammar, letter(rule))).collect();
            for &token in error.expected().iter().filter(|&&own| !tokens.contains(&own.into())) {
                let mut ends = (0..=before.len()).map(|start| names(&before[start..]));
                let has_ended = |end: Vec<String>| named.iter().any(|rule| rule.trees(&end) > 0);
                let is_start: bool = starts.contains(token);
                assert!(
                    is_start || ends.any(has_ended),
                    "{before}: {error}\n{}",
                    grammar.plain("auto")
                );
                assert_ne!(token, "end of input");
                counts[usize::from(is_start)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn every_algorithm_gives_the_same_error() {
    let mut compared: usize = 0;
    for (grammar, reference) in grammars(2000, true).filter_map(without_conflicts) {
        let all: &[&str] = &["ielr", "lr1", "lalr", "slr", "lr0"];
        let inputs: Vec<String> = grammar.inputs(9);
        let wanted = answers(&reference, &inputs);
        for &algorithm in &all[..if grammar.has_precedence() { 2 } else { 5 }] {
            let text: String = grammar.plain(algorithm);
            let other = Reference::new(&text).unwrap();
            if other.conflicts() == (0, 0) {
                assert_eq!(answers(&other, &inputs), wanted, "{inputs:?}\n{text}");
                compared += wanted.iter().filter(|answer| answer.is_err()).count();
            }
        }
    }
    assert!(compared > 2000, "{compared}");
}

#[test]
fn mistakes_change_neither_the_language_nor_what_is_expected() {
    let mut counts: [usize; 3] = [0; 3];
    for (grammar, reference) in grammars(6000, true).filter_map(exact) {
        let Some(correct) = sound(&without_mistakes(&grammar).plain("auto")) else { continue };
        if correct.rules().len() == reference.rules().len() {
            continue;
        }
        let inputs: Vec<String> = grammar.inputs(24);
        let [ours, wanted] = [&reference, &correct].map(|each| answers(each, &inputs));
        for ((input, ours), wanted) in inputs.iter().zip(ours).zip(wanted) {
            let about: String = format!("{input}\n{}", grammar.plain("auto"));
            assert_eq!(ours.is_ok(), wanted.is_ok(), "{about}");
            let (Err(ours), Err(wanted)) = (ours, wanted) else { continue };
            if matches!(reference.parse(&names(input)), Run::Accepted(_)) {
                assert_eq!(ours.kind(), ErrorKind::Mistake, "{about}");
                counts[0] += 1;
            } else if ours.kind() == ErrorKind::Unexpected && ours.span() == wanted.span() {
                assert_eq!(ours.expected(), wanted.expected(), "{about}");
                counts[1] += 1;
            } else {
                counts[2] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}
