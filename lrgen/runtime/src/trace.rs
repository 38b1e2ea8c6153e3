//! Watching a parser at work, for grammars with `#![trace]`.

use core::fmt;
use core::ops::Range;

use lrgen_tables::{Action, Glossary};

use crate::ParseError;
use crate::engine::{Reducer, Values};
use crate::stack::Stack;

/// The parser as it is about to act.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    below: &'a [u16],
    top: u16,
    lookahead: Range<usize>,
    action: StepAction,
    glossary: &'a Glossary<'a>,
}

/// What the parser does in a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepAction {
    /// Takes the next token.
    #[non_exhaustive]
    Shift {
        /// The state that the token leads to.
        state: usize,
    },
    /// Replaces the symbols of an alternative by its rule.
    #[non_exhaustive]
    Reduce {
        /// The alternative's number, counted from 1.
        rule: usize,
        /// The alternative, as in `Expr -> Expr "+" Term`.
        text: &'static str,
    },
    /// Ends with success.
    Accept,
}

impl Step<'_> {
    /// The states on the stack, from the bottom.
    #[must_use]
    pub fn states(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.below.iter().chain([&self.top]).map(|&state| usize::from(state))
    }

    /// The symbols on the stack, from the bottom. They are one fewer than the states.
    #[must_use]
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = &'static str> {
        let states = self.below.iter().skip(1).chain((!self.below.is_empty()).then_some(&self.top));
        states.map(|&state| self.glossary.symbols[usize::from(state)])
    }

    /// The bytes of the next token. The remaining input starts there.
    ///
    /// Where the lexer runs the program's code, a reduction that needs no lookahead comes before
    /// that token is read. The range is then empty, at the end of the last token.
    #[must_use]
    pub fn lookahead(&self) -> Range<usize> {
        self.lookahead.clone()
    }

    /// What the parser does now.
    #[must_use]
    pub fn action(&self) -> StepAction {
        self.action
    }
}

impl fmt::Display for StepAction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift { .. } => f.write_str("shift"),
            Self::Reduce { text, .. } => write!(f, "reduce {text}"),
            Self::Accept => f.write_str("accept"),
        }
    }
}

/// A reducer that shows `observer` each step, and leaves the work to another.
pub struct Tracer<'a, R, O> {
    /// The names for a step.
    pub glossary: &'a Glossary<'a>,
    /// What runs the actions and the conditions.
    pub reducer: R,
    /// What is shown each step.
    pub observer: O,
}

impl<V: Values, E, R: Reducer<V, E>, O: FnMut(Step<'_>)> Reducer<V, E> for Tracer<'_, R, O> {
    const TRACES: bool = true;

    fn reads_early(&self) -> bool {
        self.glossary.can_read_early
    }

    fn observe(&mut self, below: &Stack, top: u16, action: Action, lookahead: Range<usize>) {
        let glossary: &Glossary = self.glossary;
        let action: StepAction = match action {
            Action::Shift(state) => StepAction::Shift { state: state.into() },
            Action::Reduce(production) => {
                let index = usize::from(production);
                StepAction::Reduce { rule: index + 1, text: glossary.productions[index] }
            }
            Action::Accept => StepAction::Accept,
            Action::Reject | Action::Read | Action::Fork => return,
        };
        (self.observer)(Step { below: below.as_slice(), top, lookahead, action, glossary });
    }

    fn reduce(
        &mut self,
        values: &mut V,
        stack: &Stack,
        production: u16,
    ) -> Result<(), ParseError<E>> {
        self.reducer.reduce(values, stack, production)
    }

    fn holds(&mut self, condition: u16, text: V::Token) -> bool {
        self.reducer.holds(condition, text)
    }
}
