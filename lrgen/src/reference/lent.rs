//! The runtime's drivers on a grammar's lent tables, so that a test needs no compiler.

use std::cell::OnceCell;
use std::marker::PhantomData;
use std::ops::Range;

use lrgen_runtime::__private::{self as rt, Input};
use lrgen_runtime::tree::Tree;
use lrgen_runtime::{LexError, ParseError, Recovered};

use lrgen_tables::lexer::LexerTables;

use super::Reference;
use crate::automaton::StateId;
use crate::collections::Id;
use crate::compile::{Arena, Compiled};
use crate::grammar::{END, TerminalId};
use crate::tools::run::lent::{Recorder, Recording};
use crate::tools::run::{self, AllTrees, AnyKind, Event, Text};

const HAS_NO_RUST: &str = "the lexer has no Rust";

/// The number of each rule that was reduced, and its span.
pub type Reductions = Vec<(usize, Range<usize>)>;

/// The parser of the first `pub` rule. It runs no actions.
///
/// Its methods panic on a text that only compiled code can lex.
pub struct Lent<'a>(run::Lent<'a>);

/// The lexer of a stream of `T`.
struct LentLexer<'a, T: ?Sized>(&'a LexerTables<'a>, PhantomData<T>);

impl<T: ?Sized> Clone for LentLexer<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for LentLexer<'_, T> {}

impl<T: rt::Text + ?Sized> rt::StreamLexer for LentLexer<'_, T> {
    type Text = T;

    fn tables<'t>(self) -> &'t LexerTables<'t>
    where
        Self: 't,
    {
        self.0
    }

    fn longest(self, _mode: u16, _text: &T) -> Option<(u16, usize)> {
        None
    }

    fn holds(self, _condition: u16, _text: &T) -> bool {
        unreachable!("{HAS_NO_RUST}")
    }
}

impl Reference {
    /// Compiles the tables that a generated module would have, and gives `work` their parser.
    pub fn lend<T>(&self, work: impl FnOnce(&Lent) -> T) -> T {
        let arena = Arena::default();
        let compiled = self.compiled(&arena);
        work(&Lent(run::Lent::new(&compiled, StateId(0), &arena)))
    }
}

impl<'a> Lent<'a> {
    fn reductions(&self, events: Vec<Event>) -> Reductions {
        let reduction = |event: Event| match event {
            Event::Reduce(id, span) => Some((self.0.compiled.grammar.rule_number(id), span)),
            Event::Shift(_) => None,
        };
        events.into_iter().filter_map(reduction).collect()
    }

    fn run<const TRACES: bool>(&self, text: Text) -> Result<Reductions, ParseError> {
        let parse = self.0.parse::<TRACES>(text).expect(HAS_NO_RUST);
        parse.error.map_or_else(|| Ok(self.reductions(parse.events)), Err)
    }

    /// As `trace_*` and `lrgen parse --trace` do: the numbers of all the rules that are reduced.
    pub fn parse(&self, source: &[u8]) -> Result<Vec<usize>, ParseError> {
        Ok(self.trace(source)?.into_iter().map(|(rule, _)| rule).collect())
    }

    /// [`Self::parse`] for the names of tokens, as with `--tokens`.
    pub fn parse_names(&self, names: &str) -> Result<Vec<usize>, ParseError> {
        Ok(self.run::<true>(Text::Names(names))?.into_iter().map(|(rule, _)| rule).collect())
    }

    /// [`Self::parse`] with spans.
    pub fn trace(&self, source: &[u8]) -> Result<Reductions, ParseError> {
        self.run::<true>(Text::Source(source))
    }

    /// As `parse_*` does. Like `recover` and `push`, it skips unit productions that do nothing.
    pub fn parse_skipping(&self, source: &[u8]) -> Result<Reductions, ParseError> {
        self.run::<false>(Text::Source(source))
    }

    /// As `recover_*` does. The reductions include those of symbols that were dropped later.
    pub fn recover(&self, source: &[u8]) -> Recovered<Reductions> {
        let (lent, obstacle) = (&self.0, OnceCell::new());
        let input =
            rt::ScannerInput::new(lent.reader.matcher(Text::Source(source), &obstacle), 0, true);
        let mut parser = rt::Parser::new(lent.tables, input, lent.recording(), true);
        let mut recorder = Recorder::<false>(lent.compiled.grammar);
        parser.allow_reported();
        let outcome = parser.run(0, &mut recorder);
        let recovered: Recovered<()> = parser.recover(outcome, recorder);
        assert!(obstacle.get().is_none(), "{HAS_NO_RUST}");
        rt::map_recovered(recovered, |()| self.reductions(parser.values.events))
    }

    /// Feeds a push parser the [tokens](Self::tokens) of `source`. None if it comes to invalid text.
    #[must_use]
    pub fn push(&self, source: &[u8]) -> Option<Result<Reductions, ParseError>> {
        let (lent, recorder) = (&self.0, || Recorder::<false>(self.0.compiled.grammar));
        let mut parser = rt::PushParser::new(lent.tables, lent.recording(), 0);
        for (terminal, span) in self.scan(source) {
            if let Err(error) = parser.feed(terminal.ok()?, &source[span.clone()], span, recorder())
            {
                return Some(Err(error));
            }
        }
        Some(parser.finish(recorder()).map(|recording| self.reductions(recording.events)))
    }

    /// As `prefix_*` does.
    pub fn prefix(&self, source: &[u8]) -> Result<(Reductions, usize), ParseError> {
        let (lent, obstacle) = (&self.0, OnceCell::new());
        let input =
            rt::ScannerInput::new(lent.reader.matcher(Text::Source(source), &obstacle), 0, true);
        let mut parser = rt::Parser::new(lent.tables, input, lent.recording(), false);
        let end: usize = parser.prefix(0, &mut Recorder::<false>(lent.compiled.grammar))?;
        Ok((self.reductions(parser.values.events), end))
    }

    /// Feeds a stream the `chunks`, and finishes it. `#![max_depth]` counts no left recursion there.
    pub fn stream(&self, chunks: &[&[u8]]) -> Result<Reductions, ParseError> {
        if self.0.compiled.grammar.reads_bytes() {
            self.stream_of::<[u8]>(chunks)
        } else {
            self.stream_of::<str>(chunks)
        }
    }

    fn stream_of<T: rt::Text + ?Sized>(&self, chunks: &[&[u8]]) -> Result<Reductions, ParseError> {
        let (lent, tables) = (&self.0, self.0.compiled.lexer_tables.expect("there is a lexer"));
        let mut stream: rt::Stream<_, _, Recording<Range<usize>>> =
            rt::Stream::new(lent.tables, LentLexer::<T>(tables, PhantomData), 0);
        let recorder = || Recorder::<false>(lent.compiled.grammar);
        for chunk in chunks {
            stream.feed(chunk, |parser, state, _| parser.run(state, &mut recorder()))?;
        }
        Ok(self.reductions(
            stream.finish(|parser, state, _| parser.run(state, &mut recorder()))?.events,
        ))
    }

    /// As `tree_*` does. The grammar must have `#![tree]`.
    #[must_use]
    pub fn tree<'src>(&self, source: &'src [u8]) -> Tree<'src, AnyKind>
    where
        'a: 'src,
    {
        self.0.tree(Text::Source(source)).expect("the grammar has trees").expect(HAS_NO_RUST)
    }

    /// As `tokens()` does, with each token's name in the grammar.
    #[must_use]
    pub fn tokens(&self, source: &[u8]) -> Vec<(Result<&'a str, LexError>, Range<usize>)> {
        let terminals = &self.0.compiled.grammar.terminals;
        let name = |terminal: u16| terminals[TerminalId(terminal.into())].name.as_str();
        self.scan(source).into_iter().map(|(terminal, span)| (terminal.map(name), span)).collect()
    }

    fn scan(&self, source: &[u8]) -> Vec<(Result<u16, LexError>, Range<usize>)> {
        let (obstacle, Compiled { grammar, lexer, .. }) = (OnceCell::new(), self.0.compiled);
        let matcher = || self.0.reader.matcher(Text::Source(source), &obstacle);
        let mut alone = rt::ScannerInput::new(matcher(), 0, false);
        let steered = || rt::Steered::new(self.0.tables, grammar.starts.len().short(), matcher);
        let mut steered = lexer.is_steered(grammar).then(steered);
        let next = || {
            let (terminal, input) = match &mut steered {
                Some(steered) => (steered.advance(), steered.input()),
                None => (alone.advance(&mut rt::NoParser), &alone),
            };
            let token: Result<u16, LexError> =
                input.failure().map_or(Ok(self.0.tables.terminals.token(terminal)), Err);
            (terminal != END.short()).then(|| (token, input.shown_span()))
        };
        let tokens = std::iter::from_fn(next).collect();
        assert!(obstacle.get().is_none(), "{HAS_NO_RUST}");
        tokens
    }

    /// How many trees `lrgen parse --tokens --all` finds, up to two. None if it gives up.
    #[must_use]
    pub fn count_trees(&self, names: &str) -> Option<usize> {
        let (reader, table) = (&self.0.reader, self.0.compiled.table);
        let outcome = run::all_trees(reader, table, StateId(0), Text::Names(names), &[], 2);
        match outcome.expect(HAS_NO_RUST).1 {
            AllTrees::Found { roots, .. } => Some(roots.len()),
            AllTrees::Rejected(_) => Some(0),
            AllTrees::OutOfSteps => None,
        }
    }
}
