//! The rules as they were written, with names resolved, and where each lies in a production.
//!
//! Lowering writes groups, repetitions and inline rules out. The shape of a tree follows from what
//! was written, so a grammar with `#![tree]` keeps both.

use super::TerminalId;
use crate::collections::define_id;

define_id!(FormId);

/// What a symbol is. Each instance of a template is a form of its own.
#[derive(Clone, Debug)]
pub enum Form {
    Terminal(TerminalId),
    /// The index of a rule in the file, and the members of each alternative.
    Rule(usize, Vec<Vec<Member>>),
    Group(Vec<Vec<Member>>),
    /// `X?`, `X*`, `X+` or a list with separators.
    Repeated {
        item: FormId,
        may_be_empty: bool,
        may_repeat: bool,
    },
    /// An argument that its template never uses.
    Unused,
}

/// A symbol of an alternative or of a group. A mid-rule action is none.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub form: FormId,
    /// The member's index among the items of its alternative.
    pub item: usize,
    /// The member has `_:`, so no binding around it takes it.
    pub is_ignored: bool,
}

/// What some symbols of a production are. The numbers are the indices of an alternative of the
/// form, and of a member of that.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    Alternative(FormId, usize),
    Member(FormId, usize, usize),
    Separator,
}

/// Before the symbol at `index`, a role begins, or with none the innermost ends.
#[derive(Clone, Copy, Debug)]
pub struct Bracket {
    pub index: usize,
    pub role: Option<Role>,
}

impl Form {
    pub fn alternatives(&self) -> &[Vec<Member>] {
        match self {
            Self::Rule(_, alternatives) | Self::Group(alternatives) => alternatives,
            _ => &[],
        }
    }

    /// The forms right inside it.
    pub fn parts(&self) -> Vec<FormId> {
        match self {
            Self::Repeated { item, .. } => vec![*item],
            _ => self.alternatives().iter().flatten().map(|member| member.form).collect(),
        }
    }
}
