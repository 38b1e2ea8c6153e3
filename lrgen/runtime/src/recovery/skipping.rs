//! Recovery without a repair: it drops symbols from the stack, and tokens from the input.
//!
//! A grammar with the `error` token says where to go on, as in yacc: symbols are dropped until
//! `error` can be shifted, and then tokens until one can follow it. In any other grammar the last
//! resort is *panic mode*: skip to the first token that fits once a few symbols are dropped.
//!
//! Under `#![error_details]`, `error` goes where LALRPOP puts `!`. The parser reduces as if `error` came
//! next, and then looks for the first token that can follow it in some state, the topmost first.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::{END, Tables};

use super::driver::{Driver, End, Flow};
use super::preview::{Fate, Place, Preview, Previewed, Token};
use crate::engine::{Parser, Reducer, Values};
use crate::error::Recovery;
use crate::grammar::Grammar;
use crate::lexing::Answers;
use crate::trial::Prefixes;
use crate::values::{cover, unwrap};

/// How many symbols the last resort may drop in order to go on.
const MOST_DROPPED: usize = 32;

/// A number of symbols to drop. None if no number helps.
type Drops = Option<usize>;

/// The fewest symbols to drop from a stack so that a terminal fits.
type Fitting = fn(&mut Prefixes, u16) -> Drops;

/// Tokens, as what they carry and their bytes.
type Dropped<T> = Vec<(T, Range<usize>)>;

impl<G, I, V, E, R> Driver<'_, G, I, V, E, R>
where
    G: Grammar,
    I: Previewed<Value = V::Token>,
    V: Values,
    R: Reducer<V, E>,
{
    /// Does as yacc does: drops symbols until `error` can be shifted, and first the next token too
    /// if nothing has followed the last `error`.
    pub(super) fn shift_error(&mut self) -> Flow<E> {
        let Some(error) = self.tables.error else { return Flow::Break(End::GaveUp) };
        let token: Token<I> = self.peek();
        self.stop_if_invalid(&token)?;
        self.take_one_path()?;
        if self.tables.has_error_details {
            self.reduce_on(error)?;
        }
        // As for any symbol that covers no token, the start lies past the end.
        let mut lost: Range<usize> = token.span.start..self.parser.stack.end;
        let mut dropped: Dropped<V::Token> = Vec::new();
        let found: Option<V::Token> = self.duplicate(&token);
        if self.quiet == self.tables.quiet_tokens {
            let (input, place) = (&mut self.parser.input, unwrap(self.place));
            if let Some((place, newline)) = self.preview.at_statement(input, place, &token)
                && self.accepts(newline)
            {
                self.move_to(place);
                return Flow::Continue(());
            }
            self.drop_token(&token, self.tables.has_error_details.then_some(&mut dropped))?;
            lost = token.span;
        }
        self.quiet = self.tables.quiet_tokens;
        if self.tables.has_error_details {
            return self.shift_error_once(error, lost, found, dropped);
        }
        while self.tables.shift_target(self.state, error).is_none() {
            self.pop(&mut lost)?;
        }
        if self.preview.depends_on_parser(&self.parser.input) {
            self.move_to(unwrap(self.place));
        }
        self.insert(error, lost)
    }

    /// What `token` carries, for the value of `error`. The token stays where it is.
    fn duplicate(&mut self, token: &Token<I>) -> Option<V::Token> {
        if !self.tables.has_error_details || token.terminal == END {
            return None;
        }
        match self.preview.value(token) {
            Some(value) => V::duplicate(value),
            // Such a preview keeps no values, but cuts each from the source.
            None => Some(self.preview.take(&self.parser.input, token)),
        }
    }

    /// yacc shifts `error` anew for each token that it drops, and an action may run in between.
    /// Here all that is lost must be in one value, so `error` waits for a token that can follow it.
    fn shift_error_once(
        &mut self,
        error: u16,
        mut lost: Range<usize>,
        found: Option<V::Token>,
        mut dropped: Dropped<V::Token>,
    ) -> Flow<E> {
        let count: usize = self.seek(drops_before_error, Some(&mut dropped))?;
        lost.end = dropped.last().map_or(lost.end, |last| last.1.end);
        (0..count).try_for_each(|_| self.pop(&mut lost))?;
        self.insert(error, lost.clone())?;
        self.take_one_path()?;
        let (error, span) = (unwrap(self.cause.take()), cover(lost.start, lost.end));
        self.parser.values.insert_error(Recovery { error, span, found, dropped });
        Flow::Continue(())
    }

    /// The last resort: skips to a token that fits after some of the topmost symbols are dropped.
    pub(super) fn skip(&mut self) -> Flow<E> {
        self.take_one_path()?;
        let count: usize = self.seek(drops, None)?;
        (0..count).try_for_each(|_| self.pop(&mut (0..0)))?;
        self.take_next().map_continue(drop)
    }

    /// Drops tokens until the next one can be made to fit, and returns how many symbols must go.
    fn seek(
        &mut self,
        fitting: Fitting,
        mut dropped: Option<&mut Dropped<V::Token>>,
    ) -> Flow<E, usize> {
        let mut known: Vec<Option<Drops>> = vec![None; self.tables.terminals.names.len() + 1];
        loop {
            let Parser { grammar, input, stack, trials, .. } = &mut *self.parser;
            let mut drops_for = |terminal: u16| {
                *known[usize::from(terminal)].get_or_insert_with(|| {
                    fitting(&mut Prefixes::new(grammar, trials, stack, self.state), terminal)
                })
            };
            let fits = |terminal: u16| drops_for(terminal).is_some();
            let holds = |condition: u16, text: V::Token| self.reducer.holds(condition, text);
            let place: Place<I> = unwrap(self.place);
            let token: Token<I> = self.preview.look(input, place, &mut Answers(fits, holds));
            if let Some((place, _)) = self.preview.at_statement(input, place, &token) {
                self.move_to(place);
            } else if let Some(count) = drops_for(token.terminal) {
                self.next = Some(token);
                return Flow::Continue(count);
            } else {
                self.stop_if_invalid(&token)?;
                self.drop_token(&token, dropped.as_deref_mut())?;
            }
        }
    }

    fn drop_token(&mut self, token: &Token<I>, dropped: Option<&mut Dropped<V::Token>>) -> Flow<E> {
        if let Some(dropped) = dropped {
            dropped.push((self.preview.take(&self.parser.input, token), token.span.clone()));
        }
        self.pass(token, Fate::Dropped);
        if token.terminal == END { Flow::Break(End::GaveUp) } else { Flow::Continue(()) }
    }
}

/// The fewest symbols to drop so that `terminal` is accepted.
fn drops(stack: &mut Prefixes, terminal: u16) -> Drops {
    let top: usize = stack.top();
    (0..=top.min(MOST_DROPPED))
        .find(|&count| stack.accepts(top - count, stack.state(top - count), terminal))
}

/// The fewest symbols to drop so that `error` is shifted, and `terminal` is accepted after it.
fn drops_before_error(stack: &mut Prefixes, terminal: u16) -> Drops {
    let (tables, error): (&Tables, u16) = (stack.tables, stack.tables.error?);
    let fits = &mut |stack: &mut Prefixes, index: usize| {
        tables.shift_target(stack.state(index), error).is_some_and(|target| {
            tables.terminals.fits(terminal, |reading| stack.accepts(index + 1, target, reading))
        })
    };
    Some(stack.top() - stack.find_topmost(terminal, fits)?)
}
