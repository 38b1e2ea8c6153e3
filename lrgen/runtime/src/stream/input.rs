//! A stream's window as a parser's input. A token carries its span in place of its text.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ops::Range;

use logos::Logos;
use lrgen_tables::END;
use lrgen_tables::lexer::LexerTables;

use super::Window;
use crate::error::{Found, LexError};
use crate::lexing::{
    Carried, Explorer, Feedback, Hooks, Input, Matcher, Paused, ScannerInput, Shortcuts, Text,
    Transcript, Vocabulary, is_small, moved, sure_token,
};

/// A grammar's lexer, apart from any text.
pub trait StreamLexer: Copy {
    /// What it reads.
    type Text: Text + ?Sized;
    /// Whether it has a [`Self::sure_token`], and so no modes and no layout.
    const IS_PLAIN: bool = false;

    /// The lexer's tables.
    fn tables<'a>(self) -> &'a LexerTables<'a>
    where
        Self: 'a;

    /// See [`Vocabulary::longest`].
    fn longest(self, mode: u16, text: &Self::Text) -> Option<(u16, usize)>;

    /// See [`Vocabulary::holds`].
    fn holds(self, condition: u16, text: &Self::Text) -> bool;

    /// The terminal and the bytes of the first token from `offset` on, if that needs no scanner.
    #[inline(always)]
    fn sure_token(_text: &Self::Text, _offset: usize) -> Option<(u16, Range<usize>)> {
        None
    }
}

/// The scanner of the module whose tokens are `T`.
#[derive(Clone, Copy)]
pub struct ScannedLexer<T>(pub PhantomData<T>);

impl<T: Vocabulary> StreamLexer for ScannedLexer<T> {
    type Text = T::Text;

    #[inline(always)]
    fn tables<'a>(self) -> &'a LexerTables<'a> {
        T::TABLES
    }

    #[inline(always)]
    fn longest(self, mode: u16, text: &T::Text) -> Option<(u16, usize)> {
        T::longest(mode, text)
    }

    #[inline(always)]
    fn holds(self, condition: u16, text: &T::Text) -> bool {
        T::holds(condition, text)
    }
}

/// Its plain lexer, which leaves to the scanner whatever lies near the end of the window.
#[derive(Clone, Copy)]
pub struct PlainLexer<T>(pub PhantomData<T>);

impl<T> StreamLexer for PlainLexer<T>
where
    T: Shortcuts + for<'src> Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    type Text = T::Text;
    const IS_PLAIN: bool = true;

    #[inline(always)]
    fn tables<'a>(self) -> &'a LexerTables<'a> {
        T::TABLES
    }

    #[inline(always)]
    fn longest(self, mode: u16, text: &T::Text) -> Option<(u16, usize)> {
        T::longest(mode, text)
    }

    fn holds(self, _condition: u16, _text: &T::Text) -> bool {
        false
    }

    #[inline(always)]
    fn sure_token(text: &T::Text, offset: usize) -> Option<(u16, Range<usize>)> {
        if is_small::<T>() {
            sure_token::<T>(text, offset)
        } else {
            sure_token_apart::<T>(text, offset)
        }
    }
}

#[inline]
fn sure_token_apart<'src, T>(text: &'src T::Text, offset: usize) -> Option<(u16, Range<usize>)>
where
    T: Shortcuts + Logos<'src, Source = T::Text, Error = LexError, Extras = ()>,
{
    sure_token::<T>(text, offset)
}

/// A lexer on the latest text of a window. Its offsets are those in that text.
struct Windowed<'w, L: StreamLexer> {
    lexer: L,
    window: &'w Window<L::Text>,
    text: &'w L::Text,
    base: usize,
    /// It tells rustc that a lexer outlives every window that it reads.
    outlives: PhantomData<&'w L>,
}

impl<L: StreamLexer> Hooks for Windowed<'_, L> {
    #[inline(always)]
    fn longest(&mut self, mode: u16, offset: usize) -> Option<(u16, usize)> {
        let (rule, length): (u16, usize) = self.lexer.longest(mode, self.text.rest(offset))?;
        Some((rule, offset + length))
    }

    /// A grammar that has a `with` has no stream.
    fn scan_rest(&mut self, _function: u16, _opener: Range<usize>) -> Option<usize> {
        None
    }

    #[inline]
    fn holds(&mut self, condition: u16, span: Range<usize>) -> bool {
        self.lexer.holds(condition, self.text.part(span))
    }
}

impl<'w, L: StreamLexer + 'w> Matcher<'w> for Windowed<'w, L> {
    type Text = Range<usize>;
    const WATCHES_END: bool = true;

    #[inline(always)]
    fn tables(&self) -> &'w LexerTables<'w> {
        self.lexer.tables()
    }

    #[inline(always)]
    fn source(&self) -> &'w [u8] {
        self.text.bytes()
    }

    #[inline(always)]
    fn base(&self) -> usize {
        self.base
    }

    #[inline(always)]
    fn text(&self, span: Range<usize>) -> Range<usize> {
        moved(&span, self.base)
    }

    fn quoted(&self, span: Range<usize>) -> &'w [u8] {
        self.window.text(self.text(span)).bytes()
    }
}

/// The tokens that a window's text decides, and then [`UNDECIDED`](crate::lexing::UNDECIDED).
pub struct StreamInput<'w, L: StreamLexer> {
    text: &'w L::Text,
    base: usize,
    /// The bytes of a plain lexer's current token.
    span: Range<usize>,
    /// The box keeps the scanner's address apart from the parser's own state.
    scanner: Box<ScannerInput<'w, Windowed<'w, L>>>,
}

impl<'w, L: StreamLexer + 'w> StreamInput<'w, L> {
    /// Unless the input `is_open`, it ends with the window.
    pub(super) fn new(
        lexer: L,
        window: &'w Window<L::Text>,
        start: u16,
        paused: Option<Paused>,
        is_open: bool,
    ) -> Self {
        let (text, base): (&L::Text, usize) = (&window.latest, window.base);
        let mut scanner = Box::new(ScannerInput::resume(
            Windowed { lexer, window, text, base, outlives: PhantomData },
            start,
            paused,
        ));
        scanner.set_open(is_open);
        Self { text, base, span: scanner.place.offset()..scanner.place.offset(), scanner }
    }

    pub(super) fn pause(self) -> Paused {
        self.scanner.pause()
    }

    /// How to lex again what this input has read, since it began where a scanner had `paused`.
    pub(super) fn transcript_from<'a>(&'a mut self, paused: Option<&'a Paused>) -> Transcript<'a> {
        Transcript { from: paused, ..self.scanner.scanner.transcript() }
    }

    #[inline(always)]
    fn span_in_text(&self) -> Range<usize> {
        if L::IS_PLAIN { self.span.clone() } else { self.scanner.span() }
    }
}

impl<'w, L: StreamLexer + 'w> Input for StreamInput<'w, L> {
    type Value = Range<usize>;
    const MAY_WAIT: bool = true;

    #[inline(always)]
    fn is_contextual(&self) -> bool {
        !L::IS_PLAIN && self.scanner.is_contextual()
    }

    #[inline(always)]
    fn advance(&mut self, feedback: &mut impl Feedback<Range<usize>>) -> u16 {
        if !L::IS_PLAIN {
            return self.scanner.advance(feedback);
        }
        let terminal: u16;
        (terminal, self.span) = L::sure_token(self.text, self.span.end)
            .unwrap_or_else(|| self.scanner.token_at(self.span.end));
        terminal
    }

    #[inline]
    fn fall_back(&mut self, terminal: u16) {
        if !L::IS_PLAIN {
            self.scanner.fall_back(terminal);
        }
    }

    fn explore(
        &mut self,
        conditions: &mut dyn FnMut(u16, Range<usize>) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        if L::IS_PLAIN {
            self.scanner.token_at(self.span.start);
        }
        let is_done: bool = self.scanner.explore(conditions, explorer);
        if !is_done {
            self.scanner.unread();
            self.span.end = self.span.start;
        }
        is_done
    }

    fn unread(&mut self) -> bool {
        !L::IS_PLAIN && self.scanner.unread()
    }

    #[inline(always)]
    fn span(&self) -> Range<usize> {
        moved(&self.span_in_text(), self.base)
    }

    #[inline(always)]
    fn take(&mut self) -> Range<usize> {
        self.span()
    }

    #[inline]
    fn restore(&mut self, span: Range<usize>, text: Range<usize>) {
        self.span = moved(&span, self.base.wrapping_neg());
        if !L::IS_PLAIN {
            self.scanner.restore(self.span.clone(), text);
        }
    }

    fn found(&mut self, names: &[&'static str]) -> (Found, Range<usize>) {
        if self.span_in_text() != self.scanner.span() {
            return (self.text.part(self.span.clone()).found(END, &[]), self.span());
        }
        let (found, span): (Found, Range<usize>) = self.scanner.found(names);
        (found, moved(&span, self.base))
    }
}
