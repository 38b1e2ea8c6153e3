//! The clause `insert` of a layout, which makes JavaScript's semicolons.
//!
//! The scanner finds the next token first. If the empty token goes before that, the place stays where it is, so the
//! text there is lexed again for the state that the parser has then.

use lrgen_tables::lexer::gap::{INSERTED, NEW_LINE};

use super::{Kind, Lexed, Matcher, Place, Scanner};
use crate::lexing::Feedback;

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// Whether the empty token may go before `terminal` at `place`, if the parser agrees.
    #[inline(always)]
    pub(super) fn may_insert_before(&self, place: &Place, terminal: u16) -> bool {
        self.tables().insertion.is_some_and(|insertion| {
            place.gap & NEW_LINE != 0 || insertion.before.get(usize::from(terminal)) == Some(&true)
        })
    }

    /// The empty token, if the parser refuses `next` and accepts that. It sits at the end of the token before.
    #[inline(always)]
    pub(super) fn inserted_before(
        &self,
        place: &Place,
        next: u16,
        feedback: &mut dyn Feedback<M::Text>,
    ) -> Option<Lexed> {
        let (terminal, end): (u16, usize) =
            (self.tables().insertion?.terminal, place.lines.line_end);
        let is_due: bool = place.gap & INSERTED == 0
            && (next == self.tables().invalid || !feedback.accepts(next))
            && feedback.accepts(terminal);
        is_due.then_some(Lexed { terminal, kind: Kind::Inserted, start: end, end })
    }

    /// Notes that the text so far ends at `end`, where the empty token would sit.
    #[inline(always)]
    pub(super) fn note_end(&self, place: &mut Place, end: usize) {
        if self.tables().insertion.is_some() {
            place.lines.line_end = end;
        }
    }
}
