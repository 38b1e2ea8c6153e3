//! The tokens of an input, kept as they are read so that a run can be shown.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use lrgen_runtime::__private::{self as rt, Carried, Expected, Found, Input as _};
use lrgen_runtime::ParseError;
use lrgen_tables::Terminals;

use super::matcher::{Matcher, Obstacle, Reader, Text};
use crate::automaton::StateId;
use crate::collections::Id;
use crate::grammar::{END, TerminalId};

pub struct Token {
    pub terminal: TerminalId,
    /// What the parser has read it as, which differs for a soft keyword that has fallen back.
    pub reading: TerminalId,
    pub span: Range<usize>,
    made: Option<Box<Made>>,
}

/// What stands in for the text of a token that layout has made.
struct Made {
    name: String,
    /// How an error describes the token, and where that points.
    found: (Found, Range<usize>),
}

/// The tokens of a text, up to its end or to the first thing that is no token.
pub struct Input<'a> {
    pub text: &'a [u8],
    pub tokens: Vec<Token>,
    /// What comes after the tokens, as an error would describe it, and its bytes.
    end: (Found, Range<usize>),
    is_whole: bool,
    terminals: Terminals<'a>,
}

impl Input<'_> {
    /// None at the text that is no token.
    pub fn terminal(&self, position: usize) -> Option<TerminalId> {
        self.tokens.get(position).map(|token| token.terminal).or(self.is_whole.then_some(END))
    }

    /// `$` after the last token, and its name for one that layout has made.
    pub fn word(&self, position: usize) -> Cow<'_, str> {
        let text: &[u8] = match self.tokens.get(position) {
            Some(Token { made: Some(made), .. }) => return made.name.as_str().into(),
            Some(token) => &self.text[token.span.clone()],
            None if self.is_whole => b"$",
            None => &self.text[self.end.1.clone()],
        };
        str::from_utf8(text).map_or_else(|_| text.escape_ascii().to_string().into(), Cow::from)
    }

    /// The bytes of these tokens. If there are none, it is the end of the one before.
    pub(super) fn span(&self, positions: Range<usize>) -> Range<usize> {
        let tokens: &[Token] = &self.tokens[..positions.end.min(self.tokens.len())];
        let end: usize = tokens.last().map_or(0, |last| last.span.end);
        tokens.get(positions.start).map_or(end, |first| first.span.start)..end
    }

    /// The error for the token at `position`, where a parser `accepts` only some others.
    pub(super) fn error(
        &self,
        position: usize,
        accepts: impl Fn(TerminalId) -> bool,
    ) -> ParseError {
        let (found, span): (Found, Range<usize>) = match self.tokens.get(position) {
            Some(Token { made: Some(made), .. }) => made.found.clone(),
            Some(Token { span, .. }) => ((&self.text[span.clone()]).found(0, &[]), span.clone()),
            None => self.end.clone(),
        };
        let accepted = rt::accepted(&self.terminals, &mut |id| accepts(TerminalId(id.into())));
        let expected: Expected = rt::expected_tokens(&self.terminals, &accepted);
        let terminal: u16 = self.terminal(position).unwrap_or(END).short();
        let culprit = rt::Culprit { found, span, terminal, kept: None };
        ParseError::rejecting(culprit, &self.terminals, expected)
    }
}

/// The scanner as a parser's input, which keeps each token that it reads.
pub(super) struct Keeper<'m, 'r, 'src> {
    reader: &'m Reader<'r>,
    scanner: rt::ScannerInput<'src, Matcher<'m, 'src>>,
    text: Text<'src>,
    obstacle: &'m OnceCell<Obstacle>,
    tokens: Vec<Token>,
    /// Once the tokens have ended: what comes then, and whether that is the end of input.
    end: Option<((Found, Range<usize>), bool)>,
}

impl<'m, 'r: 'src, 'src: 'm> Keeper<'m, 'r, 'src> {
    pub(super) fn new(
        reader: &'m Reader<'r>,
        start: StateId,
        text: Text<'src>,
        obstacle: &'m OnceCell<Obstacle>,
    ) -> Self {
        let scanner = rt::ScannerInput::new(reader.matcher(text, obstacle), start.short(), false);
        Self { reader, scanner, text, obstacle, tokens: Vec::new(), end: None }
    }

    /// What the next token reads as, for a parser of our own that `accepts` only some. None at text
    /// that is no token.
    pub(super) fn read(
        &mut self,
        mut accepts: impl FnMut(TerminalId) -> bool,
    ) -> Option<TerminalId> {
        let terminals: Terminals = self.reader.terminals;
        let mut accepts = |terminal: u16| accepts(TerminalId(terminal.into()));
        let fits = |terminal: u16| terminals.fits(terminal, &mut accepts);
        let scanned: u16 = self.advance(&mut rt::Answers(fits, rt::no_conditions));
        if let Some((_, is_whole)) = self.end {
            return is_whole.then_some(END);
        }
        let reading: u16 = terminals.reading(scanned, accepts);
        if reading != scanned {
            self.fall_back(reading);
        }
        self.tokens.last().map(|token| token.reading)
    }

    /// Ends a parse. What that has not read is lexed as far as it goes without a parser.
    pub(super) fn finish(mut self) -> Result<Input<'src>, Obstacle> {
        if let Some(obstacle) = self.obstacle.get() {
            return Err(obstacle.clone());
        }
        loop {
            if let Some((end, is_whole)) = self.end {
                let (text, terminals) = (self.text.bytes(), self.reader.terminals);
                return Ok(Input { text, tokens: self.tokens, end, is_whole, terminals });
            }
            self.advance(&mut rt::NoParser);
        }
    }

    fn keep(&mut self, number: u16) {
        let (grammar, terminal) = (self.reader.grammar, TerminalId(number.into()));
        if let Some(Obstacle { span, .. }) = self.obstacle.get() {
            self.end = Some(((Found::End, span.clone()), false));
        } else if terminal == END || terminal.index() == grammar.terminals.len() {
            self.end = Some((self.found(&[]), terminal == END));
        } else {
            let is_made: bool =
                matches!(self.text, Text::Source(_)) && self.reader.terminals.is_of_layout(number);
            let name = || grammar.terminals[terminal].name.clone();
            let made = is_made.then(|| Box::new(Made { name: name(), found: self.found(&[]) }));
            self.tokens.push(Token { terminal, reading: terminal, span: self.span(), made });
        }
    }
}

impl<'m, 'r: 'src, 'src: 'm> rt::Input for Keeper<'m, 'r, 'src> {
    type Value = &'src [u8];

    fn is_contextual(&self) -> bool {
        self.scanner.is_contextual()
    }

    fn advance(&mut self, feedback: &mut impl rt::Feedback<Self::Value>) -> u16 {
        let terminal: u16 = self.scanner.advance(feedback);
        if self.end.is_none() {
            self.keep(terminal);
        }
        terminal
    }

    fn fall_back(&mut self, terminal: u16) {
        self.scanner.fall_back(terminal);
        if let Some(last) = self.tokens.last_mut() {
            last.reading = TerminalId(terminal.into());
        }
    }

    fn explore(
        &mut self,
        conditions: &mut dyn FnMut(u16, Self::Value) -> bool,
        explorer: &mut rt::Explorer,
    ) -> bool {
        self.scanner.explore(conditions, explorer)
    }

    fn unread(&mut self) -> bool {
        if self.end.take().is_none() {
            self.tokens.pop();
        }
        self.scanner.unread()
    }

    fn span(&self) -> Range<usize> {
        self.scanner.span()
    }

    fn take(&mut self) -> Self::Value {
        self.scanner.take()
    }

    fn restore(&mut self, span: Range<usize>, text: Self::Value) {
        self.scanner.restore(span, text);
    }

    fn transcript(&mut self) -> Option<rt::Transcript<'_>> {
        self.scanner.transcript()
    }

    fn may_have_touched_end(&self) -> bool {
        self.scanner.may_have_touched_end()
    }

    fn found(&mut self, names: &[&'static str]) -> (Found, Range<usize>) {
        match (self.scanner.found(names), self.text) {
            ((Found::Invalid(quote), span), Text::Names(words)) => {
                (Found::Invalid(quote + &self.reader.unknown_name(&words[span.clone()])), span)
            }
            (found, _) => found,
        }
    }
}
