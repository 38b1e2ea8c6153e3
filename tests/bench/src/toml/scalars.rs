//! The values of TOML's tokens. The grammar has checked their form.

use std::borrow::Cow;

use super::document::{Error, Value};

/// A number without its underscores.
#[inline]
pub fn digits(text: &str) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte == b'_') { text.replace('_', "").into() } else { text.into() }
}

pub fn with_radix(text: &str) -> Value<'_> {
    let radix: u32 = match text.as_bytes()[1] {
        b'x' => 16,
        b'o' => 8,
        _ => 2,
    };
    Value::Integer(digits(&text[2..]), radix)
}

pub fn datetime<'src>(text: &str) -> Result<Value<'src>, Error> {
    text.parse().map(Value::Datetime).map_err(|_| "there is no such date or time")
}

/// The inside of a string in three quotes.
pub fn long(text: &str) -> &str {
    let inside: &str = &text[3..text.len() - 3];
    inside.strip_prefix('\n').or_else(|| inside.strip_prefix("\r\n")).unwrap_or(inside)
}

#[inline]
pub fn unescaped(text: &str) -> Result<Cow<'_, str>, Error> {
    if text.contains('\\') { with_escapes(text).map(Cow::Owned) } else { Ok(text.into()) }
}

fn with_escapes(mut text: &str) -> Result<String, Error> {
    let mut value = String::with_capacity(text.len());
    while let Some((before, escape)) = text.split_once('\\') {
        value.push_str(before);
        let (letter, length): (Option<char>, usize) = match escape.as_bytes()[0] {
            b'b' => (Some('\x08'), 1),
            b't' => (Some('\t'), 1),
            b'n' => (Some('\n'), 1),
            b'f' => (Some('\x0C'), 1),
            b'r' => (Some('\r'), 1),
            b'u' => (Some(character(&escape[1..5])?), 5),
            b'U' => (Some(character(&escape[1..9])?), 9),
            sign @ (b'"' | b'\\') => (Some(sign.into()), 1),
            _ => (None, escape.len() - escape.trim_ascii_start().len()),
        };
        value.extend(letter);
        text = &escape[length..];
    }
    Ok(value + text)
}

fn character(hex: &str) -> Result<char, Error> {
    u32::from_str_radix(hex, 16).ok().and_then(char::from_u32).ok_or("this is no character")
}
