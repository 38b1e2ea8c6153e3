//! The longest match of a mode's unguarded patterns: by a shortcut, by logos, or by the tables.

use core::cmp::Reverse;

use lrgen_tables::lexer::automaton::{DEAD, Run};

use super::loose_ends::{LooseEnd, Runner};
use super::{Matcher, Mode, Scanner, start};

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// The unguarded rule that wins at `offset`, and the end of its match. If there is none, the end of
    /// what was read in vain. `entry` is that of the byte there.
    #[inline(always)]
    pub(super) fn longest(
        &mut self,
        mode: &Mode,
        index: u16,
        entry: u32,
        offset: usize,
    ) -> (Option<u16>, usize) {
        if let Some(words) = &mode.words
            && entry & start::WORD != 0
            && let Some((rule, end)) = words.longest(self.source, offset)
        {
            return (Some(rule), end);
        }
        // Where rivals start, logos may have some of them.
        let may_be_rival: bool = self.tables().has_rivals && entry & start::HAS_RIVALS != 0;
        let found: Option<(u16, usize)> =
            if may_be_rival || mode.has_long && entry & start::LONG != 0 {
                let run: Run = mode.patterns.run(self.source, offset);
                run.longest.filter(|_| run.state == DEAD)
            } else {
                self.matcher.longest(index, offset)
            };
        match (found, mode.keywords.as_ref().filter(|_| entry & start::KEYWORD != 0)) {
            (Some((rule, end)), None) => (Some(rule), end),
            (Some((rule, end)), Some(trie))
                if !(trie.may_reach(self.source, offset, end)
                    || M::WATCHES_END && end == self.source.len()) =>
            {
                (Some(rule), end)
            }
            _ => self.longest_by_tables(mode, found, offset),
        }
    }

    /// [`Self::longest`] where a keyword may win, or nothing has been `found` of the other patterns.
    #[inline(never)]
    fn longest_by_tables(
        &mut self,
        mode: &Mode,
        mut found: Option<(u16, usize)>,
        offset: usize,
    ) -> (Option<u16>, usize) {
        let mut read: usize = offset + 1;
        if found.is_none() {
            let run: Run = mode.patterns.run(self.source, offset);
            self.ending.note_run(M::WATCHES_END, Runner::Matcher, &mode.patterns, run);
            (found, read) = (run.longest, read.max(run.read));
        }
        if let Some(trie) = &mode.keywords {
            let walk = trie.walk(self.source, offset);
            if M::WATCHES_END && walk.read == self.source.len() {
                let goes_on: bool = trie.successors(walk.state).next().is_some();
                self.watch(goes_on, LooseEnd::Keyword(walk.state));
            }
            let rank = |found: Option<(u16, usize)>| found.map(|(rule, end)| (end, Reverse(rule)));
            if rank(walk.longest) > rank(found) {
                found = walk.longest;
            }
            read = read
                .max((offset..=walk.read).rfind(|&end| self.is_boundary(end)).unwrap_or(offset));
        }
        match found {
            Some((rule, end)) => (Some(rule), end),
            None => (None, self.matcher.end_of_failure(offset, self.boundary_from(read))),
        }
    }

    /// The first boundary between characters from `offset` on.
    pub(super) fn boundary_from(&self, offset: usize) -> usize {
        (offset..=self.source.len()).find(|&end| self.is_boundary(end)).unwrap_or(offset)
    }

    pub(super) fn is_boundary(&self, offset: usize) -> bool {
        let continues_character = |byte: &u8| (0x80..0xC0).contains(byte);
        !self.tables().is_utf8 || !self.source.get(offset).is_some_and(continues_character)
    }
}
