//! The lexer of a grammar that needs nothing but the longest match. A table lexes what one byte
//! decides. Names, keywords and comments have the scanner's shortcuts, and logos lexes the rest.
//!
//! Some patterns could make logos take quadratic time. Where one of those may start, the lexer makes
//! a [`Detour`] through the scanner. So it does at a skip, after which logos would go on by itself.

use core::ops::Range;

use logos::{Lexer, Logos};
use lrgen_tables::END;
use lrgen_tables::lexer::{Automaton, Words};

use super::{BYTE_ORDER_MARK, Carried, Feedback, Input, Text, Vocabulary, is_at_mark};
use crate::error::{Found, LexError, describe_failure};

/// What a byte is where a token may start.
#[derive(Clone, Copy, Debug)]
pub enum Shortcut<T> {
    /// Only logos can tell.
    None,
    /// The byte is skipped.
    Blank,
    /// The byte is this token, whatever follows.
    Token(T),
    /// A name or a keyword may start with it.
    Word,
    /// A comment may start with it.
    Long,
    /// Only the scanner can tell.
    Detour,
}

/// A token or a failure, or none at the end of input; and its span.
pub type Item<T> = (Option<Result<T, LexError>>, Range<usize>);

/// What lexes at a [`Shortcut::Detour`]. It is `()` for a table that has none.
pub trait Detour<'src, T: Vocabulary> {
    /// One for `source`.
    fn over(source: &'src T::Text) -> Self;

    /// The first token from `offset` on.
    fn token_from(&mut self, offset: usize) -> Item<T>;
}

impl<T: Vocabulary> Detour<'_, T> for () {
    #[inline]
    fn over(_source: &T::Text) {}

    #[inline]
    fn token_from(&mut self, offset: usize) -> Item<T> {
        (None, offset..offset)
    }
}

/// The `Token` enum of such a grammar.
pub trait Shortcuts: Vocabulary {
    /// The scanner, or `()`.
    type Detour<'src>: Detour<'src, Self>;
    /// Blanks and tokens are ASCII.
    const BY_BYTE: &'static [Shortcut<Self>; 256];
    /// What finds the rule at a [`Shortcut::Word`].
    const WORDS: Option<Words<'static>>;
    /// What finds the rule at a [`Shortcut::Long`].
    const LONG: Option<Automaton<'static>>;
    /// What the match of such a rule is: a token, a blank, or one that logos must go on with.
    const BY_RULE: &'static [Shortcut<Self>];
}

/// Makes [`Shortcuts::BY_BYTE`] of the bytes that each shortcut is for.
pub const fn shortcuts<T: Copy>(mut lists: &[(&[u8], Shortcut<T>)]) -> [Shortcut<T>; 256] {
    let mut table: [Shortcut<T>; 256] = [Shortcut::None; 256];
    while let [(list, shortcut), other_lists @ ..] = lists {
        let mut bytes: &[u8] = list;
        while let [byte, rest @ ..] = bytes {
            (table[*byte as usize], bytes) = (*shortcut, rest);
        }
        lists = other_lists;
    }
    table
}

/// Such a lexer as a parser's input.
pub struct PlainInput<'src, T: Shortcuts> {
    source: &'src T::Text,
    span: Range<usize>,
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
    let mut input = PlainInput::<T>::new(source);
    core::iter::from_fn(move || {
        let item = (input.scan()?, input.span.clone());
        if item.0.is_err_and(LexError::is_unclosed) {
            input.span.end = source.bytes().len();
        }
        Some(item)
    })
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
        Self::at(source, if passes_mark { BYTE_ORDER_MARK.len() } else { 0 })
    }

    #[inline]
    fn at(source: &'src T::Text, offset: usize) -> Self {
        Self { source, span: offset..offset, failure: None, detour: Detour::over(source) }
    }

    /// Whether no pattern takes the byte-order mark that `source` starts with.
    #[cold]
    #[inline(never)]
    fn fails_at_mark(source: &'src T::Text) -> bool {
        let mut trial = Self::at(source, 0);
        matches!(trial.scan(), Some(Err(error)) if is_at_mark(error, source.bytes(), trial.span.start))
    }

    #[inline]
    fn scan(&mut self) -> Option<Result<T, LexError>> {
        let mut offset: usize = self.span.end;
        let source: &[u8] = self.source.bytes();
        while let Some(&byte) = source.get(offset) {
            let found: Option<(u16, usize)> = match T::BY_BYTE[usize::from(byte)] {
                Shortcut::Blank => {
                    offset += 1;
                    continue;
                }
                Shortcut::Token(token) => {
                    self.span = offset..offset + 1;
                    return Some(Ok(token));
                }
                Shortcut::Detour => {
                    let (token, span): Item<T> = self.detour.token_from(offset);
                    self.span = span;
                    return token;
                }
                Shortcut::Word if T::WORDS.is_some() => {
                    T::WORDS.and_then(|words| words.longest(source, offset))
                }
                Shortcut::Long if T::LONG.is_some() => {
                    T::LONG.and_then(|long| long.longest(source, offset))
                }
                _ => None,
            };
            let Some((rule, end)) = found else { break };
            match T::BY_RULE[usize::from(rule)] {
                Shortcut::Token(token) => {
                    self.span = offset..end;
                    return Some(Ok(token));
                }
                Shortcut::Blank => offset = end,
                _ => break,
            }
        }
        let mut lexer = Lexer::<T>::new(self.source.rest(offset));
        let token: Option<Result<T, LexError>> = lexer.next();
        self.span = offset + lexer.span().start..offset + lexer.span().end;
        token
    }

    #[cold]
    fn fail(&mut self, error: LexError) -> u16 {
        self.failure = Some((error, self.span.clone()));
        if error.is_unclosed() {
            self.span.end = self.source.bytes().len();
        }
        T::INVALID
    }
}

impl<'src, T> Input for PlainInput<'src, T>
where
    T: Shortcuts + Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    type Value = &'src T::Text;

    #[inline]
    fn advance(&mut self, _feedback: &mut impl Feedback<Self::Value>) -> u16 {
        match self.scan() {
            Some(Ok(token)) => token.terminal(),
            Some(Err(error)) => self.fail(error),
            None => END,
        }
    }

    #[inline]
    fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    #[inline]
    fn take(&mut self) -> Self::Value {
        self.source.part(self.span())
    }

    #[inline]
    fn restore(&mut self, span: Range<usize>, _text: Self::Value) {
        self.span = span;
    }

    fn source(&self) -> &[u8] {
        self.source.bytes()
    }

    fn found(&mut self, _names: &[&'static str]) -> (Found, Range<usize>) {
        match self.failure.take() {
            Some((error, span)) if span.start == self.span.start => {
                describe_failure(self.source.bytes(), error, span)
            }
            _ if self.span.is_empty() => (Found::End, self.span()),
            _ => (self.take().found(END, &[]), self.span()),
        }
    }
}
