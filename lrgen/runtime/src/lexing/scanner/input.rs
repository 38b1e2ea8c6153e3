//! The scanner as a parser's input.

use core::ops::Range;

use super::{Kind, Lexed, Matcher, Place, Scanner, Transcript};
use crate::error::{Found, LexError};
use crate::lexing::{Explorer, Feedback, Input, NoParser};

/// The scanner with its place and its current token.
pub struct ScannerInput<'src, M> {
    pub(crate) scanner: Scanner<'src, M>,
    /// The current token, which has not been passed, and where it was found.
    pub(crate) token: Lexed,
    pub(crate) place: Place,
    /// The place after the token before, which is where a repair would insert one.
    pub(crate) previous: Place,
    recovers: bool,
}

impl<'src, M: Matcher<'src>> ScannerInput<'src, M> {
    /// Starts before the first token of the `pub` rule with the number `start`. Recovery can take it over, or a
    /// prefix cut it, only if it `recovers`.
    #[inline]
    pub fn new(matcher: M, start: u16, recovers: bool) -> Self {
        let (scanner, place) = Scanner::new(matcher, start);
        Self { scanner, token: Lexed::nothing(0), place, previous: place, recovers }
    }

    /// The bytes at which `tokens()` shows the current token.
    #[inline]
    pub fn shown_span(&self) -> Range<usize> {
        self.token.shown_span(&self.place)
    }

    /// Why the current token is none, if it is none.
    #[inline]
    pub fn failure(&self) -> Option<LexError> {
        self.token.failure()
    }

    /// Lets a lexer without modes and layout go on at `offset`.
    #[inline]
    pub(crate) fn go_to(&mut self, offset: usize) {
        (self.token.kind, self.place.offset) = (Kind::Nothing, offset);
    }

    /// The terminal and the bytes of the first token from `offset` on, for such a lexer.
    #[inline(never)]
    pub(crate) fn token_at(&mut self, offset: usize) -> (u16, Range<usize>) {
        self.go_to(offset);
        (self.scan(&mut NoParser), self.token.span())
    }

    /// Not inlined, since direct code reads in many places.
    #[inline(never)]
    fn scan(&mut self, feedback: &mut dyn Feedback<M::Text>) -> u16 {
        self.scan_in_line(feedback)
    }

    /// Passes the current token, finds the next, and returns its terminal.
    #[inline(always)]
    pub(super) fn scan_in_line(&mut self, feedback: &mut dyn Feedback<M::Text>) -> u16 {
        self.scanner.pass_for_good(&mut self.place, &self.token);
        if M::WATCHES_END {
            self.scanner.ending.fresh.clear();
        }
        if self.recovers || self.scanner.tables().rereads {
            self.previous = self.place;
        }
        self.scanner.next_with(&mut self.place, feedback, |token| {
            self.token = token;
            token.terminal
        })
    }
}

impl<'src, M: Matcher<'src>> Input for ScannerInput<'src, M> {
    type Value = M::Text;

    #[inline(always)]
    fn is_contextual(&self) -> bool {
        self.scanner.tables().is_contextual
    }

    #[inline]
    fn advance(&mut self, feedback: &mut impl Feedback<Self::Value>) -> u16 {
        if self.scanner.depends_on_parser() {
            self.scan(feedback)
        } else {
            self.scan(&mut NoParser)
        }
    }

    #[inline]
    fn fall_back(&mut self, terminal: u16) {
        self.scanner.fall_back(&self.place, &mut self.token, terminal);
    }

    fn explore(
        &mut self,
        conditions: &mut dyn FnMut(u16, M::Text) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        self.scanner.explore(self.previous, conditions, explorer)
    }

    fn unread(&mut self) -> bool {
        (self.place, self.token) = (self.previous, Lexed::nothing(self.previous.offset));
        true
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

    fn transcript(&mut self) -> Option<Transcript<'_>> {
        Some(self.scanner.transcript())
    }

    fn may_have_touched_end(&self) -> bool {
        self.scanner.may_have_touched_end(self.place.offset.max(self.token.end))
    }

    fn cut(&mut self) -> bool {
        self.unread();
        self.scanner.source = &self.scanner.source[..self.place.offset];
        self.scanner.tables().layout.is_some() || self.scanner.tables().insertion.is_some()
    }

    fn found(&mut self, _names: &[&'static str]) -> (Found, Range<usize>) {
        self.scanner.found(&self.place, &self.token)
    }
}
