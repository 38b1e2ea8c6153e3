//! The lexer of a grammar that needs nothing but the longest match. A table lexes what one byte
//! decides. Names, keywords and comments have the scanner's shortcuts, and logos lexes the rest.
//!
//! Some patterns could make logos take quadratic time. Where one of those may start, the lexer makes
//! a [`Detour`] through the scanner. So it does at a skip, after which logos would go on by itself.

use core::ops::Range;

use logos::{Lexer, Logos};
use lrgen_tables::END;

use super::keywords::token_of;
use super::scanner::{Generated, Match, Transcript, match_by_tables};
use super::shortcuts::{Detour, Item, Short, Shortcuts, is_small, shortcut};
use super::{
    BYTE_ORDER_MARK, Carried, Explorer, Feedback, Input, Listed, Place, Text, Vocabulary,
    is_at_mark,
};
use crate::error::{Found, LexError, describe_failure};
use crate::values::cover;

/// What logos finds from `offset` on. That is none where more text could change it.
#[inline(always)]
fn by_logos<'src, T>(source: &'src T::Text, offset: usize) -> Item<T>
where
    T: Vocabulary + Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    let mut lexer = Lexer::<T>::new_partial(source.rest(offset));
    // Without `cover`, both ends are read as one vector, which stalls on the stores that have just made them.
    (lexer.next(), cover(offset + lexer.span().start, offset + lexer.span().end))
}

/// Goes on where logos has failed or come to the end. It does not know all the patterns, nor that the text
/// is whole. Also says whether a pattern has read up to the end.
#[cold]
#[inline(never)]
fn by_tables<T: Vocabulary>(
    source: &T::Text,
    item: Option<Result<T, LexError>>,
    start: usize,
    end: usize,
) -> (Item<T>, bool) {
    if matches!(item, Some(Err(error)) if error.is_unclosed()) {
        return ((item, start..end), true);
    }
    let (mut offset, mut is_touched): (usize, bool) = (start, false);
    while offset < source.bytes().len() {
        let Match { rule, end, has_touched_end } =
            match_by_tables(Transcript::of(&mut Generated::<T>(source)), offset);
        is_touched |= has_touched_end;
        if let Some(token) = rule.map(token_of).transpose() {
            return ((Some(token), offset..end), is_touched);
        }
        offset = end;
    }
    ((None, offset..offset), true)
}

/// For a stream: the terminal and the bytes of the first token from `offset` on, if the shortcuts or logos
/// are sure of it however the text goes on.
#[inline(always)]
pub(crate) fn sure_token<'src, T>(
    source: &'src T::Text,
    mut offset: usize,
) -> Option<(u16, Range<usize>)>
where
    T: Shortcuts + Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    match shortcut::<T>(source.bytes(), &mut offset) {
        Short::Token(token, end) => Some((token.terminal(), offset..end)),
        Short::Detour => None,
        Short::Nothing => {
            let (token, span): Item<T> = by_logos(source, offset);
            let is_sure: bool = span.end + T::TABLES.reach < source.bytes().len();
            Some((token?.ok().filter(|_| is_sure)?.terminal(), span))
        }
    }
}

/// Such a lexer as a parser's input.
pub struct PlainInput<'src, T: Shortcuts> {
    matcher: Generated<'src, T>,
    span: Range<usize>,
    /// Whether a pattern has read up to the end of the text.
    has_touched_end: bool,
    /// The latest failure, with its span.
    failure: Option<(LexError, Range<usize>)>,
    detour: T::Detour<'src>,
}

/// Every token of `source`, with its span.
pub fn plain_tokens<'src, T>(
    source: &'src T::Text,
) -> impl Iterator<Item = (Result<T, LexError>, Range<usize>)> + 'src
where
    T: Shortcuts + Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    Tokens(PlainInput::<T>::new(source))
}

/// Unlike a closure, it can ask to be inlined.
struct Tokens<'src, T: Shortcuts>(PlainInput<'src, T>);

impl<'src, T> Iterator for Tokens<'src, T>
where
    T: Shortcuts + Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    type Item = (Result<T, LexError>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (item, PlainInput { matcher, span, .. }) = (self.0.scan(), &mut self.0);
        if let Some(Ok(token)) = item {
            return Some((Ok(token), span.clone()));
        }
        let (item, found): Item<T> = by_tables(matcher.0, item, span.start, span.end).0;
        let is_unclosed: bool = matches!(item, Some(Err(error)) if error.is_unclosed());
        span.end = if is_unclosed { matcher.0.bytes().len() } else { found.end };
        Some((item?, found))
    }
}

impl<'src, T> PlainInput<'src, T>
where
    T: Shortcuts + Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    /// Starts before the first token of `source`.
    #[inline]
    #[must_use]
    pub fn new(source: &'src T::Text) -> Self {
        let has_mark: bool = T::Text::IS_UTF8 && source.bytes().starts_with(BYTE_ORDER_MARK);
        let passes_mark: bool = has_mark && Self::fails_at_mark(source);
        let offset: usize = if passes_mark { BYTE_ORDER_MARK.len() } else { 0 };
        let (matcher, detour) = (Generated(source), Detour::over(source));
        Self { matcher, span: offset..offset, has_touched_end: false, failure: None, detour }
    }

    /// Whether no pattern takes the byte-order mark that `source` starts with.
    #[cold]
    #[inline(never)]
    fn fails_at_mark(source: &'src T::Text) -> bool {
        let (item, span): Item<T> = by_tables(source, None, 0, 0).0;
        matches!(item, Some(Err(error)) if is_at_mark(error, source.bytes(), span.start))
    }

    /// All but a token is for [`by_tables`] to confirm.
    #[inline(always)]
    fn scan(&mut self) -> Option<Result<T, LexError>> {
        let (source, mut offset): (&T::Text, usize) = (self.matcher.0, self.span.end);
        match shortcut::<T>(source.bytes(), &mut offset) {
            Short::Token(token, end) => {
                self.span = offset..end;
                return Some(Ok(token));
            }
            Short::Detour => {
                let (token, span): Item<T> = self.detour.token_from(offset);
                self.span = span;
                return token;
            }
            Short::Nothing => {}
        }
        let (token, span): Item<T> = by_logos(source, offset);
        self.span = span;
        token
    }

    #[inline(always)]
    fn read(&mut self) -> u16 {
        match self.scan() {
            Some(Ok(token)) => token.terminal(),
            other => self.fail(other),
        }
    }

    #[inline]
    fn read_apart(&mut self) -> u16 {
        self.read()
    }

    /// The terminal where [`Self::scan`] has found `item`, which is no token.
    #[cold]
    #[inline(never)]
    fn fail(&mut self, item: Option<Result<T, LexError>>) -> u16 {
        let ((item, span), has_touched_end) =
            by_tables(self.matcher.0, item, self.span.start, self.span.end);
        (self.span, self.has_touched_end) = (span, self.has_touched_end | has_touched_end);
        match item {
            Some(Ok(token)) => token.terminal(),
            Some(Err(error)) => {
                self.failure = Some((error, self.span.clone()));
                if error.is_unclosed() {
                    self.span.end = self.matcher.0.bytes().len();
                }
                T::TABLES.invalid
            }
            None => END,
        }
    }
}

impl<'src, T> Input for PlainInput<'src, T>
where
    T: Shortcuts + Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    type Value = &'src T::Text;

    #[inline(always)]
    fn advance(&mut self, _feedback: &mut impl Feedback<Self::Value>) -> u16 {
        if is_small::<T>() { self.read() } else { self.read_apart() }
    }

    fn explore(
        &mut self,
        _conditions: &mut dyn FnMut(u16, Self::Value) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        let (span, failure) = (self.span(), self.failure.take());
        let read = |offset: usize| {
            self.span.end = offset;
            (self.read_apart(), self.span.end)
        };
        let is_done: bool = explorer(&mut Listed(read), Place::at(span.start));
        (self.span, self.failure) = (span, failure);
        is_done
    }

    #[inline]
    fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    #[inline]
    fn take(&mut self) -> Self::Value {
        self.matcher.0.part(self.span())
    }

    #[inline]
    fn restore(&mut self, span: Range<usize>, _text: Self::Value) {
        self.span = span;
    }

    fn source(&self) -> &[u8] {
        self.matcher.0.bytes()
    }

    fn transcript(&mut self) -> Option<Transcript<'_>> {
        Some(Transcript::of(&mut self.matcher))
    }

    fn cut(&mut self) -> bool {
        self.span.end = self.span.start;
        false
    }

    fn may_have_touched_end(&self) -> bool {
        let is_near_end: bool = self.source().len() - self.span.end <= T::TABLES.reach;
        self.has_touched_end || is_near_end || self.detour.has_touched_end()
    }

    fn found(&mut self, _names: &[&'static str]) -> (Found, Range<usize>) {
        match self.failure.take() {
            Some((error, span)) if span.start == self.span.start => {
                let source: &[u8] = self.source();
                describe_failure(&source[span.clone()], &source[span.end..], error, span)
            }
            _ if self.span.is_empty() => (Found::End, self.span()),
            _ => (self.take().found(END, &[]), self.span()),
        }
    }
}
