//! A parser that is fed bytes, for grammars with `#![stream]`.
//!
//! Each chunk is added to a [`Window`], and the driver or direct code runs on that as it does on a whole text.
//! Where only more text can tell a token, the scanner says so, and the parser halts as if it had rejected
//! it. It has run no action on that token, so it can go on from there with the next chunk.
//!
//! No value may borrow the window, which changes. So a stream has typed stacks of its own, with spans in
//! place of texts, and lends an action its texts only for the call. From time to time the window moves on,
//! and keeps of the old text just what the symbols on the stack need.

mod input;
mod window;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use lrgen_tables::lexer::LexerTables;
use lrgen_tables::{Action, Tables};

pub use self::input::{PlainLexer, ScannedLexer, StreamInput, StreamLexer};
pub use self::window::Window;
use crate::ParseError;
use crate::engine::completion::{self, Checkpoint};
use crate::engine::{Halt, Outcome, Parser, Values};
use crate::error::BYTE_ORDER_MARK;
use crate::glr::Forks;
use crate::grammar::Grammar;
use crate::lexing::{Paused, Text, UNDECIDED};
use crate::values::unwrap;

/// The most bytes that are added to the window at once, so that a large chunk need not be copied whole.
const MOST_AT_ONCE: usize = 1 << 16;
/// The text that is kept for the positions of what `report!` points to.
const KEPT_FOR_REPORTS: usize = 1 << 20;
/// The window moves on once it can drop this many bytes for each symbol that it must look at.
const BYTES_PER_SYMBOL: usize = 16;

/// What runs the parser from a state: the driver or direct code, with the grammar's actions.
pub trait Runner<G, L: StreamLexer, V, E>:
    for<'w> FnMut(&mut Parser<G, StreamInput<'w, L>, V>, u16, &'w Window<L::Text>) -> Outcome<E>
{
}

impl<G, L: StreamLexer, V, E, F> Runner<G, L, V, E> for F where
    F: for<'w> FnMut(&mut Parser<G, StreamInput<'w, L>, V>, u16, &'w Window<L::Text>) -> Outcome<E>
{
}

/// A parser of the grammar `G`, which reads with the lexer `L` and makes the values `V`.
pub struct Stream<G, L: StreamLexer, V> {
    grammar: G,
    lexer: L,
    start: u16,
    /// None before the first byte. So after an error or a panic, the stream starts over.
    reading: Option<Box<Reading<G, L, V>>>,
}

/// One input, as far as it has come.
struct Reading<G, L: StreamLexer, V> {
    lexer: L,
    start: u16,
    /// None while it runs.
    parser: Option<Parser<G, (), V>>,
    state: u16,
    /// None until the scanner has run.
    paused: Option<Paused>,
    window: Window<L::Text>,
    /// The first bytes of a character.
    tail: Vec<u8>,
}

impl<G: Grammar, L: StreamLexer, V: Values<Token = Range<usize>> + Default> Stream<G, L, V> {
    /// A stream that begins each input in the state `start`.
    pub const fn new(grammar: G, lexer: L, start: u16) -> Self {
        Self { grammar, lexer, start, reading: None }
    }

    fn take_reading(&mut self) -> Box<Reading<G, L, V>> {
        self.reading.take().unwrap_or_else(|| {
            let parser = Some(Parser::new(self.grammar, (), V::default(), false));
            let (lexer, start, window, tail) =
                (self.lexer, self.start, Window::default(), Vec::new());
            Box::new(Reading { lexer, start, parser, state: start, paused: None, window, tail })
        })
    }

    /// Takes the next `bytes`, and runs the actions that they decide.
    ///
    /// # Errors
    ///
    /// The first error of the input, once no later byte could change it.
    pub fn feed<E>(
        &mut self,
        bytes: &[u8],
        mut run: impl Runner<G, L, V, E>,
    ) -> Result<(), ParseError<E>> {
        let mut reading: Box<Reading<G, L, V>> = self.take_reading();
        for chunk in bytes.chunks(MOST_AT_ONCE) {
            reading.feed(chunk, &mut run).map_err(|error| reading.give_up(error))?;
        }
        self.reading = Some(reading);
        Ok(())
    }

    /// Ends the input, and returns stacks that hold its value.
    ///
    /// # Errors
    ///
    /// If the input cannot end here, or an action fails.
    pub fn finish<E>(&mut self, mut run: impl Runner<G, L, V, E>) -> Result<V, ParseError<E>> {
        let mut reading: Box<Reading<G, L, V>> = self.take_reading();
        reading.finish(&mut run).map_err(|error| reading.give_up(error))
    }
}

impl<G: Grammar, L: StreamLexer, V: Values<Token = Range<usize>>> Reading<G, L, V> {
    fn give_up<E>(&mut self, mut error: ParseError<E>) -> ParseError<E> {
        if let Some(parser) = &mut self.parser {
            parser.stack.push(self.state);
            parser.unwind();
        }
        error.locate(&|offset| self.window.position(offset));
        error
    }

    /// Adds what is valid of `bytes` to the window. The error is an invalid sequence after that.
    fn decode(&mut self, mut bytes: &[u8]) -> Result<(), Vec<u8>> {
        while !self.tail.is_empty()
            && let Some(&byte) = bytes.split_off_first()
        {
            let character: Vec<u8> = [&mem::take(&mut self.tail)[..], &[byte]].concat();
            self.decode(&character)?;
        }
        let (text, invalid): (&L::Text, Option<usize>) = L::Text::valid_prefix(bytes);
        text.append_to(&mut self.window.latest);
        let rest: &[u8] = &bytes[text.bytes().len()..];
        self.tail.extend_from_slice(rest);
        invalid.map_or(Ok(()), |length| Err(rest[..length].to_vec()))
    }

    fn feed<E>(
        &mut self,
        chunk: &[u8],
        run: &mut impl Runner<G, L, V, E>,
    ) -> Result<(), ParseError<E>> {
        // The greatest offset stands for an unknown one.
        if usize::MAX - self.window.end() <= chunk.len() + self.tail.len() {
            return Err(ParseError::too_long(self.window.end()));
        }
        let known: usize = self.window.latest.bytes().len();
        let decoded: Result<(), Vec<u8>> = self.decode(chunk);
        let (tables, text): (&LexerTables, &[u8]) =
            (self.lexer.tables(), self.window.latest.bytes());
        let waits: bool = match &mut self.paused {
            Some(paused) => paused.still_waits(tables, text, known),
            // Layout must know at once whether the text starts with a byte-order mark.
            None => tables.layout.is_some() && BYTE_ORDER_MARK[..2].starts_with(text),
        };
        if !waits {
            self.parse(run)?;
            self.move_on();
        }
        decoded.map_err(|invalid| ParseError::not_utf8(&invalid, self.window.end()))
    }

    /// Runs the parser up to a token that is undecided.
    fn parse<E>(&mut self, run: &mut impl Runner<G, L, V, E>) -> Result<(), ParseError<E>> {
        let input =
            StreamInput::new(self.lexer, &self.window, self.start, self.paused.take(), true);
        let (mut parser, ()) = unwrap(self.parser.take()).with_input(input);
        loop {
            let outcome: Outcome<E> = run(&mut parser, self.state, &self.window);
            if !matches!(outcome, Ok(Halt::Rejected)) || parser.scanned != UNDECIDED {
                return Err(parser.fail(outcome.err()));
            }
            let tables: &Tables = parser.grammar.tables();
            self.state = parser.stack.marked_state(tables);
            // Direct code may read a token before the reductions that need none.
            if tables.action(self.state, None) == Action::Read {
                break;
            }
        }
        let (parser, input): (Parser<G, (), V>, StreamInput<L>) = parser.with_input(());
        (self.parser, self.paused) = (Some(parser), Some(input.pause()));
        Ok(())
    }

    /// Lets the window drop what has been parsed, if that is worth the work.
    fn move_on(&mut self) {
        let (parser, paused) = (unwrap(self.parser.as_ref()), unwrap(self.paused.as_mut()));
        let window: &Window<L::Text> = &self.window;
        let waiting =
            parser.waiting().first().map(|token| token.span.start.saturating_sub(window.base));
        let count: usize =
            (paused.needs_from(self.lexer.tables()).min(waiting.unwrap_or(usize::MAX)))
                .saturating_sub(if V::HAS_REPORTS { KEPT_FOR_REPORTS } else { 0 });
        let symbols: usize = 1 + parser.stack.depth() + paused.depth() + window.weight();
        if count < symbols * BYTES_PER_SYMBOL || count < window.latest.bytes().len() / 2 {
            return;
        }
        let mut texts: Vec<Range<usize>> = paused.openers().collect();
        let mut offsets: Vec<usize> = texts.iter().map(|opener| opener.start).collect();
        let (stack, stacks) = (&parser.stack, parser.grammar.tables().value_stacks);
        for (index, &state) in stack.as_slice().iter().chain([&self.state]).skip(1).enumerate() {
            let span: Option<Range<usize>> = stack.span_above(index);
            offsets.extend(
                [stack.end_before(index)].into_iter().chain(span.clone().map(|span| span.start)),
            );
            texts.extend(span.filter(|_| {
                stacks.get(usize::from(state)).is_some_and(|&stack| V::has_text(stack))
            }));
        }
        offsets.push(stack.end);
        paused.forget(self.window.move_on(count, texts, offsets));
    }

    fn finish<E>(&mut self, run: &mut impl Runner<G, L, V, E>) -> Result<V, ParseError<E>> {
        if !self.tail.is_empty() {
            let mut error: ParseError<E> = ParseError::not_utf8(&self.tail, self.window.end());
            error.set_incomplete(true);
            return Err(error);
        }
        let input =
            StreamInput::new(self.lexer, &self.window, self.start, self.paused.clone(), false);
        let (mut parser, ()) = unwrap(self.parser.take()).with_input(input);
        let forks = parser.values.forks().map_or(Forks::NONE, Forks::clone);
        let checkpoint = Checkpoint { stack: parser.stack.clone(), state: self.state, forks };
        let outcome: Outcome<E> = run(&mut parser, self.state, &self.window);
        let Err(mut error) = parser.conclude(outcome) else { return Ok(parser.values) };
        if error.may_be_mended() {
            let transcript = parser.input.transcript_from(self.paused.as_ref());
            let completion =
                completion::find(parser.grammar, transcript, &checkpoint, error.site());
            error.complete(completion);
        }
        Err(error)
    }
}
