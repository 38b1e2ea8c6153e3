//! The types of values, and the actions that compute them.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::collections::define_id;
use crate::diagnostics::Span;
use crate::syntax::Snippet;
use crate::syntax::ast::Destructuring;

define_id!(ActionId);

/// Two types are equal if they are spelled alike. Only rustc knows whether others are the same.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum ValueType {
    #[default]
    Unit,
    /// `&'src str`.
    Text,
    /// `&'src [u8]`.
    Bytes,
    /// `Range<usize>`.
    Span,
    /// `usize`.
    Offset,
    Option(Rc<ValueType>),
    List(Rc<ValueType>),
    /// The value of `error` under `#![error_details]`, with the type of the tokens in it.
    Recovery(Rc<ValueType>),
    Tuple(Rc<[ValueType]>),
    Written(Rc<WrittenType>),
}

#[derive(Debug)]
pub struct WrittenType {
    pub snippet: Rc<Snippet>,
    /// What the template parameters that it mentions stand for.
    pub arguments: Vec<(String, ValueType)>,
    size: usize,
}

impl ValueType {
    /// The type that `snippet` spells, within a template that has the given `arguments`.
    pub fn written(snippet: Option<&Rc<Snippet>>, mut arguments: Vec<(String, Self)>) -> Self {
        let Some(snippet) = snippet else { return Self::Unit };
        arguments.retain(|(name, _)| snippet.mentions(name));
        match (snippet.normalized.as_str(), &arguments[..]) {
            ("()", _) => Self::Unit,
            ("& 'src str", []) => Self::Text,
            ("& 'src [u8]", []) => Self::Bytes,
            (text, [(name, argument)]) if text == name => argument.clone(),
            _ => {
                let size_of = |word: &str| {
                    arguments.iter().find(|(name, _)| name == word).map_or(1, |(_, t)| t.size())
                };
                let size: usize = snippet.words.iter().map(|word| size_of(&word.text)).sum();
                Self::Written(Rc::new(WrittenType { snippet: snippet.clone(), arguments, size }))
            }
        }
    }

    /// Nothing, the only type, or a tuple.
    pub fn product(types: &[Self]) -> Self {
        match types {
            [] => Self::Unit,
            [only] => only.clone(),
            _ => Self::Tuple(types.into()),
        }
    }

    /// The types that it is built from.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Unit | Self::Text | Self::Bytes | Self::Span | Self::Offset => Vec::new(),
            Self::Option(inner) | Self::List(inner) | Self::Recovery(inner) => vec![inner],
            Self::Tuple(members) => members.iter().collect(),
            Self::Written(written) => {
                written.arguments.iter().map(|(_, argument)| argument).collect()
            }
        }
    }

    pub fn has_lifetime(&self, name: &str) -> bool {
        match self {
            Self::Text | Self::Bytes => name == "src",
            Self::Written(written) if written.snippet.mentions_lifetime(name) => true,
            _ => self.parts().into_iter().any(|part| part.has_lifetime(name)),
        }
    }

    /// Roughly the number of words that it takes to write out.
    pub fn size(&self) -> usize {
        match self {
            Self::Unit | Self::Text | Self::Bytes | Self::Span | Self::Offset => 1,
            Self::Option(inner) | Self::List(inner) | Self::Recovery(inner) => 1 + inner.size(),
            Self::Tuple(members) => members.iter().map(Self::size).sum(),
            Self::Written(written) => written.size,
        }
    }
}

impl PartialEq for WrittenType {
    fn eq(&self, other: &Self) -> bool {
        self.snippet.normalized == other.snippet.normalized && self.arguments == other.arguments
    }
}

impl Eq for WrittenType {}

impl Hash for WrittenType {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.snippet.normalized, &self.arguments).hash(state);
    }
}

/// A function that the generated module has on the line of its alternative.
#[derive(Clone, Debug)]
pub struct Action {
    /// The rule that it belongs to.
    pub rule: String,
    pub parameters: Vec<Parameter>,
    /// The indices of the context's parameters that it uses.
    pub context: Vec<usize>,
    pub result: ValueType,
    /// Without a body it returns its only parameter, so that rustc compares the two types.
    pub body: Option<Rc<Snippet>>,
    pub is_fallible: bool,
    /// Whether it has a `report!`. It is fallible then.
    pub reports: bool,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    pub name: String,
    /// In place of the name.
    pub pattern: Option<Rc<Destructuring>>,
    pub value_type: ValueType,
    pub passing: Passing,
    /// The user did not ask for it here, or uses it elsewhere, so lints should let it be.
    pub is_implicit: bool,
}

impl Parameter {
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let parts = self.pattern.iter().flat_map(|pattern| &pattern.variables);
        parts.map(|variable| variable.text.as_str()).chain([self.name.as_str()])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Passing {
    Owned,
    OwnedMutable,
    Borrowed,
    BorrowedMutably,
}
