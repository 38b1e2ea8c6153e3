//! What an alternative with `#[mistake]` does before its action.

use alloc::vec::Vec;
use core::ops::Range;

use crate::ParseError;

/// The mistakes that a parser has gone past. Only a grammar that has any keeps one.
pub struct Mistakes {
    /// How many more it may go past. That is none, unless it recovers.
    pub(crate) allowed: usize,
    pub(crate) found: Vec<(&'static str, Range<usize>)>,
}

impl Mistakes {
    /// At the start of a parse.
    pub const NONE: Self = Self { allowed: 0, found: Vec::new() };

    /// Reports the mistake with this `text`.
    ///
    /// # Errors
    ///
    /// If the parser may not go past it.
    #[cold]
    pub fn note<E>(&mut self, text: &'static str, span: Range<usize>) -> Result<(), ParseError<E>> {
        if self.allowed == 0 {
            return Err(ParseError::mistake(text, span));
        }
        self.allowed -= 1;
        self.found.push((text, span));
        Ok(())
    }
}
