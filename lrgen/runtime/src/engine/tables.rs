//! Parse tables, packed by row displacement.
//!
//! The rows of a sparse matrix are laid over one another in one array of cells, each row at an
//! offset of its own. A cell has its column in the high half and its value in the low half, so a
//! lookup can tell a row's own cell from another's. For any other column, the row has a default.

use core::hint::select_unpredictable;

use crate::expectation::Outline;
use crate::glr::ForkTables;

/// The terminal for the end of input.
pub(crate) const END: u16 = 0;

/// The offset of every row that has no cell.
const EMPTY_ROW: u32 = 0;

/// Everything that a driver knows of a grammar.
#[derive(Debug)]
pub struct Tables {
    /// Each state's offset in `actions`, its default action, and its row of `viable`.
    pub states: &'static [(u32, u16, u16)],
    /// By state and terminal: one code for each production, then one that rejects, one that
    /// accepts, one that forks, and one for each state to shift to.
    pub actions: &'static [u32],
    /// Each production's offset in `gotos`, its default goto, and its length.
    pub productions: &'static [(u32, u16, u16)],
    /// By nonterminal and state.
    pub gotos: &'static [u32],
    /// Rows of one bit for each terminal. It is set if the terminal will be shifted, whatever lies
    /// below the state. A clear bit says nothing.
    pub viable: &'static [u64],
    /// For each production, the row of `viable` that holds in every state that it may lead to.
    pub viable_after: &'static [u16],
    /// For each state, the typed stack that has the value of the symbol which leads to it.
    pub value_stacks: &'static [u16],
    /// Each terminal's name in messages. The number after the last stands for invalid text.
    pub names: &'static [&'static str],
    /// The terminals that messages may list, in the order in which they do.
    pub listed: &'static [u16],
    /// What each terminal reads as where it is not acceptable. Empty without soft keywords.
    pub fallbacks: &'static [u16],
    /// The most symbols that the stack may hold, and the greatest left depth of any.
    pub max_depth: usize,
    /// For each production, the typed stack of its value and whether it deepens. Empty if none does.
    pub nestings: &'static [(u16, bool)],
    /// The terminal `error`, if a rule uses it.
    pub error: Option<u16>,
    /// How many tokens must follow `error` before another error is reported.
    pub quiet_tokens: u8,
    /// Whether the parse ends where `error` would have to take in invalid text.
    pub stops_at_invalid_tokens: bool,
    /// Whether the value of `error` is a [`Recovery`](crate::Recovery).
    pub has_error_details: bool,
    /// More, if a rule has a name or an alternative is a mistake.
    pub outline: Option<&'static Outline>,
    /// With `#![recover]`: the terminals that a repair may insert, the likeliest first.
    pub insertable: Option<&'static [u16]>,
    /// More, if any conflict is left to run time.
    pub forks: Option<&'static ForkTables>,
}

/// What a state does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Takes the token, and goes to this state.
    Shift(u16),
    /// Reduces by this production.
    Reduce(u16),
    /// Ends with success.
    Accept,
    /// Ends with an error.
    Reject,
    /// It takes more tokens than the next to tell.
    Fork,
    /// It takes the next token to tell.
    Read,
}

#[inline(always)]
#[expect(clippy::cast_possible_truncation, reason = "the value is the low half")]
pub(crate) fn look_up(cells: &[u32], offset: u32, column: u16, default: u16) -> u16 {
    let cell: u32 = cells[offset as usize + column as usize];
    select_unpredictable((cell >> 16) as u16 == column, cell as u16, default)
}

impl Tables {
    /// Without a `lookahead`, a state acts only if it has one reduction and nothing else.
    #[inline(always)]
    pub(crate) fn action(&self, state: u16, lookahead: Option<u16>) -> Action {
        let (offset, default, _) = self.states[state as usize];
        let Some(terminal) = lookahead else {
            return if offset == EMPTY_ROW { Action::Reduce(default) } else { Action::Read };
        };
        self.decode(look_up(self.actions, offset, terminal, default))
    }

    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "every code fits in 16 bits")]
    pub(crate) fn decode(&self, code: u16) -> Action {
        let reject = self.productions.len() as u16;
        if code < reject {
            Action::Reduce(code)
        } else if code > reject + 2 {
            Action::Shift(code - reject - 3)
        } else if code == reject {
            Action::Reject
        } else if code == reject + 2 && self.forks.is_some() {
            Action::Fork
        } else {
            Action::Accept
        }
    }

    #[inline(always)]
    pub(crate) fn length(&self, production: u16) -> usize {
        self.productions[production as usize].2 as usize
    }

    /// The state after a reduction by `production` has uncovered `origin`.
    #[inline(always)]
    pub(crate) fn goto(&self, origin: u16, production: u16) -> u16 {
        let (offset, default, _) = self.productions[production as usize];
        look_up(self.gotos, offset, origin, default)
    }

    #[inline(always)]
    pub(crate) fn is_always_viable(&self, state: u16, terminal: u16) -> bool {
        self.is_in_viable_row(self.states[state as usize].2, terminal)
    }

    #[inline(always)]
    pub(crate) fn is_always_viable_after(&self, production: u16, terminal: u16) -> bool {
        self.is_in_viable_row(self.viable_after[production as usize], terminal)
    }

    #[inline(always)]
    fn is_in_viable_row(&self, row: u16, terminal: u16) -> bool {
        let words: usize = self.names.len() / 64 + 1;
        let word: usize = if words == 1 { 0 } else { terminal as usize / 64 };
        self.viable[row as usize * words + word] >> (terminal % 64) & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn fallback(&self, terminal: u16) -> Option<u16> {
        match self.fallbacks.get(terminal as usize) {
            Some(&other) if other != terminal => Some(other),
            _ => None,
        }
    }
}
