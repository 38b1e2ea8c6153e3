//! Tokens that a pattern only opens: `between`, `nested` and `with`.

use core::ops::Range;

use logos::{Lexer, Logos, Source};
use lrgen_tables::lexer::Delimiter;

use super::{LexError, Text};

/// Lengthens the current token by as much as `scan` says, given the opener and the rest.
///
/// # Errors
///
/// `unclosed` if `scan` finds no end, and [`LexError::NoMatch`] if its answer is not within the
/// rest or splits a character.
#[inline]
pub fn extend<'src, T: Logos<'src, Source: Text>>(
    lexer: &mut Lexer<'src, T>,
    unclosed: LexError,
    scan: impl FnOnce(&T::Source, &T::Source) -> Option<usize>,
) -> Result<(), LexError> {
    let (source, opener): (&T::Source, Range<usize>) = (lexer.source(), lexer.span());
    let rest: &T::Source = source.rest(opener.end);
    let length: usize = scan(source.part(opener), rest).ok_or(unclosed)?;
    if !rest.is_boundary(length) {
        return Err(LexError::NoMatch);
    }
    lexer.bump(length);
    Ok(())
}

/// The length of `rest` up to and including the first `close`.
#[inline]
#[must_use]
pub fn between(rest: &(impl Text + ?Sized), close: Delimiter) -> Option<usize> {
    close.find(rest.bytes()).map(|closer| closer.end)
}

/// The length of `rest` up to and including the `close` that matches an `open` just before it.
#[inline]
#[must_use]
pub fn nested(rest: &(impl Text + ?Sized), open: Delimiter, close: Delimiter) -> Option<usize> {
    let (mut depth, mut offset): (usize, usize) = (1, 0);
    while depth > 0 {
        let (opens, delimiter) = next_delimiter(rest.bytes(), offset, open, close)?;
        (depth, offset) = (if opens { depth + 1 } else { depth - 1 }, delimiter.end);
    }
    Some(offset)
}

/// The first delimiter of `text` from `offset` on, and whether it opens.
#[inline]
pub(super) fn next_delimiter(
    text: &[u8],
    offset: usize,
    open: Delimiter,
    close: Delimiter,
) -> Option<(bool, Range<usize>)> {
    (offset..text.len()).find_map(|start| {
        let closer = close.length_at(&text[start..]).map(|length| (false, length));
        let (opens, length) = closer.or_else(|| Some((true, open.length_at(&text[start..])?)))?;
        Some((opens, start..start + length))
    })
}
