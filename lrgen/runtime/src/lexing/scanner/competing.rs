//! Chooses among the patterns that match at one offset.
//!
//! Each pattern brings its longest match. They are tried from the longest down, until one's guards
//! hold. So a guard is only asked about a match that would win.

use alloc::vec::Vec;
use core::cmp::Reverse;

use lrgen_tables::lexer::automaton::Run;

use super::closers::Closers;
use super::loose_ends::Runner;
use super::runs::Runs;
use super::tags::Occurrences;
use super::{LexRule, Matcher, Mode, Place, Rival, SKIP, Scanner, Top};
use crate::lexing::{Feedback, LexError, NoParser, is_at_mark};

/// The number of the rule that wins, or why none does; and the end of the text.
pub(super) type Choice = (Result<u16, LexError>, usize);

/// The end of a match and the number of its rule, so that the better one is the lesser. The flag
/// says that the rule is known to be able to stand here.
type Candidate = (Reverse<usize>, u16, bool);

/// The number of a rule whose guards have refused its match, and the end of that.
pub(super) type Refusal = (u16, usize);

/// All that patterns and guards ask of the place where a token starts.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) offset: usize,
    pub(super) modes: Top,
    pub(super) mode: u16,
    pub(super) gap: u8,
}

/// What is kept from one match to the next. It only ever saves work.
#[derive(Default)]
pub(super) struct Memory {
    pub(super) runs: Runs,
    candidates: Vec<Candidate>,
    pub(super) closers: Closers,
    pub(super) occurrences: Occurrences,
    /// Up to this offset, a lineup has read in vain.
    pub(super) wasted: usize,
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// The choice where no rival may start.
    #[inline(always)]
    pub(super) fn unrivalled(
        &mut self,
        mode: &Mode,
        index: u16,
        entry: u32,
        offset: usize,
    ) -> Choice {
        match self.longest(mode, index, entry, offset) {
            (Some(rule), end) => {
                self.extended(&self.tables().rules[usize::from(rule)], rule, offset..end)
            }
            (None, read) => (Err(LexError::NoMatch), read),
        }
    }

    /// The choice where one may. No guard is asked again about a `refusal`.
    #[inline(never)]
    pub(super) fn compete(
        &mut self,
        spot: Spot,
        refusal: Option<Refusal>,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Choice {
        let mut read: usize = self.gather(spot, feedback);
        if let Some((refused, end)) = refusal {
            self.memory.candidates.retain(|&(_, rule, _)| rule != refused);
            read = read.max(end);
        }
        self.first_confirmed(spot, &mut read, feedback)
            .or_else(|| self.unacceptable(spot, feedback))
            .unwrap_or_else(|| (Err(LexError::NoMatch), self.boundary_from(read)))
    }

    /// The best candidate whose guards hold. `read` grows by what they refuse.
    fn first_confirmed(
        &mut self,
        spot: Spot,
        read: &mut usize,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Choice> {
        while !self.is_undecided() {
            let (Reverse(end), index, was_asked): Candidate = self.take_best()?;
            let rule: &LexRule = &self.tables().rules[usize::from(index)];
            if was_asked || self.may_stand(rule, spot.gap, feedback) {
                match self.confirm(index, spot.offset..end, feedback) {
                    Ok(choice) => return Some(choice),
                    Err(refused_end) => *read = refused_end.max(*read),
                }
            }
        }
        None
    }

    /// Where nothing else matches: the contextual token that the parser refuses, so that its error is about
    /// a whole token. Free text, which can start with a blank, would take in all that follows.
    #[cold]
    fn unacceptable(&mut self, spot: Spot, feedback: &mut dyn Feedback<M::Text>) -> Option<Choice> {
        let tables = self.tables();
        let is_mark: bool = tables.is_utf8
            && is_at_mark(LexError::NoMatch, self.source, self.matcher.base() + spot.offset);
        (tables.is_contextual && !is_mark && !self.is_undecided()).then_some(())?;
        let rivals: &[Rival] = tables.modes[usize::from(spot.mode)].rivals;
        let is_free_text = |index: u16| {
            rivals.iter().any(|rival| match rival {
                Rival::Pattern(rule, automaton) if *rule == index => automaton.may_start_with(b' '),
                _ => false,
            })
        };
        self.gather(spot, &mut NoParser);
        while !self.is_undecided() {
            let (Reverse(end), index, _): Candidate = self.take_best()?;
            let rule: &LexRule = &tables.rules[usize::from(index)];
            if self.may_stand(rule, spot.gap, &mut NoParser)
                && !self.may_stand(rule, spot.gap, feedback)
                && !is_free_text(index)
                && let Ok(choice) = self.confirm(index, spot.offset..end, feedback)
            {
                return Some(choice);
            }
        }
        None
    }

    /// Whether a token starts at `place`, and no skip. The parser is not asked, since layout may
    /// yet put tokens before this one.
    #[inline(never)]
    pub(super) fn starts_token(
        &mut self,
        place: &Place,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> bool {
        let (rules, spot): (&[LexRule], Spot) = (self.tables().rules, self.spot(place, place.mode));
        let is_skip = |index: u16| rules[usize::from(index)].terminal == SKIP;
        self.gather(spot, &mut NoParser);
        while !self.is_undecided()
            && self.memory.candidates.iter().any(|&(_, index, _)| is_skip(index))
            && let Some((Reverse(end), index, _)) = self.take_best()
        {
            let rule: &LexRule = &rules[usize::from(index)];
            if rule.guards.is_none()
                || self.may_stand(rule, spot.gap, &mut NoParser)
                    && self.confirm(index, spot.offset..end, feedback).is_ok()
            {
                return !is_skip(index);
            }
        }
        true
    }

    /// Lists the longest match of each pattern as a candidate, and returns how far any has read.
    fn gather(&mut self, spot: Spot, feedback: &mut dyn Feedback<M::Text>) -> usize {
        let (mode, rules): (&Mode, &[LexRule]) =
            (&self.tables().modes[usize::from(spot.mode)], self.tables().rules);
        let (source, offset): (&[u8], usize) = (self.source, spot.offset);
        let entry: u32 = mode.starts[usize::from(source[offset])];
        let (unguarded, mut read): (Option<u16>, usize) =
            self.longest(mode, spot.mode, entry, offset);
        self.memory.candidates.clear();
        self.memory.candidates.extend(unguarded.map(|index| (Reverse(read), index, false)));
        for (position, rival) in mode.rivals.iter().enumerate() {
            let runner = Runner::Rival(position);
            // A pattern may read far, so asking first is the cheaper way round.
            let mut may_stand =
                |index: u16| self.may_stand(&rules[usize::from(index)], spot.gap, feedback);
            match *rival {
                Rival::Pattern(index, ref automaton)
                    if automaton.may_start_with(source[offset]) && may_stand(index) =>
                {
                    let run: Run = self.memory.runs.run(automaton, source, offset);
                    self.ending.note_run(M::WATCHES_END, runner, automaton, run);
                    let candidate = run.longest.map(|(_, end)| (Reverse(end), index, true));
                    self.memory.candidates.extend(candidate);
                    read = read.max(run.read);
                }
                Rival::Recalling(index, ref pattern) if may_stand(index) => {
                    let end: Option<usize> = self.recall(index, pattern, spot);
                    self.memory.candidates.extend(end.map(|end| (Reverse(end), index, true)));
                }
                Rival::Pattern(..) | Rival::Recalling(..) => {}
                Rival::Literals(lists, ref automaton) => {
                    let mut run: Run = automaton.run(source, offset);
                    self.ending.note_run(M::WATCHES_END, runner, automaton, run);
                    read = read.max(run.read);
                    while let Some((verdict, end)) = run.longest {
                        let list = lists[usize::from(verdict)].iter();
                        self.memory
                            .candidates
                            .extend(list.map(|&index| (Reverse(end), index, false)));
                        run = automaton.run(&source[..end - 1], offset);
                    }
                }
            }
        }
        read
    }

    #[inline]
    fn take_best(&mut self) -> Option<Candidate> {
        let candidates: &mut Vec<Candidate> = &mut self.memory.candidates;
        let best: usize = (0..candidates.len()).min_by_key(|&index| candidates[index])?;
        Some(candidates.swap_remove(best))
    }
}
