//! The pieces of an error's one-line text.

use alloc::format;
use alloc::string::String;
use core::fmt;

use lrgen_tables::terminal::Printable;

/// The most characters of a token that a message quotes.
const LONGEST_QUOTE: usize = 40;
/// The most names that a message lists.
const LONGEST_LIST: usize = 8;

/// A piece of the input between backticks, shortened if it is long. It need not be UTF-8.
pub(crate) fn quote(text: &[u8]) -> String {
    // No character has more than four bytes.
    let head: &[u8] = &text[..text.len().min(4 * (LONGEST_QUOTE + 1))];
    let mut characters = head.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().split_inclusive(|_| true).map(|c| format!("{}", Printable(c)));
        valid.chain(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")))
    });
    let shown: String = characters.by_ref().take(LONGEST_QUOTE).collect();
    format!("`{shown}{}`", if characters.next().is_some() { "..." } else { "" })
}

/// Names joined by commas and a final "or".
pub(crate) struct Alternatives<'a>(pub &'a [&'static str]);

impl fmt::Display for Alternatives<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.len() > LONGEST_LIST {
            return write_shortened(self.0, f);
        }
        match self.0 {
            [] => Ok(()),
            [only] => f.write_str(only),
            [others @ .., last] => write!(f, "{} or {last}", others.join(", ")),
        }
    }
}

/// Keeps the names that say most about what is missing, in their order.
fn write_shortened(names: &[&str], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    const KEPT: usize = LONGEST_LIST - 2;
    let rank = |index: usize| (vagueness(names[index]), index);
    // The rank of the last name that is kept.
    let mut last: Option<(u8, usize)> = None;
    for _ in 0..KEPT {
        last = (0..names.len()).map(rank).filter(|&next| Some(next) > last).min();
    }
    let mut separator: &str = "";
    for index in (0..names.len()).filter(|&index| Some(rank(index)) <= last) {
        write!(f, "{}{}", core::mem::replace(&mut separator, ", "), names[index])?;
    }
    write!(f, " or one of {} others", names.len() - KEPT)
}

/// A long list is mostly operators or keywords; what closes or separates is the likelier omission.
fn vagueness(name: &str) -> u8 {
    match name.strip_prefix('`').and_then(|name| name.chars().next()) {
        None => 0,
        Some(')' | ']' | '}' | ',' | ';') => 1,
        Some(first) if first.is_alphabetic() => 2,
        Some(_) => 3,
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn a_short_list_is_whole() {
        assert_eq!(Alternatives(&["`)`"]).to_string(), "`)`");
        assert_eq!(Alternatives(&["`)`", "`*`", "`+`"]).to_string(), "`)`, `*` or `+`");
    }

    #[test]
    fn a_long_list_keeps_closers_and_named_tokens() {
        let names = ["`%`", "`&`", "`*`", "`+`", "`-`", "`/`", "`]`", "`or`", "`}`", "a name"];
        assert_eq!(
            Alternatives(&names).to_string(),
            "`%`, `&`, `]`, `or`, `}`, a name or one of 4 others"
        );
    }

    #[test]
    fn a_quote_is_short_and_harmless() {
        assert_eq!(quote("a\x1b[2J\n\u{202e}".as_bytes()), r"`a\u{1b}[2J\n\u{202e}`");
        assert_eq!(quote("é".repeat(99).as_bytes()), format!("`{}...`", "é".repeat(40)));
        assert_eq!(quote(b"caf\xE9"), r"`caf\xE9`");
    }
}
