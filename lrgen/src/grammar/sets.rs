//! Nullable, FIRST and FOLLOW.

use super::{END, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::collections::{BitSet, Id, IdVec, digraph};

#[derive(Debug)]
pub struct Sets {
    pub nullable: BitSet<NonterminalId>,
    pub first: IdVec<NonterminalId, TerminalSet>,
    pub follow: IdVec<NonterminalId, TerminalSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let empty = || IdVec::filled(grammar.no_terminals(), grammar.nonterminals.len());
        let mut sets = Self { nullable: deriving(grammar, false), first: empty(), follow: empty() };
        sets.find_first(grammar);
        sets.find_follow(grammar);
        sets
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.nullable.contains(id))
    }

    /// Adds FIRST of `symbols` to `set`, and returns whether they can all be empty.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Terminal(id) => set.insert(id),
                Symbol::Nonterminal(id) => set.union_with(&self.first[id]),
            };
            self.is_nullable(symbol)
        })
    }

    /// For each terminal, those that may come right after it.
    pub fn terminal_follows(&self, grammar: &Grammar) -> IdVec<TerminalId, TerminalSet> {
        let mut follows: IdVec<TerminalId, TerminalSet> =
            IdVec::filled(grammar.no_terminals(), grammar.terminals.len());
        for production in &grammar.productions {
            for (index, symbol) in production.symbols.iter().enumerate() {
                if let Symbol::Terminal(id) = *symbol
                    && self.add_first(&production.symbols[index + 1..], &mut follows[id])
                {
                    follows[id].union_with(&self.follow[production.nonterminal]);
                }
            }
        }
        follows
    }

    fn find_first(&mut self, grammar: &Grammar) {
        let mut starts_with: Vec<Vec<usize>> = vec![Vec::new(); grammar.nonterminals.len()];
        for production in &grammar.productions {
            for &symbol in &production.symbols {
                match symbol {
                    Symbol::Terminal(id) => drop(self.first[production.nonterminal].insert(id)),
                    Symbol::Nonterminal(id) => {
                        starts_with[production.nonterminal.index()].push(id.index());
                    }
                }
                if !self.is_nullable(symbol) {
                    break;
                }
            }
        }
        digraph::close(&mut self.first, &starts_with);
    }

    fn find_follow(&mut self, grammar: &Grammar) {
        let mut follow: IdVec<NonterminalId, TerminalSet> = std::mem::take(&mut self.follow);
        let mut ends: Vec<Vec<usize>> = vec![Vec::new(); grammar.nonterminals.len()];
        for start in &grammar.starts {
            follow[grammar.productions[start.production].nonterminal].insert(END);
        }
        for production in &grammar.productions {
            for (index, symbol) in production.symbols.iter().enumerate() {
                if let Symbol::Nonterminal(id) = *symbol
                    && self.add_first(&production.symbols[index + 1..], &mut follow[id])
                {
                    ends[id.index()].push(production.nonterminal.index());
                }
            }
        }
        digraph::close(&mut follow, &ends);
        self.follow = follow;
    }
}

/// The nonterminals that derive a string of terminals or, without `terminals`, the empty string.
pub fn deriving(grammar: &Grammar, terminals: bool) -> BitSet<NonterminalId> {
    let count: usize = grammar.nonterminals.len();
    let mut uses: IdVec<NonterminalId, Vec<ProductionId>> = IdVec::filled(Vec::new(), count);
    let mut missing: IdVec<ProductionId, usize> = IdVec::filled(0, grammar.productions.len());
    for (id, production) in grammar.productions.enumerate() {
        for symbol in &production.symbols {
            missing[id] += usize::from(!terminals || symbol.nonterminal().is_some());
            if let Symbol::Nonterminal(used) = *symbol {
                uses[used].push(id);
            }
        }
    }
    let owner = |production: ProductionId| grammar.productions[production].nonterminal;
    let roots: Vec<NonterminalId> =
        missing.ids().filter(|&id| missing[id] == 0).map(owner).collect();
    digraph::reachable(count, roots, |found| {
        let completed = uses[found].iter().copied().filter(|&production| {
            missing[production] -= 1;
            missing[production] == 0
        });
        completed.map(owner).collect::<Vec<_>>()
    })
}
