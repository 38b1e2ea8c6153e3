//! The steps of a parse as a textbook has them, and the tree that they make.

use lrgen_runtime::{ErrorKind, ParseError};

use super::{Event, Forest, NodeId, Parse};
use crate::automaton::{Action, StateId, Table};
use crate::grammar::{END, Grammar, ProductionId, Symbol, TerminalId};

/// What an LR or a predictive parser does next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParserAction {
    Shift(StateId),
    Reduce(ProductionId),
    Predict(ProductionId),
    Match(TerminalId),
    Accept,
    Reject,
}

impl ParserAction {
    pub fn describe(self, grammar: &Grammar) -> String {
        let rule = |id: ProductionId| {
            format!("{}: {}", grammar.rule_number(id), grammar.describe(id, None))
        };
        match self {
            Self::Shift(state) => format!("shift {}", state.0),
            Self::Reduce(production) => format!("reduce {}", rule(production)),
            Self::Predict(production) => format!("predict {}", rule(production)),
            Self::Match(terminal) => format!("match {}", grammar.terminals[terminal].name),
            Self::Accept => "accept".to_owned(),
            Self::Reject => "error".to_owned(),
        }
    }
}

/// The parser just before an action.
pub struct Step<'a> {
    /// Empty for a top-down parser.
    pub states: &'a [StateId],
    /// From the bottom.
    pub symbols: &'a [Symbol],
    pub position: usize,
    /// What the token at `position` reads as.
    pub terminal: Option<TerminalId>,
    pub next: ParserAction,
}

/// A tree, as a forest and its root.
pub type Outcome = Result<(Forest, NodeId), ParseError>;

/// Goes through the events of a traced `parse` again, on the `table` that it was compiled from.
pub fn bottom_up(
    grammar: &Grammar,
    table: &Table,
    start: StateId,
    Parse { input, events, error }: &Parse,
    observe: &mut dyn FnMut(Step),
) -> Outcome {
    let (mut states, mut symbols): (Vec<StateId>, Vec<Symbol>) = (vec![start], Vec::new());
    let (mut forest, mut nodes): (Forest, Vec<NodeId>) = Default::default();
    let (mut events, mut position) = (events.iter(), 0);
    let is_mistake: bool = error.as_ref().is_some_and(|error| error.kind() == ErrorKind::Mistake);
    loop {
        let reading: Option<TerminalId> = input.tokens.get(position).map(|token| token.reading);
        let terminal: Option<TerminalId> = reading.or(input.terminal(position));
        let row = &table.rows[states[states.len() - 1]];
        // A textbook's table has no default reductions, so it may find an error sooner.
        let acts: bool = terminal.is_some_and(|terminal| !row.all_actions(terminal).is_empty());
        let next: ParserAction = match (events.next(), error) {
            (Some(&Event::Shift(shifted)), _) => match row.action(reading.unwrap_or(shifted)) {
                Action::Shift(target) => ParserAction::Shift(target),
                _ => unreachable!("the tables shift only what their table does"),
            },
            (Some(&Event::Reduce(production, _)), _) if acts || is_mistake => {
                ParserAction::Reduce(production)
            }
            (_, Some(error)) if is_mistake => return Err(error.clone()),
            (_, Some(_)) => ParserAction::Reject,
            (_, None) => ParserAction::Accept,
        };
        observe(Step { states: &states, symbols: &symbols, position, terminal, next });
        let node: NodeId = match next {
            ParserAction::Shift(target) => {
                let (terminal, index): (TerminalId, usize) = (terminal.unwrap_or(END), position);
                states.push(target);
                position += usize::from(terminal != END);
                forest.leaf(grammar.token(terminal), index)
            }
            ParserAction::Reduce(id) => {
                let production = &grammar.productions[id];
                symbols.truncate(symbols.len() - production.symbols.len());
                states.truncate(symbols.len() + 1);
                states.push(table.rows[states[symbols.len()]].goto(production.nonterminal));
                forest.branch(production.nonterminal, nodes.split_off(symbols.len()))
            }
            _ => return error.clone().map_or_else(|| Ok((forest, nodes[0])), Err),
        };
        nodes.push(node);
        symbols.push(forest.nodes[node].symbol);
    }
}
