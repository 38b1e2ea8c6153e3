//! The tokens that recovery has read, and not yet shifted or dropped.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::ops::Range;

use crate::engine::END;
use crate::lexing::{Carried, Found, Input};

pub(super) struct Lookahead<T> {
    pub(super) terminal: u16,
    pub(super) span: Range<usize>,
    pub(super) value: T,
    /// Only the lexer can describe invalid text or the end, and only while it is there.
    described: Option<Box<(Found, Range<usize>)>>,
}

pub(super) struct Queue<T> {
    names: &'static [&'static str],
    ahead: VecDeque<Lookahead<T>>,
}

impl<T: Carried> Queue<T> {
    pub(super) fn new(names: &'static [&'static str]) -> Self {
        Self { names, ahead: VecDeque::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ahead.is_empty()
    }

    /// Takes over the current token of `input`, which is a `terminal`.
    pub(super) fn adopt(&mut self, input: &mut impl Input<Value = T>, terminal: u16) {
        let is_special: bool = terminal == END || usize::from(terminal) == self.names.len();
        let described = is_special.then(|| Box::new(input.found(self.names)));
        let (span, value) = (input.span(), input.take());
        self.ahead.push_back(Lookahead { terminal, span, value, described });
    }

    /// The token that has `distance` others before it.
    pub(super) fn peek(
        &mut self,
        input: &mut impl Input<Value = T>,
        distance: usize,
    ) -> &Lookahead<T> {
        while self.ahead.len() <= distance {
            let terminal: u16 = input.advance();
            self.adopt(input, terminal);
        }
        &self.ahead[distance]
    }

    pub(super) fn next(&mut self, input: &mut impl Input<Value = T>) -> Lookahead<T> {
        self.peek(input, 0);
        crate::engine::present(self.ahead.pop_front())
    }

    /// The next token as an error describes it, and where that error points.
    pub(super) fn found(&mut self, input: &mut impl Input<Value = T>) -> (Found, Range<usize>) {
        let names: &[&str] = self.names;
        let token: &Lookahead<T> = self.peek(input, 0);
        let plain = || (token.value.found(token.terminal, names), token.span.clone());
        token.described.as_deref().cloned().unwrap_or_else(plain)
    }
}
