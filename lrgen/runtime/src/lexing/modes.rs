//! A lexer with a stack of modes, each of which is a logos enum of its own.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use logos::{Lexer, Logos};

use super::{LexError, Scanner, Vocabulary};

const MAIN: u16 = 0;

/// What a lexeme does to the stack of modes.
#[derive(Clone, Copy, Debug)]
pub enum Switch {
    /// Nothing.
    Stay,
    /// Enters this mode.
    Push(u16),
    /// Returns to the mode before. In the outermost mode it does nothing.
    Pop,
}

/// A token, or `None` for a skip, with its effect on the mode.
pub type Lexeme<T> = (Option<T>, Switch);

/// What one run of a mode's lexer finds, and where.
pub type Scanned<T> = Option<(Result<Lexeme<T>, LexError>, Range<usize>)>;

/// The `Token` enum of a grammar with modes.
pub trait Modes: Vocabulary {
    /// Reads the lexeme of `mode` that comes at `offset`.
    fn lex_in(mode: u16, source: &str, offset: usize) -> Scanned<Self>;
}

/// Runs the lexer `M` once from `offset`.
#[inline]
pub fn lex_at<'src, M, T>(
    source: &'src str,
    offset: usize,
    meaning: impl FnOnce(M) -> Lexeme<T>,
) -> Scanned<T>
where
    M: Logos<'src, Source = str, Error = LexError, Extras = ()>,
{
    let mut lexer = Lexer::<M>::new(source);
    lexer.bump(offset);
    Some((lexer.next()?.map(meaning), lexer.span()))
}

struct Entered {
    mode: u16,
    opener: Range<usize>,
    is_comment: bool,
}

/// The lexer of a grammar with modes.
pub struct ModalScanner<'src, T> {
    source: &'src str,
    span: Range<usize>,
    offset: usize,
    entered: Vec<Entered>,
    token: PhantomData<T>,
}

impl<T> ModalScanner<'_, T> {
    /// A parser never sees a comment, so only the lexer can tell that one is still open.
    fn end_of_input(&mut self) -> Option<Result<T, LexError>> {
        self.offset = self.source.len();
        self.span = self.offset..self.offset;
        self.span = self.entered.iter().find(|entered| entered.is_comment)?.opener.clone();
        Some(Err(LexError::UnclosedComment))
    }
}

impl<'src, T: Modes> Scanner<'src> for ModalScanner<'src, T> {
    type Token = T;

    fn new(source: &'src str) -> Self {
        Self { source, span: 0..0, offset: 0, entered: Vec::new(), token: PhantomData }
    }

    fn scan(&mut self) -> Option<Result<T, LexError>> {
        loop {
            let mode: u16 = self.entered.last().map_or(MAIN, |entered| entered.mode);
            let Some((lexeme, span)) = T::lex_in(mode, self.source, self.offset) else {
                return self.end_of_input();
            };
            self.offset = span.end;
            self.span = span.clone();
            let (token, switch) = match lexeme {
                Ok(lexeme) => lexeme,
                Err(error) => return Some(Err(error)),
            };
            match switch {
                Switch::Stay => {}
                Switch::Push(mode) => {
                    self.entered.push(Entered { mode, opener: span, is_comment: token.is_none() });
                }
                Switch::Pop => drop(self.entered.pop()),
            }
            if let Some(token) = token {
                return Some(Ok(token));
            }
        }
    }

    fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    fn text(&self) -> &'src str {
        &self.source[self.span()]
    }

    fn exhaust(&mut self) {
        self.offset = self.source.len();
        self.entered.clear();
    }

    fn open_mode(&self) -> Option<Range<usize>> {
        let innermost = self.entered.iter().rfind(|entered| entered.mode != MAIN)?;
        Some(innermost.opener.clone())
    }
}
