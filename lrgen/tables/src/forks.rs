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
    /// A token's condition names the context, so tokens can be wrong once actions are left out.
    pub lexer_needs_actions: bool,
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
