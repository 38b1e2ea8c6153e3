//! Words an error as `parse_*` does, in a time that does not grow with the depth of the stack.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;

use lrgen_tables::{Outline, Tables};

use super::Builder;
use crate::engine::Parser;
use crate::error::{Culprit, Expected, ParseError};
use crate::expectation::{self, Stacks, Survey};
use crate::grammar::Grammar;
use crate::lexing::{Lexed, Matcher, Place};

/// A survey takes long, and longer on a deep stack. So it sees only this many of the topmost states.
const WINDOW: usize = 200;
/// After this many errors it sees fewer, so that more errors can share one.
const FLOOD: usize = 100;
const WINDOW_IN_FLOOD: usize = 24;
/// Past one new survey for so many bytes, a message lists tokens in place of rules.
const BYTES_PER_SURVEY: usize = 200;

/// By the topmost states, and the terminals that are accepted.
pub(super) type Surveys = BTreeMap<(Vec<u16>, Vec<bool>), Survey>;

impl<'src, G: Grammar, M: Matcher<'src>> Builder<'_, 'src, G, M> {
    /// Adds the error for `token`, which was found at `place`.
    pub(super) fn report(&mut self, token: &Lexed, place: &Place) {
        let (found, span) = self.parser.input.scanner.found(place, token);
        let culprit = Culprit { found, span, terminal: token.terminal, kept: None };
        let own: Expected = self.expected();
        let expected: Expected = self.parser.with_other_readings(own);
        let mut error = ParseError::rejecting(culprit, &self.tables.parser.terminals, expected);
        self.parser.judge(&mut error, self.state);
        self.errors.push(error);
    }

    fn expected(&mut self) -> Expected {
        let (tables, outline): (&Tables, &Outline) = (self.tables.parser, self.tables.outline());
        let terminals = &tables.terminals;
        let accepted: Vec<bool> = expectation::accepted(terminals, &mut |terminal| {
            self.parser.accepts(self.state, terminal)
        });
        if outline.names.is_empty() && !outline.has_mistakes {
            return expectation::plain(terminals, &accepted);
        }
        let Parser { stack, values, .. } = &mut self.parser;
        let is_flood: bool = self.errors.len() >= FLOOD;
        let hidden: usize =
            stack.depth().saturating_sub(if is_flood { WINDOW_IN_FLOOD } else { WINDOW });
        if G::HAS_FORKS && values.forks.stopped_in().is_some() {
            if hidden > 0 {
                return expectation::plain(terminals, &accepted);
            }
            let (stacks, spans) = values.forks.stacks(tables, stack.as_slice());
            let span_above = |node: usize| stack.span_in_graph(node, &spans);
            return expectation::surveyed(
                tables,
                &Survey::new(outline, &stacks, accepted),
                &span_above,
            );
        }
        let window: &[u16] = &stack.as_slice()[hidden..];
        let may_add: bool =
            !is_flood || self.surveys.len() < 2 * FLOOD + stack.end / BYTES_PER_SURVEY;
        let survey: &Survey =
            match self.surveys.entry(([window, &[self.state]].concat(), accepted.clone())) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(_) if !may_add => return expectation::plain(terminals, &accepted),
                Entry::Vacant(new) => {
                    new.insert(Survey::new(outline, &Stacks::single(window, self.state), accepted))
                }
            };
        expectation::surveyed(tables, survey, &|node| stack.span_in_graph(hidden + node, &[]))
    }
}
