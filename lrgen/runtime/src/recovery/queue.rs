//! The tokens that recovery has read, and not yet shifted or dropped.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::ops::Range;

use lrgen_tables::END;

use super::preview::{Fate, Preview, Previewed, Seen};
use crate::error::Found;
use crate::lexing::{
    Carried, Explorer, ExternInput, Feedback, Input, Listed, NoParser, Place, PlainInput, Shortcuts,
};
use crate::values::unwrap;

struct Queued<T> {
    terminal: u16,
    span: Range<usize>,
    value: T,
    /// Only the lexer can describe invalid text or the end, and only while it is there.
    described: Option<Box<(Found, Range<usize>)>>,
}

/// The [`Preview`] of an input whose tokens no repair can change. A place is a token's position.
pub struct Queue<T> {
    /// The terminal that stands for invalid text.
    invalid: usize,
    ahead: VecDeque<Queued<T>>,
    /// The position of the first.
    first: usize,
}

impl<T: Shortcuts> Previewed for PlainInput<'_, T>
where
    Self: Input<Value: Carried>,
{
    type Preview = Queue<Self::Value>;
}

impl<I, T, L, C, const LOOKS_AHEAD: bool> Previewed for ExternInput<I, T, L, C, LOOKS_AHEAD>
where
    Self: Input<Value: Carried>,
{
    type Preview = Queue<Self::Value>;
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { invalid: 0, ahead: VecDeque::new(), first: 0 }
    }
}

impl<T> Queue<T> {
    /// Adds the current token of `input`, which is a `terminal`.
    fn push(&mut self, input: &mut impl Input<Value = T>, terminal: u16) {
        let is_special: bool = terminal == END || usize::from(terminal) == self.invalid;
        let described = is_special.then(|| Box::new(input.found(&[])));
        let (span, value) = (input.span(), input.take());
        self.ahead.push_back(Queued { terminal, span, value, described });
    }

    fn seen(&self, position: usize) -> Seen<usize> {
        let Queued { terminal, span, .. } = &self.ahead[position - self.first];
        Seen { terminal: *terminal, span: span.clone(), steps: 0, detail: position }
    }
}

impl<T: Carried, I: Input<Value = T>> Preview<I> for Queue<T> {
    type Place = usize;
    type Detail = usize;

    fn adopt(
        &mut self,
        input: &mut I,
        terminal: u16,
        names: &[&'static str],
    ) -> (usize, Seen<usize>) {
        self.invalid = names.len();
        self.push(input, terminal);
        (self.first, self.seen(self.first))
    }

    fn look(&mut self, input: &mut I, position: usize, _: &mut dyn Feedback<T>) -> Seen<usize> {
        while self.first + self.ahead.len() <= position {
            let terminal: u16 = input.advance(&mut NoParser);
            self.push(input, terminal);
        }
        self.seen(position)
    }

    fn explore(
        &mut self,
        input: &mut I,
        position: usize,
        _conditions: &mut dyn FnMut(u16, T) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        let read =
            |position: usize| (self.look(input, position, &mut NoParser).terminal, position + 1);
        explorer(&mut Listed(read), Place::at(position))
    }

    fn progress(position: usize) -> usize {
        position
    }

    fn after(&mut self, _input: &mut I, token: &Seen<usize>, _fate: Fate) -> usize {
        token.detail + 1
    }

    fn found(
        &mut self,
        _input: &I,
        token: &Seen<usize>,
        names: &[&'static str],
    ) -> (Found, Range<usize>) {
        let token: &Queued<T> = &self.ahead[token.detail - self.first];
        let plain = || (token.value.found(token.terminal, names), token.span.clone());
        token.described.as_deref().cloned().unwrap_or_else(plain)
    }

    fn value(&self, token: &Seen<usize>) -> Option<&T> {
        Some(&self.ahead[token.detail - self.first].value)
    }

    fn take(&mut self, _input: &I, _token: &Seen<usize>) -> T {
        self.first += 1;
        unwrap(self.ahead.pop_front()).value
    }

    fn settle(&mut self, _input: &mut I, position: usize) {
        self.ahead.drain(..position - self.first);
        self.first = position;
    }

    fn is_drained(&self) -> bool {
        self.ahead.is_empty()
    }
}
