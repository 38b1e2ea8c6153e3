//! The limits on a grammar that let each number of its tables fit in 16 bits.

use crate::lexer::start;
use crate::tree::{event, label};

/// The most productions, without those of the starts.
pub const PRODUCTIONS: usize = 15_000;
/// The most productions, those of the starts included.
pub const ALL_PRODUCTIONS: usize = 15_500;
/// The most states of the automaton.
pub const STATES: usize = 50_000;
/// The most productions and states together, counting the states that skip chains.
pub const CODES: usize = u16::MAX as usize - crate::parser::OTHER_CODES as usize;
/// The most patterns of a mode.
pub const PATTERNS: usize = 16_000;
/// The most patterns of all modes together, not counting those that a mode inherits.
pub const ALL_PATTERNS: usize = 60_000;
/// The most kinds of a tree.
pub const KINDS: usize = 40_000;
/// The most names of fields in a tree.
pub const FIELDS: usize = 16_000;

const _: () = {
    assert!(ALL_PRODUCTIONS + STATES <= CODES);
    assert!(PATTERNS < start::TOKEN as usize);
    assert!(ALL_PATTERNS < u16::MAX as usize);
    assert!(ALL_PRODUCTIONS <= event::SHIFT as usize);
    assert!(event::MISSING as usize + KINDS <= u16::MAX as usize);
    assert!(label::FIRST_FIELD as usize + FIELDS <= 1 << label::BITS);
};
