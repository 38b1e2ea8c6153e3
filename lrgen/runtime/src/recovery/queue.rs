//! The input, with as many tokens read ahead as a search has asked for.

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

pub(super) struct Queue<I: Input> {
    input: I,
    names: &'static [&'static str],
    ahead: VecDeque<Lookahead<I::Value>>,
}

impl<I: Input> Queue<I> {
    pub(super) fn new(input: I, names: &'static [&'static str]) -> Self {
        Self { input, names, ahead: VecDeque::new() }
    }

    fn read(&mut self) -> Lookahead<I::Value> {
        let terminal: u16 = self.input.advance();
        let is_special: bool = terminal == END || usize::from(terminal) == self.names.len();
        let described = is_special.then(|| Box::new(self.input.found(self.names)));
        Lookahead { terminal, span: self.input.span(), value: self.input.take(), described }
    }

    /// The token that has `distance` others before it.
    pub(super) fn peek(&mut self, distance: usize) -> &Lookahead<I::Value> {
        while self.ahead.len() <= distance {
            let token: Lookahead<I::Value> = self.read();
            self.ahead.push_back(token);
        }
        &self.ahead[distance]
    }

    pub(super) fn next(&mut self) -> Lookahead<I::Value> {
        self.ahead.pop_front().unwrap_or_else(|| self.read())
    }

    /// The next token as an error describes it, and where that error points.
    pub(super) fn found(&mut self) -> (Found, Range<usize>) {
        let names: &[&str] = self.names;
        let token: &Lookahead<I::Value> = self.peek(0);
        let plain = || (token.value.found(token.terminal, names), token.span.clone());
        token.described.as_deref().cloned().unwrap_or_else(plain)
    }
}
