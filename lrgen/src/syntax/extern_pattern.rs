//! The Rust pattern of an `extern` token, with what later phases need to know of it.

use std::ops::Range;

use super::Snippet;

#[derive(Clone, Debug)]
pub struct ExternPattern {
    pub snippet: Snippet,
    pub shape: Shape,
    /// For each `_`: its offset in the snippet, and which part of the token's value it is.
    pub holes: Vec<(usize, usize)>,
    /// Each place that binds one. A constant whose name is in lower case is among them.
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// Within the snippet, with any `mut`.
    pub range: Range<usize>,
    pub is_reference: bool,
    /// An `@` follows.
    pub has_subpattern: bool,
}

/// What a pattern matches, as far as its text tells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Any,
    Or(Vec<Shape>),
    /// A variant, a struct, a constant or a tuple. A field that is not listed may be anything.
    Constructor {
        path: Vec<String>,
        fields: Vec<(String, Shape)>,
    },
    /// Any other pattern, by its tokens.
    Other(String),
}

impl Shape {
    /// Whether this surely matches all that `other` does.
    pub fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Any, _) => true,
            (_, Self::Or(choices)) => choices.iter().all(|choice| self.covers(choice)),
            (Self::Or(choices), _) => choices.iter().any(|choice| choice.covers(other)),
            (
                Self::Constructor { path, fields },
                Self::Constructor { path: other_path, fields: other_fields },
            ) => {
                let other_field = |name: &String| {
                    let field = other_fields.iter().find(|field| field.0 == *name);
                    field.map_or(&Self::Any, |field| &field.1)
                };
                // `Tok::Id` and `crate::Tok::Id` are taken to be one.
                path.iter().rev().zip(other_path.iter().rev()).all(|(left, right)| left == right)
                    && fields.iter().all(|(name, field)| field.covers(other_field(name)))
            }
            _ => self == other,
        }
    }

    /// The sides of an or-pattern, or else the pattern itself.
    pub fn choices(&self) -> &[Self] {
        if let Self::Or(choices) = self { choices } else { std::slice::from_ref(self) }
    }
}
