//! Parses Python 3.13 to a syntax tree.

pub mod ast;
mod builder;
mod checks;
mod literals;
pub mod outline;
pub mod print;
mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}
pub mod source;

use lrgen_runtime::ParseError;

use crate::ast::{Span, Tree};
use crate::builder::Builder;
pub use crate::python::{SyntaxKind, Token, nodes, tokens, tree_file};

/// Why a text is not Python, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub message: String,
    pub span: Span,
    /// The bracket whose closer was expected.
    pub opener: Option<Span>,
}

impl Mistake {
    fn new(message: String, span: Span) -> Self {
        Self { message, span, opener: None }
    }
}

impl From<ParseError> for Mistake {
    fn from(error: ParseError) -> Self {
        Self {
            message: error.to_string(),
            span: error.span().into(),
            opener: error.opener().map(Span::from),
        }
    }
}

/// Parses a module, and checks what `CPython`'s parser does. What only its compiler refuses, such as
/// a `return` outside a function, is let pass.
///
/// # Errors
///
/// All the syntax errors. If there are none, all that the checks find.
pub fn parse(source: &str) -> Result<Tree<'_>, Vec<Mistake>> {
    let mut builder = Builder::new(source)?;
    if let Ok(body) = python::parse_file(source.as_bytes(), &mut builder) {
        return builder.finish(body);
    }
    // What the checks find in a repaired tree may be of the repair's making, so it is left out.
    let errors = python::recover_file(source.as_bytes(), &mut Builder::new(source)?).errors;
    Err(errors.into_iter().map(Mistake::from).collect())
}
