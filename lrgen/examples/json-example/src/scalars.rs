//! Checks numbers, and decodes strings.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

/// A token that has the right shape, but no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invalid {
    NumberOutOfRange,
    Escape,
    LoneSurrogate,
}

impl Display for Invalid {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NumberOutOfRange => "this number is too large for a 64-bit float",
            Self::Escape => "this string has an invalid escape",
            Self::LoneSurrogate => "this string has half of a surrogate pair",
        })
    }
}

pub fn number(text: &str) -> Result<&str, Invalid> {
    text.parse().is_ok_and(f64::is_finite).then_some(text).ok_or(Invalid::NumberOutOfRange)
}

pub fn string(quoted: &str) -> Result<Cow<'_, str>, Invalid> {
    let mut rest: &str = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text += plain;
        rest = escaped;
        text.push(escape(&mut rest)?);
    }
    Ok((text + rest).into())
}

/// Reads what follows a backslash.
fn escape(rest: &mut &str) -> Result<char, Invalid> {
    let letter: &str = take(rest, 1)?;
    if letter != "u" {
        let index: usize = "\"\\/bfnrt".find(letter).ok_or(Invalid::Escape)?;
        return Ok(b"\"\\/\x08\x0c\n\r\t"[index].into());
    }
    let first: u16 = code_unit(rest)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Ok(character);
    }
    *rest = rest.strip_prefix("\\u").ok_or(Invalid::LoneSurrogate)?;
    char::decode_utf16([first, code_unit(rest)?])
        .next()
        .and_then(Result::ok)
        .ok_or(Invalid::LoneSurrogate)
}

fn code_unit(rest: &mut &str) -> Result<u16, Invalid> {
    let digits: &str = take(rest, 4)?;
    u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+')).ok_or(Invalid::Escape)
}

fn take<'a>(rest: &mut &'a str, length: usize) -> Result<&'a str, Invalid> {
    let (taken, after) = rest.split_at_checked(length).ok_or(Invalid::Escape)?;
    *rest = after;
    Ok(taken)
}
