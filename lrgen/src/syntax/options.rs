//! What the `#![..]` lines of a grammar choose.

use crate::diagnostics::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    pub const ALL: [Self; 6] = [Self::Auto, Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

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

#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch in the language")]
pub struct Options {
    pub algorithm: Algorithm,
    pub expect: Option<(ConflictCounts, Span)>,
    pub backend: Backend,
    pub max_depth: Option<usize>,
    pub ignore_case: bool,
    pub recover: bool,
    pub push: bool,
    pub trace: bool,
}
