//! A table-driven predictive parse, with its tree. The table must have no conflicts.

use std::cell::OnceCell;

use super::input::Keeper;
use super::{Forest, Input, NodeId, Obstacle, Outcome, ParserAction, Reader, Step, Text, mistakes};
use crate::automaton::StateId;
use crate::collections::Id;
use crate::grammar::{
    END, Grammar, NonterminalId, Predictions, Sets, Symbol, TerminalId, TerminalSet,
};

pub fn top_down<'a: 'src, 'src>(
    reader: &Reader<'a>,
    sets: &Sets,
    state: StateId,
    text: Text<'src>,
    observe: &mut dyn FnMut(Step),
) -> Result<(Input<'src>, Outcome), Obstacle> {
    let (grammar, obstacle) = (reader.grammar, OnceCell::new());
    let mut keeper = Keeper::new(reader, state, text, &obstacle);
    let start: NonterminalId = grammar.starts[state.index()].nonterminal;
    let predictions = Predictions::new(grammar, sets);
    let mut forest = Forest::default();
    let root: NodeId = forest.branch(start, Vec::new());
    let (mut symbols, mut nodes): (Vec<Symbol>, Vec<NodeId>) =
        (vec![Symbol::Nonterminal(start)], vec![root]);
    let mut position: usize = 0;
    let mut acceptable: TerminalSet = opening(grammar, sets, &symbols);
    let mut terminal: Option<TerminalId> = keeper.read(|id| acceptable.contains(id));
    loop {
        let next: ParserAction = match (symbols.last(), terminal) {
            (None, Some(END)) => ParserAction::Accept,
            (Some(&Symbol::Terminal(wanted)), Some(terminal)) if wanted == terminal => {
                ParserAction::Match(terminal)
            }
            (Some(&Symbol::Nonterminal(rule)), Some(terminal)) => predictions
                .cell(rule, terminal)
                .first()
                .map_or(ParserAction::Reject, |&production| ParserAction::Predict(production)),
            _ => ParserAction::Reject,
        };
        observe(Step { states: &[], symbols: &symbols, position, terminal, next });
        match (next, symbols.pop().and(nodes.pop())) {
            (ParserAction::Match(matched), Some(node)) => {
                forest.nodes[node].position = Some(position);
                acceptable = opening(grammar, sets, &symbols);
                if matched != END {
                    position += 1;
                    terminal = keeper.read(|id| acceptable.contains(id));
                }
            }
            (ParserAction::Predict(production), Some(node)) => {
                let predicted: &[Symbol] = &grammar.productions[production].symbols;
                let children = predicted.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(terminal) => forest.leaf(terminal, position),
                    Symbol::Nonterminal(rule) => forest.branch(rule, Vec::new()),
                });
                forest.nodes[node].children = children.collect();
                symbols.extend(predicted.iter().rev());
                nodes.extend(forest.nodes[node].children.iter().rev());
            }
            _ => {
                let input: Input = keeper.finish()?;
                let error = match next {
                    ParserAction::Accept => mistakes::of_tree(grammar, &input, &forest, root),
                    _ => Some(input.error(position, |id| acceptable.contains(id))),
                };
                return Ok((input, error.map_or(Ok((forest, root)), Err)));
            }
        }
    }
}

/// The tokens that a stack of predicted symbols can start with.
fn opening(grammar: &Grammar, sets: &Sets, stack: &[Symbol]) -> TerminalSet {
    let mut tokens: TerminalSet = grammar.no_terminals();
    if stack.iter().rev().all(|&symbol| sets.add_first(&[symbol], &mut tokens)) {
        tokens.insert(END);
    }
    tokens
}
