//! The marks of the random grammars.

use fastrand::Rng;

/// What lies before a token.
#[derive(Clone, Copy)]
pub struct Gap {
    is_spaced: bool,
    is_on_new_line: bool,
    is_in_first_column: bool,
}

impl Gap {
    /// That of the token at `start`, which has some `skipped` text between it and the one before, if there is one.
    #[must_use]
    pub fn before(text: &[u8], skipped: Option<Vec<u8>>, start: usize) -> Self {
        let before: &[u8] = &text[..start];
        Self {
            is_spaced: skipped.as_ref().is_none_or(|skipped| !skipped.is_empty()),
            is_on_new_line: skipped
                .is_none_or(|skipped| skipped.contains(&b'\n') || skipped.contains(&b'\r')),
            is_in_first_column: [&b""[..], "\u{feff}".as_bytes()].contains(&before)
                || before.ends_with(b"\n")
                || before.ends_with(b"\r") && !text[start..].starts_with(b"\n"),
        }
    }

    /// One of each sort.
    #[must_use]
    pub fn all() -> [Self; 5] {
        [("a", ""), ("a ", " "), ("a\n", "\n"), ("a\n ", "\n "), ("\n", "")]
            .map(|(text, skipped)| Self::before(text.as_bytes(), Some(skipped.into()), text.len()))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Mark(&'static str);

impl Mark {
    /// A mark, one time in so many.
    pub fn maybe(random: &mut Rng, one_in: u8) -> Option<Self> {
        let names =
            ["same_line", "same_line", "new_line", "adjacent", "adjacent", "spaced", "line_start"];
        random.choice(names).filter(|_| random.u8(..one_in) == 0).map(Self)
    }

    #[must_use]
    pub fn allows(mark: Option<Self>, gap: Gap) -> bool {
        match mark.map(|mark| mark.0) {
            None => true,
            Some("same_line") => !gap.is_on_new_line,
            Some("new_line") => gap.is_on_new_line,
            Some("adjacent") => !gap.is_spaced,
            Some("spaced") => gap.is_spaced,
            Some(_) => gap.is_in_first_column,
        }
    }

    #[must_use]
    pub fn written(mark: Option<Self>) -> String {
        mark.map_or(String::new(), |mark| format!("#[{}] ", mark.0))
    }
}
