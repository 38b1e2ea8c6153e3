//! Modes that remember. A *tag* is the text of a group `(?<tag>..)` in the token that entered the mode, and
//! a pattern *recalls* it with `\k<tag>`.

use super::{Automaton, Switch};

/// How a token that has tags enters its mode.
#[derive(Clone, Copy, Debug)]
pub struct Tagging<'a> {
    /// A push, or a switch to the mode.
    pub switch: Switch,
    /// The token's pattern.
    pub pattern: Parted<'a>,
}

/// A pattern, cut before and after each tag.
#[derive(Clone, Copy, Debug)]
pub struct Parted<'a> {
    /// The parts, in order.
    pub parts: &'a [Part<'a>],
    /// Whether a recalled tag matches in any case of its ASCII letters.
    pub ignores_case: bool,
}

/// One part of such a pattern.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    /// What the automaton matches, which may be nothing.
    Text(Automaton<'a>),
    /// The same, and that text is the tag of this number.
    Tag(u16, Automaton<'a>),
    /// The text of the tag of this number.
    Recall(u16),
}
