//! The scanner of a generated module, as an iterator and as a parser's input.

use alloc::boxed::Box;
use core::ops::Range;

use logos::{Lexer, Logos};

use super::{Kind, Lexed, LexerTables, Matcher, Place, Scanner};
use crate::engine::{END, present};
use crate::lexing::plain::{Detour, Item};
use crate::lexing::{Feedback, Found, Input, LexError, NoParser, Text, Vocabulary};

/// The `Token` enum of a grammar that needs the scanner.
pub trait Lexicon: Vocabulary {
    /// Its lexer.
    const TABLES: &'static LexerTables;
    /// The token of each terminal.
    const TOKENS: &'static [Option<Self>];

    /// The unguarded rule of `mode` that wins at the start of `text`, and the length that was read.
    fn longest(mode: u16, text: &Self::Text) -> (Option<u16>, usize);

    /// Calls the function after a `with`.
    fn scan_rest(function: u16, opener: &Self::Text, rest: &Self::Text) -> Option<usize>;

    /// Evaluates an `if` that does not name the context.
    fn holds(condition: u16, text: &Self::Text) -> bool;
}

/// [`Lexicon::longest`] by the logos enum `M`, which skips nothing.
#[inline]
pub fn longest_match<'src, M: Logos<'src, Extras = ()>>(
    text: &'src M::Source,
    rule: impl FnOnce(M) -> u16,
) -> (Option<u16>, usize) {
    let mut lexer = Lexer::<M>::new(text);
    (lexer.next().and_then(Result::ok).map(rule), lexer.span().end)
}

pub(crate) struct Compiled<'src, T: Lexicon>(pub(crate) &'src T::Text);

#[expect(clippy::inline_always, reason = "a grammar's tables become constants in the caller")]
impl<'src, T: Lexicon> Matcher for Compiled<'src, T> {
    type Text = &'src T::Text;

    #[inline(always)]
    fn tables(&self) -> &'static LexerTables {
        T::TABLES
    }

    #[inline(always)]
    fn longest(&mut self, mode: u16, offset: usize) -> (Option<u16>, usize) {
        let (rule, length): (Option<u16>, usize) = T::longest(mode, self.0.rest(offset));
        (rule, offset + length)
    }

    #[inline(always)]
    fn text(&self, span: Range<usize>) -> Self::Text {
        self.0.part(span)
    }

    #[inline]
    fn scan_rest(&mut self, function: u16, opener: Range<usize>) -> Option<usize> {
        T::scan_rest(function, self.0.part(opener.clone()), self.0.rest(opener.end))
    }

    #[inline]
    fn holds(&mut self, condition: u16, span: Range<usize>) -> bool {
        T::holds(condition, self.0.part(span))
    }
}

/// Every token of `source`, with its span.
pub fn scanned_tokens<T: Lexicon>(
    source: &T::Text,
) -> impl Iterator<Item = (Result<T, LexError>, Range<usize>)> + '_ {
    let mut input = ScannerInput::<T>::new(source, false);
    core::iter::from_fn(move || {
        let (token, span): Item<T> = input.item();
        Some((token?, span))
    })
}

/// The scanner as a parser's input.
pub struct ScannerInput<'src, T: Lexicon> {
    pub(super) scanner: Scanner<'src, Compiled<'src, T>>,
    /// The current token, which has not been passed, and where it was found.
    pub(super) token: Lexed,
    pub(super) place: Place,
    /// The place after the token before, which is where a repair would insert one.
    pub(super) previous: Place,
    recovers: bool,
}

impl<'src, T: Lexicon> ScannerInput<'src, T> {
    /// Starts before the first token of `source`. Recovery can take it over only if it `recovers`.
    #[inline]
    #[must_use]
    pub fn new(source: &'src T::Text, recovers: bool) -> Self {
        let (scanner, place) = Scanner::new(Compiled(source), source.bytes());
        Self { scanner, token: Lexed::nothing(0), place, previous: place, recovers }
    }

    /// Reads a token without a parser.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the scanner becomes a part of the user's loop")]
    fn item(&mut self) -> Item<T> {
        let terminal: u16 = self.scan_in_line(&mut NoParser);
        let token = || present(T::TOKENS[usize::from(terminal)]);
        let result = || self.token.failure().map_or_else(|| Ok(token()), Err);
        ((terminal != END).then(result), self.token.shown_span(&self.place))
    }

    /// Not inlined, since direct code reads in many places.
    #[inline(never)]
    fn scan(&mut self, feedback: &mut dyn Feedback<&'src T::Text>) -> u16 {
        self.scan_in_line(feedback)
    }

    /// Passes the current token, finds the next, and returns its terminal.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it has two callers, and is all that they do")]
    fn scan_in_line(&mut self, feedback: &mut dyn Feedback<&'src T::Text>) -> u16 {
        self.scanner.pass_for_good(&mut self.place, &self.token);
        if self.recovers {
            self.previous = self.place;
        }
        self.scanner.next_with(&mut self.place, feedback, |token| {
            self.token = token;
            token.terminal
        })
    }
}

/// The box keeps the scanner's address apart from the parser's own state, which can then stay in
/// registers.
impl<'src, T: Lexicon> Detour<'src, T> for Box<ScannerInput<'src, T>> {
    #[inline]
    fn over(source: &'src T::Text) -> Self {
        Self::new(ScannerInput::new(source, false))
    }

    #[inline(never)]
    fn token_from(&mut self, offset: usize) -> Item<T> {
        (self.token.kind, self.place.offset) = (Kind::Nothing, offset);
        self.item()
    }
}

/// The detour of a plain lexer that needs one.
pub type ScannerDetour<'src, T> = Box<ScannerInput<'src, T>>;

impl<'src, T: Lexicon> Input for ScannerInput<'src, T> {
    type Value = &'src T::Text;
    type Preview = super::relexing::Relexer;
    const IS_CONTEXTUAL: bool = T::TABLES.is_contextual;

    #[inline]
    fn advance(&mut self, feedback: &mut impl Feedback<Self::Value>) -> u16 {
        if T::TABLES.has_rivals || T::TABLES.is_contextual {
            self.scan(feedback)
        } else {
            self.scan(&mut NoParser)
        }
    }

    #[inline]
    fn fall_back(&mut self, terminal: u16) {
        self.scanner.fall_back(&self.place, &mut self.token, terminal);
    }

    #[inline]
    fn span(&self) -> Range<usize> {
        self.token.span()
    }

    #[inline]
    fn take(&mut self) -> Self::Value {
        self.scanner.matcher.text(self.span())
    }

    #[inline]
    fn restore(&mut self, span: Range<usize>, _text: Self::Value) {
        (self.token.start, self.token.end) = (span.start, span.end);
    }

    fn source(&self) -> &[u8] {
        self.scanner.source
    }

    fn found(&mut self, _names: &[&'static str]) -> (Found, Range<usize>) {
        self.scanner.found(&self.place, &self.token)
    }
}
