//! Goes on after a token that cannot come next: by the plan of a search, or else without the token.
//!
//! The [`search`](super::search) works on states alone. Here its plan is carried out on the real
//! stack and the derivation. Without a plan, the token becomes a stray, or at the end of input all
//! open rules are closed. So every input gets a tree.
//!
//! Strays wait for their place in the tree, since that depends on what follows them. They become
//! an error node that is an item of a list, or stands for a missing symbol, if there is room for
//! one. Otherwise they go after the topmost symbol.

use core::mem;
use core::ops::ControlFlow;

use lrgen_tables::tree::{NONE, TreeTables, event};
use lrgen_tables::{Action, END, Tables};

use super::Builder;
use super::closing::{Move, states_along};
use super::search::{Plan, pretend};
use crate::engine::Parser;
use crate::glr::Waiting;
use crate::grammar::Grammar;
use crate::lexing::{Answers, Lexed, Matcher, Place};
use crate::reductions::States;
use crate::tree::derivation::{Derivation, Listing};
use crate::values::unwrap;
use crate::{LexError, ParseError};

impl<'src, G: Grammar, M: Matcher<'src>> Builder<'_, 'src, G, M> {
    /// Reports the token at which the driver has halted, or the `failure` of its forks, and mends the
    /// parse. Returns `Break` if that has finished the derivation.
    #[cold]
    pub(super) fn recover(&mut self, failure: Option<ParseError>) -> ControlFlow<()> {
        let (token, place): (Lexed, Place) = self.take_over();
        let mut has_failed: bool = failure.is_some();
        if let Some(failure) = failure {
            self.abandon_stretch(failure);
        } else if let Some(failure) = self.parser.fork_failure() {
            self.errors.push(failure);
            has_failed = true;
        }
        if self.parser.stopped_in().is_none() {
            // Only forks can fail, and each takes a token.
            let _ = self.parser.reduce_without_lookahead(&mut self.state, &mut Listing);
        }
        // One error is enough for all that stands between two tokens that fit.
        let is_new: bool = self.position > self.settled || self.errors.is_empty();
        let is_indentation: bool = token.failure().is_some_and(LexError::is_of_indentation);
        if is_new && !has_failed || is_indentation || token.is_unclosed() {
            self.report(&token, &place);
        }
        self.parser.values.forks.give_up_plan();
        // Symbols can be made up only on one stack.
        if !is_indentation
            && let Err(failure) = self.parser.take_one_path(&mut self.state, &mut Listing)
        {
            self.abandon_stretch(failure);
        }
        match (!is_indentation).then(|| self.search(&token, &place)).flatten() {
            Some(plan) => self.apply(&plan),
            None if token.terminal == END => {
                self.look();
                self.close_all();
                return ControlFlow::Break(());
            }
            None => self.pass_stray(),
        }
        if !is_indentation {
            self.settled = self.position;
        }
        ControlFlow::Continue(())
    }

    /// Goes back to before the token at which the driver has halted. Returns that as it was scanned,
    /// and where it was found.
    fn take_over(&mut self) -> (Lexed, Place) {
        self.state = self.parser.stopped_in().unwrap_or_else(|| self.parser.rewind());
        if !mem::replace(&mut self.parser.corrects, true) && self.parser.stopped_in().is_none() {
            let events = &mut self.parser.values.events;
            while events.pop_if(|last| *last < event::SHIFT).is_some() {}
        }
        let Parser { input, scanned, .. } = &mut self.parser;
        let (mut token, place): (Lexed, Place) = (input.token, input.place);
        if token.terminal != *scanned {
            input.scanner.fall_back(&place, &mut token, *scanned);
        }
        self.position = input.next - 1;
        self.place = input.place_before(self.position);
        input.scanner.matcher.go_back_to(self.place.offset());
        (token, place)
    }

    /// Looks at the token that the driver will read, for the sake of the strays before it.
    #[cold]
    pub(super) fn place_strays(&mut self) {
        let place: Place = self.place;
        let scanned: u16 = self.look().terminal;
        self.place = place;
        self.parser.input.scanner.matcher.go_back_to(place.offset());
        let terminal: u16 = self.parser.reading(self.state, scanned);
        self.make_item_of_strays(terminal);
    }

    /// Makes the strays an item of a list, if `terminal` is accepted after one.
    fn make_item_of_strays(&mut self, terminal: u16) {
        if self.parser.stopped_in().is_some() || !self.parser.accepts(self.state, terminal) {
            return;
        }
        while self.tables.items[usize::from(self.state)] == NONE {
            let Action::Reduce(production) = self.tables.parser.action(self.state, Some(terminal))
            else {
                return;
            };
            self.reduce_by(production);
        }
        self.push_item();
        if self.parser.accepts(self.state, terminal) {
            self.parser.values.list_strays_as(event::ERROR);
        } else {
            self.pop(1);
        }
    }

    /// Pushes the state after one more item of the list that the parser is in, for an error node.
    fn push_item(&mut self) {
        let production: u16 = self.tables.items[usize::from(self.state)];
        self.push_placeless(self.tables.parser.goto(self.state, production));
    }

    /// Pushes a symbol that no message will point to.
    fn push_placeless(&mut self, state: u16) {
        let stack = &mut self.parser.stack;
        stack.push(mem::replace(&mut self.state, state));
        stack.begin_token(stack.end, true);
    }

    fn pop(&mut self, count: usize) {
        let Parser { stack, trials, .. } = &mut self.parser;
        for _ in 0..count {
            self.state = stack.top();
            stack.pop(1);
        }
        trials.note_depth(stack.depth());
    }

    fn reduce_by(&mut self, production: u16) {
        let tables: &Tables = self.tables.parser;
        self.pop(tables.length(production));
        States::push(&mut self.parser.stack, self.state);
        if tables.length(production) == 0 {
            self.parser.stack.begin_empty();
        }
        self.state = tables.goto(self.state, production);
        self.parser.values.events.push(production);
    }

    /// Reads the next token, and moves up to it.
    fn look(&mut self) -> Lexed {
        self.parser.mark(self.state);
        let (input, mut oracle) = self.parser.input_and_oracle();
        let answers = &mut Answers(|terminal| oracle.fits(terminal), |_, _| false);
        input.scanner.next(&mut self.place, answers)
    }

    /// Goes past the next token as if it were not there. Layout has no text of its own to keep.
    fn pass_stray(&mut self) {
        let token: Lexed = self.look();
        let start: usize = self.place.offset();
        self.parser.input.scanner.delete(&mut self.place, &token);
        if self.place.offset() > start {
            self.add_stray(token.terminal, start, self.place.offset());
            self.position += 1;
        }
    }

    fn add_stray(&mut self, terminal: u16, start: usize, end: usize) {
        let Parser { stack, values: derivation, .. } = &mut self.parser;
        derivation.add_token(self.tables.parser.terminals.token(terminal), start..end);
        derivation.strays += 1;
        stack.end = derivation.end;
    }

    fn apply(&mut self, plan: &Plan) {
        (0..plan.undone).for_each(|_| self.undo());
        self.parser.input.scanner.matcher.go_back_to(self.place.offset());
        if plan.disowned > 0 {
            self.pop(plan.disowned);
            self.parser.values.events.push(event::DISOWNED);
            self.parser.values.counts.push(plan.disowned);
            self.push_item();
        }
        (0..plan.strays).for_each(|_| self.pass_stray());
        plan.moves.iter().for_each(|&next| self.make(next));
        if let Some(terminal) = plan.inserted {
            self.insert(terminal);
        }
    }

    /// Shifts a `terminal` that is missing.
    fn insert(&mut self, terminal: u16) {
        if self.parser.values.strays > 0 {
            self.make_item_of_strays(terminal);
        }
        let end: usize = self.parser.values.end;
        let missing = Waiting { terminal, span: end..end, value: None };
        if let Err(failure) = self.parser.feed_waiting(&mut self.state, missing, &mut Listing) {
            self.abandon_stretch(failure);
        }
        self.parser.input.scanner.insert(&mut self.place, terminal);
    }

    /// Takes back the last event, which is a shift or a reduction.
    fn undo(&mut self) {
        self.pop(1);
        let derivation: &mut Derivation = &mut self.parser.values;
        let event: u16 = unwrap(derivation.events.pop());
        if event == event::SHIFT {
            derivation.remove_token();
            self.parser.stack.end = derivation.end;
            self.position -= 1;
            self.place = self.parser.input.place_before(self.position);
            return;
        }
        let states = unwrap(states_along(self.tables.parser, self.state, event));
        for (index, state) in states.into_iter().enumerate() {
            if index == 0 {
                // The first symbol still begins where the rule did.
                self.parser.stack.push(mem::replace(&mut self.state, state));
            } else {
                self.push_placeless(state);
            }
        }
    }

    /// Makes one move of a closing, on the stack and in the derivation.
    fn make(&mut self, next: Move) {
        let tables: &TreeTables = self.tables;
        let (symbol, state): (u16, Option<u16>) = match next {
            Move::Missing { symbol, state } => (symbol, state),
            Move::Reduce(production) => return self.reduce_by(production),
            Move::Accept => return,
        };
        let token: [u16; 1] = [event::MISSING + symbol];
        let events: &[u16] =
            tables.outline().nonterminal(symbol).map_or(&token, |rule| tables.stand_ins.row(rule));
        let derivation: &mut Derivation = &mut self.parser.values;
        if derivation.strays > 0 && events == [event::MISSING + tables.error_kind()] {
            derivation.list_strays_as(event::ERROR);
        } else {
            derivation.list_strays();
            derivation.events.extend(events);
        }
        self.push_placeless(state.unwrap_or(self.state));
        pretend(tables, &mut self.parser.input.scanner, &mut self.place, symbol);
    }

    /// Finishes every open rule.
    pub(super) fn close_all(&mut self) {
        loop {
            let origin: u16 = self.parser.stack.top();
            let moves = self.closings.of(self.tables.parser, origin, self.state).to_vec();
            for &next in &moves {
                self.make(next);
            }
            if let Some(Move::Accept) = moves.last() {
                return;
            }
        }
    }

    /// Reports that the paths have been too many to follow, and makes strays of their tokens.
    fn abandon_stretch(&mut self, failure: ParseError) {
        // The step that has failed has pushed the current state.
        self.parser.stack.pop(1);
        self.errors.push(failure);
        for token in self.parser.values.forks.abandon() {
            if token.value.is_some() && self.parser.values.tokens.len() < self.position {
                self.add_stray(token.terminal, token.span.start, token.span.end);
            }
        }
        self.settled = self.position;
    }
}
