//! The errors of alternatives with `#[mistake]`, in a tree that no LR parser has made.

use lrgen_runtime::ParseError;

use super::{Forest, Input, Node, NodeId};
use crate::compile::intern;
use crate::grammar::{Grammar, Operand, Production, Step};

/// The error of `production`, if it has one. `bounds` are the positions at which its symbols begin,
/// and then that of its end.
fn of_production(production: &Production, input: &Input, bounds: &[usize]) -> Option<ParseError> {
    production.recipe.steps.iter().find_map(|step| {
        let Step::Mistake(words, Operand::Span(symbols)) = step else { return None };
        Some(ParseError::mistake(
            intern(words),
            input.span(bounds[symbols.start]..bounds[symbols.end]),
        ))
    })
}

/// The error that an LR parser would come to first in a tree of the whole input.
pub fn of_tree(
    grammar: &Grammar,
    input: &Input,
    forest: &Forest,
    root: NodeId,
) -> Option<ParseError> {
    let mut position: usize = 0;
    let mut open: Vec<(&Node, Vec<usize>)> = vec![(&forest.nodes[root], Vec::new())];
    while let Some((node, bounds)) = open.last_mut() {
        bounds.push(position);
        if let Some(&child) = node.children.get(bounds.len() - 1) {
            open.push((&forest.nodes[child], Vec::new()));
            continue;
        }
        if let Some(rule) = node.symbol.nonterminal() {
            let symbols = || node.children.iter().map(|&child| forest.nodes[child].symbol);
            let mut alternatives =
                grammar.nonterminals[rule].productions.iter().map(|&id| &grammar.productions[id]);
            let production: &Production = alternatives
                .find(|alternative| alternative.symbols.iter().copied().eq(symbols()))?;
            if let Some(error) = of_production(production, input, bounds) {
                return Some(error);
            }
        } else {
            position = input.tokens.len().min(position + 1);
        }
        open.pop();
    }
    None
}
