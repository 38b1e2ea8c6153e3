//! Parse tables, packed by row displacement.

/// The terminal for the end of input.
pub(crate) const END: u16 = 0;

/// A sparse matrix whose rows are laid over one another.
#[derive(Debug)]
pub struct Rows {
    /// Where each row starts in `cells`. Rows that differ start at different places.
    pub offsets: &'static [u32],
    /// Each row's value in the columns for which it has no cell.
    pub defaults: &'static [u16],
    /// A column in the high half, and its value in the low half.
    pub cells: &'static [u32],
}

impl Rows {
    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "the value is the low half")]
    fn get(&self, row: u16, column: u16) -> u16 {
        let row = usize::from(row);
        match self.cells.get(self.offsets[row] as usize + usize::from(column)) {
            Some(&cell) if cell >> 16 == u32::from(column) => cell as u16,
            _ => self.defaults[row],
        }
    }
}

/// Everything that the driver knows of a grammar.
#[derive(Debug)]
pub struct Tables {
    /// By state and terminal: 0 rejects, 1 accepts, then one code for each production, and then
    /// one for each state to shift to.
    pub actions: Rows,
    /// By nonterminal and state.
    pub gotos: Rows,
    /// Each production's nonterminal and length.
    pub productions: &'static [(u16, u16)],
    /// Each terminal's name in messages. The number after the last stands for invalid text.
    pub names: &'static [&'static str],
    /// The terminals that messages may list, in the order in which they do.
    pub listed: &'static [u16],
    /// What each terminal reads as where it is not acceptable. Empty without soft keywords.
    pub fallbacks: &'static [u16],
    /// The most symbols that the stack may hold.
    pub max_depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Shift(u16),
    Reduce(u16),
    Accept,
    Reject,
}

impl Tables {
    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "every code fits in 16 bits")]
    pub(crate) fn action(&self, state: u16, terminal: u16) -> Action {
        let code: u16 = self.actions.get(state, terminal);
        let productions = self.productions.len() as u16;
        match code.wrapping_sub(2) {
            production if production < productions => Action::Reduce(production),
            _ if code == 0 => Action::Reject,
            _ if code == 1 => Action::Accept,
            shift => Action::Shift(shift - productions),
        }
    }

    #[inline]
    pub(crate) fn goto(&self, state: u16, nonterminal: u16) -> u16 {
        self.gotos.get(nonterminal, state)
    }

    #[inline]
    pub(crate) fn production(&self, production: u16) -> (u16, usize) {
        let (nonterminal, length) = self.productions[usize::from(production)];
        (nonterminal, length.into())
    }

    #[inline]
    pub(crate) fn fallback(&self, terminal: u16) -> Option<u16> {
        self.fallbacks.get(usize::from(terminal)).copied().filter(|&other| other != terminal)
    }
}
