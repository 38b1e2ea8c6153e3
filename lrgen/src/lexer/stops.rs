//! The states of a DFA that few bytes leave, as the inside of a string or a comment is. The runtime
//! searches for those bytes, the *stops*, with vector instructions.

use lrgen_tables::lexer::BEYOND_ASCII;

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
        let exits_up_to =
            |last: u8| (b' '..=last).filter(leaves).take(MOST_BYTES + 1).collect::<Vec<u8>>();
        // A comment that ends at U+2028 has to look at each character beyond ASCII.
        let (printable, beyond): (Vec<u8>, u8) = match exits_up_to(u8::MAX) {
            many if many.get(MOST_BYTES).is_some_and(|last| !last.is_ascii()) => {
                (exits_up_to(0x7F), BEYOND_ASCII)
            }
            exits => (exits, 0),
        };
        if state == DEAD || printable.len() > MOST_BYTES {
            return None;
        }
        let mut exits = printable.into_iter().chain((0..b' ').rev().filter(leaves));
        let mut bytes: [u8; MOST_BYTES] = [0; MOST_BYTES];
        for byte in &mut bytes {
            *byte = exits.next().unwrap_or(0);
        }
        Some(Self { bytes, below: exits.next().map_or(0, |control| control + 1) | beyond })
    }
}
