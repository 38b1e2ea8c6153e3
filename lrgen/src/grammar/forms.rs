//! The rules as they were written, with names resolved, and where each lies in a production.
//!
//! Lowering writes groups, repetitions and inline rules out. The shape of a tree follows from what
//! was written, so a grammar keeps both.

use std::hash::{Hash, Hasher};

use super::flags::Settings;

use super::{ListKind, TerminalId, ValueType};
use crate::collections::define_id;
use crate::diagnostics::Span;
use crate::syntax::Marked;
use crate::syntax::ast::{Edge, Repetition};

define_id!(FormId);
define_id!(ExclusionsId);

/// The tokens of one start that a `#[not]` rules out.
pub type Excluded = (TerminalId, Option<TerminalId>);

/// What a symbol is. Each instance of a template is a form of its own.
#[derive(Clone, Debug)]
pub struct Form {
    pub kind: FormKind,
    pub name: String,
    pub value_type: ValueType,
    /// Where the form was first met.
    pub span: Span,
    /// The number of forms in it, with its arguments written out.
    pub(super) size: usize,
    /// The members of each alternative of a rule. None for an argument that its template never uses.
    pub members: Option<Vec<Vec<Member>>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FormKind {
    Terminal(TerminalId),
    /// The index of a rule in the file, and its arguments.
    Rule(usize, Vec<FormId>),
    /// `X?`, `X*` or `X+`; or with a separator, one of the built-in lists.
    Repeated(FormId, Repetition, Option<(ListKind, FormId)>),
    Group(Vec<Vec<Member>>),
    Edge(Edge),
    /// `OrKeyword<T>`: the form of `T`, and the group that it stands for.
    OrKeyword(FormId, Vec<Vec<Member>>),
    /// A literal that is no token, and only steers conditions.
    Selector(String),
}

/// A symbol of an alternative or of a group. A mid-rule action is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub form: FormId,
    /// The member's index among the items of its alternative.
    pub item: usize,
    /// The member is the value of its alternative, or a part of that.
    pub is_yielded: bool,
    /// The member has `_:`, so no binding around it takes it.
    pub is_ignored: bool,
    pub qualifiers: Qualifiers,
}

/// What is written around a symbol, and changes neither its value nor its tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Qualifiers {
    pub marked: Option<Marked>,
    pub not: Option<Not>,
    pub settings: Settings,
}

/// A `#[not]` in one place of a file. Two are equal if they rule out the same.
#[derive(Clone, Copy, Debug)]
pub struct Not {
    pub list: ExclusionsId,
    pub span: Span,
}

impl PartialEq for Not {
    fn eq(&self, other: &Self) -> bool {
        self.list == other.list
    }
}

impl Eq for Not {}

impl Hash for Not {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.list.hash(state);
    }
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

impl Member {
    /// The only symbol of a choice.
    pub fn lone(form: FormId, qualifiers: Qualifiers) -> Self {
        Self { form, item: 0, is_yielded: true, is_ignored: false, qualifiers }
    }
}

impl Form {
    pub fn alternatives(&self) -> &[Vec<Member>] {
        match &self.kind {
            FormKind::Group(choices) | FormKind::OrKeyword(_, choices) => choices,
            _ => self.members.as_deref().unwrap_or_default(),
        }
    }

    /// The forms right inside it, but for a separator.
    pub fn parts(&self) -> Vec<FormId> {
        match self.kind {
            FormKind::Repeated(item, ..) => vec![item],
            _ => forms_of(self.alternatives()),
        }
    }
}

impl FormKind {
    /// The forms that are written inside its name.
    pub(super) fn arguments(&self) -> Vec<FormId> {
        match self {
            Self::Terminal(_) | Self::Edge(_) | Self::Selector(_) => Vec::new(),
            Self::Rule(_, arguments) => arguments.clone(),
            Self::Repeated(item, _, None) | Self::OrKeyword(item, _) => vec![*item],
            Self::Repeated(item, _, Some((_, separator))) => vec![*item, *separator],
            Self::Group(choices) => forms_of(choices),
        }
    }
}

fn forms_of(alternatives: &[Vec<Member>]) -> Vec<FormId> {
    alternatives.concat().iter().map(|member| member.form).collect()
}
