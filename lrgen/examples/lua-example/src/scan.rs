//! The tokens that no regex can end. Each function says how much of `rest` belongs to the token.

use memchr::{memchr_iter, memchr2};

/// After `[==[`, up to a `]==]` of the same level.
#[must_use]
pub fn long_bracket(opener: &[u8], rest: &[u8]) -> Option<usize> {
    let level: usize = opener.len() - 2;
    let closes = |&start: &usize| bracket(&rest[start..], b']') == Some(level);
    memchr_iter(b']', rest).find(closes).map(|start| start + opener.len())
}

/// After `--`, a long bracket or else the rest of the line.
#[must_use]
pub fn comment(_opener: &[u8], rest: &[u8]) -> Option<usize> {
    let Some(level) = bracket(rest, b'[') else {
        return Some(memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
    };
    let (opener, inside) = rest.split_at(level + 2);
    Some(opener.len() + long_bracket(opener, inside)?)
}

/// The number of `=` between the two of `square` that `text` starts with.
fn bracket(text: &[u8], square: u8) -> Option<usize> {
    let inside: &[u8] = text.strip_prefix(&[square])?;
    inside.iter().position(|&byte| byte != b'=').filter(|&level| inside[level] == square)
}
