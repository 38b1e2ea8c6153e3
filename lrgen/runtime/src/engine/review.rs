//! What errors learn from the whole text, if a generated lexer has read it: whether it is incomplete, and
//! their lines and columns.

use super::completion::{self, Checkpoint};
use super::{Parser, Values};
use crate::error::{LONGEST_CHARACTER, Site};
use crate::glr::Forks;
use crate::grammar::Grammar;
use crate::lexing::Input;
use crate::stack::Stack;
use crate::{Lines, ParseError};

impl<G: Grammar, I: Input, V: Values> Parser<G, I, V> {
    /// Tells `error` whether the input is incomplete. The first error decides that for all, and must come
    /// before any later token is read. `state` is the current one.
    pub(crate) fn judge<E>(&mut self, error: &mut ParseError<E>, state: u16) {
        let may_go_on: bool = self.input.may_have_touched_end() && error.may_be_mended();
        let reported: Option<Site> = self.values.reported().and_then(|all| all.first_site);
        let Some(transcript) = self.input.transcript() else { return };
        if let Some(is_incomplete) = self.is_incomplete {
            return error.set_incomplete(is_incomplete);
        }
        let state: u16 = self.stack.bottom().unwrap_or(state);
        let start = Checkpoint { stack: Stack::default(), state, forks: Forks::NONE };
        let site: Option<Site> = reported.or(error.site());
        let completion =
            may_go_on.then(|| completion::find(self.grammar, transcript, &start, site));
        error.complete(completion.flatten());
        self.is_incomplete = Some(error.is_incomplete());
    }

    /// [`Self::judge`] for all the `errors` of a parse that has ended, which also get their positions.
    #[cold]
    pub(crate) fn review<E>(&mut self, errors: &mut [ParseError<E>]) {
        let mut end: usize = 0;
        for error in &mut *errors {
            self.judge(error, 0);
            end = end.max(error.span().start.saturating_add(LONGEST_CHARACTER));
        }
        if let Some(transcript) = self.input.transcript() {
            let lines = Lines::new(&transcript.source[..end.min(transcript.source.len())]);
            for error in errors {
                error.locate(&|offset| Some(lines.position(offset)));
            }
        }
    }
}
