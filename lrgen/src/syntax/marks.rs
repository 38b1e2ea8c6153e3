//! Marks, which say what lies before a token, and `#[not]`, which says what a symbol does not start with.

use std::fmt::{self, Display, Formatter};
use std::hash::{Hash, Hasher};

use lrgen_tables::lexer::gap::{LINE_START, NEW_LINE, SPACED};

use super::ast::TokenName;
use crate::diagnostics::Span;

/// The gaps that can occur. The first is the commonest: a space within a line.
const GAPS: [u8; 5] = [SPACED, 0, SPACED | NEW_LINE, SPACED | NEW_LINE | LINE_START, LINE_START];

/// A set of [gaps](lrgen_tables::lexer::gap): those that have some bits set, and some clear. The default has all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Marks {
    /// The bits that matter.
    pub asks: u8,
    /// Those of them that are set.
    bits: u8,
}

impl Marks {
    pub const ANY: Self = Self { asks: 0, bits: 0 };
    pub const SAME_LINE: Self = Self { asks: NEW_LINE, bits: 0 };
    pub const NEW_LINE: Self = Self { asks: NEW_LINE, bits: NEW_LINE };
    pub const ADJACENT: Self = Self { asks: SPACED, bits: 0 };
    pub const SPACED: Self = Self { asks: SPACED, bits: SPACED };
    pub const LINE_START: Self = Self { asks: LINE_START, bits: LINE_START };

    const NAMES: [(&str, Self); 5] = [
        ("same_line", Self::SAME_LINE),
        ("new_line", Self::NEW_LINE),
        ("adjacent", Self::ADJACENT),
        ("spaced", Self::SPACED),
        ("line_start", Self::LINE_START),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|known| known.0 == name).map(|known| known.1)
    }

    /// The sets of gaps that differ in the bits which someone `asks` about. That of a space comes first.
    pub fn partition(asks: u8) -> Vec<Self> {
        let mut parts: Vec<Self> = Vec::new();
        for part in GAPS.map(|gap| Self { asks, bits: gap & asks }) {
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        parts
    }

    pub fn is_any(self) -> bool {
        self.asks == 0
    }

    pub fn holds(self, gap: u8) -> bool {
        gap & self.asks == self.bits
    }

    /// The gaps that both have. None if there is none.
    pub fn and(self, other: Self) -> Option<Self> {
        let both = Self { asks: self.asks | other.asks, bits: self.bits | other.bits };
        GAPS.iter().any(|&gap| self.holds(gap) && other.holds(gap)).then_some(both)
    }

    /// Where a token with such a gap stands, as a parser's message says it.
    pub fn placement(self) -> String {
        let before: &str = match (self.asks & !LINE_START, self.bits & !LINE_START) {
            (0, _) => "",
            (NEW_LINE, 0) => "on the same line",
            (_, 0) => "with no space before it",
            (_, SPACED) => "after a space",
            _ => "on a new line",
        };
        let column: &str = match (self.asks & LINE_START, self.bits & LINE_START) {
            (0, _) => "",
            (_, 0) => "past the first column",
            _ => "in the first column",
        };
        [before, if before.is_empty() || column.is_empty() { "" } else { ", " }, column].concat()
    }
}

/// As they are written before a symbol, each with a blank after it.
impl Display for Marks {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let has = |mark: Self| self.asks & mark.asks != 0 && mark.holds(self.bits);
        let is_implied = |mark: Self| {
            mark == Self::SPACED && has(Self::NEW_LINE)
                || mark == Self::SAME_LINE && has(Self::ADJACENT)
        };
        let mut shown = Self::NAMES.iter().filter(|&&(_, mark)| has(mark) && !is_implied(mark));
        shown.try_for_each(|(name, _)| write!(f, "#[{name}] "))
    }
}

/// The marks in one place of a file. Two are equal if they ask the same.
#[derive(Clone, Copy, Debug)]
pub struct Marked {
    pub marks: Marks,
    pub span: Span,
}

impl PartialEq for Marked {
    fn eq(&self, other: &Self) -> bool {
        self.marks == other.marks
    }
}

impl Eq for Marked {}

impl Hash for Marked {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.marks.hash(state);
    }
}

/// One of the starts that a `#[not]` rules out.
#[derive(Clone, Debug)]
pub struct Exclusion {
    pub first: TokenName,
    pub second: Option<TokenName>,
}

impl Exclusion {
    pub fn tokens(&self) -> impl Iterator<Item = &TokenName> {
        [&self.first].into_iter().chain(&self.second)
    }
}

impl Display for Exclusion {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.first)?;
        self.second.iter().try_for_each(|second| write!(f, " {second}"))
    }
}
