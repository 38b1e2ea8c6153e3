//! The tables that only a grammar with a named rule, a `#[mistake]` or `#![tree]` has.
//!
//! A *symbol* is a terminal, or the number of terminals plus that of a nonterminal.

/// In place of a name.
const MISTAKE: u16 = u16::MAX;
const CAN_BE_EMPTY: u16 = 1;
const IS_ALWAYS_EMPTY: u16 = 2;

/// Lists of numbers, end to end.
#[derive(Debug)]
pub struct Rows {
    /// The index in `cells` at which each row starts, and at the end their number.
    pub starts: &'static [u32],
    /// The numbers.
    pub cells: &'static [u16],
}

/// The grammar itself, as far as messages and the recovery of trees need it.
#[derive(Debug)]
pub struct Outline {
    /// For each state, its row of `kernels`.
    pub cores: &'static [u16],
    /// Items, each as a production and the number of symbols before the dot.
    pub kernels: Rows,
    /// The symbols of each production. That of a start ends in the end of input.
    pub right_sides: Rows,
    /// The symbol of each production, but for those of the starts, which come last.
    pub left_sides: &'static [u16],
    /// The productions of each nonterminal.
    pub alternatives: Rows,
    /// For each nonterminal: 1 if it can be empty without a mistake, plus 2 if it always is empty.
    pub emptiness: &'static [u16],
    /// The phrases of each production, the outermost first, as a name, a start and an end.
    pub phrases: Rows,
    /// The text of each name.
    pub names: &'static [&'static str],
    /// For each name, the terminals that start it.
    pub first: Rows,
    /// For each name, the terminals that are the whole of it.
    pub whole: Rows,
    /// Each symbol that opens, and a terminal that closes it.
    pub pairs: &'static [u16],
    /// The text of each terminal. It is empty unless that is a literal.
    pub spellings: &'static [&'static str],
    /// The terminals for a new line, an indent and a dedent, as far as there are such.
    pub layout: &'static [u16],
    /// Whether any phrase is a mistake.
    pub has_mistakes: bool,
}

/// The symbols `start..end` of a production, which are a named rule or a mistake.
#[derive(Clone, Copy)]
pub(crate) struct Phrase {
    pub(crate) name: u16,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Rows {
    #[inline]
    pub(crate) fn row(&self, index: u16) -> &'static [u16] {
        let index = usize::from(index);
        &self.cells[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

impl Outline {
    /// The production and the dot of each item.
    pub(crate) fn kernel(&self, state: u16) -> impl Iterator<Item = (u16, usize)> + use<> {
        let items = self.kernels.row(self.cores[usize::from(state)]).chunks_exact(2);
        items.map(|item| (item[0], usize::from(item[1])))
    }

    pub(crate) fn name(&self, rule: u16) -> &'static str {
        self.names[usize::from(rule)]
    }

    /// None for a start's.
    pub(crate) fn left_side(&self, production: u16) -> Option<u16> {
        self.left_sides.get(usize::from(production)).copied()
    }

    /// None for a terminal.
    pub(crate) fn nonterminal(&self, symbol: u16) -> Option<u16> {
        symbol.checked_sub(u16::try_from(self.spellings.len()).ok()?)
    }

    fn has_emptiness(&self, symbol: u16, bit: u16) -> bool {
        self.nonterminal(symbol).is_some_and(|id| self.emptiness[usize::from(id)] & bit != 0)
    }

    pub(crate) fn can_be_empty(&self, symbol: u16) -> bool {
        self.has_emptiness(symbol, CAN_BE_EMPTY)
    }

    pub(crate) fn symbol_before(&self, state: u16) -> Option<u16> {
        let (production, dot): (u16, usize) = self.kernel(state).next()?;
        Some(self.right_sides.row(production)[dot.checked_sub(1)?])
    }

    /// Whether the symbol that leads to `state` never has a token.
    pub(super) fn follows_nothing(&self, state: u16) -> bool {
        self.symbol_before(state).is_some_and(|symbol| self.has_emptiness(symbol, IS_ALWAYS_EMPTY))
    }

    /// Whether it always has one.
    pub(crate) fn follows_text(&self, state: u16) -> bool {
        let any: u16 = CAN_BE_EMPTY | IS_ALWAYS_EMPTY;
        self.symbol_before(state).is_some_and(|symbol| !self.has_emptiness(symbol, any))
    }

    fn phrases(&self, production: u16) -> impl Iterator<Item = Phrase> + use<> {
        let triples = self.phrases.row(production).chunks_exact(3);
        triples.map(|own| Phrase { name: own[0], start: own[1].into(), end: own[2].into() })
    }

    pub(super) fn named_phrases(&self, production: u16) -> impl Iterator<Item = Phrase> + use<> {
        self.phrases(production).filter(|phrase| phrase.name != MISTAKE)
    }

    pub(crate) fn mistakes(&self, production: u16) -> impl Iterator<Item = Phrase> + use<> {
        self.phrases(production).filter(|phrase| phrase.name == MISTAKE)
    }

    pub(crate) fn is_correct(&self, production: u16) -> bool {
        !self.has_mistakes || self.mistakes(production).next().is_none()
    }

    /// Whether the symbol that leads to `state` can only be part of a mistake.
    pub(crate) fn is_in_mistake(&self, state: u16) -> bool {
        self.has_mistakes
            && self.kernel(state).all(|(production, dot)| {
                self.mistakes(production).any(|mistake| mistake.start < dot && dot <= mistake.end)
            })
    }

    pub(super) fn is_pair(&self, opener: u16, closer: u16) -> bool {
        self.pairs.chunks_exact(2).any(|pair| *pair == [opener, closer])
    }

    pub(crate) fn is_closer(&self, terminal: u16) -> bool {
        self.pairs.chunks_exact(2).any(|pair| pair[1] == terminal)
    }
}
