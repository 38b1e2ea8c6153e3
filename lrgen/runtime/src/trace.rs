//! Watching a parser at work, for grammars with `#![trace]`.

use core::fmt;
use core::ops::Range;

use crate::engine::{Action, Outcome, Parser, Reducer, Stack, Tables, Values, run_observed};
use crate::lexing::Input;

/// The grammar's own words for what the tables number.
#[derive(Debug)]
pub struct Glossary {
    /// The symbol that leads into each state.
    pub symbols: &'static [&'static str],
    /// The text of each production.
    pub productions: &'static [&'static str],
    /// The tables with no unit production left out.
    pub tables: Tables,
    /// The lexer runs none of the program's code, so nothing can tell when a token is read.
    pub can_read_early: bool,
}

/// The parser as it is about to act.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    below: &'a [u16],
    top: u16,
    lookahead: Range<usize>,
    action: StepAction,
    glossary: &'static Glossary,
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

/// Runs the parser from the state `start`, and shows `observer` each step.
///
/// # Errors
///
/// If an action fails, or the stack gets too deep.
pub fn run_traced<I: Input<Value = V::Token>, V: Values, E>(
    glossary: &'static Glossary,
    parser: &mut Parser<I, V>,
    start: u16,
    mut reduce: impl Reducer<V, E>,
    mut observer: impl FnMut(Step<'_>),
) -> Outcome<E> {
    let observe = |below: &Stack, top: u16, action: Action, lookahead: Range<usize>| {
        let action: StepAction = match action {
            Action::Shift(state) => StepAction::Shift { state: state.into() },
            Action::Reduce(production) => {
                let index = usize::from(production);
                StepAction::Reduce { rule: index + 1, text: glossary.productions[index] }
            }
            Action::Accept => StepAction::Accept,
            Action::Reject | Action::Read | Action::Fork => return,
        };
        observer(Step { below: below.as_slice(), top, lookahead, action, glossary });
    };
    run_observed(&glossary.tables, parser, start, &mut reduce, glossary.can_read_early, observe)
}
