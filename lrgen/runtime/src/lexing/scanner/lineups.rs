//! The shortcut past [competing](super::competing).
//!
//! Guards mostly hold. So the scanner first matches all patterns at once, as if they had none, and asks only
//! the winner's. It leaves out the contextual patterns that the parser's state is known to refuse: each state
//! has a *lineup* of the others, which the generator has made one automaton of.
//!
//! A lineup remembers nothing. Where it has read far in vain, it is not tried again, so time stays linear.

use core::cmp::Reverse;

use lrgen_tables::lexer::automaton::{DEAD, Run};
use lrgen_tables::lexer::{Lineup, first};

use super::competing::{Choice, Spot};
use super::{Guards, LexRule, Matcher, Mode, Scanner};
use crate::lexing::Feedback;

/// It is no waste to read so many bytes past a token.
const SHORT_OVERSHOOT: usize = 32;

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// The choice where a rival may start. Names and keywords are looked for in line.
    #[inline(always)]
    pub(super) fn choose_among_rivals(
        &mut self,
        mode: &Mode,
        spot: Spot,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Choice {
        if M::IS_HOT
            && let [Lineup { firsts, words: Some(words), .. }, ..] = mode.lineups
            && firsts[usize::from(self.source[spot.offset])] & first::WORD != 0
            && let Some((index, end)) = words.longest(self.source, spot.offset)
            && let rule @ LexRule { rest: None, .. } = &self.tables().rules[usize::from(index)]
            && let Some(Guards { before: None, not_before: None, condition: None, .. }) =
                rule.guards
            && self.may_stand(rule, spot.gap, feedback)
        {
            return (Ok(index), end);
        }
        self.choose_by_lineup(spot, feedback)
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
        let Some(trie) = lineup.keywords.as_ref().filter(|_| firsts & first::KEYWORD != 0) else {
            return run.longest;
        };
        if run.longest.is_some_and(|(_, end)| !trie.may_reach(source, offset, end)) {
            return run.longest;
        }
        let walk = Some(trie.walk(source, offset)).filter(|walk| walk.read < source.len())?;
        run.longest.into_iter().chain(walk.longest).min_by_key(|&(rule, end)| (Reverse(end), rule))
    }
}
