//! The algorithms against one another and against Earley's, on random grammars.

use lrgen::reference::{Reference, Run};
use lrgen_tests::random::{Grammar, TOKENS, names};

use crate::oracles::earley::Earley;
use crate::support::seeds;

/// None if the grammar derives nothing, or a rule derives itself.
pub fn runnable(grammar: &Grammar, algorithm: &str) -> Option<Reference> {
    let reference: Reference = Reference::new(&grammar.plain(algorithm)).ok()?;
    (!reference.messages().contains("[derives-itself]")).then_some(reference)
}

/// IELR may reduce a few more times before it finds an error, but it shifts just what canonical
/// LR(1) shifts, even where conflicts are decided. So errors have the same position and, since a
/// token is expected only if it would be shifted, the same expected tokens.
#[test]
fn ielr_and_auto_parse_as_canonical_lr1_does() {
    let (mut accepted, mut rejected, mut split): (usize, usize, usize) = (0, 0, 0);
    for grammar in seeds(750).map(|seed| Grammar::new(seed, TOKENS)) {
        let Some(canonical) = runnable(&grammar, "lr1") else { continue };
        let [lalr, ielr, auto] =
            ["lalr", "ielr", "auto"].map(|name| runnable(&grammar, name).unwrap());
        split += usize::from(ielr.states() > lalr.states());
        for input in grammar.inputs(15) {
            let tokens: Vec<String> = names(&input);
            let wanted: Run = canonical.parse(&tokens);
            assert_eq!(ielr.parse(&tokens), wanted, "{input}\n{}", grammar.plain("ielr"));
            assert_eq!(auto.parse(&tokens), wanted, "{input}\n{}", grammar.plain("auto"));
            match wanted {
                Run::Accepted(_) => accepted += 1,
                Run::Rejected(..) => rejected += 1,
            }
        }
    }
    assert!(accepted > 1250 && rejected > 1250, "{accepted} accepted, {rejected} rejected");
    assert!(split > 10, "{split} split");
}

#[test]
fn without_conflicts_every_algorithm_accepts_the_language() {
    let mut outcomes: [usize; 2] = [0; 2];
    let grammars = seeds(600).map(|seed| Grammar::new(seed, TOKENS));
    for grammar in grammars.filter(|grammar| !grammar.has_precedence()) {
        let parsers =
            ["lr0", "slr", "lalr", "ielr", "lr1", "auto"].map(|name| runnable(&grammar, name));
        let parsers: Vec<Reference> =
            parsers.into_iter().flatten().filter(|p| p.conflicts() == (0, 0)).collect();
        for input in grammar.inputs(if parsers.is_empty() { 0 } else { 20 }) {
            let trees: usize = Earley::of_random(&grammar).trees(&names(&input));
            for parser in &parsers {
                let is_accepted: bool = matches!(parser.parse(&names(&input)), Run::Accepted(_));
                assert_eq!(usize::from(is_accepted), trees, "{input}\n{}", grammar.plain("auto"));
            }
            outcomes[trees] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}

/// It would hang otherwise.
#[test]
fn no_decided_conflict_leaves_a_loop() {
    let mut cut: usize = 0;
    for grammar in seeds(400).map(|seed| Grammar::new(seed, TOKENS)) {
        for algorithm in ["lr0", "slr", "lalr"] {
            let Some(parser) = runnable(&grammar, algorithm) else { continue };
            let (shifts, reductions) = parser.conflicts();
            let expect =
                format!("#![expect(shift_reduce = {shifts}, reduce_reduce = {reductions})]");
            let parser = Reference::new(&(expect + &grammar.plain(algorithm))).unwrap();
            cut += usize::from(parser.messages().contains("[endless-reduction]"));
            for input in grammar.inputs(12) {
                drop(parser.parse(&names(&input)));
            }
        }
    }
    assert!(cut > 2, "{cut} grammars would have looped");
}
