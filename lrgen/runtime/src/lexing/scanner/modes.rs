//! The stack of modes.

use core::ops::Range;

use super::{Matcher, Nesting, Place, Scanner, Switch, Top};
use crate::lexing::moved;

pub(super) const MAIN: u16 = 0;
/// In place of the mode to return to. The outermost mode has an entry only if it has tags.
const NO_MODE: u16 = u16::MAX;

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
    /// The token whose tags the mode has.
    tagged_by: Opener,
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
        let base: usize = self.matcher.base();
        let opener: Opener = (base + span.start, base + span.end);
        match switch {
            Switch::Push(mode) => self.enter(place, mode, opener, is_skip),
            Switch::To(mode) => place.mode = mode,
            Switch::Pop => self.leave(place),
            Switch::Tagged(number) if !self.tables().taggings.is_empty() => {
                let tagging = &self.tables().taggings[usize::from(number)];
                match tagging.switch {
                    Switch::To(mode) => self.replace(place, mode, opener),
                    Switch::Push(mode) => self.enter(place, mode, opener, is_skip),
                    _ => return,
                }
                self.keep_tags(place.modes, &tagging.pattern, span);
            }
            Switch::Stay | Switch::Tagged(_) => {}
        }
    }

    #[inline(always)]
    fn enter(&mut self, place: &mut Place, mode: u16, opener: Opener, is_skip: bool) {
        let modes = &mut self.nesting.modes;
        let outer: Option<Opener> = modes.split(place.modes).and_then(|(top, _)| top.comment);
        let comment: Option<Opener> = outer.or(is_skip.then_some(opener));
        let entered = Entered { outer: place.mode, opener, comment, tagged_by: opener };
        (place.mode, place.modes) = (mode, modes.pushed(place.modes, entered));
    }

    /// Switches to `mode` with a new entry, since other places may still need the tags of the old one.
    fn replace(&mut self, place: &mut Place, mode: u16, tagged_by: Opener) {
        let outermost = Entered { outer: NO_MODE, opener: (0, 0), comment: None, tagged_by };
        let modes = &mut self.nesting.modes;
        let (old, below) = modes.split(place.modes).unwrap_or((outermost, Top::EMPTY));
        (place.mode, place.modes) = (mode, modes.pushed(below, Entered { tagged_by, ..old }));
    }

    /// Frees the entries that the topmost has replaced. No other place may be used again.
    #[inline(always)]
    pub(super) fn drop_replaced_mode(&mut self, place: &mut Place) {
        if !self.tables().taggings.is_empty()
            && let Some((top, below)) = self.nesting.modes.split(place.modes)
            && below.count() + 1 < place.modes.count()
            && place.modes.count() <= self.nesting.tags.len()
        {
            self.nesting.modes.keep_only(below);
            self.nesting.tags.swap(below.count(), place.modes.count() - 1);
            place.modes = self.nesting.modes.pushed(below, top);
        }
    }

    fn leave(&mut self, place: &mut Place) {
        if let Some((top, below)) = self.nesting.modes.split(place.modes)
            && top.outer != NO_MODE
        {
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
        let switch: Switch = match self.switch_of(place.mode, terminal) {
            Switch::Tagged(number) => self.tables().taggings[usize::from(number)].switch,
            switch => switch,
        };
        matches!(switch, Switch::Push(mode) | Switch::To(mode) if mode != place.mode)
    }

    /// The outermost skip whose mode has not been left.
    pub(super) fn open_comment(&self, place: &Place) -> Option<Range<usize>> {
        self.nesting.modes.split(place.modes)?.0.comment.map(|opener| self.in_source(opener))
    }

    /// The offset of that skip in the whole input.
    pub(super) fn comment_start(nesting: &Nesting, place: &Place) -> Option<usize> {
        nesting.modes.split(place.modes)?.0.comment.map(|(start, _)| start)
    }

    /// An opener that a stream no longer has in its window lies before the offset 0.
    fn in_source(&self, (start, end): Opener) -> Range<usize> {
        moved(&(start..end), self.matcher.base().wrapping_neg())
    }

    /// The innermost token in the text whose mode has not been left, unless that is `Main`.
    pub(super) fn open_mode(&self, place: &Place) -> Option<Range<usize>> {
        let mut mode: u16 = place.mode;
        let is_foreign = |entered: &Entered| core::mem::replace(&mut mode, entered.outer) != MAIN;
        let foreign = self.nesting.modes.entries(place.modes).filter(is_foreign);
        let written = foreign.map(|entered| entered.opener).find(|opener| opener.0 < opener.1);
        written.map(|opener| self.in_source(opener))
    }
}
