//! The stack of modes.

use core::ops::Range;

use super::{Matcher, Place, Scanner, Switch};
use crate::lexing::moved;

pub(super) const MAIN: u16 = 0;

/// A span in the whole input that is `Copy`.
type Opener = (usize, usize);

/// A mode that has been pushed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entered {
    /// The one to return to.
    outer: u16,
    pub(super) opener: Opener,
    /// The first skip that pushed this mode or one below it.
    comment: Option<Opener>,
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// Does what the token or the skip at `span` does to the modes.
    #[inline(always)]
    pub(super) fn switch(
        &mut self,
        place: &mut Place,
        switch: Switch,
        span: Range<usize>,
        is_skip: bool,
    ) {
        if self.tables().has_switches && !matches!(switch, Switch::Stay) {
            self.change_mode(place, switch, span, is_skip);
        }
    }

    /// Not inlined, or each token would pay for a jump through a table.
    #[inline(never)]
    fn change_mode(
        &mut self,
        place: &mut Place,
        switch: Switch,
        span: Range<usize>,
        is_skip: bool,
    ) {
        match switch {
            Switch::Stay => {}
            Switch::Push(mode) => {
                let base: usize = self.matcher.base();
                self.enter(place, mode, (base + span.start, base + span.end), is_skip);
            }
            Switch::To(mode) => place.mode = mode,
            Switch::Pop => self.leave(place),
        }
    }

    fn enter(&mut self, place: &mut Place, mode: u16, opener: Opener, is_skip: bool) {
        let outer: Option<Opener> = self.modes.split(place.modes).and_then(|(top, _)| top.comment);
        let comment: Option<Opener> = outer.or(is_skip.then_some(opener));
        place.modes =
            self.modes.pushed(place.modes, Entered { outer: place.mode, opener, comment });
        place.mode = mode;
    }

    fn leave(&mut self, place: &mut Place) {
        if let Some((top, below)) = self.modes.split(place.modes) {
            (place.mode, place.modes) = (top.outer, below);
        }
    }

    /// What `terminal` would do to the modes if it were read in the mode `index`.
    pub(super) fn switch_of(&self, index: u16, terminal: u16) -> Switch {
        let mode = |index: u16| &self.tables().modes[usize::from(index)];
        let with_bases = core::iter::successors(Some(mode(index)), |own| own.base.map(mode));
        let mut switches = with_bases.flat_map(|mode| mode.switches);
        switches.find(|entry| entry.0 == terminal).map_or(Switch::Stay, |entry| entry.1)
    }

    /// Whether `terminal` would take `place` into another mode, other than by leaving its own.
    pub(crate) fn opens_mode(&self, place: &Place, terminal: u16) -> bool {
        matches!(self.switch_of(place.mode, terminal), Switch::Push(mode) | Switch::To(mode) if mode != place.mode)
    }

    /// The outermost skip whose mode has not been left.
    pub(super) fn open_comment(&self, place: &Place) -> Option<Range<usize>> {
        self.modes.split(place.modes)?.0.comment.map(|opener| self.in_source(opener))
    }

    /// An opener that a stream no longer has in its window lies before the offset 0.
    fn in_source(&self, (start, end): Opener) -> Range<usize> {
        moved(&(start..end), self.matcher.base().wrapping_neg())
    }

    /// The innermost token in the text whose mode has not been left, unless that is `Main`.
    pub(super) fn open_mode(&self, place: &Place) -> Option<Range<usize>> {
        let mut mode: u16 = place.mode;
        let is_foreign = |entered: &Entered| core::mem::replace(&mut mode, entered.outer) != MAIN;
        let foreign = self.modes.entries(place.modes).filter(is_foreign);
        let written = foreign.map(|entered| entered.opener).find(|opener| opener.0 < opener.1);
        written.map(|opener| self.in_source(opener))
    }
}
