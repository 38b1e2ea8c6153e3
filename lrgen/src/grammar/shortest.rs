//! The shortest inputs that symbols derive, and the shortest inputs around them.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::collections::{BitSet, IdVec};

/// Lengths can double with each rule, so beyond this a symbol stands for its own input.
const LONGEST: usize = 200;

pub struct Shortest<'a> {
    grammar: &'a Grammar,
    /// The productions that an input may use.
    allowed: BitSet<ProductionId>,
    /// The length of each nonterminal's shortest input, and the production that gives it.
    inside: IdVec<NonterminalId, Option<(usize, ProductionId)>>,
    /// For each nonterminal, where it stands in the shortest whole input that has it: a production,
    /// and an index into its symbols.
    outside: OnceCell<IdVec<NonterminalId, Option<(ProductionId, usize)>>>,
}

impl<'a> Shortest<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self::among(grammar, BitSet::of(grammar.productions.len(), grammar.productions.ids()))
    }

    /// As if the grammar had only the `allowed` productions, those of its starts included.
    pub fn among(grammar: &'a Grammar, allowed: BitSet<ProductionId>) -> Self {
        let inside = IdVec::filled(None, grammar.nonterminals.len());
        let mut shortest = Self { grammar, allowed, inside, outside: OnceCell::new() };
        shortest.find_inside();
        shortest
    }

    /// Knuth's generalisation of Dijkstra's algorithm.
    fn find_inside(&mut self) {
        let grammar: &Grammar = self.grammar;
        let mut uses: IdVec<NonterminalId, Vec<ProductionId>> =
            IdVec::filled(Vec::new(), grammar.nonterminals.len());
        let mut missing: IdVec<ProductionId, usize> = IdVec::filled(0, grammar.productions.len());
        let mut ready: BinaryHeap<Reverse<(usize, ProductionId)>> = BinaryHeap::new();
        for id in self.allowed.iter() {
            let production = &grammar.productions[id];
            for used in production.nonterminals() {
                uses[used].push(id);
                missing[id] += 1;
            }
            if missing[id] == 0 {
                ready.push(Reverse((self.length(&production.symbols), id)));
            }
        }
        while let Some(Reverse((length, production))) = ready.pop() {
            let found: NonterminalId = grammar.productions[production].nonterminal;
            self.inside[found].get_or_insert((length, production));
            for user in std::mem::take(&mut uses[found]) {
                missing[user] -= 1;
                let symbols: &[Symbol] = &grammar.productions[user].symbols;
                if missing[user] == 0 {
                    ready.push(Reverse((self.length(symbols), user)));
                }
            }
        }
    }

    fn find_outside(&self) -> IdVec<NonterminalId, Option<(ProductionId, usize)>> {
        let (grammar, mut outside) = (self.grammar, IdVec::filled(None, self.inside.len()));
        let starts = grammar.starts.iter().filter(|start| self.is_productive(start.production));
        let mut ready: BinaryHeap<Reverse<(usize, ProductionId, usize)>> =
            starts.map(|start| Reverse((0, start.production, 0))).collect();
        while let Some(Reverse((around, production, index))) = ready.pop() {
            let Symbol::Nonterminal(found) = grammar.productions[production].symbols[index] else {
                continue;
            };
            if outside[found].is_some() {
                continue;
            }
            outside[found] = Some((production, index));
            for &inner in
                grammar.nonterminals[found].productions.iter().filter(|&&id| self.is_productive(id))
            {
                let symbols: &[Symbol] = &grammar.productions[inner].symbols;
                let whole: usize = around + self.length(symbols);
                let entry =
                    |index| Reverse((whole - self.length(&symbols[index..=index]), inner, index));
                ready.extend((0..symbols.len()).map(entry));
            }
        }
        outside
    }

    /// Whether `production` derives some input.
    pub fn is_productive(&self, production: ProductionId) -> bool {
        self.allowed.contains(production)
            && self.grammar.productions[production]
                .nonterminals()
                .all(|id| self.inside[id].is_some())
    }

    /// Where `nonterminal` stands in a shortest whole input: a production, and an index into its symbols.
    pub fn parent(&self, nonterminal: NonterminalId) -> Option<(ProductionId, usize)> {
        self.outside.get_or_init(|| self.find_outside())[nonterminal]
    }

    /// The nonterminals that derive some input.
    pub fn productive(&self) -> BitSet<NonterminalId> {
        BitSet::of(self.inside.len(), self.inside.ids().filter(|&id| self.inside[id].is_some()))
    }

    pub fn nullable(&self) -> BitSet<NonterminalId> {
        let is_empty = |&id: &NonterminalId| matches!(self.inside[id], Some((0, _)));
        BitSet::of(self.inside.len(), self.inside.ids().filter(is_empty))
    }

    /// The production that gives the shortest input.
    pub fn production(&self, id: NonterminalId) -> ProductionId {
        self.inside[id].expect("every rule of a grammar derives something").1
    }

    pub fn length(&self, symbols: &[Symbol]) -> usize {
        let of = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(id) => self.inside[id].map_or(0, |(length, _)| length.min(LONGEST)),
        };
        symbols.iter().map(of).sum()
    }

    /// A shortest input for `symbols`. It has only terminals, unless it would be very long.
    pub fn input(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let mut input: Vec<Symbol> = Vec::new();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol.nonterminal().and_then(|id| self.inside[id]) {
                Some((0, _)) => {}
                Some((..LONGEST, id)) => {
                    pending.extend(self.grammar.productions[id].symbols.iter().rev());
                }
                _ => input.push(symbol),
            }
        }
        input
    }

    /// What stands before and after `nonterminal` in a shortest whole input that has it.
    pub fn around(&self, mut nonterminal: NonterminalId) -> (Vec<Symbol>, Vec<Symbol>) {
        let (mut before, mut after): (Vec<Symbol>, Vec<Symbol>) = Default::default();
        while let Some((production, index)) = self.parent(nonterminal) {
            let production = &self.grammar.productions[production];
            before.extend(production.symbols[..index].iter().rev());
            after.extend(&production.symbols[index + 1..]);
            nonterminal = production.nonterminal;
        }
        before.reverse();
        (self.input(&before), self.input(&after))
    }
}
