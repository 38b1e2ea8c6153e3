//! Removes left recursion by Paull's algorithm: `A -> A x | y` becomes `A -> y ATail` and
//! `ATail -> x ATail | ()`, after the earlier rules of a cycle have been substituted in `A`.
//!
//! That misses recursion which hides behind an empty rule. If any is left, the empty rules are
//! taken out of the front of every alternative first.

use super::rules::{Rules, Sequence};
use crate::collections::{BitSet, Id, Map, digraph};
use crate::grammar::{NonterminalId, Symbol};
use crate::limits;

/// None if the result is too large.
pub fn remove(rules: Rules) -> Option<Rules> {
    let simple: Rules = paull(rules.clone())?;
    if cycles(&simple).is_empty() { Some(simple) } else { paull(without_empty_openers(rules)?) }
}

/// The rules that have an alternative of symbols which all pass `counts`, given those found so far.
fn closure(
    rules: &Rules,
    counts: impl Fn(Symbol, &BitSet<NonterminalId>) -> bool,
) -> BitSet<NonterminalId> {
    let mut found: BitSet<NonterminalId> = BitSet::new(rules.rules.len());
    let mut has_grown: bool = true;
    while std::mem::take(&mut has_grown) {
        for (id, rule) in rules.rules.enumerate().rev() {
            let holds =
                rule.alternatives.iter().any(|symbols| symbols.iter().all(|&s| counts(s, &found)));
            has_grown |= holds && found.insert(id);
        }
    }
    found
}

fn is_among(symbol: Symbol, rules: &BitSet<NonterminalId>) -> bool {
    symbol.nonterminal().is_some_and(|id| rules.contains(id))
}

/// The number of symbols that can be the first to have a token.
fn openers(symbols: &[Symbol], nullable: &BitSet<NonterminalId>) -> usize {
    symbols
        .iter()
        .position(|&symbol| !is_among(symbol, nullable))
        .map_or(symbols.len(), |solid| solid + 1)
}

/// The groups of rules that are left-recursive through one another.
fn cycles(rules: &Rules) -> Vec<Vec<usize>> {
    let nullable: BitSet<NonterminalId> = closure(rules, is_among);
    let edges = rules.rules.iter().map(|rule| {
        let symbols =
            rule.alternatives.iter().flat_map(|symbols| &symbols[..openers(symbols, &nullable)]);
        symbols.filter_map(|symbol| symbol.nonterminal()).map(Id::index).collect()
    });
    digraph::cyclic_components(&edges.collect::<Vec<Vec<usize>>>())
}

fn is_too_large(alternatives: &[Sequence]) -> bool {
    alternatives.len() > limits::PRODUCTIONS
        || alternatives.last().is_some_and(|symbols| symbols.len() > limits::ALTERNATIVE_SYMBOLS)
}

fn paull(mut rules: Rules) -> Option<Rules> {
    let mut total: usize = 0;
    for mut cycle in cycles(&rules) {
        cycle.sort_unstable();
        let members: Vec<NonterminalId> = cycle.into_iter().map(NonterminalId::new).collect();
        for (index, &rule) in members.iter().enumerate() {
            for &earlier in &members[..index] {
                rules.rules[rule].alternatives = substituted(&rules, rule, earlier)?;
            }
            total += rules.rules[rule].alternatives.len();
            (total <= limits::PRODUCTIONS).then(|| remove_direct(&mut rules, rule))?;
        }
    }
    Some(rules)
}

/// The alternatives of `rule`, with `earlier` written out where it comes first.
fn substituted(
    rules: &Rules,
    rule: NonterminalId,
    earlier: NonterminalId,
) -> Option<Vec<Sequence>> {
    let mut alternatives: Vec<Sequence> = Vec::new();
    for symbols in &rules.rules[rule].alternatives {
        match symbols.strip_prefix(&[Symbol::Nonterminal(earlier)]) {
            Some(rest) => alternatives.extend(
                rules.rules[earlier].alternatives.iter().map(|start| [start, rest].concat()),
            ),
            None => alternatives.push(symbols.clone()),
        }
        if is_too_large(&alternatives) {
            return None;
        }
    }
    Some(alternatives)
}

fn remove_direct(rules: &mut Rules, rule: NonterminalId) {
    let itself = [Symbol::Nonterminal(rule)];
    let (recursive, others): (Vec<Sequence>, Vec<Sequence>) = rules.rules[rule]
        .alternatives
        .iter()
        .cloned()
        .partition(|symbols| symbols.starts_with(&itself));
    if !recursive.is_empty() {
        let tail: NonterminalId = rules.add(rule, "Tail");
        let then_tail = |symbols: &[Symbol]| [symbols, &[Symbol::Nonterminal(tail)]].concat();
        rules.rules[rule].alternatives = others.iter().map(|symbols| then_tail(symbols)).collect();
        rules.rules[tail].alternatives =
            recursive.iter().map(|symbols| then_tail(&symbols[1..])).chain([Vec::new()]).collect();
    }
}

/// Each rule that can be empty becomes `A -> ASome | ()`, and no other alternative starts with one.
fn without_empty_openers(mut rules: Rules) -> Option<Rules> {
    let nullable: BitSet<NonterminalId> = closure(&rules, is_among);
    let originals = rules.rules.ids();
    let solid: Map<NonterminalId, NonterminalId> =
        nullable.iter().map(|id| (id, rules.add(id, "Some"))).collect();
    for id in originals {
        let mut alternatives: Vec<Sequence> = Vec::new();
        for symbols in std::mem::take(&mut rules.rules[id].alternatives) {
            for first in 0..openers(&symbols, &nullable) {
                let opener: Option<&NonterminalId> =
                    symbols[first].nonterminal().and_then(|id| solid.get(&id));
                let opener: Symbol = opener.map_or(symbols[first], |&id| Symbol::Nonterminal(id));
                alternatives.push([&[opener], &symbols[first + 1..]].concat());
            }
            if is_too_large(&alternatives) {
                return None;
            }
        }
        if let Some(&some) = solid.get(&id) {
            rules.rules[some].alternatives = alternatives;
            alternatives = vec![vec![Symbol::Nonterminal(some)], Vec::new()];
        }
        rules.rules[id].alternatives = alternatives;
    }

    // A rule that can only be empty has left an `ASome` that derives nothing.
    let is_usable = |symbol: Symbol, found: &BitSet<NonterminalId>| {
        symbol.terminal().is_some() || is_among(symbol, found)
    };
    let productive: BitSet<NonterminalId> = closure(&rules, is_usable);
    for rule in rules.rules.iter_mut() {
        rule.alternatives
            .retain(|symbols| symbols.iter().all(|&symbol| is_usable(symbol, &productive)));
    }
    Some(rules)
}
