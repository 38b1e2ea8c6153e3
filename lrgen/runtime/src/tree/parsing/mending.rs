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

use super::closing::{Move, successor};
use super::search::{Plan, pretend};
use super::{Context, Parser, SHALLOW};
use crate::LexError;
use crate::engine::{Action, END, States, Tables, present};
use crate::glr::Progress;
use crate::lexing::{Lexed, Matcher, Place};
use crate::tree::derivation::event;
use crate::tree::tables::{NONE, TreeTables};

impl<M: Matcher, G: Fn() -> &'static TreeTables> Parser<'_, M, G> {
    /// Reports `token`, which was rejected at `place`, and mends the parse. Returns `Break` if that
    /// has finished the derivation.
    #[cold]
    pub(super) fn recover(&mut self, token: Lexed, place: Place) -> ControlFlow<()> {
        self.scanner.matcher.go_back_to(self.place.offset());
        let has_forks: bool = self.tables().parser.forks.is_some();
        let has_failed: bool = has_forks && self.abandon_failed_stretch();
        if self.context.forks.stopped_in().is_none() {
            self.reduce(None);
        }
        // One error is enough for all that stands between two tokens that fit.
        let is_new: bool = self.position > self.settled || self.errors.is_empty();
        let is_indentation: bool = is_indentation(&token);
        if is_new && !has_failed || is_indentation || token.is_unclosed() {
            self.report(&token, &place);
        }
        if has_forks && !is_indentation {
            self.take_one_path();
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

    /// Once there are errors, this comes before the reductions on each token. It keeps strays in
    /// their list, and keeps many errors on one deep stack from taking quadratic time.
    /// Returns false if it finds that the token will be rejected.
    #[inline]
    pub(super) fn prepare_for(&mut self, terminal: u16) -> bool {
        if self.strays == 0 && self.context.stack.depth() <= SHALLOW {
            return true;
        }
        let is_accepted: bool = self.context.accepts_exactly(terminal);
        if is_accepted && self.strays > 0 {
            self.make_item_of_strays(terminal);
            self.mark();
        }
        is_accepted
    }

    /// Makes the strays an item of a list, if one may come before `terminal`, which is accepted.
    #[cold]
    fn make_item_of_strays(&mut self, terminal: u16) {
        let (tables, items) = (self.context.tables, self.tables().items);
        while items[usize::from(self.state)] == NONE {
            let Action::Reduce(production) = tables.action(self.state, Some(terminal)) else {
                return;
            };
            self.reduce_by(production);
        }
        self.push_item();
        self.mark();
        if self.context.accepts_exactly(terminal) {
            self.list_strays_as(event::ERROR);
        } else {
            self.pop(1);
        }
    }

    /// Pushes the state after one more item of the list that the parser is in, for an error node.
    fn push_item(&mut self) {
        let production: u16 = self.tables().items[usize::from(self.state)];
        self.push_placeless(self.context.tables.goto(self.state, production));
    }

    /// Puts the strays after the topmost symbol. If there is none, they come before all.
    #[cold]
    pub(super) fn list_strays(&mut self) {
        if self.context.stack.depth() > 0 && self.strays > 0 {
            self.list_strays_as(event::STRAY);
        }
        self.strays = 0;
    }

    fn list_strays_as(&mut self, event: u16) {
        self.derivation.events.push(event);
        self.derivation.counts.push(mem::take(&mut self.strays));
    }

    /// Pushes a symbol that no message will point to.
    pub(super) fn push_placeless(&mut self, state: u16) {
        let stack = &mut self.context.stack;
        stack.push(mem::replace(&mut self.state, state));
        stack.begin_token(stack.end, true);
    }

    fn pop(&mut self, count: usize) {
        let Context { stack, verdicts, .. } = &mut self.context;
        for _ in 0..count {
            self.state = stack.top();
            stack.pop(1);
        }
        verdicts.note_depth(stack.depth());
    }

    fn reduce_by(&mut self, production: u16) {
        let tables: &Tables = self.context.tables;
        self.pop(tables.length(production));
        States::push(&mut self.context.stack, self.state);
        if tables.length(production) == 0 {
            self.context.stack.begin_empty();
        }
        self.state = tables.goto(self.state, production);
        self.derivation.events.push(production);
    }

    /// Reads the next token, and moves up to it.
    fn look(&mut self) -> Lexed {
        self.mark();
        self.scanner.next(&mut self.place, &mut self.context)
    }

    /// Goes past the next token as if it were not there. Layout has no text of its own to keep.
    fn pass_stray(&mut self) {
        let token: Lexed = self.look();
        let start: usize = self.place.offset();
        self.scanner.delete(&mut self.place, &token);
        if self.place.offset() > start {
            self.add_stray(token.terminal, start, self.place.offset());
            self.position += 1;
        }
    }

    fn add_stray(&mut self, terminal: u16, start: usize, end: usize) {
        let stack = &mut self.context.stack;
        self.derivation.add_token(terminal, &(start..end), stack.end);
        stack.end = stack.end.max(end);
        self.strays += 1;
    }

    fn apply(&mut self, plan: &Plan) {
        (0..plan.undone).for_each(|_| self.undo());
        self.scanner.matcher.go_back_to(self.place.offset());
        if plan.disowned > 0 {
            self.pop(plan.disowned);
            self.derivation.events.push(event::DISOWNED);
            self.derivation.counts.push(plan.disowned);
            self.push_item();
        }
        (0..plan.strays).for_each(|_| self.pass_stray());
        plan.moves.iter().for_each(|&own| self.make(own));
        if let Some(terminal) = plan.inserted {
            let end: usize = self.context.stack.end;
            self.mark();
            self.take(terminal, end..end, false);
            self.scanner.insert(&mut self.place, terminal);
        }
    }

    /// Takes back the last event, which is a shift or a reduction.
    fn undo(&mut self) {
        self.pop(1);
        let event: u16 = present(self.derivation.events.pop());
        if event == event::SHIFT {
            self.derivation.tokens.pop();
            self.context.stack.end =
                self.derivation.tokens.last().map_or(0, |own| own.end as usize);
            self.position -= 1;
            self.place = self.place_at(self.position);
            return;
        }
        for (index, &symbol) in self.tables().outline().right_sides.row(event).iter().enumerate() {
            let state: u16 = present(successor(self.context.tables, self.state, symbol));
            if index == 0 {
                // It still begins where the rule did.
                self.context.stack.push(mem::replace(&mut self.state, state));
            } else {
                self.push_placeless(state);
            }
        }
    }

    /// Makes one move of a closing, on the stack and in the derivation.
    fn make(&mut self, own: Move) {
        let tables: &TreeTables = self.tables();
        let (symbol, state): (u16, Option<u16>) = match own {
            Move::Missing { symbol, state } => (symbol, state),
            Move::Reduce(production) => return self.reduce_by(production),
            Move::Accept => return,
        };
        let token: [u16; 1] = [event::MISSING + symbol];
        let events: &[u16] =
            tables.outline().nonterminal(symbol).map_or(&token, |own| tables.stand_ins.row(own));
        if self.strays > 0 && events == [event::MISSING + tables.error_kind()] {
            self.list_strays_as(event::ERROR);
        } else {
            self.list_strays();
            self.derivation.events.extend(events);
        }
        self.push_placeless(state.unwrap_or(self.state));
        pretend(&mut self.scanner, &mut self.place, symbol);
    }

    /// Finishes every open rule.
    pub(super) fn close_all(&mut self) {
        let tables: &Tables = self.context.tables;
        loop {
            let moves = self.closings.of(tables, self.context.stack.top(), self.state).to_vec();
            for &own in &moves {
                self.make(own);
            }
            if let Some(Move::Accept) = moves.last() {
                return;
            }
        }
    }

    /// Settles an undecided fork for its first path, as symbols can be made up only on one stack.
    fn take_one_path(&mut self) {
        let Context { tables, stack, forks, .. } = &mut self.context;
        if forks.stopped_in().is_some()
            && forks.force(tables, stack.as_slice()) == Progress::Decided
        {
            self.take_waiting();
        }
        self.abandon_failed_stretch();
    }

    /// If the paths have been too many to follow, reports that, and makes strays of their tokens.
    fn abandon_failed_stretch(&mut self) -> bool {
        let Some(error) = self.context.forks.failure(true) else { return false };
        self.errors.push(error);
        for token in self.context.forks.abandon() {
            if token.value.is_some() && self.derivation.tokens.len() < self.position {
                self.add_stray(token.terminal, token.span.start, token.span.end);
            }
        }
        self.settled = self.position;
        true
    }
}

fn is_indentation(token: &Lexed) -> bool {
    token.failure().is_some_and(LexError::is_of_indentation)
}
