//! Chooses among the patterns that match at one offset, and finds where the winner ends.
//!
//! Each pattern brings its longest match. They are tried from the longest down, until one's guards
//! hold. So a guard is only asked about a match that would win.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use lrgen_tables::lexer::automaton::Run;

use super::runs::Runs;
use super::{Condition, Guards, LexRule, Matcher, Mode, Rest, Rival, SKIP, Scanner, start};
use crate::lexing::delimited::{Extent, inside_between, inside_nested};
use crate::lexing::{Feedback, LexError, between, nested};

/// The index of the rule that wins, or why none does; and the end of the text.
pub(super) type Choice = (Result<u16, LexError>, usize);

/// The end of a match and the index of its rule, so that the better one is the lesser. The flag
/// says that the parser has been asked about it already.
type Candidate = (Reverse<usize>, u16, bool);

/// What is kept from one match to the next. It only ever saves work.
#[derive(Default)]
pub(super) struct Memory {
    runs: Runs,
    candidates: Vec<Candidate>,
    /// Where the tokens end that open inside one which a guard has refused: by mode, by rule, and
    /// by the end of the opener. Otherwise each would search the same text for its closer.
    inner_ends: BTreeMap<(u16, u16, usize), Option<usize>>,
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// [`Matcher::longest`], by a shortcut if the `entry` of the byte at `offset` has one.
    #[inline(always)]
    fn longest(
        &mut self,
        mode: &Mode,
        index: u16,
        entry: u32,
        offset: usize,
    ) -> (Option<u16>, usize) {
        let found: Option<(u16, usize)> = match mode {
            Mode { words: Some(words), .. } if entry & start::WORD != 0 => {
                words.longest(self.source, offset)
            }
            Mode { long: Some(long), .. } if entry & start::LONG != 0 => {
                long.longest(self.source, offset)
            }
            _ => None,
        };
        match found {
            Some((rule, end)) => (Some(rule), end),
            None => self.matcher.longest(index, offset),
        }
    }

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
            (Some(rule), end) if mode.rules[usize::from(rule)].rest.is_none() => (Ok(rule), end),
            (Some(rule), end) => self.extended(&mode.rules[usize::from(rule)], rule, offset..end),
            (None, read) => (Err(LexError::NoMatch), read),
        }
    }

    /// False for most `/` beside a comment, and for most `>` beside `>>`.
    #[inline(always)]
    pub(super) fn may_be_rivalled(&self, mode: &Mode, offset: usize) -> bool {
        let [first, second, ..] = self.source[offset..] else { return true };
        let fails = |(Rival::Pattern(_, automaton) | Rival::Literals(_, automaton)): &Rival| {
            automaton.fails_on(first, second)
        };
        !mode.rivals.iter().all(fails)
    }

    #[inline(never)]
    pub(super) fn compete(
        &mut self,
        mode: u16,
        offset: usize,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Choice {
        let rules: &[LexRule] = self.tables().modes[usize::from(mode)].rules;
        let mut read: usize = self.gather(mode, offset, feedback);
        while let Some((Reverse(end), index, was_asked)) = self.take_best() {
            let rule: &LexRule = &rules[usize::from(index)];
            let Some(guards) = rule.guards else { return self.extended(rule, index, offset..end) };
            if guards.is_contextual && !was_asked && !feedback.accepts(rule.terminal) {
                continue;
            }
            match self.guarded(mode, (rule, index), guards, offset..end, feedback) {
                Ok(choice) => return choice,
                Err(refused_end) => read = read.max(refused_end),
            }
        }
        (
            Err(LexError::NoMatch),
            (read..=self.source.len()).find(|&end| self.is_boundary(end)).unwrap_or(read),
        )
    }

    /// Whether a token starts at `offset`, and no skip. The parser is not asked, since layout may
    /// yet put tokens before this one.
    #[inline(never)]
    pub(super) fn starts_token(
        &mut self,
        mode: u16,
        offset: usize,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> bool {
        let rules: &[LexRule] = self.tables().modes[usize::from(mode)].rules;
        let is_skip = |index: u16| rules[usize::from(index)].terminal == SKIP;
        self.gather(mode, offset, &mut crate::lexing::NoParser);
        while self.memory.candidates.iter().any(|&(_, index, _)| is_skip(index))
            && let Some((Reverse(end), index, _)) = self.take_best()
        {
            let rule: &LexRule = &rules[usize::from(index)];
            let holds = |guards| self.guarded(mode, (rule, index), guards, offset..end, feedback);
            if rule.guards.map(holds).is_none_or(|choice| choice.is_ok()) {
                return !is_skip(index);
            }
        }
        true
    }

    /// Lists the longest match of each pattern as a candidate, and returns how far any has read.
    #[inline]
    fn gather(&mut self, mode: u16, offset: usize, feedback: &mut dyn Feedback<M::Text>) -> usize {
        let patterns @ &Mode { rules, rivals, .. } = &self.tables().modes[usize::from(mode)];
        let entry: u32 = patterns.starts[usize::from(self.source[offset])];
        let (unguarded, mut read): (Option<u16>, usize) =
            self.longest(patterns, mode, entry, offset);
        let (Memory { runs, candidates, .. }, source) = (&mut self.memory, self.source);
        candidates.clear();
        candidates.extend(unguarded.map(|index| (Reverse(read), index, false)));
        for rival in rivals {
            match rival {
                Rival::Pattern(index, automaton) if automaton.may_start_with(source[offset]) => {
                    // Such a pattern may read far, so asking first is the cheaper way round.
                    let rule: &LexRule = &rules[usize::from(*index)];
                    let is_contextual: bool =
                        rule.guards.is_some_and(|guards| guards.is_contextual);
                    if !is_contextual || feedback.accepts(rule.terminal) {
                        let run: Run = runs.run(automaton, source, offset);
                        candidates.extend(run.longest.map(|(_, end)| (Reverse(end), *index, true)));
                        read = read.max(run.read);
                    }
                }
                Rival::Pattern(..) => {}
                Rival::Literals(lists, automaton) => {
                    let mut run: Run = automaton.run(source, offset);
                    read = read.max(run.read);
                    while let Some((verdict, end)) = run.longest {
                        let list: &[u16] = lists[usize::from(verdict)];
                        candidates.extend(list.iter().map(|&index| (Reverse(end), index, false)));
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

    /// The choice of a rule that has matched `opener`, or the end of what its guards refuse.
    fn guarded(
        &mut self,
        mode: u16,
        (rule, index): (&LexRule, u16),
        guards: &Guards,
        opener: Range<usize>,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Result<Choice, usize> {
        let late: Option<Condition> =
            guards.condition.filter(|c| c.names_text || rule.rest.is_none());
        if let (Some(early), None) = (guards.condition, late)
            && !self.holds(early, opener.clone(), feedback)
        {
            return Err(opener.end);
        }
        let known: Option<Option<usize>> =
            self.memory.inner_ends.get(&(mode, index, opener.end)).copied();
        let choice: Choice = match known {
            Some(Some(end)) => (Ok(index), end),
            Some(None) => (Err(unclosed(rule)), opener.end),
            None => self.extended(rule, index, opener.clone()),
        };
        // What is unclosed would take the rest of the input.
        let end: usize = if choice.0.is_ok() { choice.1 } else { self.source.len() };
        let (runs, source) = (&mut self.memory.runs, self.source);
        if guards.not_before.is_none_or(|next| runs.run(&next, source, end).longest.is_none())
            && late.is_none_or(|condition| self.holds(condition, opener.start..end, feedback))
        {
            return Ok(choice);
        }
        if let (Some(rest), None) = (rule.rest, known) {
            self.note_inner_ends(mode, index, rest, opener.end);
        }
        Err(choice.1)
    }

    #[inline]
    fn holds(
        &mut self,
        condition: Condition,
        span: Range<usize>,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> bool {
        if condition.names_context && !M::HAS_CONTEXT {
            feedback.holds(condition.number, self.matcher.text(span))
        } else {
            self.matcher.holds(condition.number, span)
        }
    }

    #[cold]
    fn note_inner_ends(&mut self, mode: u16, index: u16, rest: &Rest, offset: usize) {
        let extents: Vec<Extent> = match *rest {
            Rest::Between(open, close) => inside_between(&self.source[offset..], open, close),
            Rest::Nested(open, close) => inside_nested(&self.source[offset..], open, close),
            Rest::With(_) => return,
        };
        for (opener_end, end) in extents {
            let end: Option<usize> = end.map(|end| offset + end);
            self.memory.inner_ends.insert((mode, index, offset + opener_end), end);
        }
    }

    /// The choice of a rule that has matched `opener`, with the rest of its text.
    fn extended(&mut self, rule: &LexRule, index: u16, opener: Range<usize>) -> Choice {
        let rest: &[u8] = &self.source[opener.end..];
        let length: Option<usize> = match rule.rest {
            None => return (Ok(index), opener.end),
            Some(&Rest::Between(_, close)) => between(rest, close),
            Some(&Rest::Nested(open, close)) => nested(rest, open, close),
            Some(&Rest::With(function)) => self.matcher.scan_rest(function, opener.clone()),
        };
        match length {
            None => (Err(unclosed(rule)), opener.end),
            Some(length) if length <= rest.len() && self.is_boundary(opener.end + length) => {
                (Ok(index), opener.end + length)
            }
            Some(_) => (Err(LexError::NoMatch), opener.end),
        }
    }

    fn is_boundary(&self, offset: usize) -> bool {
        let continues_character = |byte: &u8| (0x80..0xC0).contains(byte);
        !self.tables().is_utf8 || !self.source.get(offset).is_some_and(continues_character)
    }
}

fn unclosed(rule: &LexRule) -> LexError {
    if rule.terminal == SKIP { LexError::UnclosedComment } else { LexError::UnclosedToken }
}
