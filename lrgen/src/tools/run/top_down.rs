//! A table-driven predictive parse, with its tree. The table must have no conflicts.

use super::{Follower, Forest, Input, NodeId, Outcome, ParserAction, Step, mistakes};
use crate::grammar::Predictions;
use crate::grammar::{END, Grammar, NonterminalId, Sets, Symbol, TerminalId, TerminalSet};

pub fn top_down(
    grammar: &Grammar,
    sets: &Sets,
    start: NonterminalId,
    input: &Input,
    observe: &mut dyn FnMut(Step),
) -> Outcome {
    let predictions = Predictions::new(grammar, sets);
    let mut forest = Forest::default();
    let root: NodeId = forest.branch(start, Vec::new());
    let (mut symbols, mut nodes): (Vec<Symbol>, Vec<NodeId>) =
        (vec![Symbol::Nonterminal(start)], vec![root]);
    let mut position: usize = 0;
    let mut acceptable: TerminalSet = opening(grammar, sets, &symbols);
    loop {
        let read = |terminal: TerminalId| {
            grammar.terminals[terminal]
                .fallback
                .filter(|_| !acceptable.contains(terminal))
                .unwrap_or(terminal)
        };
        let terminal: Option<TerminalId> = input.terminal(position).map(read);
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
            (ParserAction::Accept, _) => {
                return mistakes::of_tree(grammar, input, &forest, root)
                    .map_or(Ok((forest, root)), Err);
            }
            (ParserAction::Match(terminal), Some(node)) => {
                forest.nodes[node].position = Some(position);
                position += usize::from(terminal != END);
                acceptable = opening(grammar, sets, &symbols);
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
                return Err(input.error(position, |id| acceptable.contains(id)));
            }
        }
    }
}

/// The stack of a predictive parser, without a tree.
pub struct Predictor<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    predictions: Predictions<'a>,
    symbols: Vec<Symbol>,
}

impl<'a> Predictor<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, start: NonterminalId) -> Self {
        let predictions = Predictions::new(grammar, sets);
        Self { grammar, sets, predictions, symbols: vec![Symbol::Nonterminal(start)] }
    }
}

impl Follower for Predictor<'_> {
    fn accepts(&mut self, terminal: TerminalId) -> bool {
        opening(self.grammar, self.sets, &self.symbols).contains(terminal)
    }

    fn shift(&mut self, readings: &[TerminalId]) {
        while let Some(Symbol::Nonterminal(rule)) = self.symbols.pop() {
            let Some(&production) = self.predictions.cell(rule, readings[0]).first() else {
                return;
            };
            self.symbols.extend(self.grammar.productions[production].symbols.iter().rev());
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
