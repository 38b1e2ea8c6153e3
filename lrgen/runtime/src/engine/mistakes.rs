//! What an alternative with `#[mistake]` does before its action.

use alloc::vec::Vec;
use core::ops::Range;

use crate::ParseError;
use crate::error::MOST_ERRORS;

/// The mistakes that a parser has gone past. Only a grammar that has any keeps one.
#[derive(Default)]
pub struct Mistakes {
    /// Only a parser that recovers may go past a mistake.
    pub(crate) are_allowed: bool,
    /// The first of them, up to the most errors that are listed.
    pub(crate) found: Vec<(&'static str, Range<usize>)>,
}

impl Mistakes {
    /// Reports the mistake with this `text`.
    ///
    /// # Errors
    ///
    /// If the parser may not go past it.
    #[cold]
    pub fn note<E>(&mut self, text: &'static str, span: Range<usize>) -> Result<(), ParseError<E>> {
        if !self.are_allowed {
            return Err(ParseError::mistake(text, span));
        }
        if self.found.len() < MOST_ERRORS {
            self.found.push((text, span));
        }
        Ok(())
    }
}
