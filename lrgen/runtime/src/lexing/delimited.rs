//! Tokens that a pattern only opens: `between`, `nested` and `with`.

use alloc::vec::Vec;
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
    let mut depth: usize = 1;
    let last = delimiters(rest.bytes(), open, close).find(|&(opens, _)| {
        depth = if opens { depth + 1 } else { depth - 1 };
        depth == 0
    });
    last.map(|(_, end)| end)
}

/// Whether each delimiter in `text` opens, and where it ends.
#[inline]
fn delimiters(
    text: &[u8],
    open: Delimiter,
    close: Delimiter,
) -> impl Iterator<Item = (bool, usize)> {
    let mut offset: usize = 0;
    core::iter::from_fn(move || {
        while offset < text.len() {
            let closer = close.length_at(&text[offset..]).map(|length| (false, length));
            let found = closer.or_else(|| Some((true, open.length_at(&text[offset..])?)));
            offset += found.map_or(1, |(_, length)| length);
            if let Some((opens, _)) = found {
                return Some((opens, offset));
            }
        }
        None
    })
}

/// The end of an opener, and that of its token if it is closed.
pub(super) type Extent = (usize, Option<usize>);

/// The openers inside the `between` that goes on with `rest`.
pub(super) fn inside_between(rest: &[u8], open: Delimiter, close: Delimiter) -> Vec<Extent> {
    let closer: Option<Range<usize>> = close.find(rest);
    let inside: &[u8] = &rest[..closer.as_ref().map_or(rest.len(), |closer| closer.start)];
    let end: Option<usize> = closer.map(|closer| closer.end);
    let extent = |start: usize| Some((start + open.length_at(&inside[start..])?, end));
    (0..inside.len()).filter_map(extent).collect()
}

/// The openers inside the `nested` that goes on with `rest`.
pub(super) fn inside_nested(rest: &[u8], open: Delimiter, close: Delimiter) -> Vec<Extent> {
    let (mut extents, mut unclosed): (Vec<Extent>, Vec<usize>) = Default::default();
    for (opens, end) in delimiters(rest, open, close) {
        if opens {
            unclosed.push(extents.len());
            extents.push((end, None));
        } else {
            let Some(innermost) = unclosed.pop() else { break };
            extents[innermost].1 = Some(end);
        }
    }
    extents
}
