//! Tokens from a program's own lexer.

use alloc::string::ToString;
use core::fmt::Debug;
use core::iter::Fuse;
use core::ops::Range;

use super::{Carried, Describe, Feedback, ForeignError, Found, Input};
use crate::engine::END;
use crate::recovery::Queue;

/// The name of a token that the `extern` block does not list.
pub(crate) const UNLISTED: &str = "a token that is not in the grammar";

/// An iterator of spanned tokens as a parser's input.
pub struct ExternInput<I, T, L, C> {
    tokens: Fuse<I>,
    current: Option<Result<T, L>>,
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
        Self { tokens: tokens.fuse(), current: None, span: 0..0, classify, invalid, describe }
    }
}

impl<I, T, L, C> Input for ExternInput<I, T, L, C>
where
    I: Iterator<Item = (Result<T, L>, Range<usize>)>,
    L: Debug + Send + Sync + 'static,
    C: Fn(&T) -> u16,
{
    type Value = Option<T>;
    type Preview = Queue<Option<T>>;

    #[inline]
    fn advance(&mut self, _feedback: &mut impl Feedback<Option<T>>) -> u16 {
        let Some((token, span)) = self.tokens.next() else {
            self.current = None;
            self.span.start = self.span.end;
            return END;
        };
        self.span = span;
        self.current.insert(token).as_ref().map_or(self.invalid, &self.classify)
    }

    #[inline]
    fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    #[inline]
    fn take(&mut self) -> Option<T> {
        self.current.take()?.ok()
    }

    #[inline]
    fn restore(&mut self, span: Range<usize>, value: Option<T>) {
        (self.span, self.current) = (span, value.map(Ok));
    }

    #[inline]
    fn release(&mut self) {
        self.current = None;
    }

    fn found(&mut self, names: &[&'static str]) -> (Found, Range<usize>) {
        let found: Found = match self.current.take() {
            None => Found::End,
            Some(Err(error)) => Found::Foreign(ForeignError::new(error, self.describe)),
            Some(Ok(token)) => {
                let terminal: u16 = (self.classify)(&token);
                self.current = Some(Ok(token));
                by_name(terminal, names)
            }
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
