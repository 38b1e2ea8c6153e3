//! Decides between the actions that a state has for one token. The rules are Bison's.

use std::cmp::Ordering;

use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::syntax::ConflictCounts;
use crate::syntax::ast::Associativity;

/// Why a shift and a reduction were settled as they were.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    PreferShift,
    TokenIsTighter,
    Right,
    RuleIsTighter,
    Left,
    Nonassoc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Shift,
    Reduce(ProductionId),
    Error,
}

/// The actions that are left once precedence and `#[prefer_shift]` are applied. If there are
/// several, they are a conflict.
#[derive(Clone, Debug)]
pub struct Resolution {
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
    /// Each reduction that was compared with the shift, and why it won or lost.
    pub reasons: Vec<(ProductionId, Reason)>,
}

/// `reductions` are in the order of the grammar. Accepting counts as shifting the end of input.
pub fn resolve(
    grammar: &Grammar,
    terminal: TerminalId,
    shifts: bool,
    reductions: &[ProductionId],
) -> Resolution {
    let mut resolution = Resolution { shifts, reductions: Vec::new(), reasons: Vec::new() };
    for &production in reductions {
        let reason: Option<Reason> = if shifts && grammar.productions[production].prefer_shift {
            Some(Reason::PreferShift)
        } else if resolution.shifts {
            compare(grammar, terminal, production)
        } else {
            None
        };
        if matches!(reason, None | Some(Reason::RuleIsTighter | Reason::Left)) {
            resolution.reductions.push(production);
        }
        if matches!(reason, Some(Reason::RuleIsTighter | Reason::Left | Reason::Nonassoc)) {
            resolution.shifts = false;
        }
        resolution.reasons.extend(reason.map(|reason| (production, reason)));
    }
    resolution
}

fn compare(grammar: &Grammar, terminal: TerminalId, production: ProductionId) -> Option<Reason> {
    let token = &grammar.precedences[grammar.terminals[terminal].precedence?];
    let rule = &grammar.precedences[grammar.productions[production].precedence?];
    match (token.level.cmp(&rule.level), token.associativity) {
        (Ordering::Greater, _) => Some(Reason::TokenIsTighter),
        (Ordering::Less, _) => Some(Reason::RuleIsTighter),
        (Ordering::Equal, Associativity::Left) => Some(Reason::Left),
        (Ordering::Equal, Associativity::Right) => Some(Reason::Right),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Reason::Nonassoc),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

impl Resolution {
    /// The entry of the table: an explicit error, else the shift, else the earliest reduction.
    /// None if there was no action to begin with.
    pub fn choice(&self) -> Option<Choice> {
        if self.reasons.iter().any(|&(_, reason)| reason == Reason::Nonassoc) {
            Some(Choice::Error)
        } else if self.shifts {
            Some(Choice::Shift)
        } else {
            self.reductions.first().copied().map(Choice::Reduce)
        }
    }

    pub fn conflicts(&self) -> ConflictCounts {
        ConflictCounts {
            shift_reduce: usize::from(self.shifts && !self.reductions.is_empty()),
            reduce_reduce: self.reductions.len().saturating_sub(1),
        }
    }

    pub fn is_conflict(&self) -> bool {
        usize::from(self.shifts) + self.reductions.len() > 1
    }
}
