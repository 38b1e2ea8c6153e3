//! `tokens()` in a grammar whose parser steers the lexer. A parser without actions runs beside it.

use core::convert::Infallible;
use core::ops::Range;

use lrgen_tables::{Action, END};

use crate::engine::{Parser, Recognition, no_conditions};
use crate::glr::Forks;
use crate::grammar::Grammar;
use crate::lexing::{Generated, Input, Item, Matcher, NoParser, ScannerInput, Vocabulary};
use crate::stack::{Mark, Stack};
use crate::{LexError, ParseError};

/// The tokens of a text as a parser reads them, and after an error as the lexer alone does.
pub struct Steered<'src, G, M: Matcher<'src>> {
    parser: Parser<G, ScannerInput<'src, M>, Recognition<M::Text>>,
    /// None after an error.
    state: Option<u16>,
}

impl<'src, G: Grammar, M: Matcher<'src>> Steered<'src, G, M> {
    /// For the first of so many `starts` that takes the whole text, or else gets furthest. `matcher` makes one
    /// for that text.
    pub fn new(grammar: G, starts: u16, matcher: impl Fn() -> M) -> Self {
        let steered = |start: u16| {
            let input = ScannerInput::new(matcher(), start, false);
            // A parser that recovers goes on after an ambiguity.
            Self {
                parser: Parser::new(grammar, input, Recognition(Forks::NONE), true),
                state: Some(start),
            }
        };
        let (mut best, mut furthest): (u16, usize) = (0, 0);
        for start in (0..starts).filter(|_| starts > 1) {
            let reach: usize = steered(start).reach();
            if reach > furthest {
                (best, furthest) = (start, reach);
            }
            if reach == usize::MAX {
                break;
            }
        }
        steered(best)
    }

    /// The offset of the first error. It is `usize::MAX` if there is none.
    fn reach(mut self) -> usize {
        while self.advance() != END && self.state.is_some() {}
        if self.state.is_some() { usize::MAX } else { self.parser.input.span().start }
    }

    /// The scanner, at the token that was read last.
    pub fn input(&self) -> &ScannerInput<'src, M> {
        &self.parser.input
    }

    /// Moves to the next token, and returns the terminal that it reads as.
    pub fn advance(&mut self) -> u16 {
        let parser = &mut self.parser;
        let Some(mut state) = self.state.take() else { return parser.input.advance(&mut NoParser) };
        let reducer = &mut |_: &mut Recognition<M::Text>, _: &Stack, _: u16| {
            Ok::<(), ParseError<Infallible>>(())
        };
        let _ = parser.reduce_without_lookahead(&mut state, reducer);
        let terminal: u16 = parser.scan(Mark::State(state), no_conditions);
        if terminal == END {
            self.state = parser.accepts(state, END).then_some(state);
        } else if let Ok(Action::Shift(_) | Action::Fork) =
            parser.feed(&mut state, terminal, Input::span, Some(Input::take), reducer)
        {
            self.state = Some(state);
            parser.values.0.ambiguities::<Infallible>().for_each(drop);
            return terminal;
        }
        parser.scanned
    }
}

/// Every token of `source`, with its span, for a `grammar` with so many `starts`.
pub fn steered_tokens<'src, T: Vocabulary>(
    grammar: impl Grammar + 'src,
    starts: u16,
    source: &'src T::Text,
) -> impl Iterator<Item = (Result<T, LexError>, Range<usize>)> + 'src {
    let mut steered = Steered::new(grammar, starts, || Generated::<T>(source));
    core::iter::from_fn(move || {
        let terminal: u16 = steered.advance();
        let (token, span): Item<T> = steered.input().item_of(terminal);
        Some((token?, span))
    })
}
