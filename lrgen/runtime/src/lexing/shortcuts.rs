//! The tables in front of a plain lexer's logos enum.

use core::ops::Range;

use lrgen_tables::lexer::Mode;
use lrgen_tables::lexer::automaton::DEAD;

use super::Vocabulary;
use crate::error::LexError;

/// What a byte is where a token may start.
#[derive(Clone, Copy, Debug)]
pub enum Shortcut<T> {
    /// Only logos can tell.
    None,
    /// The byte is skipped.
    Blank,
    /// The byte is this token, whatever follows.
    Token(T),
    /// A name or a keyword may start with it.
    Word,
    /// A comment may start with it.
    Long,
    /// Only the scanner can tell.
    Detour,
}

/// A token or a failure, or none at the end of input; and its span.
pub type Item<T> = (Option<Result<T, LexError>>, Range<usize>);

/// What lexes at a [`Shortcut::Detour`]. It is `()` for a table that has none.
pub trait Detour<'src, T: Vocabulary> {
    /// One for `source`.
    fn over(source: &'src T::Text) -> Self;

    /// The first token from `offset` on.
    fn token_from(&mut self, offset: usize) -> Item<T>;

    /// Whether a pattern has read up to the end of the text.
    fn has_touched_end(&self) -> bool {
        false
    }
}

impl<T: Vocabulary> Detour<'_, T> for () {
    #[inline]
    fn over(_source: &T::Text) {}

    #[inline]
    fn token_from(&mut self, offset: usize) -> Item<T> {
        (None, offset..offset)
    }
}

/// The `Token` enum of such a grammar.
pub trait Shortcuts: Vocabulary {
    /// The scanner, or `()`.
    type Detour<'src>: Detour<'src, Self>;
    /// Blanks and tokens are ASCII.
    const BY_BYTE: &'static [Shortcut<Self>; 256];
    /// Whether any byte is a [`Shortcut::Long`].
    const HAS_LONG: bool;
    /// What the match of a word or a comment is, by its rule: a token, a blank, or one that logos must go on with.
    const BY_RULE: &'static [Shortcut<Self>];
}

/// Makes [`Shortcuts::BY_BYTE`] of the bytes that each shortcut is for.
pub const fn shortcuts<T: Copy>(mut lists: &[(&[u8], Shortcut<T>)]) -> [Shortcut<T>; 256] {
    let mut table: [Shortcut<T>; 256] = [Shortcut::None; 256];
    while let [(list, shortcut), other_lists @ ..] = lists {
        let mut bytes: &[u8] = list;
        while let [byte, rest @ ..] = bytes {
            (table[*byte as usize], bytes) = (*shortcut, rest);
        }
        lists = other_lists;
    }
    table
}

/// Whether the shortcuts are so little code that direct code should have them at each of its reads. The
/// compiler alone decides that by a hair, and a call costs a tenth of the time.
#[inline(always)]
pub(crate) fn is_small<T: Shortcuts>() -> bool {
    const { T::BY_RULE.is_empty() }
}

/// What the shortcuts find.
pub(super) enum Short<T> {
    /// A token, and its end.
    Token(T, usize),
    Detour,
    Nothing,
}

/// Moves `offset` past what the shortcuts skip, and says what they find there. More text would not change it.
#[inline(always)]
pub(super) fn shortcut<T: Shortcuts>(source: &[u8], offset: &mut usize) -> Short<T> {
    let mode: &Mode = &T::TABLES.modes[0];
    while let Some(&byte) = source.get(*offset) {
        let found: Option<(u16, usize)> = match T::BY_BYTE[usize::from(byte)] {
            Shortcut::Blank => {
                *offset += 1;
                continue;
            }
            Shortcut::Token(token) => return Short::Token(token, *offset + 1),
            Shortcut::Detour => return Short::Detour,
            Shortcut::Word if mode.words.is_some() => {
                mode.words.and_then(|words| words.longest(source, *offset))
            }
            Shortcut::Long if T::HAS_LONG => Some(mode.patterns.run(source, *offset))
                .filter(|run| run.state == DEAD)
                .and_then(|run| run.longest),
            _ => None,
        };
        let Some((rule, end)) = found else { break };
        match T::BY_RULE[usize::from(rule)] {
            Shortcut::Token(token) => return Short::Token(token, end),
            Shortcut::Blank => *offset = end,
            _ => break,
        }
    }
    Short::Nothing
}
