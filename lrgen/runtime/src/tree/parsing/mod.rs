//! The parser behind `tree_*` and `lrgen parse --tree`. It makes a derivation of any input.
//!
//! It runs the tables of `parse_*`, with a sink that only lists what it does. At a token that cannot
//! come next it words an error ([`errors`]), looks for the likeliest way to go on ([`search`]), and
//! takes it ([`mending`]). It never drops a symbol that it has: [`closing`] finishes an open rule with
//! missing parts, and a token that fits nowhere is kept as a *stray*.
//!
//! All of it is generic or inlined, so a crate that makes no trees does not compile it.

#![expect(clippy::inline_always, reason = "a grammar's tables become constants in the caller")]

mod closing;
mod errors;
mod mending;
mod origins;
mod reader;
mod search;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use self::closing::Closings;
use self::errors::Surveys;
use self::reader::Reader;
use super::assembly::assemble;
use super::derivation::{Derivation, event};
use super::tables::{NONE, TreeTables};
use super::{Element, Kind, Leaf, Tree};
use crate::ParseError;
use crate::engine::{Action, Mark, Sink, Stack, Tables, Verdicts, reduce_all};
use crate::glr::{Forks, Progress};
use crate::lexing::{Compiled, Feedback, Lexed, Lexicon, Matcher, Place, Scanner, Text};

/// The most bytes of a source. Offsets have 32 bits, and the last stands for the end.
const MOST_BYTES: usize = u32::MAX as usize - 1;
/// Recovery can go back over fewer tokens than this.
const HISTORY: usize = 32;
/// On a deeper stack, a token that is rejected may first have caused very many reductions.
const SHALLOW: usize = 64;

/// The tree of a generated module whose tokens are `T`, from the state `start`.
#[inline]
pub fn compiled_tree<'src, T: Lexicon, K: Kind<Text = T::Text>>(
    source: &'src T::Text,
    tables: impl Fn() -> &'static TreeTables,
    start: u16,
    conditions: &mut dyn FnMut(u16, &'src T::Text) -> bool,
) -> Tree<'src, K> {
    tree_with(source, Compiled::<T>(source), tables, start, conditions)
}

/// The same with any matcher. `tables` is a function so that its result can be a constant.
pub fn tree_with<'src, K: Kind, M: Matcher>(
    source: &'src K::Text,
    matcher: M,
    tables: impl Fn() -> &'static TreeTables,
    start: u16,
    conditions: &mut dyn FnMut(u16, M::Text) -> bool,
) -> Tree<'src, K> {
    let mut parser = Parser::new(Reader::new(matcher, tables, conditions), source.bytes(), start);
    let tables: &'static TreeTables = parser.tables();
    let whole = (source.bytes().len() <= MOST_BYTES).then(|| parser.run()).flatten();
    let (elements, skips): (Vec<Element>, Vec<Leaf>) =
        whole.unwrap_or_else(|| (parser.refuse(start), Vec::new()));
    Tree { source, tables, elements, skips, errors: parser.errors }
}

struct Parser<'src, M: Matcher, G> {
    scanner: Scanner<'src, Reader<'src, M, G>>,
    place: Place,
    /// For each of the last positions, the token before it and where that was found. A copy of the
    /// place after that token would have to wait for the stores that have just made it.
    history: [(Lexed, Place); HISTORY],
    /// The number of tokens that have been passed.
    position: usize,
    state: u16,
    context: Context,
    derivation: Derivation,
    errors: Vec<ParseError>,
    /// How many of the last tokens of the derivation are strays that no event has yet.
    strays: usize,
    /// The position up to which nothing may be undone.
    settled: usize,
    /// The steps that searches have taken.
    steps: usize,
    closings: Closings,
    surveys: Surveys,
}

/// What decides whether a token can come next.
struct Context {
    tables: &'static Tables,
    stack: Stack,
    verdicts: Verdicts,
    /// A waiting token has a value unless it is missing.
    forks: Forks<()>,
}

impl Context {
    /// Whether `terminal` itself can come next. The stack has just been marked.
    #[inline]
    fn accepts_exactly(&mut self, terminal: u16) -> bool {
        if self.forks.stopped_in().is_some() {
            return self.forks.accepts(self.tables, self.stack.as_slice(), terminal);
        }
        self.verdicts.accepts_without_margin(self.tables, &mut self.stack, terminal)
    }
}

impl<T> Feedback<T> for Context {
    fn accepts(&mut self, terminal: u16) -> bool {
        self.accepts_exactly(terminal)
            || self.tables.fallback(terminal).is_some_and(|other| self.accepts_exactly(other))
    }

    /// The [`Reader`] evaluates every condition.
    fn holds(&mut self, _condition: u16, _text: T) -> bool {
        false
    }
}

/// The sink that lists reductions.
struct Listing<'a> {
    events: &'a mut Vec<u16>,
    verdicts: &'a mut Verdicts,
    decisions: &'a mut Vec<Action>,
    tables: &'a Tables,
}

impl Sink<Stack> for Listing<'_> {
    type Stop = Infallible;

    #[inline(always)]
    fn decide(&mut self) -> Action {
        self.decisions.pop().unwrap_or(Action::Fork)
    }

    #[inline(always)]
    fn reduce(&mut self, below: &mut Stack, production: u16) -> Result<(), Infallible> {
        if self.tables.length(production) == 0 {
            below.begin_empty();
        }
        self.verdicts.note_depth(below.depth());
        self.events.push(production);
        Ok(())
    }
}

impl<'src, M: Matcher, G: Fn() -> &'static TreeTables> Parser<'src, M, G> {
    fn new(reader: Reader<'src, M, G>, source: &'src [u8], state: u16) -> Self {
        let (tables, forks) = (reader.tree_tables().parser, Forks::NONE);
        let (scanner, place) = Scanner::new(reader, source);
        let (stack, verdicts, errors, closings, surveys) = Default::default();
        Self {
            scanner,
            place,
            history: [(Lexed::nothing(0), place); HISTORY],
            position: 0,
            state,
            context: Context { tables, stack, verdicts, forks },
            derivation: Derivation::for_bytes(source.len()),
            errors,
            strays: 0,
            settled: 0,
            steps: 0,
            closings,
            surveys,
        }
    }

    #[inline(always)]
    fn tables(&self) -> &'static TreeTables {
        self.scanner.matcher.tree_tables()
    }

    /// The elements and the named skips. None if the elements are too many.
    fn run(&mut self) -> Option<(Vec<Element>, Vec<Leaf>)> {
        while let Some((token, place)) = self.parse_on() {
            if self.recover(token, place).is_break() {
                break;
            }
        }
        self.list_strays();
        self.errors.extend(self.context.forks.ambiguities());
        let reader: &Reader<M, G> = &self.scanner.matcher;
        if let Some(layout) = reader.tables().layout
            && reader.may_overlap_layout(self.scanner.source())
        {
            self.derivation.yield_to(&reader.skips, layout.indent.unwrap_or((NONE, NONE)));
        }
        let mut skips: Vec<Leaf> = core::mem::take(&mut self.scanner.matcher.skips);
        skips.shrink_to_fit();
        let elements: Vec<Element> = assemble(self.tables(), &self.derivation, &mut self.errors)?;
        self.errors.sort_by_key(|error| error.span().start);
        Some((elements, skips))
    }

    /// The elements for a source that is too large: a root that is missing.
    #[cold]
    fn refuse(&mut self, start: u16) -> Vec<Element> {
        (self.state, self.context.stack, self.derivation) =
            (start, Stack::default(), Derivation::default());
        self.close_all();
        self.errors = alloc::vec![ParseError::too_large(MOST_BYTES)];
        crate::engine::present(assemble(self.tables(), &self.derivation, &mut Vec::new()))
    }

    /// Parses to the end, or to a token that it cannot take. Returns that, and where it was found.
    /// All else is then as it was before that token.
    #[inline(never)]
    fn parse_on(&mut self) -> Option<(Lexed, Place)> {
        let (tables, mut place): (&Tables, Place) = (self.tables().parser, self.place);
        self.history[self.position % HISTORY] = (Lexed::nothing(0), place);
        loop {
            self.mark();
            let mut token: Lexed = self.scanner.next_with(&mut place, &mut self.context, |own| own);
            if let Some(fallback) = tables.fallback(token.terminal)
                && !self.context.accepts_exactly(token.terminal)
                && self.context.accepts_exactly(fallback)
            {
                self.scanner.fall_back(&place, &mut token, fallback);
            }
            match self.take(token.terminal, token.span(), true) {
                Action::Accept => return None,
                Action::Reject => {
                    self.place = self.place_at(self.position);
                    return Some((token, place));
                }
                _ => self.position += 1,
            }
            self.history[self.position % HISTORY] = (token, place);
            self.scanner.pass(&mut place, &token);
        }
    }

    /// The place before one of the last tokens.
    fn place_at(&mut self, position: usize) -> Place {
        let (token, mut place): (Lexed, Place) = self.history[position % HISTORY];
        self.scanner.pass(&mut place, &token);
        place
    }

    #[inline(always)]
    fn mark(&mut self) {
        self.context.stack.mark(Mark::State(self.state), true);
    }

    /// Takes a token, at once or when the path is known. If it is rejected, nothing has changed.
    /// The stack has just been marked.
    #[inline(always)]
    fn take(&mut self, terminal: u16, span: Range<usize>, is_written: bool) -> Action {
        let has_forks: bool = self.tables().parser.forks.is_some();
        let is_undecided: bool = has_forks && self.context.forks.stopped_in().is_some();
        if !self.errors.is_empty() && !is_undecided && !self.prepare_for(terminal) {
            return Action::Reject;
        }
        let before: (u16, usize) = (self.state, self.derivation.events.len());
        let action: Action =
            match if is_undecided { Action::Fork } else { self.reduce(Some(terminal)) } {
                Action::Shift(target) => self.shift(target, (terminal, &span), is_written),
                Action::Fork if has_forks => self.fork(terminal, span, is_written),
                other => other,
            };
        if action == Action::Reject && self.derivation.events.len() > before.1 {
            self.context.stack.rewind();
            self.derivation.events.truncate(before.1);
            self.state = before.0;
        }
        action
    }

    #[inline(always)]
    fn reduce(&mut self, lookahead: Option<u16>) -> Action {
        let tables: &Tables = self.tables().parser;
        let Context { stack, verdicts, forks, .. } = &mut self.context;
        let (events, decisions) = (&mut self.derivation.events, &mut forks.decisions);
        let (mut state, sink) = (self.state, &mut Listing { events, verdicts, decisions, tables });
        let Ok(action) = reduce_all(tables, stack, &mut state, lookahead, sink);
        self.state = state;
        action
    }

    #[inline(always)]
    fn shift(
        &mut self,
        target: u16,
        (terminal, span): (u16, &Range<usize>),
        is_written: bool,
    ) -> Action {
        if self.strays > 0 {
            self.list_strays();
        }
        if is_written {
            let stack: &mut Stack = &mut self.context.stack;
            self.derivation.add_token(terminal, span, stack.end);
            self.derivation.events.push(event::SHIFT);
            stack.push(core::mem::replace(&mut self.state, target));
            stack.begin_token(span.start, true);
            stack.end = span.end.max(stack.end);
        } else {
            self.derivation.events.push(event::MISSING + terminal);
            self.push_placeless(target);
        }
        Action::Shift(target)
    }

    /// Follows every path with a token.
    #[inline(never)]
    fn fork(&mut self, terminal: u16, span: Range<usize>, is_written: bool) -> Action {
        let Context { tables, stack, forks, .. } = &mut self.context;
        let value = || is_written.then_some(());
        match forks.advance((tables, true), (stack, self.state), (terminal, span), value) {
            Progress::Undecided => Action::Fork,
            Progress::Decided => self.take_waiting(),
            Progress::Rejected | Progress::Failed => Action::Reject,
        }
    }

    /// Takes the tokens of a stretch that has been decided.
    fn take_waiting(&mut self) -> Action {
        let mut action = Action::Fork;
        while let Some(token) = self.context.forks.waiting.pop() {
            action = self.reduce(Some(token.terminal));
            if let Action::Shift(target) = action {
                self.shift(target, (token.terminal, &token.span), token.value.is_some());
            }
        }
        self.errors.extend(self.context.forks.ambiguities());
        action
    }
}
