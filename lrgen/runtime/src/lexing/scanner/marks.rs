//! The gap before a token, which marks ask about. A grammar without marks has none of this code.

use core::ops::Range;

use lrgen_tables::lexer::Delimiter;

use super::competing::Spot;
use super::{BYTE_ORDER_MARK, LexRule, Matcher, Place, Scanner, gap};

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    #[inline(always)]
    pub(super) fn note_gap(&self, place: &mut Place, bits: u8) {
        place.gap |= bits & self.tables().marks;
    }

    /// Adds to the gap a match of the skip `rule`.
    #[inline(always)]
    pub(super) fn note_skip(&self, place: &mut Place, rule: &LexRule, span: Range<usize>) {
        let has_break: bool = self.tables().marks & !place.gap & gap::NEW_LINE != 0
            && rule.may_break
            && self.has_break(&self.source[span]);
        self.note_gap(place, gap::SPACED | if has_break { gap::NEW_LINE } else { 0 });
    }

    #[inline(always)]
    fn has_break(&self, text: &[u8]) -> bool {
        let has = |&other: &&str| Delimiter::Exact(other).find(text).is_some();
        let breaks: &[&str] = self.tables().breaks;
        Delimiter::LineBreak.find(text).is_some()
            || !breaks.is_empty() && !text.is_ascii() && breaks.iter().any(has)
    }

    /// Where a token starts at `place`, which is in this `mode`.
    #[inline(always)]
    pub(super) fn spot(&self, place: &Place, mode: u16) -> Spot {
        let marks: u8 = self.tables().marks;
        let starts_line: bool = marks & gap::LINE_START != 0 && self.starts_line(place.offset);
        let gap: u8 = place.gap & marks | if starts_line { gap::LINE_START } else { 0 };
        Spot { offset: place.offset, modes: place.modes, mode, gap }
    }

    #[inline(always)]
    fn starts_line(&self, offset: usize) -> bool {
        match self.source[..offset] {
            [] | [.., b'\n'] => true,
            [.., b'\r'] => self.source[offset] != b'\n',
            ref before => before == BYTE_ORDER_MARK && self.matcher.base() == 0,
        }
    }

    /// The terminal of `token` after this `gap`.
    #[inline(always)]
    pub(super) fn variant(&self, token: u16, gap: u8) -> u16 {
        let by_gap = self.tables().variants.get(usize::from(token));
        by_gap.map_or(token, |by_gap| by_gap[usize::from(gap) % gap::COUNT])
    }
}
