//! The matcher of a generated module, and its scanner without a parser.

use alloc::boxed::Box;
use core::ops::Range;

use logos::{Lexer, Logos};
use lrgen_tables::END;

use super::{Hooks, LexerTables, Matcher, ScannerInput};
use crate::lexing::shortcuts::{Detour, Item};
use crate::lexing::{LexError, NoParser, Text, Vocabulary};
use crate::values::unwrap;

/// [`Vocabulary::longest`] by the logos enum `M`, which skips nothing.
#[inline]
pub fn longest_match<'src, M: Logos<'src, Extras = ()>>(
    text: &'src M::Source,
    rule: impl FnOnce(M) -> u16,
) -> Option<(u16, usize)> {
    let mut lexer = Lexer::<M>::new_partial(text);
    Some((rule(lexer.next()?.ok()?), lexer.span().end))
}

/// The matcher of the module whose tokens are `T`, on a source.
pub struct Generated<'src, T: Vocabulary>(pub &'src T::Text);

impl<'src, T: Vocabulary> Matcher<'src> for Generated<'src, T> {
    type Text = &'src T::Text;

    #[inline(always)]
    fn tables(&self) -> &'src LexerTables<'src> {
        T::TABLES
    }

    #[inline(always)]
    fn source(&self) -> &'src [u8] {
        self.0.bytes()
    }

    #[inline(always)]
    fn text(&self, span: Range<usize>) -> Self::Text {
        self.0.part(span)
    }
}

impl<T: Vocabulary> Hooks for Generated<'_, T> {
    #[inline(always)]
    fn longest(&mut self, mode: u16, offset: usize) -> Option<(u16, usize)> {
        T::longest(mode, self.0.rest(offset)).map(|(rule, length)| (rule, offset + length))
    }

    #[inline]
    fn scan_rest(&mut self, function: u16, opener: Range<usize>) -> Option<usize> {
        T::scan_rest(function, self.0.part(opener.clone()), self.0.rest(opener.end))
    }

    #[inline]
    fn holds(&mut self, condition: u16, span: Range<usize>) -> bool {
        T::holds(condition, self.0.part(span))
    }
}

/// Every token of `source`, with its span.
pub fn scanned_tokens<T: Vocabulary>(
    source: &T::Text,
) -> impl Iterator<Item = (Result<T, LexError>, Range<usize>)> + '_ {
    let mut input = ScannerInput::new(Generated::<T>(source), 0, false);
    core::iter::from_fn(move || {
        let (token, span): Item<T> = input.item();
        Some((token?, span))
    })
}

impl<'src, T: Vocabulary> ScannerInput<'src, Generated<'src, T>> {
    /// Reads a token without a parser.
    #[inline(always)]
    fn item(&mut self) -> Item<T> {
        let terminal: u16 = self.scan_in_line(&mut NoParser);
        self.item_of(terminal)
    }

    /// The current token, which reads as `terminal`.
    #[inline(always)]
    pub(crate) fn item_of(&self, terminal: u16) -> Item<T> {
        let token = || unwrap(T::TOKENS[usize::from(terminal)]);
        let result = || self.failure().map_or_else(|| Ok(token()), Err);
        ((terminal != END).then(result), self.shown_span())
    }
}

/// The detour of a plain lexer that needs one. The box keeps the scanner's address apart from the
/// parser's own state, which can then stay in registers.
pub type ScannerDetour<'src, T> = Box<ScannerInput<'src, Generated<'src, T>>>;

impl<'src, T: Vocabulary> Detour<'src, T> for ScannerDetour<'src, T> {
    #[inline]
    fn over(source: &'src T::Text) -> Self {
        Self::new(ScannerInput::new(Generated(source), 0, false))
    }

    #[inline(never)]
    fn token_from(&mut self, offset: usize) -> Item<T> {
        self.go_to(offset);
        self.item()
    }

    fn has_touched_end(&self) -> bool {
        self.scanner.ending.is_touched
    }
}
