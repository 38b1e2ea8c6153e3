//! The rules as reports show them: the instances that flags make of one are one again.

use super::{Grammar, NonterminalId, Production, ProductionId};
use crate::collections::{IdVec, Interner, Map};

#[derive(Clone, Debug, Default)]
pub struct Written {
    /// The first instance of each nonterminal, which stands for all.
    nonterminals: IdVec<NonterminalId, NonterminalId>,
    /// The number of each production, from 0.
    numbers: IdVec<ProductionId, usize>,
    /// The first production that has each number.
    productions: Vec<ProductionId>,
}

impl Written {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut firsts: Map<(usize, &str), NonterminalId> = Map::default();
        let nonterminals = grammar
            .nonterminals
            .enumerate()
            .map(|(id, rule)| *firsts.entry((rule.origin, &rule.name)).or_insert(id));
        let mut written = Self { nonterminals: nonterminals.collect(), ..Self::default() };
        let mut numbers: Interner<usize, (usize, String)> = Interner::default();
        for (id, Production { origin, .. }) in
            grammar.productions.enumerate().filter(|&(id, _)| !grammar.is_start(id))
        {
            // Marks make several productions of one, which their text tells apart.
            let number: usize = if grammar.flags.is_empty() {
                written.productions.len()
            } else {
                numbers.intern(&(*origin, grammar.describe(id, None)))
            };
            written.numbers.push(number);
            if number == written.productions.len() {
                written.productions.push(id);
            }
        }
        written
    }
}

impl Grammar {
    /// Rules are numbered from 1. A start's own production is rule 0.
    pub fn rule_number(&self, production: ProductionId) -> usize {
        if self.is_start(production) { 0 } else { self.written.numbers[production] + 1 }
    }

    /// A production for each number but 0.
    pub fn written_productions(&self) -> &[ProductionId] {
        &self.written.productions
    }

    /// The instance that stands for all those of `nonterminal`.
    pub fn written_rule(&self, nonterminal: NonterminalId) -> NonterminalId {
        self.written.nonterminals[nonterminal]
    }

    /// One of the [`Self::rules`] for each that was written.
    pub fn written_rules(&self) -> impl Iterator<Item = NonterminalId> + Clone {
        self.rules().filter(|&id| self.written_rule(id) == id)
    }
}
