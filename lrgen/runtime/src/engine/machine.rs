//! The table-driven parser.

use super::{Action, Place, StateStack, Tables, Values, reject, resolve_soft_keyword, too_deep};
use crate::ParseError;
use crate::lexing::Input;

/// A parse in progress.
pub(crate) struct Machine<V> {
    tables: &'static Tables,
    stack: StateStack,
    state: u16,
    place: Place,
    values: V,
}

impl<V: Default> Machine<V> {
    #[inline]
    pub(crate) fn new(tables: &'static Tables, start: u16) -> Self {
        let mut stack = StateStack::default();
        stack.mark(start);
        Self { tables, stack, state: start, place: Place::default(), values: V::default() }
    }

    /// Parses up to the end of input or the first error. `observe` sees each action beforehand.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the tables become constants in the caller")]
    pub(crate) fn run<I: Input, E>(
        self,
        mut input: I,
        mut reduce: impl FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
        mut observe: impl FnMut(&StateStack, u16, Action, Place),
    ) -> Result<V, ParseError<E>>
    where
        V: Values<I::Value>,
    {
        let Self { tables, mut stack, mut state, mut place, mut values } = self;
        loop {
            let terminal: u16 = resolve_soft_keyword(tables, &stack, state, input.advance());
            place.advance(input.span());
            let target: u16 = loop {
                let action: Action = tables.action(state, terminal);
                observe(&stack, state, action, place);
                match action {
                    Action::Shift(target) => break target,
                    Action::Reduce(production) => {
                        reduce(&mut values, production, place)?;
                        let (nonterminal, length) = tables.production(production);
                        match length.checked_sub(1) {
                            Some(count) => stack.pop(count),
                            None => stack.push_undoably(state),
                        }
                        state = tables.goto(stack.top(), nonterminal);
                    }
                    Action::Accept => return Ok(values),
                    Action::Reject => return Err(reject(tables, &mut stack, &mut input)),
                }
            };
            if stack.depth() >= tables.max_depth {
                return Err(too_deep(tables.max_depth, input.span()));
            }
            values.shift(terminal, input.take(), place);
            stack.push(state);
            stack.mark(target);
            state = target;
        }
    }
}

/// Parses the whole input from the state `start`, and returns stacks that hold its value.
///
/// # Errors
///
/// The first error in the input or from an action.
#[inline]
pub fn parse<I: Input, V: Values<I::Value>, E>(
    tables: &'static Tables,
    start: u16,
    input: I,
    reduce: impl FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
) -> Result<V, ParseError<E>> {
    Machine::new(tables, start).run(input, reduce, |_, _, _, _| {})
}
