//! The input of a tree's parser: a scanner that lists the named skips, and can go back a few tokens.

use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::lexer::LexerTables;
use lrgen_tables::tree::NONE;

use crate::error::Found;
use crate::lexing::{Explorer, Feedback, Hooks, Input, Lexed, Matcher, Place, Scanner, Transcript};
use crate::tree::{Leaf, narrow};

/// Recovery can go back over fewer tokens than this.
pub(super) const HISTORY: usize = 32;

/// A matcher that lists the named skips which the scanner passes, and that has the context.
pub(super) struct Reader<'a, 'src, M: Matcher<'src>> {
    matcher: M,
    /// Evaluates the conditions that name the context, and is false for the others.
    conditions: &'a mut dyn FnMut(u16, M::Text) -> bool,
    /// The kind of each rule that is a named skip.
    kinds: &'src [u16],
    pub(super) skips: Vec<Leaf>,
    /// A search reads the same text many times, and lists nothing.
    pub(super) is_searching: bool,
    /// A named skip does not grow over a token, which may come in its mode.
    pub(super) last_token_end: usize,
}

impl<'a, 'src, M: Matcher<'src>> Reader<'a, 'src, M> {
    pub(super) fn new(
        matcher: M,
        kinds: &'src [u16],
        conditions: &'a mut dyn FnMut(u16, M::Text) -> bool,
    ) -> Self {
        Self {
            matcher,
            conditions,
            kinds,
            skips: Vec::new(),
            is_searching: false,
            last_token_end: 0,
        }
    }

    /// Whether a named skip may have a line break that counts, or an indentation.
    pub(super) fn may_overlap_layout(&self) -> bool {
        let (mut rules, source) = (self.tables().rules.iter().zip(self.kinds), self.source());
        rules.any(|(rule, &kind)| kind != NONE && rule.ends_lines)
            || self.skips.iter().any(|skip| source[skip.start as usize].is_ascii_whitespace())
    }

    /// Forgets the skips from `offset` on, since that text will be read again.
    pub(super) fn go_back_to(&mut self, offset: usize) {
        while self.skips.pop_if(|skip| skip.start as usize >= offset).is_some() {}
        if let Some(last) = self.skips.last_mut() {
            last.end = last.end.min(narrow(offset));
        }
        self.last_token_end = self.last_token_end.min(offset);
    }
}

impl<'src, M: Matcher<'src>> Matcher<'src> for Reader<'_, 'src, M> {
    type Text = M::Text;
    const HAS_CONTEXT: bool = true;

    #[inline(always)]
    fn tables(&self) -> &'src LexerTables<'src> {
        self.matcher.tables()
    }

    #[inline(always)]
    fn source(&self) -> &'src [u8] {
        self.matcher.source()
    }

    #[inline(always)]
    fn text(&self, span: Range<usize>) -> Self::Text {
        self.matcher.text(span)
    }

    fn end_of_failure(&self, offset: usize, read: usize) -> usize {
        self.matcher.end_of_failure(offset, read)
    }

    #[inline]
    fn skipped(&mut self, rule: u16, span: Range<usize>, comment: impl FnOnce() -> Option<usize>) {
        let kind: u16 = self.kinds[usize::from(rule)];
        if self.is_searching {
            return;
        }
        if kind != NONE {
            self.skips.push(Leaf { start: narrow(span.start), end: narrow(span.end), kind });
        } else if self.tables().has_switches
            && let Some(last) = self.skips.last_mut()
            && comment() == Some(last.start as usize)
            && self.last_token_end <= last.start as usize
        {
            // What is skipped in the mode that a named skip has entered is a part of that.
            last.end = narrow(span.end);
        }
    }
}

impl<'src, M: Matcher<'src>> Hooks for Reader<'_, 'src, M> {
    #[inline(always)]
    fn longest(&mut self, mode: u16, offset: usize) -> Option<(u16, usize)> {
        self.matcher.longest(mode, offset)
    }

    #[inline(always)]
    fn scan_rest(&mut self, function: u16, opener: Range<usize>) -> Option<usize> {
        self.matcher.scan_rest(function, opener)
    }

    #[inline(always)]
    fn holds(&mut self, condition: u16, span: Range<usize>) -> bool {
        self.matcher.holds(condition, span.clone())
            || (self.conditions)(condition, self.matcher.text(span))
    }
}

/// A scanner that remembers where its last tokens were found.
pub(super) struct Rewindable<'src, M> {
    pub(super) scanner: Scanner<'src, M>,
    /// The current token, which has not been passed, and where it was found.
    pub(super) token: Lexed,
    pub(super) place: Place,
    /// For each of the last positions, the token before it and where that was found. A copy of the
    /// place after that token would have to wait for the stores that have just made it.
    history: [(Lexed, Place); HISTORY],
    /// The position of the next token.
    pub(super) next: usize,
}

impl<'src, M: Matcher<'src>> Rewindable<'src, M> {
    pub(super) fn new(matcher: M, start: u16) -> Self {
        let ((scanner, place), token) = (Scanner::new(matcher, start), Lexed::nothing(0));
        Self { scanner, token, place, history: [(token, place); HISTORY], next: 0 }
    }

    /// The place before one of the last tokens.
    pub(super) fn place_before(&mut self, position: usize) -> Place {
        let (token, mut place): (Lexed, Place) = self.history[position % HISTORY];
        self.scanner.pass(&mut place, &token);
        place
    }

    /// Lets the token at `position` be the one that comes at `place`.
    pub(super) fn go_to(&mut self, position: usize, place: Place) {
        (self.token, self.place, self.next) = (Lexed::nothing(0), place, position);
    }
}

/// The [`Reader`] evaluates every condition, so the parser is asked only what it accepts.
struct Accepting<'a, F>(&'a mut F);

impl<T, F: Feedback<()>> Feedback<T> for Accepting<'_, F> {
    fn accepts(&mut self, terminal: u16) -> bool {
        self.0.accepts(terminal)
    }

    fn holds(&mut self, _condition: u16, _text: T) -> bool {
        false
    }

    fn state(&self) -> Option<u16> {
        self.0.state()
    }
}

impl<'src, M: Matcher<'src>> Input for Rewindable<'src, Reader<'_, 'src, M>> {
    type Value = ();

    #[inline(always)]
    fn advance(&mut self, feedback: &mut impl Feedback<()>) -> u16 {
        self.history[self.next % HISTORY] = (self.token, self.place);
        self.next += 1;
        self.scanner.pass(&mut self.place, &self.token);
        if self.scanner.tables().has_switches && !self.token.is_of_layout() {
            let end: &mut usize = &mut self.scanner.matcher.last_token_end;
            *end = self.token.span().end.max(*end);
        }
        self.scanner.next_with(&mut self.place, &mut Accepting(feedback), |token| {
            self.token = token;
            token.terminal
        })
    }

    #[inline]
    fn fall_back(&mut self, terminal: u16) {
        self.scanner.fall_back(&self.place, &mut self.token, terminal);
    }

    fn explore(
        &mut self,
        _conditions: &mut dyn FnMut(u16, ()) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        let place: Place = self.place_before(self.next - 1);
        self.scanner.matcher.is_searching = true;
        let is_done: bool = self.scanner.explore(place, &mut |_, _| false, explorer);
        self.scanner.matcher.is_searching = false;
        is_done
    }

    fn unread(&mut self) -> bool {
        let place: Place = self.place_before(self.next - 1);
        self.scanner.matcher.go_back_to(place.offset());
        self.go_to(self.next - 1, place);
        true
    }

    #[inline(always)]
    fn span(&self) -> Range<usize> {
        self.token.span()
    }

    #[inline(always)]
    fn take(&mut self) {}

    fn restore(&mut self, _span: Range<usize>, (): ()) {}

    fn transcript(&mut self) -> Option<Transcript<'_>> {
        Some(self.scanner.transcript())
    }

    fn may_have_touched_end(&self) -> bool {
        self.scanner.may_have_touched_end(self.place.offset().max(self.token.span().end))
    }

    fn found(&mut self, _names: &[&'static str]) -> (Found, Range<usize>) {
        self.scanner.found(&self.place, &self.token)
    }
}
