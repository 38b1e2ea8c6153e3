//! What a parser needs to know of its grammar to word an error: the productions themselves, the
//! names of rules, the mistakes, and which tokens open and close.
//!
//! Only a grammar with a `#[name]` on a rule, a `#[mistake]` or `#![tree]` has an outline. The
//! runtime's module `expectation` reads it, and explains how.

mod names;
mod pairs;

use lrgen_tables::{self as format, emptiness};

use super::Arena;
use super::machine::Machine;
use crate::automaton::Table;
use crate::collections::{BitSet, Id, IdVec, Interner, distinct};
use crate::grammar::{
    END, Grammar, NonterminalId, Phrase, PhraseKind, Production, ProductionId, RuleNameId, Sets,
    Shortest, Symbol, TerminalId, TerminalSet,
};

pub struct Outline {
    /// With one for each symbol that has a name, and for each that can only be a mistake.
    pub phrases: IdVec<ProductionId, Vec<Phrase>>,
    /// The tokens that each named rule can start with.
    pub first: IdVec<RuleNameId, TerminalSet>,
    /// Those that are such a rule all by themselves.
    pub whole: IdVec<RuleNameId, TerminalSet>,
    /// Each opener with a token that closes it.
    pub pairs: Vec<(Symbol, TerminalId)>,
    /// What can be empty without a mistake.
    nullable: BitSet<NonterminalId>,
    always_empty: BitSet<NonterminalId>,
}

impl Outline {
    pub fn new(grammar: &Grammar) -> Option<Self> {
        if grammar.rule_names.is_empty()
            && !grammar.has_mistakes()
            && grammar.options.tree.is_none()
        {
            return None;
        }
        let mut correct = Grammar {
            terminals: grammar.terminals.clone(),
            nonterminals: grammar.nonterminals.clone(),
            productions: grammar.productions.iter().filter(|p| !p.has_mistake()).cloned().collect(),
            error_terminal: grammar.error_terminal,
            ..Grammar::default()
        };
        let can_be_correct: BitSet<NonterminalId> = Shortest::new(&correct).productive();
        let is_mistake =
            |s: &Symbol| s.nonterminal().is_some_and(|id| !can_be_correct.contains(id));
        let mut productions: Vec<Production> = std::mem::take(&mut correct.productions).into_vec();
        productions.retain(|production| !production.symbols.iter().any(is_mistake));
        correct.productions = productions.into();

        let sets = Sets::new(&correct);
        let names: IdVec<NonterminalId, Option<RuleNameId>> = names::inherited(grammar, &sets);
        let phrases = |production: &Production| {
            let mut phrases: Vec<Phrase> = production.phrases.clone();
            for (index, symbol) in production.symbols.iter().enumerate() {
                let name = symbol.nonterminal().and_then(|id| names[id]).map(PhraseKind::Named);
                for kind in [name, is_mistake(symbol).then_some(PhraseKind::Mistake)] {
                    phrases.extend(kind.map(|kind| Phrase { kind, symbols: index..index + 1 }));
                }
            }
            phrases
                .retain(|phrase| phrase.kind == PhraseKind::Mistake || !phrase.symbols.is_empty());
            phrases
        };
        let phrases: IdVec<ProductionId, Vec<Phrase>> =
            grammar.productions.iter().map(phrases).collect();
        let [first, whole] = names::tokens(grammar, &phrases, (&correct, &sets));
        let pairs =
            if grammar.rule_names.is_empty() { Vec::new() } else { pairs::find(grammar, &sets) };
        Some(Self {
            phrases,
            first,
            whole,
            pairs,
            nullable: sets.nullable,
            always_empty: always_empty(grammar),
        })
    }

    pub(super) fn tables<'a>(
        &self,
        grammar: &Grammar,
        table: &Table,
        machine: &Machine,
        arena: &'a Arena,
    ) -> format::Outline<'a> {
        let items = &table.dfa.items;
        let number = |&symbol: &Symbol| grammar.symbol_number(symbol).short();
        let mut kernels: Interner<usize, Vec<u16>> = Interner::default();
        let cores: &[u16] = arena.all(machine.states.iter().map(|state| {
            let kernel = table.state(state.original).kernel.iter();
            let pair = |&item| [items.production[item].short(), items.dot(item).short()];
            kernels.intern(&kernel.map(pair).collect::<Vec<_>>().into_flattened()).short()
        }));
        let right_sides = grammar.productions.enumerate().map(|(id, production)| {
            let mut numbers: Vec<u16> = production.symbols.iter().map(number).collect();
            if grammar.is_start(id) {
                numbers.push(END.short());
            }
            numbers
        });
        let rules = grammar.productions.iter().take(grammar.rule_count());
        let alternatives = grammar.nonterminals.iter().map(|rule| rule.productions.iter().copied());
        let cells = |Phrase { kind, symbols }: &Phrase| {
            let name: u16 = match kind {
                PhraseKind::Named(name) => name.short(),
                PhraseKind::Mistake => format::Phrase::MISTAKE,
                _ => unreachable!("marks, `#[not]` and flags have been written out"),
            };
            format::Phrase { name, start: symbols.start, end: symbols.end }.cells()
        };
        let emptiness = grammar.nonterminals.ids().map(|id| {
            let possible: u16 = if self.nullable.contains(id) { emptiness::POSSIBLE } else { 0 };
            possible | if self.always_empty.contains(id) { emptiness::CERTAIN } else { 0 }
        });
        let literals = grammar.terminals.iter().map(|terminal| terminal.literal.as_deref());
        format::Outline {
            cores,
            kernels: arena.rows(kernels.values.into_vec()),
            right_sides: arena.rows(right_sides),
            left_sides: arena.all(rules.map(|rule| number(&Symbol::Nonterminal(rule.nonterminal)))),
            alternatives: arena.rows(alternatives.map(numbers)),
            emptiness: arena.all(emptiness),
            phrases: arena.rows(
                self.phrases
                    .iter()
                    .map(|all| all.iter().map(cells).collect::<Vec<_>>().into_flattened()),
            ),
            names: arena.names(&grammar.rule_names),
            first: arena.rows(
                self.first.iter().map(|set| {
                    numbers(distinct(set.iter().map(|id| grammar.token(id))).into_iter())
                }),
            ),
            whole: arena.rows(self.whole.iter().map(|set| numbers(set.iter()))),
            pairs: arena
                .all(self.pairs.iter().map(|(opener, closer)| [number(opener), closer.short()])),
            spellings: arena.names(literals.map(Option::unwrap_or_default)),
            has_mistakes: grammar.has_mistakes(),
        }
    }
}

fn numbers(ids: impl Iterator<Item = impl Id>) -> Vec<u16> {
    ids.map(Id::short).collect()
}

/// The nonterminals that derive no token, such as most mid-rule actions.
fn always_empty(grammar: &Grammar) -> BitSet<NonterminalId> {
    let tokens: IdVec<NonterminalId, TerminalSet> = grammar.tokens_within(|symbols| symbols);
    BitSet::of(tokens.len(), tokens.ids().filter(|&id| tokens[id].is_empty()))
}
