//! LL(1): the predictive table, and why a cell of it has more than one production.

use super::{Grammar, NonterminalId, Production, ProductionId, Sets, TerminalId, TerminalSet};
use crate::collections::IdVec;

/// The tokens on which each production is predicted.
pub struct Predictions<'a> {
    grammar: &'a Grammar,
    tokens: IdVec<ProductionId, TerminalSet>,
}

impl<'a> Predictions<'a> {
    pub fn new(grammar: &'a Grammar, sets: &Sets) -> Self {
        let tokens = |production: &Production| {
            let mut tokens: TerminalSet = grammar.no_terminals();
            if sets.add_first_from(grammar, production, 0, &mut tokens) {
                tokens.union_with(&sets.follow[production.nonterminal]);
            }
            tokens
        };
        Self { grammar, tokens: grammar.productions.iter().map(tokens).collect() }
    }

    pub fn cell(&self, nonterminal: NonterminalId, terminal: TerminalId) -> Vec<ProductionId> {
        let productions = self.grammar.nonterminals[nonterminal].productions.iter().copied();
        productions.filter(|&production| self.tokens[production].contains(terminal)).collect()
    }

    /// The cells that have more than one production.
    pub fn conflicts(&self) -> impl Iterator<Item = (NonterminalId, TerminalId)> {
        let cells = self
            .grammar
            .rules()
            .flat_map(|rule| self.grammar.columns().map(move |column| (rule, column)));
        cells.filter(|&(rule, column)| self.cell(rule, column).len() > 1)
    }
}
