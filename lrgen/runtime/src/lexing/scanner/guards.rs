//! Chooses among the patterns that match at one offset, and finds where the winner ends.
//!
//! Each pattern brings its longest match. They are tried from the longest down, until one's guards
//! hold. So a guard is only asked about a match that would win.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use lrgen_tables::lexer::automaton::{Automaton, Run};

use super::closers::{Closers, Search};
use super::loose_ends::{LooseEnd, Runner, is_unfinished};
use super::runs::Runs;
use super::{Condition, Guards, LexRule, Matcher, Mode, Rest, Rival, SKIP, Scanner};

use crate::lexing::{Feedback, LexError, between, nested};

/// The number of the rule that wins, or why none does; and the end of the text.
pub(super) type Choice = (Result<u16, LexError>, usize);

/// The end of a match and the number of its rule, so that the better one is the lesser. The flag
/// says that the parser has been asked about it already.
type Candidate = (Reverse<usize>, u16, bool);

/// What is kept from one match to the next. It only ever saves work.
#[derive(Default)]
pub(super) struct Memory {
    runs: Runs,
    candidates: Vec<Candidate>,
    closers: Closers,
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
        let rules: &[LexRule] = self.tables().rules;
        match self.longest(mode, index, entry, offset) {
            (Some(rule), end) if rules[usize::from(rule)].rest.is_none() => (Ok(rule), end),
            (Some(rule), end) => self.extended(&rules[usize::from(rule)], rule, offset..end),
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
        let rules: &[LexRule] = self.tables().rules;
        let mut read: usize = self.gather(mode, offset, feedback);
        while !self.is_undecided()
            && let Some((Reverse(end), index, was_asked)) = self.take_best()
        {
            let rule: &LexRule = &rules[usize::from(index)];
            let Some(guards) = rule.guards else { return self.extended(rule, index, offset..end) };
            if guards.is_contextual && !was_asked && !feedback.accepts(rule.terminal) {
                continue;
            }
            match self.guarded((rule, index), guards, offset..end, feedback) {
                Ok(choice) => return choice,
                Err(refused_end) => read = read.max(refused_end),
            }
        }
        (Err(LexError::NoMatch), self.boundary_from(read))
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
        let rules: &[LexRule] = self.tables().rules;
        let is_skip = |index: u16| rules[usize::from(index)].terminal == SKIP;
        self.gather(mode, offset, &mut crate::lexing::NoParser);
        while !self.is_undecided()
            && self.memory.candidates.iter().any(|&(_, index, _)| is_skip(index))
            && let Some((Reverse(end), index, _)) = self.take_best()
        {
            let rule: &LexRule = &rules[usize::from(index)];
            let holds = |guards| self.guarded((rule, index), guards, offset..end, feedback);
            if rule.guards.map(holds).is_none_or(|choice| choice.is_ok()) {
                return !is_skip(index);
            }
        }
        true
    }

    /// Lists the longest match of each pattern as a candidate, and returns how far any has read.
    #[inline]
    fn gather(&mut self, mode: u16, offset: usize, feedback: &mut dyn Feedback<M::Text>) -> usize {
        let (patterns, rules): (&Mode, &[LexRule]) =
            (&self.tables().modes[usize::from(mode)], self.tables().rules);
        let entry: u32 = patterns.starts[usize::from(self.source[offset])];
        let (unguarded, mut read): (Option<u16>, usize) =
            self.longest(patterns, mode, entry, offset);
        let (Memory { runs, candidates, .. }, source) = (&mut self.memory, self.source);
        candidates.clear();
        candidates.extend(unguarded.map(|index| (Reverse(read), index, false)));
        for (position, rival) in patterns.rivals.iter().enumerate() {
            let runner = Runner::Rival(position);
            match rival {
                Rival::Pattern(index, automaton) if automaton.may_start_with(source[offset]) => {
                    // Such a pattern may read far, so asking first is the cheaper way round.
                    let rule: &LexRule = &rules[usize::from(*index)];
                    let is_contextual: bool =
                        rule.guards.is_some_and(|guards| guards.is_contextual);
                    if !is_contextual || feedback.accepts(rule.terminal) {
                        let run: Run = runs.run(automaton, source, offset);
                        self.ending.note_run(M::WATCHES_END, runner, automaton, run);
                        candidates.extend(run.longest.map(|(_, end)| (Reverse(end), *index, true)));
                        read = read.max(run.read);
                    }
                }
                Rival::Pattern(..) => {}
                Rival::Literals(lists, automaton) => {
                    let mut run: Run = automaton.run(source, offset);
                    self.ending.note_run(M::WATCHES_END, runner, automaton, run);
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
        let choice: Choice = self.extended(rule, index, opener.clone());
        // What is unclosed would take the rest of the input.
        let end: usize = if choice.0.is_ok() { choice.1 } else { self.source.len() };
        let is_followed: bool = guards.not_before.is_some_and(|next| self.is_at(&next, end));
        if self.is_undecided()
            || !is_followed
                && late.is_none_or(|condition| self.holds(condition, opener.start..end, feedback))
        {
            return Ok(choice);
        }
        self.memory.closers.are_needed |= rule.rest.is_some();
        Err(choice.1)
    }

    /// Whether the pattern of a `not_before` matches at `offset`.
    #[inline]
    fn is_at(&mut self, pattern: &Automaton, offset: usize) -> bool {
        let run: Run = self.memory.runs.run(pattern, self.source, offset);
        let is_cut_off: bool = run.longest.is_none() && is_unfinished(pattern, &run);
        if is_cut_off {
            self.ending
                .note(M::WATCHES_END, LooseEnd::Pattern(Runner::NotBefore(pattern.number), run));
        }
        run.longest.is_some() || is_cut_off && self.ending.refuses
    }

    #[inline]
    fn holds(
        &mut self,
        condition: Condition,
        span: Range<usize>,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> bool {
        if !condition.names_context {
            return self.matcher.holds(condition.number, span);
        }
        let answer: bool = if M::HAS_CONTEXT {
            self.matcher.holds(condition.number, span)
        } else {
            feedback.holds(condition.number, self.matcher.text(span))
        };
        if self.keeps_answers {
            self.answers.push(answer);
        }
        answer
    }

    /// The choice of a rule that has matched `opener`, with the rest of its text.
    fn extended(&mut self, rule: &LexRule, index: u16, opener: Range<usize>) -> Choice {
        let Some(kind) = rule.rest.filter(|_| !self.is_undecided()) else {
            return (Ok(index), opener.end);
        };
        let (rest, is_remembered) = (&self.source[opener.end..], self.memory.closers.are_needed);
        let length: Option<usize> = match *kind {
            Rest::With(function) => self.matcher.scan_rest(function, opener.clone()),
            _ if is_remembered => {
                let end = self.memory.closers.end((index, kind), self.source, opener.end);
                end.map(|end| end - opener.end)
            }
            Rest::Between(_, close) => between(rest, close),
            Rest::Nested(open, close) => nested(rest, open, close),
        };
        let may_go_on: bool = M::WATCHES_END && self.ending.is_open;
        if length.is_none_or(|length| {
            may_go_on && rest.len().saturating_sub(length) < self.tables().reach
        }) {
            self.note_closer(index, kind, opener.end);
        }
        match length {
            None => (Err(unclosed(rule)), opener.end),
            Some(length) if length <= rest.len() && self.is_boundary(opener.end + length) => {
                (Ok(index), opener.end + length)
            }
            Some(_) => (Err(LexError::NoMatch), opener.end),
        }
    }

    /// For a token that goes on at `offset`, and is unclosed or ends near the end.
    #[cold]
    fn note_closer(&mut self, index: u16, rest: &Rest, offset: usize) {
        let mut search = Search::at(offset);
        // Recovery may come back to it, or to one inside it.
        self.memory.closers.are_needed |= !self.ending.is_open;
        if !self.ending.is_open || search.is_cut_off(rest, self.source, self.tables().reach) {
            self.ending.note(M::WATCHES_END, LooseEnd::Closer(index, search));
        }
    }
}

fn unclosed(rule: &LexRule) -> LexError {
    if rule.terminal == SKIP { LexError::UnclosedComment } else { LexError::UnclosedToken }
}
