//! How a GLR parser reads a token that has several [readings](crate::glr): it has them searched, and then steers
//! the lexer by the plan.

use core::ops::Range;

use lrgen_tables::{Tables, readings};

use super::{Conditions, Parser, Values};
use crate::glr::{Forks, Stop};
use crate::grammar::Grammar;
use crate::lexing::{Answers, Explorer, Input, UNDECIDED};
use crate::values::unwrap;

impl<G: Grammar, I, V: Values> Parser<G, I, V> {
    /// What the next token reads as, if a search has found that out.
    #[inline(always)]
    pub(crate) fn planned(&self) -> Option<u16> {
        if G::HAS_FORKS { self.values.forks()?.plan.last().copied() } else { None }
    }

    /// Whether a path may want another token than `scanned`, which reads as `terminal` at the mark.
    #[inline(always)]
    pub(crate) fn may_read_otherwise(&mut self, scanned: u16, terminal: u16) -> bool {
        let grammar: G = self.grammar;
        let (tables, bits): (&Tables, u8) = (grammar.tables(), grammar.tables().readings(scanned));
        let fallback = || tables.terminals.fallback(scanned).filter(|_| terminal == scanned);
        bits != 0
            && (bits & readings::EVEN_IF_ACCEPTED != 0
                || bits & readings::IF_REFUSED != 0 && self.stopped_in().is_some()
                || fallback().is_some_and(|fallback| self.input_and_oracle().1.accepts(fallback)))
    }

    /// Makes the plan at the mark, where the token at `span` has been found. `explore` shows the search the text.
    pub(crate) fn make_plan(
        &mut self,
        span: Range<usize>,
        explore: impl FnOnce(&mut I, &mut Explorer) -> bool,
    ) -> Result<(), Stop> {
        let Self { grammar, stack, values, input, .. } = self;
        let (tables, forks): (&Tables, &mut Forks<V::Token>) =
            (grammar.tables(), unwrap(values.forks_mut()));
        let (mut search, mut outcome) =
            (forks.search(tables, stack, stack.marked_state(tables)), Ok(()));
        explore(input, &mut |ahead, place| {
            outcome = search.run(ahead, place);
            outcome != Err(Stop::NeedsText)
        });
        if outcome == Err(Stop::OutOfSteps) {
            forks.fail_at(span);
        }
        outcome
    }

    /// Takes the next step of the plan, if the lexer has found `scanned` for it. Otherwise the plan is given up:
    /// actions have run since the search, and may have changed what a condition says.
    pub(crate) fn follow_plan(&mut self, scanned: u16) -> Option<u16> {
        let plan = &mut unwrap(self.values.forks_mut()).plan;
        let terminals = &self.grammar.tables().terminals;
        let planned =
            plan.pop().filter(|&planned| terminals.fits(scanned, |reading| reading == planned));
        if planned.is_none() {
            plan.clear();
        }
        planned
    }
}

impl<G: Grammar, I: Input<Value = V::Token>, V: Values> Parser<G, I, V> {
    /// [`Self::scan`], once the stack has been marked. After a search that has run out of steps, the token is
    /// invalid.
    #[inline(never)]
    pub(super) fn scan_among_readings(&mut self, conditions: &mut dyn Conditions<V::Token>) -> u16 {
        if let Some(planned) = self.planned() {
            return self.scan_as(planned, conditions);
        }
        let terminal: u16 = self.scan_first_choice(&mut *conditions);
        if !self.may_read_otherwise(self.scanned, terminal) {
            return terminal;
        }
        let explore = |input: &mut I, explorer: &mut Explorer| {
            input.explore(&mut |condition, text| conditions(condition, text), explorer)
        };
        match self.make_plan(self.input.span(), explore).map(|()| self.planned()) {
            Ok(None) => terminal,
            Ok(Some(planned)) if self.input.unread() => self.scan_as(planned, conditions),
            Ok(Some(_)) => self.take_planned(conditions),
            Err(Stop::NeedsText) => {
                self.scanned = UNDECIDED;
                UNDECIDED
            }
            Err(Stop::OutOfSteps) => self.grammar.tables().terminals.invalid(),
        }
    }

    fn scan_as(&mut self, planned: u16, conditions: &mut dyn Conditions<V::Token>) -> u16 {
        let terminals = &self.grammar.tables().terminals;
        let accepts = |scanned: u16| terminals.fits(scanned, |reading| reading == planned);
        self.scanned = self.input.advance(&mut Answers(accepts, &mut *conditions));
        if self.scanned == UNDECIDED { UNDECIDED } else { self.take_planned(conditions) }
    }

    /// What the current token reads as by the plan.
    fn take_planned(&mut self, conditions: &mut dyn Conditions<V::Token>) -> u16 {
        match self.follow_plan(self.scanned) {
            Some(planned) => {
                if planned != self.scanned {
                    self.input.fall_back(planned);
                }
                planned
            }
            None if self.input.unread() => self.scan_first_choice(conditions),
            None => self.scanned,
        }
    }
}
