//! An LR parse, with its tree.

use super::{Forest, Input, NodeId, Outcome, ParserAction, Step};
use crate::automaton::{Action, Interpreter, StateId, Table};
use crate::grammar::{END, Grammar, Symbol, TerminalId};

pub fn bottom_up(
    grammar: &Grammar,
    table: &Table,
    start: StateId,
    input: &Input,
    observe: &mut dyn FnMut(Step),
) -> Outcome {
    let mut parser = Interpreter::new(grammar, table, start);
    let (mut forest, mut nodes, mut symbols): (Forest, Vec<NodeId>, Vec<Symbol>) =
        Default::default();
    let mut position: usize = 0;
    loop {
        let written: Option<TerminalId> = input.terminal(position);
        let reading: Option<TerminalId> = written.and_then(|terminal| parser.reading(terminal));
        let error = reading.is_none().then(|| input.error(position, parser.expected()));
        let terminal: Option<TerminalId> = reading.or(written);
        loop {
            let next: ParserAction =
                match terminal.map_or(Action::Reject, |terminal| parser.action(terminal)) {
                    Action::Shift(state) => ParserAction::Shift(state),
                    Action::Reduce(production) => ParserAction::Reduce(production),
                    Action::Accept => ParserAction::Accept,
                    Action::Reject => ParserAction::Reject,
                };
            observe(Step { states: &parser.stack, symbols: &symbols, position, terminal, next });
            let terminal: TerminalId = terminal.unwrap_or(END);
            let node: NodeId = match next {
                ParserAction::Shift(_) => forest.leaf(terminal, position),
                ParserAction::Reduce(id) => {
                    let production = &grammar.productions[id];
                    symbols.truncate(symbols.len() - production.symbols.len());
                    forest.branch(production.nonterminal, nodes.split_off(symbols.len()))
                }
                _ => return error.map_or_else(|| Ok((forest, nodes[0])), Err),
            };
            parser.step(terminal);
            nodes.push(node);
            symbols.push(forest.nodes[node].symbol);
            if let ParserAction::Shift(_) = next {
                position += usize::from(terminal != END);
                break;
            }
        }
    }
}
