//! Tokens that a regex only opens: `between`, `nested` and `with`.

use logos::{Lexer, Logos};

use super::LexError;

/// Lengthens the current token by as much as `scan` says, given the opener and the rest.
///
/// # Errors
///
/// `unclosed` if `scan` finds no end, and [`LexError::NoMatch`] if its answer is not within the
/// rest or splits a character.
#[inline]
pub fn extend<'src, T: Logos<'src, Source = str>>(
    lexer: &mut Lexer<'src, T>,
    unclosed: LexError,
    scan: impl FnOnce(&str, &str) -> Option<usize>,
) -> Result<(), LexError> {
    let rest: &str = lexer.remainder();
    let length: usize = scan(lexer.slice(), rest).ok_or(unclosed)?;
    if !rest.is_char_boundary(length) {
        return Err(LexError::NoMatch);
    }
    lexer.bump(length);
    Ok(())
}

/// The length of `rest` up to and including the first `close`.
#[inline]
#[must_use]
pub fn between(rest: &str, close: &str) -> Option<usize> {
    rest.find(close).map(|start| start + close.len())
}

/// The length of `rest` up to and including the `close` that matches an `open` just before it.
#[must_use]
pub fn nested(rest: &str, open: &str, close: &str) -> Option<usize> {
    let mut depth: usize = 1;
    let mut offset: usize = 0;
    while depth > 0 {
        let ahead: &[u8] = rest.as_bytes().get(offset..)?;
        if ahead.starts_with(close.as_bytes()) {
            depth -= 1;
            offset += close.len();
        } else if ahead.starts_with(open.as_bytes()) {
            depth += 1;
            offset += open.len();
        } else {
            offset += 1;
        }
    }
    Some(offset)
}
