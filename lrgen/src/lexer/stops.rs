//! The states of a DFA that few bytes leave, as the inside of a string or a comment is. The runtime
//! searches for those bytes, the *stops*, with vector instructions.

use super::dfa::{DEAD, Dfa};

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
