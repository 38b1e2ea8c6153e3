//! How a GLR parser reads a token that has several [readings](crate::glr): it has them searched, and then steers
//! the lexer by the plan.

use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::{Tables, readings};

use super::{Conditions, Parser, Values};
use crate::error::Expected;
use crate::expectation::{self, Survey};
use crate::glr::{Forks, Search, Stop};
use crate::grammar::Grammar;
use crate::lexing::{Answers, Explorer, Input, UNDECIDED};
use crate::values::unwrap;

#[cold]
fn expected_at_dead_end(tables: &Tables, search: &mut Search) -> Expected {
    let accepted: Vec<bool> =
        expectation::accepted(&tables.terminals, &mut |terminal| search.expects(terminal));
    match tables.outline {
        Some(outline) => expectation::surveyed(
            tables,
            &Survey::new(outline, &search.stacks(), accepted),
            &|_| None,
        ),
        None => expectation::plain(&tables.terminals, &accepted),
    }
}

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
        let has_room: bool = forks.dead_ends_left > 0;
        let (mut search, mut outcome) =
            (forks.search(tables, stack, stack.marked_state(tables)), Ok(()));
        explore(input, &mut |ahead, place| {
            outcome = search.run(ahead, place);
            outcome != Err(Stop::NeedsText)
        });
        if has_room && outcome.is_ok() && search.has_dead_end() {
            forks.dead_end = Some(expected_at_dead_end(tables, &mut search));
            forks.dead_ends_left -= 1;
        } else if outcome == Err(Stop::OutOfSteps) {
            forks.fail_at(span);
        }
        outcome
    }

    /// Whether the parse will end in an error that several readings come to. It then takes none of them, so that
    /// none of their actions runs.
    pub(crate) fn meets_dead_end(&self) -> bool {
        G::HAS_FORKS
            && !self.recovers
            && self.values.forks().is_some_and(|forks| forks.dead_end.is_some())
    }

    /// Whether a search among the readings has run out of steps.
    pub(crate) fn has_failed_search(&self) -> bool {
        G::HAS_FORKS && self.values.forks().is_some_and(Forks::has_failed)
    }

    /// What is expected after all the readings that have come as far as this one, which expects its `own`.
    pub(crate) fn with_other_readings(&self, own: Expected) -> Expected {
        let forks = self.values.forks().filter(|forks| G::HAS_FORKS && forks.plan.is_empty());
        let all: Option<&Expected> = forks.and_then(|forks| forks.dead_end.as_ref());
        all.cloned().unwrap_or(own)
    }

    /// Takes the next step of the plan, if the lexer has found `scanned` for it. Otherwise the plan is given up:
    /// actions have run since the search, and may have changed what a condition says.
    pub(crate) fn follow_plan(&mut self, scanned: u16) -> Option<u16> {
        let forks: &mut Forks<V::Token> = unwrap(self.values.forks_mut());
        let terminals = &self.grammar.tables().terminals;
        let planned: u16 = forks.plan.pop()?;
        let is_found: bool = terminals.fits(scanned, |reading| reading == planned);
        if !is_found {
            forks.give_up_plan();
        }
        is_found.then_some(planned)
    }
}

impl<G: Grammar, I: Input<Value = V::Token>, V: Values> Parser<G, I, V> {
    /// [`Self::scan`], once the stack has been marked. After a search that has run out of steps, the token is
    /// invalid.
    #[inline(never)]
    pub(super) fn scan_among_readings(&mut self, conditions: &mut dyn Conditions<V::Token>) -> u16 {
        if self.meets_dead_end() {
            return self.skip_to_error(conditions);
        }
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
            Ok(Some(_)) if self.meets_dead_end() => {
                if !self.input.unread() {
                    self.take_planned(conditions);
                }
                self.skip_to_error(conditions)
            }
            Ok(Some(planned)) if self.input.unread() => self.scan_as(planned, conditions),
            Ok(Some(_)) => self.take_planned(conditions),
            Err(Stop::NeedsText) => {
                self.scanned = UNDECIDED;
                UNDECIDED
            }
            Err(Stop::OutOfSteps) => self.grammar.tables().terminals.invalid(),
        }
    }

    /// Moves the input past the plan, to the token that no reading takes. For the parser, that is invalid.
    #[cold]
    fn skip_to_error(&mut self, conditions: &mut dyn Conditions<V::Token>) -> u16 {
        while let Some(planned) = self.planned() {
            self.input.release();
            if self.scan_as(planned, conditions) == UNDECIDED {
                return UNDECIDED;
            }
        }
        self.scanned = self.input.advance(&mut Answers(|_| false, conditions));
        if self.scanned == UNDECIDED {
            UNDECIDED
        } else {
            self.grammar.tables().terminals.invalid()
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
