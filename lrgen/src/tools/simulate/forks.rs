//! Decides the forks of a parse with the runtime's graph, as a generated parser does.

use lrgen_runtime::__private as rt;
use lrgen_runtime::ParseError;

use super::tables::{narrow, wide};
use super::{Follower, Input, expecting};
use crate::automaton::{Action, Interpreter, StateId, Table};
use crate::collections::Id;
use crate::grammar::{Grammar, Marking, Production, ProductionId, TerminalId};

/// All that an LR parser must be told to take the path that is chosen.
pub struct Script {
    /// What each token reads as, up to the error if there is one.
    pub readings: Vec<TerminalId>,
    /// The side to take at each fork, the last first.
    pub decisions: Vec<Action>,
    pub error: Option<ParseError>,
}

/// What a lexer asks which tokens can come next.
pub fn follower<'a>(
    grammar: &'a Grammar,
    table: &'a Table,
    start: StateId,
) -> Box<dyn Follower + 'a> {
    if table.forks.is_empty() {
        Box::new(Interpreter::new(grammar, table, start))
    } else {
        Box::new(Paths::new(grammar, table, start))
    }
}

/// After a syntax error, the script has the first path that leads to it.
pub fn decide(grammar: &Grammar, table: &Table, start: StateId, input: &Input) -> Script {
    let (mut paths, mut readings) = (Paths::new(grammar, table, start), Vec::new());
    let too_complex = |tokens: usize| ParseError::too_complex(input.span(0..tokens));
    let mut decisions: Vec<rt::Action> = Vec::new();
    let mut error: Option<ParseError> = loop {
        let position: usize = readings.len();
        let Some(reading) = input.terminal(position).and_then(|own| paths.reading(own)) else {
            break Some(input.error(position, paths.expected(input)));
        };
        match paths.take(reading) {
            rt::Advance::Shifted(_) => readings.push(reading),
            rt::Advance::Accepted(_) => {
                readings.push(reading);
                decisions.push(rt::Action::Accept);
                break None;
            }
            rt::Advance::Rejected | rt::Advance::Exhausted => {
                break Some(too_complex(position + 1));
            }
        }
    };
    match paths.graph.choose(&paths.table, paths.top, &mut decisions) {
        Ok(ambiguity) => error = error.or(ambiguity.map(|found| ambiguous(grammar, input, found))),
        Err(()) => error = Some(too_complex(std::mem::take(&mut readings).len())),
    }
    let decision = |action: rt::Action| match action {
        rt::Action::Shift(state) => Action::Shift(StateId(state.into())),
        rt::Action::Reduce(production) => Action::Reduce(ProductionId(production.into())),
        _ => Action::Accept,
    };
    Script { readings, decisions: decisions.into_iter().map(decision).collect(), error }
}

fn ambiguous(grammar: &Grammar, input: &Input, ambiguity: rt::Ambiguity) -> ParseError {
    // A `ParseError` borrows nothing, and a run has at most one.
    let text = |production: u16| &*grammar.describe(ProductionId(production.into()), None).leak();
    let (rt::Start::Base(start) | rt::Start::Token(start)) = ambiguity.start;
    ParseError::ambiguous(ambiguity.productions.map(text), input.span(start..ambiguity.end))
}

/// The whole parse is one stretch, whose base is the state that it starts in.
struct Paths<'a> {
    table: Unpacked<'a>,
    graph: rt::Graph,
    top: rt::Frontier,
}

impl<'a> Paths<'a> {
    fn new(grammar: &'a Grammar, table: &'a Table, start: StateId) -> Self {
        let mut graph = rt::Graph::EMPTY;
        let top: rt::Frontier = graph.begin(narrow(start.index()), 0);
        Self { table: Unpacked { grammar, table }, graph, top }
    }

    fn attempt(&mut self, terminal: TerminalId) -> rt::Advance {
        let base = |_| unreachable!("no reduction pops the start");
        self.graph.earn_steps();
        self.graph.advance(&self.table, base, self.top, narrow(terminal.index()))
    }

    fn take(&mut self, terminal: TerminalId) -> rt::Advance {
        let advance: rt::Advance = self.attempt(terminal);
        if let rt::Advance::Shifted(top) | rt::Advance::Accepted(top) = advance {
            self.top = top;
        }
        advance
    }

    fn reading(&mut self, terminal: TerminalId) -> Option<TerminalId> {
        let fallback: Option<TerminalId> = self.table.grammar.terminals[terminal].fallback;
        [terminal].into_iter().chain(fallback).find(|&reading| self.accepts(reading))
    }

    fn expected(&mut self, input: &Input) -> rt::Expected {
        let Unpacked { grammar, table } = self.table;
        let (stacks, positions): (rt::Stacks, Vec<usize>) = self.graph.stacks(self.top, &[]);
        let span_above = |node: usize| Some(input.span(positions[node]..positions[node] + 1));
        expecting::on_stacks((grammar, table), &stacks, &span_above, |id| self.accepts(id))
    }
}

impl Follower for Paths<'_> {
    /// If the steps run out, it lets the parse itself say so.
    fn accepts(&mut self, terminal: TerminalId) -> bool {
        !matches!(self.attempt(terminal), rt::Advance::Rejected)
    }

    fn shift(&mut self, readings: &[TerminalId]) {
        self.take(readings[0]);
    }
}

struct Unpacked<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
}

impl Unpacked<'_> {
    fn production(&self, number: u16) -> &Production {
        &self.grammar.productions[ProductionId(number.into())]
    }
}

impl rt::ForkingTable for Unpacked<'_> {
    fn actions(&self, state: u16, terminal: u16, mut visit: impl FnMut(rt::Action, bool)) {
        let (row, terminal) =
            (&self.table.rows[StateId(state.into())], TerminalId(terminal.into()));
        let only: [Action; 1] = [row.action(terminal)];
        let sides: &[Action] = row.fork(terminal).map_or(&only, |fork| &self.table.forks[fork]);
        for side in sides {
            let action: rt::Action = match *side {
                Action::Shift(target) => rt::Action::Shift(narrow(target.index())),
                Action::Reduce(production) => rt::Action::Reduce(narrow(production.index())),
                Action::Accept => rt::Action::Accept,
                Action::Reject | Action::Fork(_) => rt::Action::Reject,
            };
            visit(action, sides.len() > 1);
        }
    }

    fn length(&self, production: u16) -> u16 {
        narrow(self.production(production).symbols.len())
    }

    fn goto(&self, origin: u16, production: u16) -> u16 {
        let row = &self.table.rows[StateId(origin.into())];
        narrow(row.goto(self.production(production).nonterminal).index())
    }

    fn outranks(&self, production: u16, rival: u16) -> bool {
        let ranking = |production: u16| {
            let markings = self.production(production).markings.iter();
            markings.map(|own: &Marking| (wide(own.alternative.start), own.rank.map(wide)))
        };
        rt::outranks(ranking(production), ranking(rival))
    }
}
