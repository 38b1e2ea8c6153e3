//! The tables that only a grammar with a named rule, a `#[mistake]` or `#![tree]` has.
//!
//! A *symbol* is a terminal, or the number of terminals plus that of a nonterminal.

use crate::Rows;

/// The grammar itself, as far as messages and the recovery of trees need it.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'a> {
    /// For each state, its row of `kernels`.
    pub cores: &'a [u16],
    /// Items, each as a production and the number of symbols before the dot.
    pub kernels: Rows<'a>,
    /// The symbols of each production. Those of a start end in the end of input.
    pub right_sides: Rows<'a>,
    /// The symbol of each production, but for those of the starts, which come last.
    pub left_sides: &'a [u16],
    /// The productions of each nonterminal.
    pub alternatives: Rows<'a>,
    /// For each nonterminal, bits of [`emptiness`].
    pub emptiness: &'a [u16],
    /// The [cells](Phrase::cells) of each production's phrases, the outermost first.
    pub phrases: Rows<'a>,
    /// The text of each name.
    pub names: &'a [&'static str],
    /// For each name, the terminals that start it.
    pub first: Rows<'a>,
    /// For each name, the terminals that are the whole of it.
    pub whole: Rows<'a>,
    /// Each symbol that opens, and a terminal that closes it.
    pub pairs: &'a [[u16; 2]],
    /// The text of each terminal. It is empty unless that is a literal.
    pub spellings: &'a [&'static str],
    /// Whether any phrase is a mistake.
    pub has_mistakes: bool,
}

/// The bits of an entry of [`Outline::emptiness`].
pub mod emptiness {
    /// The nonterminal can be empty without a mistake.
    pub const POSSIBLE: u16 = 1;
    /// The nonterminal never has a token.
    pub const CERTAIN: u16 = 2;
}

/// Some symbols of a production, which are a named rule or a mistake.
#[derive(Clone, Copy, Debug)]
pub struct Phrase {
    /// An index into [`Outline::names`], or [`Self::MISTAKE`].
    pub name: u16,
    /// The index of the first symbol.
    pub start: usize,
    /// The index after the last symbol.
    pub end: usize,
}

impl Phrase {
    /// In place of a name.
    pub const MISTAKE: u16 = u16::MAX;

    /// The phrase as the table of phrases holds it.
    #[must_use]
    #[expect(clippy::cast_possible_truncation, reason = "a production's length has 16 bits")]
    pub fn cells(self) -> [u16; 3] {
        [self.name, self.start as u16, self.end as u16]
    }
}

impl<'a> Outline<'a> {
    /// The production and the dot of each item of `state`.
    pub fn kernel(&self, state: u16) -> impl Iterator<Item = (u16, usize)> + use<'a> {
        let items: &[[u16; 2]] = self.kernels.row(self.cores[usize::from(state)]).as_chunks().0;
        items.iter().map(|&[production, dot]| (production, usize::from(dot)))
    }

    /// The text of a name.
    #[must_use]
    pub fn name(&self, rule: u16) -> &'static str {
        self.names[usize::from(rule)]
    }

    /// The symbol that `production` makes. None for a start's.
    #[must_use]
    pub fn left_side(&self, production: u16) -> Option<u16> {
        self.left_sides.get(usize::from(production)).copied()
    }

    /// The number of `symbol` among the nonterminals. None for a terminal.
    #[must_use]
    pub fn nonterminal(&self, symbol: u16) -> Option<u16> {
        symbol.checked_sub(u16::try_from(self.spellings.len()).ok()?)
    }

    fn has_emptiness(&self, symbol: u16, bits: u16) -> bool {
        self.nonterminal(symbol).is_some_and(|id| self.emptiness[usize::from(id)] & bits != 0)
    }

    /// Whether `symbol` can be empty without a mistake.
    #[must_use]
    pub fn can_be_empty(&self, symbol: u16) -> bool {
        self.has_emptiness(symbol, emptiness::POSSIBLE)
    }

    /// The symbol that leads to `state`. None for a start.
    #[must_use]
    pub fn symbol_before(&self, state: u16) -> Option<u16> {
        let (production, dot): (u16, usize) = self.kernel(state).next()?;
        Some(self.right_sides.row(production)[dot.checked_sub(1)?])
    }

    /// Whether the symbol that leads to `state` never has a token.
    #[must_use]
    pub fn follows_nothing(&self, state: u16) -> bool {
        let symbol: Option<u16> = self.symbol_before(state);
        symbol.is_some_and(|symbol| self.has_emptiness(symbol, emptiness::CERTAIN))
    }

    /// Whether the symbol that leads to `state` always has a token.
    #[must_use]
    pub fn follows_text(&self, state: u16) -> bool {
        let any: u16 = emptiness::POSSIBLE | emptiness::CERTAIN;
        self.symbol_before(state).is_some_and(|symbol| !self.has_emptiness(symbol, any))
    }

    fn phrases(&self, production: u16) -> impl Iterator<Item = Phrase> + use<'a> {
        let cells: &[[u16; 3]] = self.phrases.row(production).as_chunks().0;
        cells.iter().map(|&[name, start, end]| Phrase {
            name,
            start: start.into(),
            end: end.into(),
        })
    }

    /// The phrases of `production` that are named rules.
    pub fn named_phrases(&self, production: u16) -> impl Iterator<Item = Phrase> + use<'a> {
        self.phrases(production).filter(|phrase| phrase.name != Phrase::MISTAKE)
    }

    /// The phrases of `production` that are mistakes.
    pub fn mistakes(&self, production: u16) -> impl Iterator<Item = Phrase> + use<'a> {
        self.phrases(production).filter(|phrase| phrase.name == Phrase::MISTAKE)
    }

    /// Whether `production` has no mistake.
    #[must_use]
    pub fn is_correct(&self, production: u16) -> bool {
        !self.has_mistakes || self.mistakes(production).next().is_none()
    }

    /// Whether the symbol that leads to `state` can only be part of a mistake.
    #[must_use]
    pub fn is_in_mistake(&self, state: u16) -> bool {
        self.has_mistakes
            && self.kernel(state).all(|(production, dot)| {
                self.mistakes(production).any(|mistake| mistake.start < dot && dot <= mistake.end)
            })
    }

    /// Whether the terminal `closer` closes the symbol `opener`.
    #[must_use]
    pub fn is_pair(&self, opener: u16, closer: u16) -> bool {
        self.pairs.contains(&[opener, closer])
    }

    /// Whether `terminal` closes any symbol.
    #[must_use]
    pub fn is_closer(&self, terminal: u16) -> bool {
        self.pairs.iter().any(|&[_, closer]| closer == terminal)
    }
}
