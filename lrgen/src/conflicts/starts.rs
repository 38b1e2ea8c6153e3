//! Finds the symbol on which a `#[not]` would tell two readings apart.
//!
//! In `Stmt { Expr ";", "{" Stmt* "}" }`, a `{` may start a block or, if `Expr` has objects, an expression. With
//! `#[not("{")]` on `Expr`, it is always a block.

use super::causes::Cause;
use crate::automaton::Tabulated;
use crate::collections::{BitSet, Digraph, digraph, distinct};
use crate::diagnostics::Span;
use crate::grammar::{Grammar, NonterminalId, Production, Symbol, TerminalId};
use crate::syntax::Exclusion;
use crate::syntax::ast::{File, SymbolKind};

/// No more symbols than this are tried.
const MOST_CANDIDATES: usize = 3;

/// A `#[not]` to add.
#[derive(Clone, PartialEq)]
pub struct NotFix {
    pub symbol: Span,
    tokens: Vec<TerminalId>,
}

impl NotFix {
    pub fn attribute(&self, grammar: &Grammar) -> String {
        let names: Vec<&str> =
            self.tokens.iter().map(|&id| grammar.terminals[id].name.as_str()).collect();
        format!("#[not({})]", names.join(" | "))
    }

    pub(super) fn apply(&self, grammar: &Grammar, file: &mut File) {
        let exclusion = |&id: &TerminalId| Exclusion {
            first: grammar.terminals[id].token_name(),
            second: None,
        };
        let alternatives = file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        for item in alternatives
            .flat_map(|alternative| &mut alternative.items)
            .filter(|item| item.symbol.span == self.symbol)
        {
            item.symbol.exclusions.extend(self.tokens.iter().map(exclusion));
        }
    }
}

/// Each rule that starts an alternative, with the literals that start both it and another rule there. One of those
/// rules has a part in `cause`.
pub fn candidates(
    Tabulated { file, grammar, table, .. }: &Tabulated,
    cause: &Cause,
) -> Vec<NotFix> {
    let corners: Digraph<NonterminalId> = grammar.left_corners();
    let below = |root: NonterminalId| {
        digraph::reachable(corners.len(), [root], |id| corners[id].iter().copied())
    };
    let first_literal = |production: &Production| {
        production.symbols.first()?.terminal().filter(|&id| grammar.terminals[id].literal.is_some())
    };
    let parties = cause.conflicts.iter().flat_map(|conflict| {
        conflict
            .rivals
            .iter()
            .map(|&item| table.dfa.items.production[item])
            .chain(conflict.reductions.iter().copied())
    });
    let parties: Vec<NonterminalId> =
        distinct(parties.map(|id| grammar.productions[id].nonterminal));
    let mut candidates: Vec<NotFix> = Vec::new();
    for owner in
        grammar.written_rules().filter(|&id| grammar.nonterminals[id].productions.len() > 1)
    {
        let all: BitSet<NonterminalId> = below(owner);
        for production in grammar
            .productions_of(owner)
            .filter(|_| parties.iter().any(|&party| all.contains(party)))
        {
            let Some(&Symbol::Nonterminal(first)) = production.symbols.first() else { continue };
            let inside: BitSet<NonterminalId> = below(first);
            let literals = |is_inside: bool| {
                let rules = all.iter().filter(|&id| inside.contains(id) == is_inside);
                distinct(rules.flat_map(|id| grammar.productions_of(id)).filter_map(first_literal))
            };
            let (mut tokens, outside): (Vec<TerminalId>, Vec<TerminalId>) =
                (literals(true), literals(false));
            tokens.retain(|token| outside.contains(token));
            let written = file.alternatives().find(|written| written.span == production.span);
            let symbol = written.and_then(|written| written.items.first()).map(|item| &item.symbol);
            let symbol = symbol.filter(|symbol| {
                matches!(symbol.kind, SymbolKind::Named(..)) && !tokens.is_empty()
            });
            let fix: Option<NotFix> = symbol.map(|symbol| NotFix { symbol: symbol.span, tokens });
            candidates.extend(fix.filter(|fix| !candidates.contains(fix)));
        }
    }
    // What starts in the most ways is the expression, and the others are the statements.
    candidates.sort_by_key(|fix| std::cmp::Reverse(fix.tokens.len()));
    candidates.truncate(MOST_CANDIDATES);
    candidates
}
