//! Words an error as `parse_*` does, in a time that does not grow with the depth of the stack.

use alloc::vec::Vec;

use super::{Context, Parser};
use crate::ParseError;
use crate::engine::{Culprit, Stack, Tables};
use crate::expectation::{Expected, Outline, Stacks, Survey};
use crate::lexing::{Lexed, Matcher, Place};
use crate::tree::tables::TreeTables;

/// A survey sees only this many of the topmost states.
const WINDOW: usize = 200;

impl<M: Matcher, G: Fn() -> &'static TreeTables> Parser<'_, M, G> {
    /// Adds the error for `token`, which was found at `place`.
    pub(super) fn report(&mut self, token: &Lexed, place: &Place) {
        let (found, span) = self.scanner.found(place, token);
        let culprit = Culprit { found, span, terminal: token.terminal, kept: None };
        let expected: Expected = self.expected();
        self.errors.push(ParseError::rejecting(culprit, self.context.tables.names, expected));
    }

    fn expected(&mut self) -> Expected {
        self.mark();
        let (tables, outline): (&Tables, &Outline) = (self.context.tables, self.tables().outline());
        let terminals = tables.terminals();
        let accepted: Vec<bool> = terminals.accepted(&mut |own| self.context.accepts_exactly(own));
        let Context { stack, forks, .. } = &mut self.context;
        let (stack, hidden): (&Stack, usize) = (stack, stack.depth().saturating_sub(WINDOW));
        let is_undecided: bool = tables.forks.is_some() && forks.stopped_in().is_some();
        if outline.names.is_empty() && !outline.has_mistakes || is_undecided && hidden > 0 {
            return Expected::plain(terminals, &accepted);
        }
        let (stacks, spans) = if is_undecided {
            forks.stacks(tables, stack.as_slice())
        } else {
            (Stacks::single(&stack.as_slice()[hidden..], self.state), Vec::new())
        };
        let span_above = |node: usize| match (hidden + node).checked_sub(stack.depth()) {
            Some(upper) => spans.get(upper).cloned(),
            None => stack.span_above(hidden + node),
        };
        Expected::surveyed(terminals, &Survey::new(outline, &stacks, accepted), &span_above)
    }
}
