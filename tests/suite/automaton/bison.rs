//! lrgen beside GNU Bison, on random grammars.

use std::fs;

use lrgen::reference::Reference;
use lrgen_tests::random::{Grammar, TOKENS};

use crate::oracles::bison::bison_counts;
use crate::support::seeds;

/// With useless rules, Bison 3.8 builds canonical LR(1) states that have no lookahead at all.
fn remove_useless_rules(grammar: &mut Grammar) {
    let Ok(reference) = Reference::new(&grammar.plain("lalr")) else { return };
    let useful: String = reference.rules().into_iter().map(|(left, _)| left).collect();
    grammar.productions.retain(|production| {
        let mut symbols = production.right.chars().chain([production.left]);
        symbols.all(|symbol| symbol.is_lowercase() || useful.contains(symbol))
    });
}

#[test]
#[ignore = "needs Bison"]
fn counts_are_those_of_bison() {
    let (folder, mut compared) = (tempfile::tempdir().unwrap(), 0);
    let path = folder.path().join("random.y");
    for mut grammar in seeds(200).map(|seed| Grammar::new(seed, TOKENS)) {
        for (ours, theirs) in [("lalr", "lalr"), ("lr1", "canonical-lr")] {
            fs::write(&path, grammar.yacc(|_| String::new())).unwrap();
            let counts = Reference::new(&grammar.plain(ours)).ok().map(|reference| {
                let (shifts, reductions) = reference.conflicts();
                [reference.rules().len(), reference.states(), shifts, reductions].map(|n| n as u64)
            });
            assert_eq!(counts, bison_counts(&path, theirs), "{}", grammar.plain(ours));
            compared += usize::from(counts.is_some());
            remove_useless_rules(&mut grammar);
        }
    }
    assert!(compared > 300);
}
