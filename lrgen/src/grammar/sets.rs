//! Nullable, FIRST and FOLLOW.

use super::{END, Grammar, NonterminalId, Production, Shortest, Symbol, TerminalId, TerminalSet};
use crate::collections::{BitSet, IdVec, digraph};

#[derive(Debug)]
pub struct Sets {
    pub nullable: BitSet<NonterminalId>,
    pub first: IdVec<NonterminalId, TerminalSet>,
    pub follow: IdVec<NonterminalId, TerminalSet>,
    /// For each terminal, those that may come right after it.
    pub terminal_follow: IdVec<TerminalId, TerminalSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let (first, follow, terminal_follow) = Default::default();
        let mut sets =
            Self { nullable: Shortest::new(grammar).nullable(), first, follow, terminal_follow };
        let mut first: IdVec<NonterminalId, TerminalSet> =
            IdVec::filled(grammar.no_terminals(), grammar.nonterminals.len());
        for production in &grammar.productions {
            let last: Option<usize> = sets.leading(&production.symbols).len().checked_sub(1);
            for terminal in last.into_iter().flat_map(|last| grammar.terminals_at(production, last))
            {
                first[production.nonterminal].insert(terminal);
            }
        }
        digraph::close(&mut first, &grammar.graph(|symbols| sets.leading(symbols)));
        sets.first = first;
        let mut follows: Vec<TerminalSet> = sets.follows(grammar);
        sets.follow = follows.split_off(grammar.terminals.len()).into();
        Self { terminal_follow: follows.into(), ..sets }
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.nullable.contains(id))
    }

    /// Those of the `symbols` before which all the others can be empty.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid: Option<usize> = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |index| &symbols[..=index])
    }

    /// Those of the `symbols` beside which all the others can be empty.
    pub fn alone<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let mut solid = symbols.iter().filter(|&&symbol| !self.is_nullable(symbol));
        match (solid.next(), solid.next()) {
            (None, _) => symbols,
            (Some(only), None) => std::slice::from_ref(only),
            _ => &[],
        }
    }

    /// Adds FIRST of `symbols` to `set`, and returns whether they can all be empty.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        let leading: &[Symbol] = self.leading(symbols);
        add_tokens(leading, &self.first, set);
        leading.last().is_none_or(|&symbol| self.is_nullable(symbol))
    }

    /// [`Self::add_first`] for the symbols of `production` from `start` on, with the variants that their marks allow.
    pub fn add_first_from(
        &self,
        grammar: &Grammar,
        production: &Production,
        start: usize,
        set: &mut TerminalSet,
    ) -> bool {
        let leading: &[Symbol] = self.leading(&production.symbols[start..]);
        let [empties @ .., Symbol::Terminal(_)] = leading else {
            return self.add_first(leading, set);
        };
        add_tokens(empties, &self.first, set);
        grammar
            .terminals_at(production, start + empties.len())
            .for_each(|terminal| _ = set.insert(terminal));
        false
    }

    /// FOLLOW of each symbol, by its number.
    fn follows(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let count: usize = grammar.terminals.len() + grammar.nonterminals.len();
        let mut follows: Vec<TerminalSet> = vec![grammar.no_terminals(); count];
        let mut ends: Vec<Vec<usize>> = vec![Vec::new(); count];
        let owner = |production: &Production| {
            grammar.symbol_number(Symbol::Nonterminal(production.nonterminal))
        };
        for start in &grammar.starts {
            follows[owner(&grammar.productions[start.production])].insert(END);
        }
        for production @ Production { symbols, .. } in &grammar.productions {
            for (index, &symbol) in symbols.iter().enumerate() {
                let number: usize = grammar.symbol_number(symbol);
                if self.add_first_from(grammar, production, index + 1, &mut follows[number]) {
                    ends[number].push(owner(production));
                }
            }
        }
        digraph::close(&mut follows, &ends);
        follows
    }
}

/// Adds to `set` the terminals among `symbols`, and the `tokens` of each nonterminal there.
pub fn add_tokens(
    symbols: &[Symbol],
    tokens: &IdVec<NonterminalId, TerminalSet>,
    set: &mut TerminalSet,
) {
    for &symbol in symbols {
        match symbol {
            Symbol::Terminal(id) => set.insert(id),
            Symbol::Nonterminal(id) => set.union_with(&tokens[id]),
        };
    }
}
