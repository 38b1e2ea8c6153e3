//! An LR parse, with its tree.

use super::forks::{self, Script};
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
    let mut script: Option<Script> =
        (!table.forks.is_empty()).then(|| forks::decide(grammar, table, start, input));
    let mut position: usize = 0;
    loop {
        let written: Option<TerminalId> = input.terminal(position);
        let (terminal, error) = if let Some(Script { readings, error, .. }) = &script {
            (readings.get(position).copied(), error.clone())
        } else {
            let reading: Option<TerminalId> = written.and_then(|terminal| parser.reading(terminal));
            (
                reading.or(written),
                reading.is_none().then(|| input.error(position, parser.expected())),
            )
        };
        loop {
            let action: Action = match (terminal, &mut script) {
                (None, _) => Action::Reject,
                (Some(terminal), Some(script)) if parser.is_at_fork(terminal) => {
                    script.decisions.pop().unwrap_or(Action::Reject)
                }
                (Some(terminal), _) => parser.action(terminal),
            };
            let next: ParserAction = match action {
                Action::Shift(state) => ParserAction::Shift(state),
                Action::Reduce(production) => ParserAction::Reduce(production),
                Action::Accept if error.is_none() => ParserAction::Accept,
                Action::Accept | Action::Reject | Action::Fork(_) => ParserAction::Reject,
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
            parser.take(action);
            nodes.push(node);
            symbols.push(forest.nodes[node].symbol);
            if let ParserAction::Shift(_) = next {
                position += usize::from(terminal != END);
                break;
            }
        }
    }
}
