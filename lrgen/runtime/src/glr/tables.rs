//! The tables that only a grammar with forks has.

use super::{ForkingTable, Ranking, outranks};
use crate::engine::{Action, Tables, look_up, present};

/// What a graph needs beside the [`Tables`].
#[derive(Debug)]
pub struct ForkTables {
    /// For each state, the index of its first entry in `sides`; and at the end their number.
    pub starts: &'static [u32],
    /// The terminal of a fork, and the code of one of its actions. A state's are in order,
    /// with the shift of a fork first.
    pub sides: &'static [(u16, u16)],
    /// As in [`Tables`], but with no unit production left out.
    pub productions: &'static [(u32, u16, u16)],
    /// The gotos of those productions. No chain of unit productions is skipped here either.
    pub gotos: &'static [u32],
    /// For each production, the alternatives that it is made of, from the top down.
    pub rankings: &'static [&'static [Ranking]],
    /// The text of each production.
    pub texts: &'static [&'static str],
    /// A token's condition names the context, so tokens can be wrong once actions are left out.
    pub lexer_needs_actions: bool,
}

/// The tables of a grammar that has forks.
pub(crate) struct AllTables<'a>(&'a Tables, pub(super) &'a ForkTables);

impl Tables {
    #[inline]
    pub(crate) fn with_forks(&self) -> AllTables<'_> {
        AllTables(self, present(self.forks))
    }

    /// The actions of the fork that `state` has on `terminal`, a shift first.
    #[inline]
    pub(super) fn sides(&self, state: u16, terminal: u16) -> impl Iterator<Item = Action> {
        let (ForkTables { starts, sides, .. }, state) = (present(self.forks), usize::from(state));
        let own: &[(u16, u16)] = &sides[starts[state] as usize..starts[state + 1] as usize];
        let from_first = own[own.partition_point(|side| side.0 < terminal)..].iter();
        from_first.take_while(move |side| side.0 == terminal).map(|side| self.decode(side.1))
    }

    /// The state to which `state` shifts `terminal`, at least on one side of a fork.
    pub(crate) fn shift_target(&self, state: u16, terminal: u16) -> Option<u16> {
        let action: Action = match self.action(state, Some(terminal)) {
            Action::Fork => self.sides(state, terminal).next()?,
            action => action,
        };
        if let Action::Shift(target) = action { Some(target) } else { None }
    }
}

impl ForkingTable for AllTables<'_> {
    #[inline]
    fn actions(&self, state: u16, terminal: u16, mut visit: impl FnMut(Action, bool)) {
        match self.0.action(state, Some(terminal)) {
            Action::Fork => self.0.sides(state, terminal).for_each(|side| visit(side, true)),
            action => visit(action, false),
        }
    }

    #[inline]
    fn length(&self, production: u16) -> u16 {
        self.1.productions[usize::from(production)].2
    }

    #[inline]
    fn goto(&self, origin: u16, production: u16) -> u16 {
        let (offset, default, _) = self.1.productions[usize::from(production)];
        look_up(self.1.gotos, offset, origin, default)
    }

    fn outranks(&self, production: u16, rival: u16) -> bool {
        let ranking = |production: u16| self.1.rankings[usize::from(production)].iter().copied();
        outranks(ranking(production), ranking(rival))
    }
}
