//! The states of a DFA that few bytes leave, as the inside of a string or a comment is. The runtime
//! searches for those bytes, the *stops*, with vector instructions.

use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::dfa::{DEAD, Dfa};
use crate::collections::distinct;

const MOST_BYTES: usize = 3;

/// Every byte that leaves a state is one of the `bytes`, or `below` the bound. Some that stay may
/// be too, which only costs a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stops {
    pub bytes: [u8; MOST_BYTES],
    pub below: u8,
}

impl Stops {
    pub fn of(dfa: &Dfa, state: usize) -> Option<Self> {
        let leaves = |&byte: &u8| dfa.after(state, byte) != state;
        // This looks at four bytes of most states.
        let printable = (b' '..=u8::MAX).filter(leaves).take(MOST_BYTES + 1).collect::<Vec<_>>();
        if state == DEAD || printable.len() > MOST_BYTES {
            return None;
        }
        let mut exits = printable.into_iter().chain((0..b' ').rev().filter(leaves));
        let mut bytes: [u8; MOST_BYTES] = [0; MOST_BYTES];
        for byte in &mut bytes {
            *byte = exits.next().unwrap_or(0);
        }
        Some(Self { bytes, below: exits.next().map_or(0, |control| control + 1) })
    }
}

/// Lets a state stay on each byte outside ASCII, if every such character would lead back to it.
/// Where the text is known to be UTF-8, that changes no match, and `[^"]*` gets its stops.
pub fn pass_over_characters(dfa: &mut Dfa) {
    let sequences = Utf8Sequences::new('\u{80}', char::MAX).collect::<Vec<_>>();
    for state in DEAD + 1..dfa.states.len() {
        // A look at one character spares most states the look at all.
        if dfa.after(dfa.after(state, 0xC2), 0x80) == state
            && sequences.iter().all(|sequence| states_after(dfa, state, sequence) == [state])
        {
            for &column in &dfa.columns[0x80..] {
                dfa.states[state].next[usize::from(column)] = state;
            }
        }
    }
}

/// Where the characters of `sequence` lead from `state`.
fn states_after(dfa: &Dfa, state: usize, sequence: &Utf8Sequence) -> Vec<usize> {
    let mut reached: Vec<usize> = vec![state];
    for range in sequence {
        let mut next: Vec<usize> = Vec::new();
        for from in reached {
            for byte in range.start..=range.end {
                next.push(dfa.after(from, byte));
            }
        }
        next.dedup();
        reached = distinct(next);
    }
    reached
}
