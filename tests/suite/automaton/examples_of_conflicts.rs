//! Every example in a conflict's message is true, by Earley's account.

use lrgen_tests::random::{Grammar, TOKENS};
use serde_json::Value;

use crate::automaton::algorithms::runnable;
use crate::oracles::earley::Earley;
use crate::support::{lrgen, real_grammar, seeds, strings};

/// Returns the number of ambiguous inputs, and that of the causes without one.
fn confirm(grammar: &str, earley: &Earley) -> [usize; 2] {
    let summary: Value = lrgen("check", grammar, &["--format", "json"]).json();
    let mut confirmed: [usize; 2] = [0; 2];
    for cause in summary["causes"].as_array().unwrap() {
        let inputs: &[Value] = cause["ambiguous_inputs"].as_array().unwrap();
        assert_eq!(cause["message"].as_str().unwrap().contains("ambiguous"), !inputs.is_empty());
        for input in inputs {
            assert_eq!(earley.trees(&strings(input)), 2, "{input}\n{grammar:.2000}");
        }
        for way in cause["ways"].as_array().unwrap() {
            let input: Vec<&str> = [strings(&way["before"]), strings(&way["after"])].concat();
            assert!(earley.trees(&input) > 0, "{way}\n{grammar:.2000}");
        }
        confirmed[0] += inputs.len();
        confirmed[1] += usize::from(inputs.is_empty());
    }
    confirmed
}

#[test]
fn the_examples_for_random_grammars_are_true() {
    let mut ambiguities: usize = 0;
    for grammar in seeds(60).map(|seed| Grammar::new(seed, TOKENS)) {
        if runnable(&grammar, "auto")
            .is_some_and(|parser| matches!(parser.conflicts(), (0..4, 0..3)))
        {
            ambiguities += confirm(&grammar.plain("auto"), &Earley::of_random(&grammar))[0];
        }
    }
    assert!(ambiguities > 5, "{ambiguities}");
}

#[test]
fn every_example_of_a_cause_with_many_conflicts_is_true() {
    let grammar: &str = r#"pub rule E { E "+" E, E "*" E, E "?" E ":" E, "-" E, E "!", "n" }"#;
    assert_eq!(confirm(grammar, &Earley::of_text(grammar)), [16, 0]);
}

#[test]
fn the_examples_without_an_ambiguity_are_true() {
    for name in ["lalr_too_weak", "palindromes", "two_tokens_of_lookahead"] {
        let grammar: String = crate::support::read(&format!("tests/messages/{name}.lr"));
        assert_eq!(confirm(&grammar, &Earley::of_text(&grammar)), [0, 1]);
    }
}

#[test]
#[ignore = "needs the real grammars"]
fn the_examples_for_real_grammars_are_true() {
    for name in ["awk.y", "c11.y", "java.y", "libpcap.y", "mruby.y"] {
        let grammar: String = real_grammar(name);
        assert!(confirm(&grammar, &Earley::of_text(&grammar))[0] > 0, "{name}");
    }
}
