//! Asks the guards of a rule that has matched, and finds where its text ends.

use core::ops::Range;

use lrgen_tables::lexer::automaton::{Automaton, Run};

use super::closers::Search;
use super::competing::Choice;
use super::loose_ends::{LooseEnd, Runner, is_unfinished};
use super::{Condition, Guards, LexRule, Matcher, Rest, SKIP, Scanner};
use crate::lexing::{Feedback, LexError, between, nested};

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// Whether the guards of `rule` hold that need no match: its marks after this `gap`, and `#[contextual]`.
    #[inline(always)]
    pub(super) fn may_stand(
        &self,
        rule: &LexRule,
        gap: u8,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> bool {
        rule.guards.is_none_or(|guards| {
            (self.tables().marks == 0 || guards.gaps >> gap & 1 == 1)
                && (!guards.is_contextual || feedback.accepts(self.variant(rule.terminal, gap)))
        })
    }

    /// The choice of the rule `index` that has matched `opener`, or the end of what its other guards refuse.
    #[inline(always)]
    pub(super) fn confirm(
        &mut self,
        index: u16,
        opener: Range<usize>,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Result<Choice, usize> {
        let rule: &LexRule = &self.tables().rules[usize::from(index)];
        match rule.guards {
            Some(guards) if guards.need_match() => self.guarded(index, guards, opener, feedback),
            _ => Ok(self.extended(rule, index, opener)),
        }
    }

    fn guarded(
        &mut self,
        index: u16,
        guards: &Guards,
        opener: Range<usize>,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Result<Choice, usize> {
        let rule: &LexRule = &self.tables().rules[usize::from(index)];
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
        let fits_next: bool = guards.before.is_none_or(|next| self.is_at(&next, end))
            && guards.not_before.is_none_or(|next| !self.is_at(&next, end));
        if self.is_undecided()
            || fits_next
                && late.is_none_or(|condition| self.holds(condition, opener.start..end, feedback))
        {
            return Ok(choice);
        }
        self.memory.closers.are_needed |= rule.rest.is_some();
        Err(choice.1)
    }

    /// Whether the pattern of a `before` or a `not_before` matches at `offset`.
    #[inline]
    fn is_at(&mut self, pattern: &Automaton, offset: usize) -> bool {
        if self.source.get(offset).is_some_and(|&next| !pattern.may_start_with(next)) {
            return false;
        }
        let run: Run = self.memory.runs.run(pattern, self.source, offset);
        let is_cut_off: bool = run.longest.is_none() && is_unfinished(pattern, &run);
        if is_cut_off {
            self.ending
                .note(M::WATCHES_END, LooseEnd::Pattern(Runner::Lookahead(pattern.number), run));
        }
        run.longest.is_some() || is_cut_off && self.ending.completes_lookaheads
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
    #[inline(always)]
    pub(super) fn extended(&mut self, rule: &LexRule, index: u16, opener: Range<usize>) -> Choice {
        match rule.rest {
            Some(kind) if !self.is_undecided() => self.with_rest(index, kind, opener),
            _ => (Ok(index), opener.end),
        }
    }

    fn with_rest(&mut self, index: u16, kind: &Rest, opener: Range<usize>) -> Choice {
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
            None => (Err(unclosed(&self.tables().rules[usize::from(index)])), opener.end),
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
