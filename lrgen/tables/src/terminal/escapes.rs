//! Text that a terminal only shows.

use core::fmt::{self, Write};

/// Whether a terminal would obey `character`, or hide it, instead of showing it.
#[must_use]
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
                | '\u{2060}'..='\u{2069}' | '\u{feff}'
        )
}

/// Text with its unprintable characters written as escapes.
///
/// ```
/// let text = lrgen_tables::terminal::Printable("é\x1b[2J\n\u{202e}").to_string();
/// assert_eq!(text, r"é\u{1b}[2J\n\u{202e}");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| {
            if is_unprintable(character) {
                character.escape_default().fmt(f)
            } else {
                f.write_char(character)
            }
        })
    }
}
