//! Where the lexer has looked at the end of its text, so that more text could change what it has found.
//!
//! In `x = 1.` the lexer finds `1` and `.`. But on the way the pattern of a number has read `1.` and
//! wanted more: that is a *loose end*. A stream waits at each, since it cannot tell the token yet. And
//! an input is incomplete if one of them can become a token that the parser accepts there.
//!
//! Only a matcher that [watches](Matcher::WATCHES_END) lists them. Any other scanner notes no more than
//! that there may have been one, where that costs nothing.

use alloc::vec::Vec;

use lrgen_tables::lexer::automaton::{Automaton, DEAD, Run};

use super::closers::Search;
use super::{LexerTables, Matcher, Mode, Place, Rival, Scanner, Unfinished};

/// The terminal that a stream reads where only more text can tell the token.
pub const UNDECIDED: u16 = u16::MAX - 1;

/// What has come to the end of the text.
#[derive(Clone, Copy)]
pub(super) enum LooseEnd {
    /// An automaton that could go on.
    Pattern(Runner, Run),
    /// The trie of keywords, in this state.
    Keyword(usize),
    /// The search for the closer of the rule with this number.
    Closer(u16, Search),
    /// Something that can only be done again from its start, once the text has this length: the match of a
    /// rule that recalls tags, or without a rule a search among readings.
    Retry(Option<u16>, usize),
    /// Nothing that is unfinished: any token could come next.
    Gap,
    /// The token is known, but the next byte may change its span or its message.
    Detail,
}

impl LooseEnd {
    /// For work that has gone from `start` to `end`. Long work waits for the text to grow by a share, so that all
    /// the tries together take linear time.
    pub(super) fn retry(rule: Option<u16>, start: usize, end: usize) -> Self {
        const SHORT: usize = 256;
        Self::Retry(rule, end + (end - start).saturating_sub(SHORT) / 4)
    }
}

/// Whose automaton a run is.
#[derive(Clone, Copy)]
pub(super) enum Runner {
    Matcher,
    /// The mode's rival at this index.
    Rival(usize),
    /// The automaton of this number, for a `before` or a `not_before`.
    Lookahead(u32),
}

impl Runner {
    pub(super) fn automaton<'a>(
        self,
        tables: &'a LexerTables,
        mode: &'a Mode,
    ) -> &'a Automaton<'a> {
        match self {
            Self::Matcher => &mode.patterns,
            Self::Rival(index) => match &mode.rivals[index] {
                Rival::Pattern(_, automaton) | Rival::Literals(_, automaton) => automaton,
                Rival::Recalling(..) => unreachable!("its loose end is a retry"),
            },
            Self::Lookahead(number) => &tables.automata[number as usize],
        }
    }
}

/// Whether `run` has come to the end of its text, and could go on.
#[inline]
pub(super) fn is_unfinished(automaton: &Automaton, run: &Run) -> bool {
    run.state != DEAD && automaton.successors(run.state).next().is_some()
}

/// What a scanner knows of the end of its text.
#[derive(Clone, Default)]
pub(super) struct Ending {
    /// Whether more text may come.
    pub(super) is_open: bool,
    /// Whether a `before` or a `not_before` that is cut off counts as matched.
    pub(super) completes_lookaheads: bool,
    /// Under layout, the offset of the last byte of a line break.
    pub(super) last_line_break: Option<usize>,
    /// Whether a pattern or a search has read up to the end.
    pub(super) is_touched: bool,
    /// The loose ends of the token that is being looked for.
    pub(super) fresh: Vec<LooseEnd>,
    /// If no more text comes: the earlier ones, each with the place of its token.
    pub(super) past: Vec<(Place, LooseEnd)>,
}

impl Ending {
    #[cold]
    pub(super) fn note(&mut self, watches: bool, end: LooseEnd) {
        self.is_touched = true;
        if watches {
            self.fresh.push(end);
        }
    }

    #[inline(always)]
    pub(super) fn note_run(&mut self, watches: bool, runner: Runner, of: &Automaton, run: Run) {
        if run.state != DEAD && is_unfinished(of, &run) {
            self.note(watches, LooseEnd::Pattern(runner, run));
        }
    }

    /// Gives the fresh loose ends their `place`, unless they may yet be tied up.
    #[cold]
    fn file(&mut self, place: &Place) {
        if !self.is_open {
            self.past.extend(self.fresh.drain(..).map(|end| (*place, end)));
        }
    }
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// Notes a loose end that only a watching matcher needs to know of.
    #[inline(always)]
    pub(super) fn watch(&mut self, is_loose: bool, end: LooseEnd) {
        if M::WATCHES_END && is_loose {
            self.ending.note(true, end);
        }
    }

    /// Whether the token that is being looked for needs more text. No condition is evaluated then.
    #[inline(always)]
    pub(super) fn is_undecided(&self) -> bool {
        M::WATCHES_END && !self.ending.fresh.is_empty() && self.ending.is_open
    }

    /// [`Self::is_undecided`], once all has been looked at that tells the token at `place`.
    #[inline(always)]
    pub(super) fn must_wait(&mut self, place: &Place) -> bool {
        if M::WATCHES_END && !self.ending.fresh.is_empty() {
            self.ending.file(place);
        }
        self.is_undecided()
    }

    /// A loose end in its setting.
    pub(super) fn unfinished(
        &self,
        (place, end): (Place, LooseEnd),
        accepts_newline: bool,
    ) -> Unfinished<'src> {
        let (tables, source, base) = (self.tables(), self.source, self.matcher.base());
        let has_line_break: bool = Some(place.offset) <= self.ending.last_line_break;
        Unfinished { tables, source, base, place, end, has_line_break, accepts_newline }
    }

    /// Whether a keyword or a delimiter at `offset` could reach the end.
    #[inline(always)]
    pub(super) fn is_near_end(&self, offset: usize) -> bool {
        self.source.len().saturating_sub(offset) <= self.tables().reach
    }

    /// False only if there has been no loose end before the scanner came to `offset`.
    pub(crate) fn may_have_touched_end(&self, offset: usize) -> bool {
        self.ending.is_touched || self.is_near_end(offset)
    }
}
