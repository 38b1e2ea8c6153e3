//! What a parser needs to know of its grammar to word an error: the productions themselves, the
//! names of rules, the mistakes, and which tokens open and close.
//!
//! Only a grammar with a `#[name]` on a rule, a `#[mistake]` or `#![tree]` has an outline. The
//! runtime's module `expectation` reads it, and explains how.

mod names;
mod pairs;

use crate::automaton::{StateId, Table};
use crate::collections::{BitSet, Id, IdVec, Interner};
use crate::grammar::{
    END, Grammar, NonterminalId, Phrase, PhraseKind, Production, ProductionId, RuleNameId, Sets,
    Symbol, TerminalId, TerminalSet, deriving,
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

/// An outline as the numbers that the runtime's struct of the same name describes.
pub struct Numbers<'a> {
    pub rows: [(&'static str, Rows); 6],
    pub lists: [(&'static str, Vec<usize>); 5],
    pub spellings: Vec<&'a str>,
}

/// Lists of numbers, end to end.
pub struct Rows {
    pub starts: Vec<usize>,
    pub cells: Vec<usize>,
}

impl FromIterator<Vec<usize>> for Rows {
    fn from_iter<I: IntoIterator<Item = Vec<usize>>>(lists: I) -> Self {
        let mut rows = Self { starts: vec![0], cells: Vec::new() };
        for list in lists {
            rows.cells.extend(list);
            rows.starts.push(rows.cells.len());
        }
        rows
    }
}

/// In place of a name.
const MISTAKE: usize = u16::MAX as usize;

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
        let can_be_correct: BitSet<NonterminalId> = deriving(&correct, true);
        let is_mistake =
            |s: &Symbol| s.nonterminal().is_some_and(|id| !can_be_correct.contains(id));
        let productions = std::mem::take(&mut correct.productions).into_vec().into_iter();
        correct.productions = productions.filter(|p| !p.symbols.iter().any(is_mistake)).collect();

        let sets = Sets::new(&correct);
        let names: IdVec<NonterminalId, Option<RuleNameId>> = names::inherited(grammar, &sets);
        let phrases = |production: &Production| {
            let mut phrases: Vec<Phrase> = production.phrases.clone();
            for (index, symbol) in production.symbols.iter().enumerate() {
                let name = symbol.nonterminal().and_then(|id| names[id]).map(PhraseKind::Named);
                let kinds =
                    name.into_iter().chain(is_mistake(symbol).then_some(PhraseKind::Mistake));
                phrases.extend(kinds.map(|kind| Phrase { kind, symbols: index..index + 1 }));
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

    /// Whether no input is this production without having a mistake.
    pub fn needs_mistake(&self, id: ProductionId) -> bool {
        self.phrases[id].iter().any(|phrase| phrase.kind == PhraseKind::Mistake)
    }

    /// `states` has the state of the `table` for each that the parser has.
    pub fn numbers<'a>(
        &self,
        grammar: &'a Grammar,
        table: &Table,
        states: impl Iterator<Item = StateId>,
    ) -> Numbers<'a> {
        let (items, number) = (&table.dfa.items, |symbol: &Symbol| grammar.symbol_number(*symbol));
        let mut kernels: Interner<usize, Vec<usize>> = Interner::default();
        let cores = states.map(|state| {
            let kernel = table.state(state).kernel.iter();
            let pairs = kernel.flat_map(|&item| [items.production[item].index(), items.dot(item)]);
            kernels.intern(&pairs.collect::<Vec<_>>())
        });
        let cores: Vec<usize> = cores.collect();
        let right_sides = grammar.productions.enumerate().map(|(id, production)| {
            let end: Option<usize> = grammar.is_start(id).then_some(END.index());
            production.symbols.iter().map(number).chain(end).collect::<Vec<_>>()
        });
        let left_sides =
            grammar.productions.iter().map(|p| number(&Symbol::Nonterminal(p.nonterminal)));
        let alternatives =
            grammar.nonterminals.iter().map(|own| ids(own.productions.iter().copied()));
        let triple = |Phrase { kind, symbols }: &Phrase| match kind {
            PhraseKind::Named(name) => [name.index(), symbols.start, symbols.end],
            PhraseKind::Mistake => [MISTAKE, symbols.start, symbols.end],
        };
        let emptiness = grammar.nonterminals.ids().map(|id| {
            usize::from(self.nullable.contains(id))
                + 2 * usize::from(self.always_empty.contains(id))
        });
        let pairs = self.pairs.iter().flat_map(|(opener, closer)| [number(opener), closer.index()]);
        let layout = grammar.layout.iter().flat_map(|layout| ids(layout.made()));
        Numbers {
            rows: [
                ("kernels", kernels.values.into_vec().into_iter().collect()),
                ("right_sides", right_sides.collect()),
                ("alternatives", alternatives.collect()),
                (
                    "phrases",
                    self.phrases
                        .iter()
                        .map(|own| own.iter().flat_map(triple).collect::<Vec<_>>())
                        .collect(),
                ),
                ("first", self.first.iter().map(|set| ids(set.iter())).collect()),
                ("whole", self.whole.iter().map(|set| ids(set.iter())).collect()),
            ],
            lists: [
                ("cores", cores),
                ("left_sides", left_sides.take(grammar.rule_count()).collect::<Vec<_>>()),
                ("emptiness", emptiness.collect::<Vec<_>>()),
                ("pairs", pairs.collect::<Vec<_>>()),
                ("layout", layout.collect::<Vec<_>>()),
            ],
            spellings: grammar
                .terminals
                .iter()
                .map(|t| t.literal.as_deref().unwrap_or(""))
                .collect::<Vec<_>>(),
        }
    }
}

fn ids(ids: impl Iterator<Item = impl Id>) -> Vec<usize> {
    ids.map(Id::index).collect()
}

/// The nonterminals that derive no token, such as most mid-rule actions.
fn always_empty(grammar: &Grammar) -> BitSet<NonterminalId> {
    let first: IdVec<NonterminalId, TerminalSet> = Sets::new(grammar).first;
    BitSet::of(first.len(), first.ids().filter(|&id| first[id].is_empty()))
}
