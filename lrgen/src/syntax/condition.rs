//! The condition after an alternative's `if`.

use super::ast::Name;

/// Where an alternative exists: in which instances of a template, and under which flags.
#[derive(Clone, Debug)]
pub enum Condition {
    Flag(Name),
    /// `Kind == "a" | "b"`: the argument for this parameter is one of the literals.
    Is(Name, Vec<Name>),
    Not(Box<Condition>),
    /// The parts of an `&&`.
    All(Vec<Condition>),
    /// The parts of an `||`.
    Any(Vec<Condition>),
}

impl Condition {
    /// The flags and the comparisons in it.
    pub fn atoms(&self) -> Vec<&Self> {
        match self {
            Self::Flag(_) | Self::Is(..) => vec![self],
            Self::Not(inner) => inner.atoms(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }
}
