//! Which symbols have a name, and which tokens each name stands for.

use crate::collections::{BitSet, Id, IdVec, digraph};
use crate::grammar::{
    Grammar, NonterminalId, Phrase, PhraseKind, ProductionId, RuleNameId, Sets, Symbol, TerminalSet,
};

/// The name of each nonterminal. One without its own has that of a rule whose *level* it is, as
/// `Term` is in `Expr { Term, Expr "+" Term }`: a chain of unit productions leads from that rule to
/// it, and nothing but the rule and its other levels uses it.
pub fn inherited(grammar: &Grammar, sets: &Sets) -> IdVec<NonterminalId, Option<RuleNameId>> {
    let mut users: IdVec<NonterminalId, Vec<NonterminalId>> =
        IdVec::filled(Vec::new(), grammar.nonterminals.len());
    for production in &grammar.productions {
        for used in production.symbols.iter().filter_map(|symbol| symbol.nonterminal()) {
            users[used].push(production.nonterminal);
        }
    }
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
    users: &IdVec<NonterminalId, Vec<NonterminalId>>,
    named: NonterminalId,
) -> BitSet<NonterminalId> {
    let mut excluded: BitSet<NonterminalId> = BitSet::new(users.len());
    loop {
        let levels: BitSet<NonterminalId> = digraph::reachable(users.len(), [named], |id| {
            let own = grammar.nonterminals[id].productions.iter().map(|&p| &grammar.productions[p]);
            let units = own.filter(|production| production.symbols.len() == 1);
            units.filter_map(|unit| unit.symbols[0].nonterminal()).filter(|&lower| {
                grammar.nonterminals[lower].rule_name.is_none()
                    && !excluded.contains(lower)
                    && sets.first[lower] == sets.first[named]
            })
        });
        let is_shared = |&id: &NonterminalId| users[id].iter().any(|&user| !levels.contains(user));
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
    let alone: IdVec<NonterminalId, TerminalSet> = single_tokens(correct, sets);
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
            for symbol in able_to_be_alone(symbols, sets) {
                match symbol {
                    Symbol::Terminal(id) => whole[name].insert(id),
                    Symbol::Nonterminal(id) => whole[name].union_with(&alone[id]),
                };
            }
        }
    }
    if let Some(error) = grammar.error_terminal {
        first.iter_mut().for_each(|tokens| tokens.remove(error));
    }
    [first, whole]
}

/// The tokens that each nonterminal derives as a whole.
fn single_tokens(grammar: &Grammar, sets: &Sets) -> IdVec<NonterminalId, TerminalSet> {
    let count: usize = grammar.nonterminals.len();
    let mut tokens: IdVec<NonterminalId, TerminalSet> =
        IdVec::filled(grammar.no_terminals(), count);
    let mut can_be: Vec<Vec<usize>> = vec![Vec::new(); count];
    for production in &grammar.productions {
        for symbol in able_to_be_alone(&production.symbols, sets) {
            match symbol {
                Symbol::Terminal(id) => drop(tokens[production.nonterminal].insert(id)),
                Symbol::Nonterminal(id) => can_be[production.nonterminal.index()].push(id.index()),
            }
        }
    }
    digraph::close(&mut tokens, &can_be);
    tokens
}

/// Those of the `symbols` beside which all the others can be empty.
fn able_to_be_alone(symbols: &[Symbol], sets: &Sets) -> Vec<Symbol> {
    let solid: Vec<Symbol> = symbols.iter().copied().filter(|&s| !sets.is_nullable(s)).collect();
    match solid.len() {
        0 => symbols.to_vec(),
        1 => solid,
        _ => Vec::new(),
    }
}
