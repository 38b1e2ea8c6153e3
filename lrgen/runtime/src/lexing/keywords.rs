//! Keywords that are looked up in a table, since logos is slow to compile many of them. logos
//! matches the other patterns, and these callbacks ask whether a keyword beats that match.

use logos::{FilterResult, Lexer, Logos, Source};
use lrgen_tables::lexer::keywords::{KeywordTable, Walk, walk};

use super::{LexError, Text};

/// A logos enum whose keywords have no patterns.
pub trait Keywords: Copy + 'static {
    /// The keywords, in the order in which they win ties.
    const VARIANTS: &'static [Self];
    /// What finds their indices.
    const TABLE: KeywordTable<'static>;
}

/// The callback of a pattern that may start as a keyword does. It yields a keyword that is longer
/// than the match, or as long and one of the `earlier` first. Otherwise it runs `scan_rest`, and
/// yields the pattern's `own` variant, which a skip lacks.
#[inline]
pub fn keyword_or<'src, T: Keywords + Logos<'src, Source: Text>>(
    lexer: &mut Lexer<'src, T>,
    earlier: usize,
    own: Option<T>,
    scan_rest: impl FnOnce(&mut Lexer<'src, T>) -> Result<(), LexError>,
) -> FilterResult<T, LexError> {
    let (source, span) = (lexer.source().bytes(), lexer.span());
    if T::TABLE.may_reach(source, span.start, span.end)
        && let Some(keyword) = take_keyword(lexer, earlier)
    {
        return FilterResult::Emit(keyword);
    }
    match scan_rest(lexer) {
        Ok(()) => own.map_or(FilterResult::Skip, FilterResult::Emit),
        Err(error) => FilterResult::Error(error),
    }
}

/// The callback of a keyword's first character, where no other pattern matches.
///
/// # Errors
///
/// If no keyword does either. As in logos, the error spans the longest text that starts a token.
/// `unfinished` makes the lexer that tells how much of it starts one of the other patterns.
#[inline]
pub fn keyword_or_error<'src, T, U>(
    lexer: &mut Lexer<'src, T>,
    unfinished: fn(&'src T::Source) -> Lexer<'src, U>,
) -> Result<T, LexError>
where
    T: Keywords + Logos<'src, Source: Text>,
    U: Logos<'src, Source = T::Source>,
{
    take_keyword(lexer, T::VARIANTS.len()).ok_or_else(|| take_error(lexer, unfinished))
}

/// Not inlined, since logos copies its callbacks into each of its states.
#[inline(never)]
fn take_keyword<'src, T: Keywords + Logos<'src, Source: Text>>(
    lexer: &mut Lexer<'src, T>,
    earlier: usize,
) -> Option<T> {
    let text: &[u8] = &lexer.source().bytes()[lexer.span().start..];
    let Walk { keyword, length, .. } = walk(T::TABLE.cells, text);
    let excess: usize = length.checked_sub(lexer.span().len())?;
    if excess > 0 {
        lexer.bump(excess);
    } else if keyword >= earlier {
        return None;
    }
    Some(T::VARIANTS[keyword])
}

#[cold]
fn take_error<'src, T: Keywords + Logos<'src, Source: Text>, U: Logos<'src, Source = T::Source>>(
    lexer: &mut Lexer<'src, T>,
    unfinished: fn(&'src T::Source) -> Lexer<'src, U>,
) -> LexError {
    let text: &T::Source = lexer.source().rest(lexer.span().start);
    let mut others: Lexer<'src, U> = unfinished(text);
    let _: Option<Result<U, U::Error>> = others.next();
    let read: usize = walk(T::TABLE.cells, text.bytes()).read.max(others.span().end);
    lexer.bump(text.find_boundary(read) - lexer.span().len());
    LexError::NoMatch
}
