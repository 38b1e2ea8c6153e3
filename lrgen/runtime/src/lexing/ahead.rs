//! The text ahead, as a search sees it that tries several readings of a token.

use super::{Lexed, Place};

/// A token, and the place after the skipped text before it.
pub type Sighting = (Lexed, Place);

/// A search that starts at some place. It returns false if only more text can end it.
pub type Explorer<'a> = dyn FnMut(&mut dyn Ahead, Place) -> bool + 'a;

/// A lexer that can be at several places at once.
pub trait Ahead {
    /// The token that comes at `place`, for a parser that `accepts` some terminals.
    fn look(&mut self, place: Place, accepts: &mut dyn FnMut(u16) -> bool) -> Sighting;

    /// The place after a token that reads as `terminal`.
    fn after(&mut self, sighting: Sighting, terminal: u16) -> Place;

    /// The text that the offsets of tokens are in.
    fn source(&self) -> &[u8] {
        &[]
    }
}

/// Tokens that the parser has no say in. Given the offset of a place, the function returns the terminal
/// that comes there, and the offset of the next place. Any numbers that grow can serve as offsets.
pub(crate) struct Listed<F>(pub(crate) F);

impl<F: FnMut(usize) -> (u16, usize)> Ahead for Listed<F> {
    fn look(&mut self, place: Place, _accepts: &mut dyn FnMut(u16) -> bool) -> Sighting {
        let (terminal, next): (u16, usize) = self.0(place.offset());
        let mut token = Lexed::nothing(next);
        token.terminal = terminal;
        (token, place)
    }

    fn after(&mut self, (token, _): Sighting, _terminal: u16) -> Place {
        Place::at(token.span().end)
    }
}
