//! How recovery looks at the tokens ahead.
//!
//! For most lexers, those are the same whatever a repair does, and wait in a [`Queue`](super::queue::Queue).
//! With modes, guards or layout they are not: an inserted `}` turns the text after it into a string.
//! So recovery asks what comes at a *place*, and which place each of its edits leads to.

use core::ops::Range;

use crate::error::Found;
use crate::lexing::{Explorer, Feedback, Input};

pub(super) type Place<I> = <<I as Previewed>::Preview as Preview<I>>::Place;
pub(super) type Token<I> = Seen<<<I as Previewed>::Preview as Preview<I>>::Detail>;

/// An input that recovery can take over.
pub trait Previewed: Input {
    /// How recovery looks ahead in it.
    type Preview: Preview<Self>;
}

/// A token that has been looked at.
#[derive(Clone)]
pub struct Seen<D> {
    /// Before any soft keyword falls back.
    pub terminal: u16,
    /// The token's bytes.
    pub span: Range<usize>,
    /// What the look has cost, in steps of the parser.
    pub steps: usize,
    /// What else its [`Preview`] knows of it.
    pub detail: D,
}

/// What becomes of a token.
#[derive(Clone, Copy)]
pub enum Fate {
    /// The parser takes it as this terminal.
    Shifted(u16),
    /// The parser passes over it, but it is still part of the text.
    Dropped,
    /// A repair takes it out of the text.
    Deleted,
}

/// The tokens ahead in the input `I`.
pub trait Preview<I: Input>: Default {
    /// A point between two tokens. From equal places, equal tokens follow.
    type Place: Copy + Ord;
    /// See [`Seen`].
    type Detail: Clone;

    /// Takes over the current token of `input`, a `terminal`, and returns the place before it too.
    fn adopt(
        &mut self,
        input: &mut I,
        terminal: u16,
        names: &[&'static str],
    ) -> (Self::Place, Seen<Self::Detail>);

    /// The token that comes at `place`.
    fn look(
        &mut self,
        input: &mut I,
        place: Self::Place,
        feedback: &mut dyn Feedback<I::Value>,
    ) -> Seen<Self::Detail>;

    /// Lets `explorer` look at the tokens from `place` on, and returns what that does.
    fn explore(
        &mut self,
        input: &mut I,
        place: Self::Place,
        conditions: &mut dyn FnMut(u16, I::Value) -> bool,
        explorer: &mut Explorer,
    ) -> bool;

    /// A number that grows along the input, whichever way it is lexed.
    fn progress(place: Self::Place) -> usize;

    /// The place after `token`.
    fn after(&mut self, input: &mut I, token: &Seen<Self::Detail>, fate: Fate) -> Self::Place;

    /// The place after a `terminal` that is put in at `place`.
    fn after_inserting(
        &mut self,
        _input: &mut I,
        place: Self::Place,
        _terminal: u16,
    ) -> Self::Place {
        place
    }

    /// If open brackets hide the end of a statement between `place` and its `token`: the same place
    /// without them, and the terminal that then comes.
    fn at_statement(
        &mut self,
        _input: &mut I,
        _place: Self::Place,
        _token: &Seen<Self::Detail>,
    ) -> Option<(Self::Place, u16)> {
        None
    }

    /// `token` as an error describes it, and where that error points.
    fn found(
        &mut self,
        input: &I,
        token: &Seen<Self::Detail>,
        names: &[&'static str],
    ) -> (Found, Range<usize>);

    /// What `token` carries, if that is a program's own token.
    fn value(&self, _token: &Seen<Self::Detail>) -> Option<&I::Value> {
        None
    }

    /// Takes what `token` carries. It is the first after the place that was settled on.
    fn take(&mut self, input: &I, token: &Seen<Self::Detail>) -> I::Value;

    /// Whether a token may be another once the parser has moved.
    fn depends_on_parser(&self, _input: &I) -> bool {
        false
    }

    /// Notes that many places will be tried from `place`, at which `token` was seen.
    fn begin_search(&mut self, _input: &mut I, _place: Self::Place, _token: &Seen<Self::Detail>) {}

    /// Moves on to `place` for good. No other place or token may be used again.
    fn settle(&mut self, input: &mut I, place: Self::Place);

    /// Whether `input` would itself go on from the place that was settled on.
    fn is_drained(&self) -> bool;
}
