//! Makes tokens of a text with the runtime's scanner, as a generated parser does.

use std::cell::OnceCell;
use std::ops::Range;

use lrgen_runtime::__private::{Answers, Found, Lexed, LexerTables, Matcher, Scanner};

use super::{Follower, Input, Token, tables};
use crate::collections::Id;
use crate::grammar::{END, Grammar, TerminalId};
use crate::lexer::{Lexer, Recognizer};

const SCANNER: &str = "the grammar scans it `with` a Rust function";
const CONDITION: &str = "the grammar has an `if` in Rust for it";

/// Text that only the compiled lexer could go on with.
#[derive(Clone)]
pub struct Obstacle {
    pub reason: &'static str,
    pub span: Range<usize>,
}

/// It stands in for logos, and notes where it would have to stand in for the grammar's Rust.
pub(super) struct Interpreted<'a> {
    tables: &'static LexerTables,
    lexer: &'a Lexer,
    recognizers: Vec<Option<Recognizer<'a>>>,
    source: &'a [u8],
    obstacle: &'a OnceCell<Obstacle>,
}

impl<'a> Interpreted<'a> {
    pub(super) fn new(
        grammar: &Grammar,
        lexer: &'a Lexer,
        source: &'a [u8],
        obstacle: &'a OnceCell<Obstacle>,
    ) -> Self {
        let recognizers = lexer.modes.iter().map(|mode| Recognizer::new(&mode.matcher)).collect();
        Self { tables: tables::leak(grammar, lexer), lexer, recognizers, source, obstacle }
    }
}

impl Matcher for Interpreted<'_> {
    type Text = Range<usize>;

    fn tables(&self) -> &'static LexerTables {
        self.tables
    }

    fn longest(&mut self, mode: u16, offset: usize) -> (Option<u16>, usize) {
        let (mode, text): (usize, &[u8]) = (mode.into(), &self.source[offset..]);
        let found = self.recognizers[mode].as_ref().map(|recognizer| recognizer.longest(text));
        let (rule, length): (Option<usize>, usize) = found.unwrap_or_default();
        let rule = rule.map(|rule| tables::narrow(self.lexer.modes[mode].matcher.origins[rule]));
        let continues = |byte: &&u8| self.tables.is_utf8 && (0x80..0xC0).contains(*byte);
        let length: usize = length.max(1);
        (rule, offset + length + text[length..].iter().take_while(continues).count())
    }

    fn text(&self, span: Range<usize>) -> Range<usize> {
        span
    }

    fn scan_rest(&mut self, _function: u16, span: Range<usize>) -> Option<usize> {
        self.obstacle.get_or_init(|| Obstacle { reason: SCANNER, span });
        None
    }

    /// A condition that holds ends the search for the token.
    fn holds(&mut self, _condition: u16, span: Range<usize>) -> bool {
        self.obstacle.get_or_init(|| Obstacle { reason: CONDITION, span });
        true
    }
}

/// Past a token that the `follower` rejects, the text is lexed as far as it goes without a parser.
pub fn read_text<'a>(
    grammar: &Grammar,
    lexer: &Lexer,
    text: &'a [u8],
    follower: &mut dyn Follower,
) -> Result<Input<'a>, Obstacle> {
    let obstacle: OnceCell<Obstacle> = OnceCell::new();
    let matcher = Interpreted::new(grammar, lexer, text, &obstacle);
    let (mut scanner, mut place) = Scanner::new(matcher, text);
    let (mut tokens, mut follower): (Vec<Token>, _) = (Vec::new(), Some(follower));
    loop {
        let accepts = |terminal: u16| {
            let terminal = TerminalId(terminal.into());
            follower.as_mut().is_none_or(|parser| !readings(grammar, *parser, terminal).is_empty())
        };
        // The tables leave every condition to the matcher.
        let mut token: Lexed = scanner.next(&mut place, &mut Answers(accepts, |_, _| false));
        let terminal = TerminalId(token.terminal.into());
        let end: Option<(Found, Range<usize>)> = match obstacle.get().cloned() {
            Some(obstacle) if follower.is_some() => return Err(obstacle),
            Some(Obstacle { span, .. }) => Some((Found::End, span)),
            None => (terminal == END || token.failure().is_some())
                .then(|| scanner.found(&place, &token)),
        };
        if let Some(end) = end {
            let is_whole: bool = terminal == END;
            return Ok(Input { text, tokens, end, is_whole });
        }

        let is_made: bool = token.is_of_layout();
        tokens.push(Token {
            terminal,
            span: token.span(),
            described: is_made.then(|| Box::new(scanner.found(&place, &token))),
            made: is_made.then(|| grammar.terminals[terminal].name.clone()),
        });
        follower = follower.and_then(|parser| {
            let readings: Vec<TerminalId> = readings(grammar, parser, terminal);
            if *readings.first()? != terminal {
                scanner.fall_back(&place, &mut token, tables::narrow(readings[0].index()));
            }
            parser.shift(&readings);
            Some(parser)
        });
        scanner.pass_for_good(&mut place, &token);
    }
}

/// What `parser` accepts `terminal` as.
fn readings(grammar: &Grammar, parser: &mut dyn Follower, terminal: TerminalId) -> Vec<TerminalId> {
    let readings = [terminal].into_iter().chain(grammar.terminals[terminal].fallback);
    readings.filter(|&reading| parser.accepts(reading)).collect()
}
