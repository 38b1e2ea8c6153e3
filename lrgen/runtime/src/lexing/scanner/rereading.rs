//! A scanner that is the same for all grammars, and so is compiled once. It lexes a text again after an
//! error, and finds for logos what was withheld from it.

use alloc::vec::Vec;
use core::ops::Range;

use super::continuations::Unfinished;
use super::layout::is_line_break;
use super::loose_ends::LooseEnd;
use super::{Hooks, LexerTables, Matcher, Paused, Place, Scanner, ScannerInput, modes};
use crate::error::{Found, LexError};
use crate::lexing::{Answers, Explorer, Feedback, Input, NoParser, moved};

/// All that it takes to lex a text as it was lexed before.
pub struct Transcript<'a> {
    pub(crate) tables: &'a LexerTables<'a>,
    pub(crate) source: &'a [u8],
    pub(crate) base: usize,
    /// The number of the `pub` rule.
    pub(crate) start: u16,
    pub(crate) hooks: &'a mut dyn Hooks,
    /// What the conditions that name the context have said, in turn.
    pub(crate) answers: &'a [bool],
    /// Where the lexer began, unless that is the start of the text.
    pub(crate) from: Option<&'a Paused>,
}

impl Hooks for Transcript<'_> {
    fn longest(&mut self, mode: u16, offset: usize) -> Option<(u16, usize)> {
        self.hooks.longest(mode, offset)
    }

    fn scan_rest(&mut self, function: u16, opener: Range<usize>) -> Option<usize> {
        self.hooks.scan_rest(function, opener)
    }

    fn holds(&mut self, condition: u16, span: Range<usize>) -> bool {
        self.hooks.holds(condition, span)
    }
}

impl<'a> Matcher<'a> for Transcript<'a> {
    type Text = Range<usize>;
    const WATCHES_END: bool = true;
    const IS_HOT: bool = false;

    fn tables(&self) -> &'a LexerTables<'a> {
        self.tables
    }

    fn source(&self) -> &'a [u8] {
        self.source
    }

    fn base(&self) -> usize {
        self.base
    }

    fn text(&self, span: Range<usize>) -> Range<usize> {
        moved(&span, self.base)
    }
}

impl<'a> Transcript<'a> {
    /// That of a lexer which starts at the start of the text, and has no conditions that name the context.
    #[inline]
    pub(crate) fn of<'src: 'a>(matcher: &'a mut impl Matcher<'src>) -> Self {
        let (tables, source, base) = (matcher.tables(), matcher.source(), matcher.base());
        Self { tables, source, base, start: 0, hooks: matcher, answers: &[], from: None }
    }
}

/// What a plain lexer finds at some offset.
pub(in crate::lexing) struct Match {
    pub(in crate::lexing) rule: Result<u16, LexError>,
    pub(in crate::lexing) end: usize,
    pub(in crate::lexing) has_touched_end: bool,
}

pub(in crate::lexing) fn match_by_tables(lexer: Transcript, offset: usize) -> Match {
    let mode = &lexer.tables.modes[usize::from(modes::MAIN)];
    let entry: u32 = mode.starts[usize::from(lexer.source[offset])];
    let (mut scanner, _) = Scanner::new(lexer, 0);
    let spot = scanner.spot(&Place::at(offset), modes::MAIN);
    let (rule, end) = scanner.choose(mode, spot, entry, &mut NoParser);
    Match { rule, end, has_touched_end: scanner.ending.is_touched }
}

/// An input that lexes a text again, and lists its loose ends.
pub(crate) struct Rereader<'a> {
    input: ScannerInput<'a, Transcript<'a>>,
}

impl<'a> Rereader<'a> {
    /// If it `completes_lookaheads`, a `before` or a `not_before` that is cut off counts as matched.
    pub(crate) fn new(transcript: &'a mut Transcript, completes_lookaheads: bool) -> Self {
        let Transcript { tables, source, base, start, answers, from, .. } = *transcript;
        let hooks: &mut dyn Hooks = &mut *transcript.hooks;
        let matcher = Transcript { tables, source, base, start, hooks, answers, from };
        let mut input = ScannerInput::resume(matcher, start, from.cloned());
        input.scanner.ending.completes_lookaheads = completes_lookaheads;
        input.scanner.ending.last_line_break =
            tables.layout.and_then(|_| source.iter().rposition(|&byte| is_line_break(byte)));
        Self { input }
    }

    pub(crate) fn has_loose_ends(&self) -> bool {
        !self.input.scanner.ending.past.is_empty()
    }

    /// The loose ends on the way to the current token.
    pub(crate) fn take_loose_ends(&mut self, accepts_newline: bool) -> Vec<Unfinished<'a>> {
        let scanner = &mut self.input.scanner;
        let past = core::mem::take(&mut scanner.ending.past).into_iter();
        let mut ends: Vec<Unfinished> =
            past.map(|end| scanner.unfinished(end, accepts_newline)).collect();
        if ends.iter().any(Unfinished::takes_rest_of_line) {
            ends.retain(|unfinished| !matches!(unfinished.end, LooseEnd::Gap));
        }
        ends
    }

    /// Does some `work` on the input, with the answers that the conditions have given before.
    fn replaying<R>(
        &mut self,
        work: impl FnOnce(
            &mut ScannerInput<'a, Transcript<'a>>,
            &mut dyn FnMut(u16, Range<usize>) -> bool,
        ) -> R,
    ) -> R {
        let mut answers: &[bool] = self.input.scanner.matcher.answers;
        // A condition that was never asked may hold.
        let holds = &mut |_, _| answers.split_off_first().is_none_or(|&answer| answer);
        let result: R = work(&mut self.input, holds);
        self.input.scanner.matcher.answers = answers;
        result
    }

    fn scan(&mut self, accepts: &mut dyn FnMut(u16) -> bool) -> u16 {
        self.replaying(|input, holds| input.advance(&mut Answers(accepts, holds)))
    }
}

impl Input for Rereader<'_> {
    type Value = Range<usize>;

    fn is_contextual(&self) -> bool {
        self.input.is_contextual()
    }

    #[inline]
    fn advance(&mut self, feedback: &mut impl Feedback<Range<usize>>) -> u16 {
        self.scan(&mut |terminal| feedback.accepts(terminal))
    }

    fn fall_back(&mut self, terminal: u16) {
        self.input.fall_back(terminal);
    }

    fn explore(
        &mut self,
        _conditions: &mut dyn FnMut(u16, Range<usize>) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        self.replaying(|input, holds| input.explore(holds, explorer))
    }

    fn unread(&mut self) -> bool {
        self.input.unread()
    }

    fn span(&self) -> Range<usize> {
        self.input.scanner.matcher.text(self.input.span())
    }

    fn take(&mut self) -> Range<usize> {
        self.span()
    }

    fn restore(&mut self, _span: Range<usize>, _text: Range<usize>) {}

    fn found(&mut self, _names: &[&'static str]) -> (Found, Range<usize>) {
        (Found::End, self.span())
    }
}
