//! Parse tables, packed by row displacement.
//!
//! The rows of a sparse matrix are laid over one another in one array of [cells](cell), each row at an
//! offset of its own. A cell has its column beside its value, so a lookup can tell a row's own cell
//! from another's. For any other column, the row has a default.

use crate::{ForkTables, Outline, Terminals};

/// The codes for rejecting, accepting and forking lie between those that reduce and those that shift.
pub(crate) const OTHER_CODES: u16 = 3;

/// Everything that a driver knows of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// The tokens.
    pub terminals: Terminals<'a>,
    /// Where each state has its actions.
    pub states: &'a [StateRow],
    /// By state and terminal, the [code](Action::code) of an action.
    pub actions: &'a [u32],
    /// Gotos that lead past chains of unit productions that do nothing.
    pub gotos: Gotos<'a>,
    /// Rows of one bit for each terminal. It is set if the terminal will be shifted, whatever lies
    /// below the state. A clear bit says nothing.
    pub viable: &'a [u64],
    /// For each production, the row of `viable` that holds in every state that it may lead to.
    pub viable_after: &'a [u16],
    /// For each state, the typed stack that has the value of the symbol which leads to it.
    pub value_stacks: &'a [u16],
    /// The most symbols that the stack may hold, and the greatest left depth of any.
    pub max_depth: Option<usize>,
    /// What each production does to left depths. Empty if none deepens.
    pub nestings: &'a [Nesting],
    /// For each production, a number that it shares with those that run the same actions. Empty if no
    /// action can fail.
    pub reductions: &'a [u16],
    /// The terminal `error`, if a rule uses it.
    pub error: Option<u16>,
    /// How many tokens must follow `error` before another error is reported.
    pub quiet_tokens: u8,
    /// Whether the parse ends where `error` would have to take in invalid text.
    pub stops_at_invalid_tokens: bool,
    /// Whether the value of `error` tells what went wrong.
    pub has_error_details: bool,
    /// With `#![recover]`: the terminals that a repair may insert, the likeliest first.
    pub insertable: Option<&'a [u16]>,
    /// There is one if a rule has a name, an alternative is a mistake, or the grammar has trees.
    pub outline: Option<&'a Outline<'a>>,
    /// There are such if any conflict is left to run time.
    pub forks: Option<&'a ForkTables<'a>>,
    /// There is one for forks, and for a trace.
    pub glossary: Option<&'a Glossary<'a>>,
}

/// A state's row of [`Tables::actions`].
#[derive(Clone, Copy, Debug)]
pub struct StateRow {
    /// Where the row starts. It is [`cell::EMPTY_ROW`] if the state needs no lookahead.
    pub offset: u32,
    /// The code of the action on any terminal that has no cell.
    pub default: u16,
    /// The state's row of [`Tables::viable`].
    pub viable: u16,
}

/// Where reductions lead.
#[derive(Clone, Copy, Debug)]
pub struct Gotos<'a> {
    /// Where each production's nonterminal has its gotos.
    pub productions: &'a [ProductionRow],
    /// By nonterminal and uncovered state, the next state.
    pub cells: &'a [u32],
}

/// A production's row of [`Gotos::cells`].
#[derive(Clone, Copy, Debug)]
pub struct ProductionRow {
    /// Where the row starts.
    pub offset: u32,
    /// The goto from any state that has no cell.
    pub default: u16,
    /// The number of the production's symbols.
    pub length: u16,
}

/// What a reduction does to the left depths that `#![max_depth]` bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Nesting {
    /// The typed stack of the production's value, or else the number after the last.
    pub stack: u16,
    /// Whether the value of the first symbol lies one level deeper in the result.
    pub deepens: bool,
}

/// The grammar as it was written, with no production skipped.
#[derive(Clone, Copy, Debug)]
pub struct Glossary<'a> {
    /// The gotos that lead through every unit production.
    pub gotos: Gotos<'a>,
    /// The text of each production.
    pub productions: &'a [&'static str],
    /// The symbol that leads into each state. Only a trace has them.
    pub symbols: &'a [&'static str],
    /// The lexer runs none of the program's code, so nothing can tell when a token is read.
    pub can_read_early: bool,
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
    /// Needs more tokens than the next to decide.
    Fork,
    /// Needs the next token to decide.
    Read,
}

impl Action {
    /// The action as a number, in a grammar with so many `productions`. No table has a `Read`.
    #[must_use]
    pub fn code(self, productions: u16) -> u16 {
        match self {
            Self::Reduce(production) => production,
            Self::Reject | Self::Read => productions,
            Self::Accept => productions + 1,
            Self::Fork => productions + 2,
            Self::Shift(state) => productions + OTHER_CODES + state,
        }
    }
}

/// A cell of a packed matrix has its column in the high half, and its value in the low half.
pub mod cell {
    /// A cell that belongs to no row. No column is this large.
    pub const FREE: u32 = u32::MAX;
    /// The offset of every row that has no cell.
    pub const EMPTY_ROW: u32 = 0;

    /// The cell that has `value` in `column`.
    #[inline(always)]
    #[must_use]
    pub fn new(column: u16, value: u16) -> u32 {
        u32::from(column) << 16 | u32::from(value)
    }

    /// The column that `cell` is for.
    #[inline(always)]
    #[must_use]
    pub fn column(cell: u32) -> u16 {
        (cell >> 16) as u16
    }

    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "the value is the low half")]
    pub(super) fn look_up(cells: &[u32], offset: u32, wanted: u16, default: u16) -> u16 {
        crate::steps::count(1);
        let cell: u32 = cells[offset as usize + wanted as usize];
        core::hint::select_unpredictable(column(cell) == wanted, cell as u16, default)
    }
}

impl Gotos<'_> {
    /// The state after a reduction by `production` has uncovered `origin`.
    #[inline(always)]
    #[must_use]
    pub fn goto(&self, origin: u16, production: u16) -> u16 {
        let ProductionRow { offset, default, .. } = self.productions[production as usize];
        cell::look_up(self.cells, offset, origin, default)
    }
}

impl<'a> Tables<'a> {
    /// Without a `lookahead`, a state acts only if it has one reduction and nothing else.
    #[inline(always)]
    #[must_use]
    pub fn action(&self, state: u16, lookahead: Option<u16>) -> Action {
        let StateRow { offset, default, .. } = self.states[state as usize];
        let Some(terminal) = lookahead else {
            return if offset == cell::EMPTY_ROW { Action::Reduce(default) } else { Action::Read };
        };
        self.decode(cell::look_up(self.actions, offset, terminal, default))
    }

    /// The inverse of [`Action::code`].
    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "every code fits in 16 bits")]
    pub(crate) fn decode(&self, code: u16) -> Action {
        let productions = self.gotos.productions.len() as u16;
        if code < productions {
            Action::Reduce(code)
        } else if code >= productions + OTHER_CODES {
            Action::Shift(code - productions - OTHER_CODES)
        } else if code == productions {
            Action::Reject
        } else if code == productions + 2 && self.forks.is_some() {
            Action::Fork
        } else {
            Action::Accept
        }
    }

    /// The number of symbols of `production`.
    #[inline(always)]
    #[must_use]
    pub fn length(&self, production: u16) -> usize {
        self.gotos.productions[production as usize].length as usize
    }

    /// The state after a reduction by `production` has uncovered `origin`, past any chain.
    #[inline(always)]
    #[must_use]
    pub fn goto(&self, origin: u16, production: u16) -> u16 {
        self.gotos.goto(origin, production)
    }

    /// The glossary of a grammar that is known to have one.
    #[inline(always)]
    #[must_use]
    #[expect(clippy::missing_panics_doc, reason = "the first line says when")]
    pub fn glossary(&self) -> &'a Glossary<'a> {
        self.glossary.expect("forks and traces have a glossary")
    }

    /// Whether `state` is known to shift `terminal`, whatever lies below it.
    #[inline(always)]
    #[must_use]
    pub fn is_always_viable(&self, state: u16, terminal: u16) -> bool {
        self.is_in_viable_row(self.states[state as usize].viable, terminal)
    }

    /// Whether every state that `production` may lead to is known to shift `terminal`.
    #[inline(always)]
    #[must_use]
    pub fn is_always_viable_after(&self, production: u16, terminal: u16) -> bool {
        self.is_in_viable_row(self.viable_after[production as usize], terminal)
    }

    #[inline(always)]
    fn is_in_viable_row(&self, row: u16, terminal: u16) -> bool {
        let words: usize = self.terminals.names.len() / 64 + 1;
        let word: usize = if words == 1 { 0 } else { terminal as usize / 64 };
        self.viable[row as usize * words + word] >> (terminal % 64) & 1 == 1
    }
}
