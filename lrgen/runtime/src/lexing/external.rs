//! Tokens from a program's own lexer.

use alloc::collections::VecDeque;
use alloc::string::ToString;
use core::fmt::Debug;
use core::ops::Range;

use lrgen_tables::END;

use super::{Carried, Explorer, Feedback, Input, Listed, Place};
use crate::error::{Describe, ForeignError, Found, UNLISTED};

/// An iterator of spanned tokens as a parser's input. It can be explored only if it `LOOKS_AHEAD`.
pub struct ExternInput<I, T, L, C, const LOOKS_AHEAD: bool> {
    tokens: I,
    /// The tokens after the current one that have been looked at.
    ahead: VecDeque<(Result<T, L>, Range<usize>)>,
    /// `Fuse` would do, but it copies each token once more.
    has_ended: bool,
    /// At most one of the two is there. Apart, a token need not be unwrapped to be taken.
    current: Option<T>,
    error: Option<L>,
    span: Range<usize>,
    classify: C,
    invalid: u16,
    describe: Describe,
}

impl<I, T, L, C, const LOOKS_AHEAD: bool> ExternInput<I, T, L, C, LOOKS_AHEAD>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    C: Fn(&T) -> u16,
{
    /// `classify` gives a token's terminal, or `invalid` for one that the grammar does not list.
    #[inline]
    pub fn new(tokens: I, classify: C, invalid: u16, describe: Describe) -> Self {
        let (ahead, has_ended, current, error) = (VecDeque::new(), false, None, None);
        Self { tokens, ahead, has_ended, current, error, span: 0..0, classify, invalid, describe }
    }
}

impl<I, T, L, C, const LOOKS_AHEAD: bool> Input for ExternInput<I, T, L, C, LOOKS_AHEAD>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    L: Debug + Send + Sync + 'static,
    C: Fn(&T) -> u16,
{
    type Value = Option<T>;

    #[inline]
    fn advance(&mut self, _feedback: &mut impl Feedback<Option<T>>) -> u16 {
        let has_looked: bool = LOOKS_AHEAD && !self.ahead.is_empty();
        if has_looked || !self.has_ended {
            match if has_looked { self.ahead.pop_front() } else { self.tokens.next() } {
                Some((Ok(token), span)) => {
                    self.span = span;
                    return (self.classify)(self.current.insert(token));
                }
                Some((Err(error), span)) => {
                    (self.span, self.current, self.error) = (span, None, Some(error));
                    return self.invalid;
                }
                None => self.has_ended = true,
            }
        }
        (self.current, self.error) = (None, None);
        self.span.start = self.span.end;
        END
    }

    fn explore(
        &mut self,
        _conditions: &mut dyn FnMut(u16, Option<T>) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        let read = |position: usize| {
            while self.ahead.len() < position && !self.has_ended {
                let next = self.tokens.next();
                self.has_ended = next.is_none();
                self.ahead.extend(next);
            }
            let token: Option<Result<&T, &L>> = match position.checked_sub(1) {
                Some(index) => self.ahead.get(index).map(|(token, _)| token.as_ref()),
                None => self.current.as_ref().map(Ok),
            };
            (token.map_or(END, |token| token.map_or(self.invalid, &self.classify)), position + 1)
        };
        explorer(&mut Listed(read), Place::at(0))
    }

    #[inline]
    fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    #[inline]
    fn take(&mut self) -> Option<T> {
        self.current.take()
    }

    #[inline]
    fn restore(&mut self, span: Range<usize>, value: Option<T>) {
        (self.span, self.current, self.error) = (span, value, None);
    }

    #[inline]
    fn release(&mut self) {
        self.current = None;
    }

    fn found(&mut self, names: &[&'static str]) -> (Found, Range<usize>) {
        let found: Found = match (&self.current, self.error.take()) {
            (Some(token), _) => by_name((self.classify)(token), names),
            (None, Some(error)) => Found::Foreign(ForeignError::new(error, self.describe)),
            (None, None) => Found::End,
        };
        (found, self.span())
    }
}

impl<T> Carried for Option<T> {
    fn found(&self, terminal: u16, names: &[&'static str]) -> Found {
        by_name(terminal, names)
    }
}

fn by_name(terminal: u16, names: &[&'static str]) -> Found {
    let name: Option<&&str> = names.get(usize::from(terminal));
    Found::Token(name.unwrap_or(&UNLISTED).to_string())
}
