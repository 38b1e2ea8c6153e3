//! Tokens from a program's own lexer.

use alloc::string::ToString;
use core::fmt::Debug;
use core::ops::Range;

use lrgen_tables::END;

use super::{Carried, Feedback, Input};
use crate::error::{Describe, ForeignError, Found, UNLISTED};

/// An iterator of spanned tokens as a parser's input.
pub struct ExternInput<I, T, L, C> {
    tokens: I,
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

impl<I, T, L, C> ExternInput<I, T, L, C>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    C: Fn(&T) -> u16,
{
    /// `classify` gives a token's terminal, or `invalid` for one that the grammar does not list.
    #[inline]
    pub fn new(tokens: I, classify: C, invalid: u16, describe: Describe) -> Self {
        let (has_ended, current, error) = (false, None, None);
        Self { tokens, has_ended, current, error, span: 0..0, classify, invalid, describe }
    }
}

impl<I, T, L, C> Input for ExternInput<I, T, L, C>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    L: Debug + Send + Sync + 'static,
    C: Fn(&T) -> u16,
{
    type Value = Option<T>;

    #[inline]
    fn advance(&mut self, _feedback: &mut impl Feedback<Option<T>>) -> u16 {
        if !self.has_ended {
            match self.tokens.next() {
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
