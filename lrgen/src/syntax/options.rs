//! What the `#![..]` lines of a grammar choose.

use std::fmt::{self, Display, Formatter};

use crate::diagnostics::Span;
use crate::diagnostics::wording::count;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Algorithm {
    #[default]
    Auto,
    Lr0,
    Slr,
    Lalr,
    Ielr,
    Lr1,
}

impl Algorithm {
    pub const ALL: [Self; 6] =
        [Self::Auto, Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// As a grammar writes it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
        }
    }

    /// As the literature writes it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Ielr => "IELR(1)",
            Self::Lr1 => "LR(1)",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    #[default]
    Auto,
    Direct,
    Table,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl Display for ConflictCounts {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let shifts: String = count(self.shift_reduce, "shift/reduce conflict");
        let reductions: String = count(self.reduce_reduce, "reduce/reduce conflict");
        match (self.shift_reduce, self.reduce_reduce) {
            (0, 0) => f.write_str("no conflicts"),
            (_, 0) => f.write_str(&shifts),
            (0, _) => f.write_str(&reductions),
            _ => write!(f, "{shifts} and {reductions}"),
        }
    }
}

impl std::iter::Sum for ConflictCounts {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), |total, next| Self {
            shift_reduce: total.shift_reduce + next.shift_reduce,
            reduce_reduce: total.reduce_reduce + next.reduce_reduce,
        })
    }
}

#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch in the language")]
pub struct Options {
    pub algorithm: Algorithm,
    pub expect: Option<(ConflictCounts, Span)>,
    pub glr: bool,
    pub backend: Backend,
    pub max_depth: Option<usize>,
    pub ignore_case: bool,
    pub contextual: Option<Span>,
    pub bytes: Option<Span>,
    pub recover: bool,
    pub error_details: Option<Span>,
    pub report_all_errors: Option<Span>,
    pub stop_at_invalid_tokens: Option<Span>,
    pub prefix: bool,
    pub push: bool,
    pub stream: Option<Span>,
    pub trace: bool,
    pub tree: Option<Span>,
    /// Set by the command, and by no option: each production is to list the alternatives that it is made of.
    pub measures_coverage: bool,
    /// Set for a `.bnf` file: the empty alternative is shown as `ε`.
    pub is_textbook: bool,
}
