//! The drivers that run to the end of their input or to the first error.

use core::ops::Range;

use super::{Action, Halt, Outcome, Parser, Reducer, Stack, Tables, Values};
use crate::lexing::Input;

/// Runs the grammar's tables from `state`, in which the next token has not been read.
///
/// # Errors
///
/// If an action fails, or the stack gets too deep.
#[inline]
pub fn run_tables<I: Input<Value = V::Token>, V: Values, E>(
    parser: &mut Parser<I, V>,
    state: u16,
    reduce: &mut impl Reducer<V, E>,
) -> Outcome<E> {
    run_observed(V::TABLES, parser, state, reduce, false, |_, _, _, _| {})
}

/// The same, with `observe` seeing each action beforehand, and the span of the lookahead.
/// With `always_reads`, there is a lookahead even where none is needed.
#[inline(always)]
pub(crate) fn run_observed<I: Input<Value = V::Token>, V: Values, E>(
    tables: &Tables,
    parser: &mut Parser<I, V>,
    mut state: u16,
    reduce: &mut impl Reducer<V, E>,
    always_reads: bool,
    mut observe: impl FnMut(&Stack, u16, Action, Range<usize>),
) -> Outcome<E> {
    loop {
        if !always_reads {
            parser.reduce_observed(tables, &mut state, None, reduce, |below, state, action| {
                observe(below, state, action, below.end..below.end);
            })?;
        }
        let holds = &mut |condition: u16, text: V::Token| reduce.holds(condition, text);
        let Some(terminal) = parser.read(state, holds) else { return Ok(Halt::Rejected) };
        let span: Range<usize> = parser.input.span();
        let mut observe =
            |below: &Stack, state, action| observe(below, state, action, span.clone());
        let action: Action = loop {
            match parser.reduce_observed(
                tables,
                &mut state,
                Some(terminal),
                reduce,
                &mut observe,
            )? {
                Action::Fork if V::HAS_FORKS => {
                    let holds = &mut |condition: u16, text: V::Token| reduce.holds(condition, text);
                    if !parser.look_further(state, terminal, holds) {
                        return Ok(Halt::Rejected);
                    }
                }
                action => break action,
            }
        };
        match action {
            Action::Shift(target) => {
                parser.stack.push(state);
                parser.shift_with_value(terminal)?;
                state = target;
            }
            Action::Accept => return Ok(Halt::Accepted),
            _ => return Ok(Halt::Rejected),
        }
    }
}
