//! The callbacks through which a plain lexer's logos enum finds what was withheld from it: keywords and
//! wide patterns, which logos is slow to compile.

use logos::internal::LexerInternal;
use logos::{FilterResult, Lexer, Logos, Skip};
use lrgen_tables::lexer::KeywordTable;

use super::scanner::{Generated, Match, Transcript, match_by_tables};
use super::{LexError, Text, Vocabulary};
use crate::values::unwrap;

/// The callback of a pattern that may start as a keyword does, and has the rule `own`. It yields a keyword
/// that is longer than the match, or as long and earlier. Otherwise it runs `scan_rest`.
#[inline]
pub fn keyword_or<'src, T: Vocabulary + Logos<'src, Source = T::Text>>(
    lexer: &mut Lexer<'src, T>,
    own: u16,
    scan_rest: impl FnOnce(&mut Lexer<'src, T>) -> Result<(), LexError>,
) -> FilterResult<T, LexError> {
    let (source, span) = (lexer.source().bytes(), lexer.span());
    if keywords::<T>().may_reach(source, span.start, span.end)
        && let Some(keyword) = take_keyword(lexer, own)
    {
        return FilterResult::Emit(keyword);
    }
    scan_rest(lexer).map_or_else(FilterResult::Error, |()| outcome(own))
}

/// The callback of a pattern that may start as a wide one does, or as a keyword where nothing else
/// matches. It finds the token afresh. Where a partial lexer would need more text, it fails.
#[inline(never)]
pub fn token_by_tables<'src, T: Vocabulary + Logos<'src, Source = T::Text>>(
    lexer: &mut Lexer<'src, T>,
) -> FilterResult<T, LexError> {
    let (source, span) = (lexer.source(), lexer.span());
    let Match { rule, end, has_touched_end } =
        match_by_tables(Transcript::of(&mut Generated::<T>(source)), span.start);
    if has_touched_end && lexer.is_prefix() {
        return FilterResult::Error(LexError::NoMatch);
    }
    lexer.bump(end.saturating_sub(span.end));
    rule.map_or_else(FilterResult::Error, outcome)
}

/// [`token_by_tables`] for an enum that has no variant.
///
/// # Errors
///
/// If no skip matches.
pub fn skip_by_tables<'src, T: Vocabulary + Logos<'src, Source = T::Text>>(
    lexer: &mut Lexer<'src, T>,
) -> Result<Skip, LexError> {
    match token_by_tables(lexer) {
        FilterResult::Error(error) => Err(error),
        _ => Ok(Skip),
    }
}

#[inline(always)]
fn keywords<T: Vocabulary>() -> &'static KeywordTable<'static> {
    unwrap(T::TABLES.modes[0].keywords.as_ref())
}

/// None for a skip.
#[inline(always)]
pub(super) fn token_of<T: Vocabulary>(rule: u16) -> Option<T> {
    *T::TOKENS.get(usize::from(T::TABLES.rules[usize::from(rule)].terminal))?
}

#[inline(always)]
fn outcome<T: Vocabulary>(rule: u16) -> FilterResult<T, LexError> {
    token_of(rule).map_or(FilterResult::Skip, FilterResult::Emit)
}

/// Not inlined, since logos copies its callbacks into each of its states.
#[inline(never)]
fn take_keyword<'src, T: Vocabulary + Logos<'src, Source = T::Text>>(
    lexer: &mut Lexer<'src, T>,
    own: u16,
) -> Option<T> {
    let span = lexer.span();
    let (keyword, end) = keywords::<T>().walk(lexer.source().bytes(), span.start).longest?;
    lexer.bump(end.checked_sub(span.end).filter(|&excess| excess > 0 || keyword < own)?);
    token_of(keyword)
}
