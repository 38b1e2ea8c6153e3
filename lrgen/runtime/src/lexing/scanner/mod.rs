//! The scanner, which generated parsers and `lrgen parse` share. It works in layers:
//!
//! 1. [`matching`] finds the longest match of a mode's unguarded patterns. That is logos, and
//!    the tables where it cannot tell. Shortcuts in front of it find signs, words, strings and comments.
//! 2. [`competing`] lets the other patterns compete with that match, until the [`guards`] of one hold.
//!    Mostly [`lineups`] can tell at once which that will be. [`marks`] know what lies before the token.
//! 3. [`modes`] chooses the patterns for the next match, and [`tags`] are what a mode remembers.
//! 4. [`layout`] makes tokens of line breaks and indentation, and [`insertion`] one where the parser lacks it.
//!
//! The loop in [`finding`] calls on each in turn. Each notes its [`loose_ends`], where more text
//! could change what it has found.
//!
//! All that the layers know of the text behind them is in a [`Place`], which is small and `Copy`.
//! Finding a token and passing it are separate steps, and only the second changes the mode or
//! counts a bracket. So a repair can take up any earlier place, and pretend that a token was there
//! or was not.

mod closers;
mod competing;
mod continuations;
mod exploring;
mod finding;
mod generated;
mod guards;
mod input;
mod insertion;
mod layout;
mod levels;
mod lineups;
mod loose_ends;
mod marks;
mod matching;
mod modes;
mod pausing;
mod rereading;
mod runs;
mod shared_stacks;
mod tags;

use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::END;
use lrgen_tables::lexer::{
    Condition, Guards, Layout, LexRule, LexerTables, Mode, Rest, Rival, SKIP, Switch, gap, role,
    start,
};

use self::competing::Memory;
pub(crate) use self::continuations::{Continuation, Unfinished};
pub use self::generated::{Generated, ScannerDetour, longest_match, scanned_tokens};
pub use self::input::ScannerInput;
use self::layout::Lines;
use self::levels::Level;
use self::loose_ends::Ending;
pub use self::loose_ends::UNDECIDED;
use self::modes::Entered;
pub(crate) use self::pausing::Paused;
pub(crate) use self::rereading::Rereader;
pub use self::rereading::Transcript;
pub(super) use self::rereading::{Match, match_by_tables};
use self::shared_stacks::{SharedStacks, Top};
use self::tags::Tags;
use super::BYTE_ORDER_MARK;
use crate::error::message::quote;
use crate::error::{Found, LexError, describe_failure};

/// What a grammar's lexer has that is not in tables.
pub trait Hooks {
    /// The unguarded rule that wins at `offset`, keywords aside, and the end of its match. None leaves
    /// it to the tables, as it must where more text could change the answer.
    fn longest(&mut self, mode: u16, offset: usize) -> Option<(u16, usize)>;

    /// Calls the function after a `with`.
    fn scan_rest(&mut self, function: u16, opener: Range<usize>) -> Option<usize>;

    /// Evaluates an `if` that does not name the context.
    fn holds(&mut self, condition: u16, span: Range<usize>) -> bool;
}

/// A grammar's lexer on a source.
pub trait Matcher<'src>: Hooks {
    /// The text of a match, as a condition gets it.
    type Text;
    /// Whether [`Hooks::holds`] also evaluates an `if` that names the context.
    const HAS_CONTEXT: bool = false;
    /// Whether the scanner lists its loose ends.
    const WATCHES_END: bool = false;
    /// Whether it is worth a copy of the scanner's loop for the mode `Main`.
    const IS_HOT: bool = true;

    /// The lexer's tables.
    fn tables(&self) -> &'src LexerTables<'src>;

    /// The whole text, or what a stream has of it.
    fn source(&self) -> &'src [u8];

    /// The offset of that in the whole input.
    #[inline(always)]
    fn base(&self) -> usize {
        0
    }

    /// The text at `span`.
    fn text(&self, span: Range<usize>) -> Self::Text;

    /// The bytes of a failure or of what has opened a mode.
    fn quoted(&self, span: Range<usize>) -> &'src [u8] {
        &self.source()[span]
    }

    /// The end of the failure at `offset`, where the patterns have `read` in vain.
    fn end_of_failure(&self, _offset: usize, read: usize) -> usize {
        read
    }

    /// Is told of each match of a skip, by its rule, unless that is a lone blank. If a skip has entered the
    /// mode, `comment` gives the offset of that.
    #[inline]
    fn skipped(
        &mut self,
        _rule: u16,
        _span: Range<usize>,
        _comment: impl FnOnce() -> Option<usize>,
    ) {
    }
}

/// A point between two tokens, with all that decides how the text after it is lexed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    offset: usize,
    mode: u16,
    /// What has been skipped since the last token, as far as marks ask.
    gap: u8,
    modes: Top,
    lines: Lines,
}

impl Place {
    /// The place at `offset`, as if the text started there.
    #[inline]
    pub(crate) fn at(offset: usize) -> Self {
        let (mode, gap): (u16, u8) = (modes::MAIN, gap::SPACED | gap::NEW_LINE);
        Self { offset, mode, gap, modes: Top::EMPTY, lines: Lines::new(offset) }
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.offset
    }
}

/// A token, or what stands in place of one.
#[derive(Clone, Copy, Debug)]
pub struct Lexed {
    /// For a failure, the terminal that stands for invalid text.
    pub terminal: u16,
    kind: Kind,
    start: usize,
    end: usize,
}

/// What made a token. With a tag of its own, it is quicker to test than if it shared that of
/// a `Switch`.
#[derive(Clone, Copy, Debug)]
#[repr(u16)]
enum Kind {
    Written(Switch),
    Newline,
    Indent,
    Dedent,
    /// The empty token of `insert`.
    Inserted,
    /// There is no token: the input has ended, or nothing has been read yet.
    Nothing,
    Failure(LexError),
}

impl Lexed {
    pub(crate) const fn nothing(offset: usize) -> Self {
        Self { terminal: END, kind: Kind::Nothing, start: offset, end: offset }
    }

    /// The bytes that it adds to the span of a rule.
    #[inline]
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Why it is no token, if it is none.
    #[inline]
    #[must_use]
    pub fn failure(&self) -> Option<LexError> {
        if let Kind::Failure(error) = self.kind { Some(error) } else { None }
    }

    /// Whether it is an opening that nothing closes.
    #[inline]
    pub(crate) fn is_unclosed(&self) -> bool {
        self.failure().is_some_and(LexError::is_unclosed)
    }

    pub(crate) fn is_indent(&self) -> bool {
        matches!(self.kind, Kind::Indent)
    }

    /// Whether layout has made it.
    #[must_use]
    pub fn is_of_layout(&self) -> bool {
        matches!(self.kind, Kind::Newline | Kind::Indent | Kind::Dedent | Kind::Inserted)
    }

    pub(crate) fn is_inserted(&self) -> bool {
        matches!(self.kind, Kind::Inserted)
    }

    /// The bytes that it is shown at, given the place where it was found. A dedent ends a block,
    /// and so counts as part of that, but it is the next line that makes it.
    #[inline]
    #[must_use]
    pub fn shown_span(&self, place: &Place) -> Range<usize> {
        if let Kind::Dedent = self.kind { place.offset..place.offset } else { self.span() }
    }
}

/// What the places of one scanner have numbers for.
#[derive(Clone, Default)]
struct Nesting {
    modes: SharedStacks<Entered>,
    /// The tags of each node of `modes`.
    tags: Vec<Tags>,
    levels: SharedStacks<Level>,
    /// For each open block of a layout, the number of the open brackets around it.
    blocks: SharedStacks<u32>,
}

/// The number of nodes in the stacks of modes, levels and blocks.
pub(crate) type Usage = [usize; 3];

/// A lexer at work on one source. Its caller keeps the [`Place`].
pub struct Scanner<'src, M> {
    /// The first layer.
    pub matcher: M,
    source: &'src [u8],
    /// The number of the `pub` rule that it reads for.
    start: u16,
    nesting: Nesting,
    memory: Memory,
    ending: Ending,
    /// What the conditions that name the context have said, in turn.
    answers: Vec<bool>,
    /// Only those up to the first error are needed.
    keeps_answers: bool,
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// A scanner for the `pub` rule with the number `start`, and the place before its first token.
    #[inline]
    pub fn new(matcher: M, start: u16) -> (Self, Place) {
        let source: &[u8] = matcher.source();
        // Layout measures the first line from behind a byte-order mark, so no pattern may have it.
        let has_mark: bool =
            matcher.tables().layout.is_some() && source.starts_with(BYTE_ORDER_MARK);
        let offset: usize = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
        let (nesting, memory, ending, answers) = Default::default();
        let mode: Option<&u16> = matcher.tables().first_modes.get(usize::from(start));
        let place = Place { mode: mode.copied().unwrap_or(modes::MAIN), ..Place::at(offset) };
        (
            Self { matcher, source, start, nesting, memory, ending, answers, keeps_answers: true },
            place,
        )
    }

    pub(crate) fn transcript(&mut self) -> Transcript<'_> {
        self.keeps_answers = false;
        Transcript {
            answers: &self.answers,
            start: self.start,
            ..Transcript::of(&mut self.matcher)
        }
    }

    #[inline(always)]
    pub(crate) fn tables(&self) -> &'src LexerTables<'src> {
        self.matcher.tables()
    }

    /// Whether a token may be another once the parser has moved.
    #[inline(always)]
    pub(crate) fn depends_on_parser(&self) -> bool {
        self.tables().has_rivals || self.tables().is_contextual
    }

    fn failure(&self, error: LexError, Range { start, end }: Range<usize>) -> Lexed {
        Lexed { terminal: self.tables().invalid, kind: Kind::Failure(error), start, end }
    }

    /// Moves `place`, where `token` was found, past it.
    #[inline(always)]
    pub fn pass(&mut self, place: &mut Place, token: &Lexed) {
        match token.kind {
            Kind::Written(switch) => {
                self.switch(place, switch, token.span(), false);
                self.pass_text(place, token);
            }
            Kind::Newline => {}
            _ => self.pass_other(place, token),
        }
    }

    /// [`Self::pass`] for a caller that never goes back, so that what only earlier places need is freed.
    #[inline(always)]
    pub fn pass_for_good(&mut self, place: &mut Place, token: &Lexed) {
        match token.kind {
            Kind::Written(switch)
                if !self.tables().has_switches || matches!(switch, Switch::Stay) =>
            {
                self.pass_text(place, token);
                // A comment before it may have entered a mode and left it again.
                if self.tables().has_switches {
                    self.nesting.modes.keep_only(place.modes);
                }
                self.settle_blocks(place);
            }
            _ => {
                self.pass(place, token);
                self.settle(place);
                self.drop_replaced_mode(place);
            }
        }
    }

    #[inline(always)]
    fn pass_text(&mut self, place: &mut Place, token: &Lexed) {
        place.offset = token.end;
        self.note_end(place, token.end);
        if self.tables().marks != 0 {
            place.gap = 0;
        }
        if let Some(layout) = self.tables().layout {
            let roles: u8 = layout.roles[usize::from(token.terminal)];
            place.lines.pass_token(roles);
            self.count_block(layout, &mut place.lines, roles);
        }
    }

    #[inline(never)]
    fn pass_other(&mut self, place: &mut Place, token: &Lexed) {
        match token.kind {
            Kind::Newline | Kind::Nothing => {}
            Kind::Inserted => place.gap |= gap::INSERTED,
            Kind::Indent => {
                self.indent(&mut place.lines, true);
                self.note_end(place, token.end);
            }
            Kind::Dedent => self.dedent(&mut place.lines),
            Kind::Failure(error) if error.is_of_indentation() => self.forgive(&mut place.lines),
            _ => {
                self.delete(place, token);
                place.lines.pass_token(role::ENDS_LINE);
            }
        }
    }

    /// Makes `token`, a soft keyword, act as `terminal` does.
    #[inline]
    pub fn fall_back(&self, place: &Place, token: &mut Lexed, terminal: u16) {
        if let Kind::Written(switch) = &mut token.kind {
            *switch = self.switch_of(place.mode, terminal);
        }
        token.terminal = terminal;
    }

    /// Moves `place` past `token` as if that were not in the text.
    pub(crate) fn delete(&mut self, place: &mut Place, token: &Lexed) {
        match token.kind {
            Kind::Failure(error) if error.is_unclosed() => {
                (place.offset, place.mode, place.modes) =
                    (self.source.len(), modes::MAIN, Top::EMPTY);
                self.note_end(place, self.source.len());
            }
            Kind::Written(_) | Kind::Failure(LexError::NoMatch) => {
                place.offset = token.end;
                self.note_end(place, token.end);
            }
            Kind::Inserted => place.gap |= gap::INSERTED,
            Kind::Failure(_) => self.forgive(&mut place.lines),
            Kind::Newline => place.lines.join(),
            Kind::Indent => self.indent(&mut place.lines, false),
            Kind::Dedent if place.offset == self.source.len() => self.dedent(&mut place.lines),
            Kind::Dedent => self.put_off_dedent(&mut place.lines),
            Kind::Nothing => {}
        }
    }

    /// Changes `place` as if `terminal` stood there.
    pub(crate) fn insert(&mut self, place: &mut Place, terminal: u16) {
        let switch: Switch = self.switch_of(place.mode, terminal);
        self.switch(place, switch, place.offset..place.offset, false);
        if let Some(layout) = self.tables().layout {
            self.insert_in_layout(layout, &mut place.lines, terminal);
        }
    }

    /// Frees what only other places need. None of those may be used again.
    #[inline(always)]
    pub fn settle(&mut self, place: &Place) {
        if self.tables().has_switches {
            self.nesting.modes.keep_only(place.modes);
        }
        if self.tables().layout.is_some_and(|layout| layout.indent.is_some()) {
            self.nesting.levels.keep_only(place.lines.levels);
        }
        self.settle_blocks(place);
    }

    #[inline(always)]
    fn settle_blocks(&mut self, place: &Place) {
        if self.tables().layout.is_some_and(|layout| layout.has_blocks) {
            self.nesting.blocks.keep_only(place.lines.blocks);
        }
    }

    /// Whether equal stacks are made once, so that equal places compare as such.
    pub(crate) fn set_interning(&mut self, is_on: bool) {
        self.nesting.modes.set_interning(is_on);
        self.nesting.levels.set_interning(is_on);
        self.nesting.blocks.set_interning(is_on);
    }

    /// What is kept for all places together.
    pub(crate) fn memory_in_use(&self) -> Usage {
        let Nesting { modes, levels, blocks, .. } = &self.nesting;
        [modes.len(), levels.len(), blocks.len()]
    }

    /// Frees what only the places that were made since [`Self::memory_in_use`] need.
    pub(crate) fn free_all_but(&mut self, [modes, levels, blocks]: Usage) {
        self.nesting.modes.truncate(modes);
        self.nesting.levels.truncate(levels);
        self.nesting.blocks.truncate(blocks);
    }

    /// How many bytes were read from `before`, to find `token` at `place`.
    pub(crate) fn bytes_read(&self, before: &Place, token: &Lexed, place: &Place) -> usize {
        let end: usize = if token.is_unclosed() { self.source.len() } else { token.end };
        end.max(place.offset) - before.offset
    }

    pub(crate) fn source(&self) -> &'src [u8] {
        self.source
    }

    /// `token`, which was found at `place`, as an error describes it, and where that error points.
    pub fn found(&self, place: &Place, token: &Lexed) -> (Found, Range<usize>) {
        let (span, at_end) =
            (token.shown_span(place), token.shown_span(place).start == self.source.len());
        let called = |index: usize| {
            Found::Layout(self.tables().layout.map_or("", |layout| layout.descriptions[index]))
        };
        let failure = |error: LexError, span: Range<usize>| {
            let rest: &[u8] = self.source.get(span.end..).unwrap_or_default();
            describe_failure(self.matcher.quoted(span.clone()), rest, error, span)
        };
        let found: Found = match (token.kind, at_end.then(|| self.open_mode(place)).flatten()) {
            (Kind::Failure(error), _) => return failure(error, span),
            (Kind::Written(_), _) => Found::Token(quote(&self.source[token.span()])),
            (_, Some(opener)) => return failure(LexError::UnclosedToken, opener),
            (Kind::Newline, None) => called(0),
            (Kind::Inserted, None) => Found::Layout("end of line"),
            (Kind::Indent, None) => called(1),
            (Kind::Dedent, None) if !at_end => called(2),
            (Kind::Dedent | Kind::Nothing, None) => Found::End,
        };
        (found, span)
    }
}
