//! `lrgen transform` and `lrgen parse --all`, on random grammars.

use lrgen_tests::random::{Grammar, TOKENS, names};

use crate::automaton::algorithms::runnable;
use crate::oracles::earley::Earley;
use crate::support::{lrgen, seeds};

#[test]
fn a_rewritten_grammar_has_the_same_language_and_not_the_fault() {
    let mut outcomes: [usize; 2] = [0; 2];
    for grammar in seeds(40).map(|seed| Grammar::new(seed, TOKENS)) {
        let (Some(_), original) = (runnable(&grammar, "slr"), Earley::of_random(&grammar)) else {
            continue;
        };
        for (flag, fault) in
            [("--left-factor", "a common prefix"), ("--remove-left-recursion", "left recursion")]
        {
            let text: String = lrgen("transform", grammar.plain("slr"), &[flag]).success();
            let messages: String = lrgen("check", &text, &["--algorithm", "ll1"]).err;
            let is_fine = |line: &str| {
                !line.starts_with("error") || line.contains("[conflict]") && !line.contains(fault)
            };
            assert!(messages.lines().all(is_fine), "{messages}");
            let rewritten = Earley::of_text(&text);
            for input in
                grammar.inputs(12).iter().filter(|input| input.len() < 8).map(|input| names(input))
            {
                let trees: usize = original.trees(&input).min(1);
                assert_eq!(rewritten.trees(&input).min(1), trees, "{input:?}\n{text}");
                outcomes[trees] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 80), "{outcomes:?}");
}

#[test]
fn all_finds_the_trees_that_there_are_and_always_ends() {
    let mut outcomes: [usize; 3] = [0; 3];
    let grammars = seeds(75).map(|seed| Grammar::new(seed, TOKENS));
    for grammar in grammars.filter(|grammar| !grammar.has_precedence()) {
        for input in grammar.inputs(6).iter().filter(|input| input.len() < 8) {
            let outcome = lrgen("parse", grammar.plain("lalr"), &["--all", "--", input]);
            let shown: usize =
                outcome.out.matches("Tree ").count() + usize::from(outcome.out.contains("more"));
            let trees: usize = Earley::of_random(&grammar).trees(&names(input));
            assert_eq!(shown.min(2), trees, "{input}\n{}{}", grammar.plain("lalr"), outcome.err);
            outcomes[trees] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}
