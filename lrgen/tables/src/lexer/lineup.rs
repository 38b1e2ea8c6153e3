//! A shortcut past the rivals of a mode: all patterns that can win in some parser states, matched at once.

use super::{Automaton, KeywordTable, Words};

/// The patterns of a mode, with their guards left aside. Contextual ones that the parser is known to
/// refuse may be missing.
#[derive(Clone, Copy, Debug)]
pub struct Lineup<'a> {
    /// For each byte, bits of [`first`].
    pub firsts: &'a [u8; 256],
    /// What is tried first at a [`first::WORD`].
    pub words: Option<Words<'a>>,
    /// The patterns, but for the keywords. The verdict is the number of a rule.
    pub patterns: Automaton<'a>,
    /// The keywords.
    pub keywords: Option<KeywordTable<'a>>,
}

/// What may start with a byte.
pub mod first {
    /// One of the mode's rivals.
    pub const RIVAL: u8 = 1;
    /// A name or a keyword.
    pub const WORD: u8 = 2;
    /// A keyword.
    pub const KEYWORD: u8 = 4;
    /// A rival that the automaton lacks, as it does one with `\k<..>`.
    pub const UNSURE: u8 = 8;
    /// Only patterns that logos has, and keywords. The first lineup alone has this bit.
    pub const LOGOS: u8 = 16;
}
