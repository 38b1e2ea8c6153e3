//! Which symbols have a name, and which tokens each name stands for.

use crate::collections::{BitSet, Digraph, IdVec, Set, digraph};
use crate::grammar::{
    Grammar, NonterminalId, Phrase, PhraseKind, ProductionId, RuleNameId, Sets, Symbol,
    TerminalSet, add_tokens,
};

/// The name of each nonterminal. One without its own has that of a rule whose *level* it is, as
/// `Term` is in `Expr { Term, Expr "+" Term }`: a chain of unit productions leads from that rule to
/// it, and nothing but the rule and its other levels uses it.
pub fn inherited(grammar: &Grammar, sets: &Sets) -> IdVec<NonterminalId, Option<RuleNameId>> {
    let users: Digraph<NonterminalId> = digraph::reversed(&grammar.graph(|symbols| symbols));
    let mut names: IdVec<NonterminalId, Option<RuleNameId>> =
        grammar.nonterminals.iter().map(|nonterminal| nonterminal.rule_name).collect();
    for (named, nonterminal) in grammar.nonterminals.enumerate() {
        if let Some(name) = nonterminal.rule_name {
            for level in levels(grammar, sets, &users, named).iter() {
                names[level] = Some(name);
            }
        }
    }
    names
}

/// `named` and its levels. They all start with the same tokens, so the name is true of each.
fn levels(
    grammar: &Grammar,
    sets: &Sets,
    users: &Digraph<NonterminalId>,
    named: NonterminalId,
) -> BitSet<NonterminalId> {
    let mut excluded: BitSet<NonterminalId> = BitSet::new(users.len());
    loop {
        let levels: BitSet<NonterminalId> = digraph::reachable(users.len(), [named], |id| {
            let units =
                grammar.productions_of(id).filter(|production| production.symbols.len() == 1);
            units.filter_map(|unit| unit.symbols[0].nonterminal()).filter(|&lower| {
                grammar.nonterminals[lower].rule_name.is_none()
                    && !excluded.contains(lower)
                    && sets.first[lower] == sets.first[named]
            })
        });
        // Another instance of a level is no other user.
        let origin = |id: NonterminalId| grammar.nonterminals[id].origin;
        let origins: Set<usize> = levels.iter().map(origin).collect();
        let is_shared =
            |&id: &NonterminalId| users[id].iter().any(|&user| !origins.contains(&origin(user)));
        let shared =
            BitSet::of(users.len(), levels.iter().filter(|&id| id != named).filter(is_shared));
        if !excluded.union_with(&shared) {
            return levels;
        }
    }
}

/// For each name, the tokens that start it and those that are the whole of it, in the grammar that
/// is `correct`: the one without mistakes.
pub fn tokens(
    grammar: &Grammar,
    phrases: &IdVec<ProductionId, Vec<Phrase>>,
    (correct, sets): (&Grammar, &Sets),
) -> [IdVec<RuleNameId, TerminalSet>; 2] {
    let alone: IdVec<NonterminalId, TerminalSet> =
        correct.tokens_within(|symbols| sets.alone(symbols));
    let [mut first, mut whole] =
        [(); 2].map(|()| IdVec::filled(grammar.no_terminals(), grammar.rule_names.len()));
    for (production, phrases) in grammar.productions.iter().zip(phrases) {
        for Phrase { kind, symbols: range } in phrases {
            let is_mistake_in_it = |other: &Phrase| {
                other.kind == PhraseKind::Mistake
                    && range.start <= other.symbols.start
                    && other.symbols.end <= range.end
            };
            let &PhraseKind::Named(name) = kind else { continue };
            if phrases.iter().any(is_mistake_in_it) {
                continue;
            }
            let symbols: &[Symbol] = &production.symbols[range.clone()];
            sets.add_first(symbols, &mut first[name]);
            add_tokens(sets.alone(symbols), &alone, &mut whole[name]);
        }
    }
    if let Some(error) = grammar.error_terminal {
        first.iter_mut().for_each(|tokens| tokens.remove(error));
    }
    [first, whole]
}
