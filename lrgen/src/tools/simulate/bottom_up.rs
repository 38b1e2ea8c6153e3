//! An LR parse, with its tree.

use lrgen_runtime::__private::Stacks;
use lrgen_runtime::ParseError;

use super::forks::{self, Script};
use super::tables::narrow;
use super::{Forest, Input, NodeId, Outcome, ParserAction, Step, expecting, mistakes};
use crate::automaton::{Action, Interpreter, StateId, Table};
use crate::collections::Id;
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
    // The position of the first token of each symbol.
    let mut starts: Vec<usize> = Vec::new();
    loop {
        let written: Option<TerminalId> = input.terminal(position);
        let reading: Option<TerminalId> = match &script {
            Some(script) => script.readings.get(position).copied(),
            None => written.and_then(|terminal| parser.reading(terminal)),
        };
        let terminal: Option<TerminalId> = reading.or(written.filter(|_| script.is_none()));
        let mut error: Option<ParseError> = script.as_ref().and_then(|script| script.error.clone());
        if reading.is_none() {
            let stack: (Vec<StateId>, Vec<usize>) = (parser.stack.clone(), starts.clone());
            error = Some(rejection((grammar, table), stack, (input, position), error));
        }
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
                ParserAction::Shift(_) => {
                    starts.push(position);
                    forest.leaf(terminal, position)
                }
                ParserAction::Reduce(id) => {
                    let production = &grammar.productions[id];
                    symbols.truncate(symbols.len() - production.symbols.len());
                    starts.push(position);
                    let bounds: &[usize] = &starts[symbols.len()..];
                    if let Some(mistake) =
                        reading.and_then(|_| mistakes::of_production(production, input, bounds))
                    {
                        return Err(mistake);
                    }
                    starts.truncate(symbols.len() + 1);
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

/// The error for the token at `position`, unless one is `known`. A generated parser comes to it only
/// after the reductions that need no token, and one of those may be a mistake.
fn rejection(
    (grammar, table): (&Grammar, &Table),
    (stack, mut starts): (Vec<StateId>, Vec<usize>),
    (input, position): (&Input, usize),
    known: Option<ParseError>,
) -> ParseError {
    let mut parser = Interpreter::new(grammar, table, StateId(0));
    parser.stack = stack;
    while let Some(id) = table.rows[parser.top()].only_reduction() {
        let first: usize = starts.len() - grammar.productions[id].symbols.len();
        starts.push(position);
        if let Some(error) =
            mistakes::of_production(&grammar.productions[id], input, &starts[first..])
        {
            return error;
        }
        starts.truncate(first + 1);
        parser.take(Action::Reduce(id));
    }
    known.unwrap_or_else(|| {
        starts.push(position);
        let states: Vec<u16> = parser.stack.iter().map(|state| narrow(state.index())).collect();
        let stacks = Stacks::single(&states[..states.len() - 1], states[states.len() - 1]);
        let span_above = |node: usize| Some(input.span(starts[node]..starts[node + 1]));
        let accepts = |terminal: TerminalId| parser.accepts_exactly(terminal);
        input.error(position, expecting::on_stacks((grammar, table), &stacks, &span_above, accepts))
    })
}
