//! The table-driven parser, which runs to the end of its input or to the first error.

use super::{Action, Place, StateStack, Tables, Values, reject, resolve_soft_keyword, too_deep};
use crate::ParseError;
use crate::lexing::Input;

/// Makes the reductions that `terminal` calls for, and returns the action that ends them.
/// `before` sees each action first, and runs the user's code if it is a reduction.
#[inline(always)]
#[expect(clippy::inline_always, reason = "the tables become constants in the caller")]
pub(crate) fn settle<E>(
    tables: &Tables,
    stack: &mut StateStack,
    state: &mut u16,
    terminal: u16,
    mut before: impl FnMut(&StateStack, u16, Action) -> Result<(), E>,
) -> Result<Action, E> {
    loop {
        let action: Action = tables.action(*state, terminal);
        before(stack, *state, action)?;
        let Action::Reduce(production) = action else { return Ok(action) };
        let (nonterminal, length) = tables.production(production);
        match length.checked_sub(1) {
            Some(count) => stack.pop(count),
            None => stack.push_undoably(*state),
        }
        *state = tables.goto(stack.top(), nonterminal);
    }
}

/// As [`parse`], with `observe` seeing each action beforehand.
#[inline(always)]
#[expect(clippy::inline_always, reason = "the tables become constants in the caller")]
pub(crate) fn run<I: Input, V: Values<I::Value>, E>(
    tables: &Tables,
    mut state: u16,
    mut input: I,
    mut reduce: impl FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
    mut observe: impl FnMut(&StateStack, u16, Action, Place),
) -> Result<V, ParseError<E>> {
    let (mut stack, mut place, mut values) =
        (StateStack::default(), Place::default(), V::default());
    loop {
        stack.mark(state);
        let terminal: u16 = resolve_soft_keyword(tables, &stack, state, input.advance());
        place.advance(input.span());
        let action = settle(tables, &mut stack, &mut state, terminal, |stack, state, action| {
            observe(stack, state, action, place);
            match action {
                Action::Reduce(production) => reduce(&mut values, production, place),
                _ => Ok(()),
            }
        });
        match action? {
            Action::Shift(_) if stack.depth() >= tables.max_depth => {
                return Err(too_deep(tables.max_depth, input.span()));
            }
            Action::Shift(target) => {
                values.shift(terminal, input.take(), place);
                stack.push(state);
                state = target;
            }
            Action::Accept => return Ok(values),
            _ => return Err(reject(tables, &mut stack, &mut input)),
        }
    }
}

/// Parses the whole input from the state `start`, and returns stacks that hold its value.
///
/// # Errors
///
/// The first error in the input or from an action.
#[inline(always)]
#[expect(clippy::inline_always, reason = "the tables become constants in the caller")]
pub fn parse<I: Input, V: Values<I::Value>, E>(
    tables: &Tables,
    start: u16,
    input: I,
    reduce: impl FnMut(&mut V, u16, Place) -> Result<(), ParseError<E>>,
) -> Result<V, ParseError<E>> {
    run(tables, start, input, reduce, |_, _, _, _| {})
}
