//! The errors that reductions find and need not stop at: a `#[mistake]`, and a `report!` in an action.

use alloc::vec::Vec;
use core::ops::Range;

use crate::ParseError;
use crate::error::{MOST_ERRORS, Site};

/// Those that a parser has gone past. Only a grammar that can have any keeps one.
pub struct Reported<E> {
    /// Only a parser that recovers may go past one.
    pub(crate) are_allowed: bool,
    /// The first of them, up to the most errors that are listed.
    pub(crate) errors: Vec<ParseError<E>>,
    /// Whether the action that runs has reported one.
    has_news: bool,
    /// Where the first action ran that did.
    pub(super) first_site: Option<Site>,
}

impl<E> Default for Reported<E> {
    fn default() -> Self {
        Self { are_allowed: false, errors: Vec::new(), has_news: false, first_site: None }
    }
}

impl<E> Reported<E> {
    fn add(&mut self, error: ParseError<E>) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    /// What an alternative with `#[mistake]` does before its action.
    ///
    /// # Errors
    ///
    /// If the parser may not go past it.
    #[cold]
    pub fn mistake(&mut self, text: &'static str, span: Range<usize>) -> Result<(), ParseError<E>> {
        if !self.are_allowed {
            return Err(ParseError::mistake(text, span));
        }
        self.add(ParseError::mistake(text, span));
        Ok(())
    }

    /// What `report!` does.
    #[cold]
    pub fn report(span: Range<usize>, error: E, reported: &mut Self) {
        reported.has_news = true;
        reported.add(ParseError::action(error, span));
    }

    /// Hands on the `result` of an action that has a `report!`, and has run at `site`.
    ///
    /// # Errors
    ///
    /// The first that it has reported, if the parser may not go past it.
    #[inline]
    pub fn settle<T>(
        result: T,
        reported: &mut Self,
        site: impl FnOnce() -> Site,
    ) -> Result<T, ParseError<E>> {
        if core::mem::take(&mut reported.has_news) {
            let site: Site = *reported.first_site.get_or_insert_with(site);
            if !reported.are_allowed {
                return Err(reported.errors.swap_remove(0).made_at(site));
            }
        }
        Ok(result)
    }
}
