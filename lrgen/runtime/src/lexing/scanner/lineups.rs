//! The shortcut past [competing](super::competing).
//!
//! Guards mostly hold. So the scanner first matches all patterns at once, as if they had none, and asks only
//! the winner's. It leaves out the contextual patterns that the parser's state is known to refuse: each state
//! has a *lineup* of the others, which the generator has made one automaton of.
//!
//! Before that, it tries the *favourite*: what wins among all the patterns, if logos or the shortcut for words
//! can tell.
//!
//! A lineup remembers nothing. Where it has read far in vain, it is not tried again, so time stays linear.

use lrgen_tables::lexer::automaton::{DEAD, Run};
use lrgen_tables::lexer::{Lineup, first};

use super::competing::{Choice, Spot};
use super::{Guards, LexRule, Matcher, Mode, Scanner};
use crate::lexing::Feedback;

/// It is no waste to read so many bytes past a token.
const SHORT_OVERSHOOT: usize = 32;

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// The choice where a rival may start. The usual case is settled in line.
    #[inline(always)]
    pub(super) fn choose_among_rivals(
        &mut self,
        mode: &Mode,
        spot: Spot,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Choice {
        let favourite: Option<(u16, usize)> =
            if M::IS_HOT { self.favourite(mode, spot) } else { None };
        if let Some((index, end)) = favourite {
            let rule: &LexRule = &self.tables().rules[usize::from(index)];
            if self.may_stand(rule, spot.gap, feedback) {
                let is_settled: bool =
                    rule.rest.is_none() && !rule.guards.is_some_and(Guards::need_match);
                return if is_settled {
                    (Ok(index), end)
                } else {
                    self.settle_on_favourite(spot, index, end, feedback)
                };
            } else if end > spot.offset + SHORT_OVERSHOOT {
                self.memory.wasted = self.memory.wasted.max(end);
            }
        }
        self.choose_by_lineup(spot, feedback)
    }

    /// The rule that wins at `spot` if no guard refuses, and the end of its match.
    #[inline(always)]
    fn favourite(&mut self, mode: &Mode, spot: Spot) -> Option<(u16, usize)> {
        let (all, offset): (&Lineup, usize) = (mode.lineups.first()?, spot.offset);
        let firsts: u8 = all.firsts[usize::from(self.source[offset])];
        if let Some(words) = &all.words
            && firsts & first::WORD != 0
            && let Some(word) = words.longest(self.source, offset)
        {
            return Some(word);
        }
        (firsts & (first::LOGOS | first::UNSURE) == first::LOGOS && offset >= self.memory.wasted)
            .then_some(())?;
        let found: Option<(u16, usize)> = self.matcher.longest(spot.mode, offset);
        self.or_keyword(
            all,
            firsts,
            offset,
            Some(found.filter(|&(_, end)| end < self.source.len())?),
        )
    }

    #[inline(never)]
    fn choose_by_lineup(&mut self, spot: Spot, feedback: &mut dyn Feedback<M::Text>) -> Choice {
        let mode: &Mode = &self.tables().modes[usize::from(spot.mode)];
        let index: u8 = match mode.lineup_by_state {
            [] => 0,
            by_state => feedback.state().map_or(0, |state| by_state[usize::from(state)]),
        };
        let (lineup, byte) = (&mode.lineups[usize::from(index)], self.source[spot.offset]);
        let (firsts, mut read): (u8, usize) = (lineup.firsts[usize::from(byte)], spot.offset);
        let best: Option<(u16, usize)> = if firsts & first::RIVAL == 0 {
            let entry: u32 = mode.starts[usize::from(byte)];
            let (rule, end) = self.longest(mode, spot.mode, entry, spot.offset);
            rule.map(|rule| (rule, end))
        } else if firsts & first::UNSURE == 0 && spot.offset >= self.memory.wasted {
            self.best_of(lineup, firsts, &mut read)
        } else {
            None
        };
        self.settle_on(spot, best, read, feedback)
    }

    #[inline(never)]
    fn settle_on_favourite(
        &mut self,
        spot: Spot,
        index: u16,
        end: usize,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Choice {
        self.settle_on(spot, Some((index, end)), end, feedback)
    }

    /// The `best` match, if its guards hold, or else the winner of all that compete. It was found by reading up to
    /// the offset `read`.
    #[inline(always)]
    fn settle_on(
        &mut self,
        spot: Spot,
        best: Option<(u16, usize)>,
        read: usize,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Choice {
        let confirmed = best.map(|(index, end)| {
            let rule: &LexRule = &self.tables().rules[usize::from(index)];
            if self.is_undecided() || !self.may_stand(rule, spot.gap, feedback) {
                return Err((index, spot.offset));
            }
            self.confirm(index, spot.offset..end, feedback).map_err(|end| (index, end))
        });
        let choice: Choice = match confirmed {
            Some(Ok(choice)) => choice,
            other => self.compete(spot, other.and_then(Result::err), feedback),
        };
        if read > choice.1 + SHORT_OVERSHOOT {
            self.memory.wasted = read;
        }
        choice
    }

    /// The rule that wins at the offset `read`, and the end of its match. None if there is none, or if more
    /// text could change it. `read` moves to where the patterns have stopped.
    #[inline(always)]
    fn best_of(&self, lineup: &Lineup, firsts: u8, read: &mut usize) -> Option<(u16, usize)> {
        let (source, offset): (&[u8], usize) = (self.source, *read);
        if firsts & first::WORD != 0
            && let Some(word) = lineup.words.and_then(|words| words.longest(source, offset))
        {
            return Some(word);
        }
        let run: Run = lineup.patterns.run(source, offset);
        *read = run.read;
        (run.state == DEAD).then_some(())?;
        self.or_keyword(lineup, firsts, offset, run.longest)
    }

    /// The better of the keyword at `offset` and what the other patterns have `found`.
    #[inline(always)]
    fn or_keyword(
        &self,
        lineup: &Lineup,
        firsts: u8,
        offset: usize,
        found: Option<(u16, usize)>,
    ) -> Option<(u16, usize)> {
        let source: &[u8] = self.source;
        let Some(trie) = lineup.keywords.as_ref().filter(|_| firsts & first::KEYWORD != 0) else {
            return found;
        };
        if found.is_some_and(|(_, end)| !trie.may_reach(source, offset, end)) {
            return found;
        }
        let walk = Some(trie.walk(source, offset)).filter(|walk| walk.read < source.len())?;
        let is_better = |&(rule, end): &(u16, usize)| {
            found.is_none_or(|(other, reach)| end > reach || end == reach && rule < other)
        };
        walk.longest.filter(is_better).or(found)
    }
}
