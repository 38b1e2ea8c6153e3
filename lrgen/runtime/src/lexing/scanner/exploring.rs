//! The scanner as the text [`Ahead`] of a search.

use alloc::vec::Vec;

use super::loose_ends::LooseEnd;
use super::{Continuation, Lexed, Matcher, Place, Scanner, Unfinished};
use crate::lexing::{Ahead, Answers, Explorer, Sighting};

struct Exploring<'a, 'src, M: Matcher<'src>> {
    scanner: &'a mut Scanner<'src, M>,
    conditions: &'a mut dyn FnMut(u16, M::Text) -> bool,
    /// Where the search has begun.
    start: Place,
    /// Whether a reading has come to a loose end that can become a token which it accepts.
    may_go_on: bool,
}

impl<'src, M: Matcher<'src>> Exploring<'_, 'src, M> {
    fn can_become(&self, end: (Place, LooseEnd), accepts: &mut dyn FnMut(u16) -> bool) -> bool {
        let accepts_newline: bool =
            self.scanner.tables().layout.is_some_and(|layout| accepts(layout.newline));
        let end: Unfinished = self.scanner.unfinished(end, accepts_newline);
        match end.continuation() {
            Continuation::AnyToken => true,
            Continuation::OneOf(tokens) => {
                tokens.into_iter().flat_map(|token| end.variants(token, false)).any(accepts)
            }
        }
    }
}

impl<'src, M: Matcher<'src>> Ahead for Exploring<'_, 'src, M> {
    fn look(&mut self, mut place: Place, accepts: &mut dyn FnMut(u16) -> bool) -> Sighting {
        self.scanner.ending.fresh.clear();
        let (earlier, is_first): (usize, bool) =
            (self.scanner.ending.past.len(), place == self.start);
        let token: Lexed =
            self.scanner.next(&mut place, &mut Answers(&mut *accepts, &mut *self.conditions));
        self.scanner.ending.is_touched |= self.scanner.is_near_end(token.end.max(place.offset));
        if M::WATCHES_END {
            let ends: Vec<(Place, LooseEnd)> = self.scanner.ending.past.split_off(earlier);
            // The parser itself sees the loose ends of the first token.
            self.may_go_on |=
                !is_first && ends.into_iter().any(|end| self.can_become(end, accepts));
        }
        (token, place)
    }

    fn after(&mut self, (mut token, mut place): Sighting, terminal: u16) -> Place {
        if terminal != token.terminal {
            self.scanner.fall_back(&place, &mut token, terminal);
        }
        self.scanner.pass(&mut place, &token);
        place
    }

    fn source(&self) -> &[u8] {
        self.scanner.source
    }
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// Runs `explorer` from `place`, and returns what that does. It leaves no trace, but for a loose end if
    /// more text could change its result.
    pub(crate) fn explore(
        &mut self,
        place: Place,
        conditions: &mut dyn FnMut(u16, M::Text) -> bool,
        explorer: &mut Explorer,
    ) -> bool {
        let memory = self.memory_in_use();
        self.set_interning(true);
        let mut exploring = Exploring { scanner: self, conditions, start: place, may_go_on: false };
        let is_done: bool = explorer(&mut exploring, place);
        if exploring.may_go_on {
            self.ending.past.push((place, LooseEnd::Gap));
        }
        self.set_interning(false);
        self.free_all_but(memory);

        self.ending.fresh.clear();
        if !is_done {
            self.ending.fresh.push(LooseEnd::retry(None, place.offset, self.source.len()));
        }
        is_done
    }
}
