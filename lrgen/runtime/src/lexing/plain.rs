//! The lexer of a grammar without modes. A table lexes what one byte decides, and logos the rest.

use core::marker::PhantomData;
use core::ops::Range;

use logos::{Lexer, Logos};

use super::{LexError, Scanner, Vocabulary};

/// What a byte is where a token may start.
#[derive(Clone, Copy, Debug)]
pub enum Shortcut<T> {
    /// It takes logos to tell.
    None,
    /// It is skipped.
    Blank,
    /// It is this token, whatever follows.
    Token(T),
}

/// The `Token` enum of a grammar without modes.
pub trait Shortcuts: Vocabulary + 'static {
    /// Only ASCII has shortcuts.
    const BY_BYTE: &'static [Shortcut<Self>; 256];
}

/// Makes [`Shortcuts::BY_BYTE`].
pub const fn shortcuts<T: Copy>(mut blanks: &[u8], mut tokens: &[(u8, T)]) -> [Shortcut<T>; 256] {
    let mut table: [Shortcut<T>; 256] = [Shortcut::None; 256];
    while let [byte, rest @ ..] = blanks {
        (table[*byte as usize], blanks) = (Shortcut::Blank, rest);
    }
    while let [(byte, token), rest @ ..] = tokens {
        (table[*byte as usize], tokens) = (Shortcut::Token(*token), rest);
    }
    table
}

/// The lexer of a grammar without modes.
pub struct PlainScanner<'src, T> {
    source: &'src str,
    span: Range<usize>,
    token: PhantomData<T>,
}

impl<'src, T> Scanner<'src> for PlainScanner<'src, T>
where
    T: Shortcuts + Logos<'src, Source = str, Error = LexError, Extras = ()>,
{
    type Token = T;

    #[inline]
    fn new(source: &'src str) -> Self {
        Self { source, span: 0..0, token: PhantomData }
    }

    #[inline]
    fn scan(&mut self) -> Option<Result<T, LexError>> {
        let mut offset: usize = self.span.end;
        while let Some(&byte) = self.source.as_bytes().get(offset) {
            match T::BY_BYTE[usize::from(byte)] {
                Shortcut::Blank => offset += 1,
                Shortcut::Token(token) => {
                    self.span = offset..offset + 1;
                    return Some(Ok(token));
                }
                Shortcut::None => break,
            }
        }
        let mut lexer = Lexer::<T>::new(&self.source[offset..]);
        let token: Option<Result<T, LexError>> = lexer.next();
        self.span = offset + lexer.span().start..offset + lexer.span().end;
        token
    }

    #[inline]
    fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    #[inline]
    fn text(&self) -> &'src str {
        &self.source[self.span()]
    }

    fn exhaust(&mut self) {
        self.span.end = self.source.len();
    }
}
