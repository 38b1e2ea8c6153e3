//! Left-factoring: `A -> x y | x z` becomes `A -> x ARest` and `ARest -> y | z`.

use super::rules::{Rules, Sequence};
use crate::collections::{Id, Set, group};
use crate::grammar::{NonterminalId, Symbol};

pub fn left_factor(rules: &mut Rules) {
    let mut next: usize = 0;
    while next < rules.rules.len() {
        let id = NonterminalId::new(next);
        let mut seen: Set<Sequence> = Set::default();
        let mut alternatives: Vec<Sequence> = std::mem::take(&mut rules.rules[id].alternatives);
        alternatives.retain(|symbols| seen.insert(symbols.clone()));
        let groups =
            group(alternatives.into_iter().map(|symbols| (symbols.first().copied(), symbols)));
        rules.rules[id].alternatives =
            groups.into_iter().map(|(_, sharers)| merged(rules, id, sharers)).collect();
        next += 1;
    }
}

/// One alternative for those of `rule` that start alike.
fn merged(rules: &mut Rules, rule: NonterminalId, mut sharers: Vec<Sequence>) -> Sequence {
    if sharers.len() == 1 {
        return sharers.remove(0);
    }
    let common =
        |other: &Sequence| sharers[0].iter().zip(other).take_while(|(a, b)| a == b).count();
    let length: usize = sharers.iter().map(common).min().unwrap_or(0);
    let rest: NonterminalId = rules.add(rule, "Rest");
    rules.rules[rest].alternatives =
        sharers.iter().map(|symbols| symbols[length..].to_vec()).collect();
    rules.rules[rest].alternatives.sort_by_key(Vec::is_empty);
    [&sharers[0][..length], &[Symbol::Nonterminal(rest)]].concat()
}
