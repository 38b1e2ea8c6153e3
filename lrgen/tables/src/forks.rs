//! The tables that only a grammar with forks has.

use crate::{Action, Tables};

/// The sides of the forks, and what ranks two trees.
#[derive(Clone, Copy, Debug)]
pub struct ForkTables<'a> {
    /// For each state, the index of its first entry in `sides`; and at the end their number.
    pub starts: &'a [u32],
    /// A state's are in the order of their terminals, with the shift of a fork first.
    pub sides: &'a [Side],
    /// For each production, the alternatives that it is made of, from the top down.
    pub rankings: &'a [&'a [Ranking]],
    /// For each production, the sum of its `#[weight]`s. Empty if none has any.
    pub weights: &'a [i64],
    /// For each terminal, bits of [`readings`]. Empty if every text has only one reading.
    pub readings: &'a [u8],
    /// A token's condition names the context, so tokens can be wrong once actions are left out.
    pub lexer_needs_actions: bool,
}

/// Why the text of a token may have other readings.
pub mod readings {
    /// The token is a soft keyword.
    pub const SOFT: u8 = 1;
    /// The token is contextual, so a path that refuses it may get another.
    pub const IF_REFUSED: u8 = 2;
    /// A path that accepts it may get another too.
    pub const EVEN_IF_ACCEPTED: u8 = 4;
}

/// One of the actions of a fork.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    /// The token on which the state forks.
    pub terminal: u16,
    /// The [code](Action::code) of the action.
    pub code: u16,
}

/// One of the alternatives that a production is made of, as inline rules are written out into it.
#[derive(Clone, Copy, Debug)]
pub struct Ranking {
    /// A number that identifies the alternative.
    pub alternative: u32,
    /// The number of its `#[prefer]`.
    pub rank: Option<u32>,
}

impl Tables<'_> {
    /// Whether some text has several readings, among which the paths choose.
    #[inline(always)]
    #[must_use]
    pub fn forks_on_readings(&self) -> bool {
        self.forks.is_some_and(|forks| !forks.readings.is_empty())
    }

    /// The bits of [`readings`] that `terminal` has.
    #[inline(always)]
    #[must_use]
    pub fn readings(&self, terminal: u16) -> u8 {
        self.forks
            .and_then(|forks| forks.readings.get(usize::from(terminal)))
            .map_or(0, |&bits| bits)
    }

    /// The weight of each production. Empty if none has any.
    #[inline(always)]
    #[must_use]
    pub fn weights(&self) -> &[i64] {
        self.forks.map_or(&[], |forks| forks.weights)
    }

    /// The actions of the fork that `state` has on `terminal`, a shift first.
    #[inline]
    pub fn sides(&self, state: u16, terminal: u16) -> impl Iterator<Item = Action> {
        let of_state: &[Side] = self.forks.map_or(&[], |ForkTables { starts, sides, .. }| {
            &sides[starts[usize::from(state)] as usize..starts[usize::from(state) + 1] as usize]
        });
        let from_first = &of_state[of_state.partition_point(|side| side.terminal < terminal)..];
        let sides = from_first.iter().take_while(move |side| side.terminal == terminal);
        sides.map(|side| self.decode(side.code))
    }

    /// The state to which `state` shifts `terminal`, at least on one side of a fork.
    #[must_use]
    pub fn shift_target(&self, state: u16, terminal: u16) -> Option<u16> {
        let action: Action = match self.action(state, Some(terminal)) {
            Action::Fork => self.sides(state, terminal).next()?,
            action => action,
        };
        if let Action::Shift(target) = action { Some(target) } else { None }
    }

    /// Whether `production` wins over `rival`, by the first alternative in which they differ. It does
    /// only if both have a `#[prefer]` there, and its own is higher.
    #[must_use]
    pub fn outranks(&self, production: u16, rival: u16) -> bool {
        let Some(ForkTables { rankings, .. }) = self.forks else { return false };
        let mut pairs = rankings[usize::from(production)].iter().zip(rankings[usize::from(rival)]);
        let difference = pairs.find(|(first, second)| first.alternative != second.alternative);
        difference.is_some_and(|(first, second)| second.rank.is_some() && first.rank > second.rank)
    }
}
