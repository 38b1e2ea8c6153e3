//! Parses ECMAScript 2024 to a syntax tree.

pub mod ast;
mod builder;
mod covers;
pub mod early;
mod javascript {
    include!(concat!(env!("OUT_DIR"), "/javascript.rs"));
}
mod names;
pub mod print;

use lrgen_runtime::ParseError;

use crate::ast::{Node, Span, Tree};
use crate::builder::Builder;
pub use crate::javascript::{SyntaxKind, nodes};

/// What a text is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Script,
    Module,
}

/// Why a text is not JavaScript, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub message: String,
    pub span: Span,
    /// The bracket whose closer was expected.
    pub opener: Option<Span>,
}

impl Mistake {
    fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span, opener: None }
    }
}

impl From<ParseError> for Mistake {
    fn from(error: ParseError) -> Self {
        Self {
            opener: error.opener().map(Span::from),
            ..Self::new(error.to_string(), error.span().into())
        }
    }
}

/// Parses a program. The errors that depend on scopes or on strict mode are left to [`early::check`].
///
/// # Errors
///
/// The first mistake.
pub fn parse(source: &str, goal: Goal) -> Result<Tree<'_>, Mistake> {
    parse_into(Vec::new(), source, goal)
}

/// [`parse`], with the memory of the `nodes` of an earlier tree.
///
/// # Errors
///
/// The first mistake.
pub fn parse_into(nodes: Vec<Node>, source: &str, goal: Goal) -> Result<Tree<'_>, Mistake> {
    let mut builder = Builder::new(nodes, source, goal)?;
    let body = match goal {
        Goal::Script => javascript::parse_script(source, &mut builder, goal),
        Goal::Module => javascript::parse_module(source, &mut builder, goal),
    };
    builder.finish(body.map_err(Mistake::from))
}

/// The lossless tree of any text, valid or not.
#[must_use]
pub fn lossless_tree(source: &str, goal: Goal) -> lrgen_runtime::tree::Tree<'_, SyntaxKind> {
    // No action runs, but the comments of scripts need the context for its goal.
    let unused = &mut Builder::on(Vec::new(), "", goal);
    match goal {
        Goal::Script => javascript::tree_script(source, unused, goal),
        Goal::Module => javascript::tree_module(source, unused, goal),
    }
}
