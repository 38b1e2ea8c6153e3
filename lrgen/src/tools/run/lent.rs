//! The runtime's driver on lent tables, with values that only record what it does.

use std::cell::OnceCell;
use std::convert::Infallible;
use std::ops::Range;

use lrgen_runtime::__private as rt;
use lrgen_runtime::tree::{Kind, Tree};
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tables::Tables;

use super::input::{Input, Keeper};
use super::matcher::{Obstacle, Reader, Text};
use crate::automaton::StateId;
use crate::collections::Id;
use crate::compile::{self, Arena, Compiled, intern};
use crate::grammar::{Grammar, Operand, ProductionId, Step, TerminalId, ValueType};

/// The types of std that are only as deep as their arguments.
const FLAT_TYPES: [&str; 14] = [
    "Arc", "BTreeMap", "BTreeSet", "Box", "Cow", "HashMap", "HashSet", "Option", "Range", "Rc",
    "Result", "String", "Vec", "VecDeque",
];

/// In place of a generated `SyntaxKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnyKind(pub u16);

impl Kind for AnyKind {
    type Text = [u8];

    fn numbered(number: u16) -> Self {
        Self(number)
    }
}

/// The parser of one `pub` rule.
pub struct Lent<'a> {
    pub compiled: &'a Compiled<'a>,
    pub reader: Reader<'a>,
    /// The compiled tables, with a glossary in any case.
    pub tables: &'a Tables<'a>,
    pub start: StateId,
}

/// What `parse_*` has done with an input.
pub struct Parse<'a> {
    pub input: Input<'a>,
    /// After an error in an undecided stretch, they follow its first path.
    pub events: Vec<Event>,
    pub error: Option<ParseError>,
}

impl Parse<'_> {
    pub fn reductions(&self) -> Vec<ProductionId> {
        let production =
            |event: &Event| if let Event::Reduce(id, _) = event { Some(*id) } else { None };
        self.events.iter().filter_map(production).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Shift(TerminalId),
    Reduce(ProductionId, Range<usize>),
}

impl<'a> Lent<'a> {
    pub fn new(compiled: &'a Compiled<'a>, start: StateId, arena: &'a Arena) -> Self {
        let Compiled { grammar, table, parser_tables, lexer_tables, .. } = *compiled;
        let glossary = parser_tables
            .glossary
            .or_else(|| Some(compile::glossary(grammar, table, &compiled.machine, arena)));
        let tables: &Tables = arena.one(Tables { glossary, ..*parser_tables });
        Self { compiled, reader: Reader::new(grammar, lexer_tables, arena), tables, start }
    }

    /// Values for a new parse.
    pub fn recording<T>(&self) -> Recording<T> {
        let can_be_deep: Vec<bool> =
            self.compiled.machine.stacks.types.iter().map(may_be_deep).collect();
        Recording { left_depths: rt::LeftDepths::knowing(&can_be_deep), ..Recording::default() }
    }

    /// With `TRACES`, no chain of unit productions is left out of the events.
    pub fn parse<'src, const TRACES: bool>(&self, text: Text<'src>) -> Result<Parse<'src>, Obstacle>
    where
        'a: 'src,
    {
        self.parse_with::<TRACES>(text, self.recording())
    }

    /// The productions that `text` uses, if it parses but for its mistakes.
    pub fn reductions(&self, text: Text) -> Option<Vec<ProductionId>> {
        let recording = Recording { pardons_mistakes: true, ..self.recording() };
        let parse: Parse = self.parse_with::<true>(text, recording).ok()?;
        parse.error.is_none().then(|| parse.reductions())
    }

    fn parse_with<'src, const TRACES: bool>(
        &self,
        text: Text<'src>,
        recording: Recording<&'src [u8]>,
    ) -> Result<Parse<'src>, Obstacle>
    where
        'a: 'src,
    {
        let obstacle: OnceCell<Obstacle> = OnceCell::new();
        let input = Keeper::new(&self.reader, self.start, text, &obstacle);
        let mut parser = rt::Parser::new(self.tables, input, recording, false);
        let recorder = &mut Recorder::<TRACES>(self.compiled.grammar);
        let error: Option<ParseError> = match parser.run(self.start.short(), recorder) {
            accepted @ Ok(rt::Halt::Accepted) => parser.conclude(accepted).err(),
            other => Some(parser.explain(other.err())),
        };
        if let Some(mut state) = parser.stopped_in()
            && error.as_ref().is_some_and(|error| error.kind() != ErrorKind::TooComplex)
        {
            // A failure has pushed the current state. An error on this path would not be the parse's.
            parser.stack.pop(1);
            let _ = parser.take_one_path(&mut state, recorder);
        }
        Ok(Parse { input: parser.input.finish()?, events: parser.values.events, error })
    }

    /// The result of `tree_*`. None if the grammar has no `#![tree]`.
    pub fn tree<'src>(&self, text: Text<'src>) -> Option<Result<Tree<'src, AnyKind>, Obstacle>>
    where
        'a: 'src,
    {
        let (tables, obstacle) = (self.compiled.tree_tables?, OnceCell::new());
        let (matcher, start) = (self.reader.matcher(text, &obstacle), self.start.short());
        let tree: Tree<AnyKind> = rt::parse_tree(
            self.tables,
            tables,
            text.bytes(),
            matcher,
            start,
            &mut rt::no_conditions,
        );
        Some(obstacle.into_inner().map_or(Ok(tree), Err))
    }
}

/// Whether `#![max_depth]` counts left recursion in a value of this type. Only rustc knows whether a type of
/// the user's needs a drop, so it is taken to.
fn may_be_deep(value_type: &ValueType) -> bool {
    if let ValueType::Written(written) = value_type {
        if written.snippet.text.starts_with('&') {
            return false;
        }
        let mut names = written.snippet.words.iter().map(|word| word.text.as_str());
        if names.any(|name| name.starts_with(char::is_uppercase) && !FLAT_TYPES.contains(&name)) {
            return true;
        }
    }
    value_type.parts().into_iter().any(may_be_deep)
}

/// In place of a generated module's typed stacks. `T` is what a token carries.
pub struct Recording<T> {
    pub events: Vec<Event>,
    forks: rt::Forks<T>,
    reported: rt::Reported<Infallible>,
    left_depths: rt::LeftDepths,
    pardons_mistakes: bool,
}

impl<T> Default for Recording<T> {
    fn default() -> Self {
        let (events, reported, left_depths) = Default::default();
        Self { events, forks: rt::Forks::NONE, reported, left_depths, pardons_mistakes: false }
    }
}

impl<T> rt::Values for Recording<T> {
    type Token = T;
    type Error = Infallible;
    const HAS_SPANS: bool = true;
    const HAS_END: bool = true;
    const HAS_MISTAKES: bool = true;
    const COUNTS_LEFT_DEPTH: bool = true;

    fn forks(&self) -> Option<&rt::Forks<Self::Token>> {
        Some(&self.forks)
    }

    fn forks_mut(&mut self) -> Option<&mut rt::Forks<Self::Token>> {
        Some(&mut self.forks)
    }

    fn reported(&mut self) -> Option<&mut rt::Reported<Infallible>> {
        Some(&mut self.reported)
    }

    fn left_depths(&mut self) -> Option<&mut rt::LeftDepths> {
        Some(&mut self.left_depths)
    }

    fn shift(&mut self, terminal: u16, span: Range<usize>, _token: impl FnOnce() -> Self::Token) {
        self.insert(terminal, span);
    }

    fn insert(&mut self, terminal: u16, _span: Range<usize>) {
        self.events.push(Event::Shift(TerminalId(terminal.into())));
    }
}

/// In place of a generated module's reductions: it runs no action, but reports the mistakes.
pub struct Recorder<'a, const TRACES: bool>(pub &'a Grammar);

impl<T, const TRACES: bool> rt::Reducer<Recording<T>, Infallible> for Recorder<'_, TRACES> {
    const TRACES: bool = TRACES;

    fn reduce(
        &mut self,
        values: &mut Recording<T>,
        stack: &rt::Stack,
        production: u16,
    ) -> Result<(), ParseError> {
        let id = ProductionId(production.into());
        let length: usize = self.0.productions[id].symbols.len();
        values.events.push(Event::Reduce(id, stack.span(0, length, length)));
        for step in &self.0.productions[id].recipe.steps {
            if let Step::Mistake(text, Operand::Span(symbols)) = step
                && !values.pardons_mistakes
            {
                values
                    .reported
                    .mistake(intern(text), stack.span(symbols.start, symbols.end, length))?;
            }
        }
        Ok(())
    }
}
