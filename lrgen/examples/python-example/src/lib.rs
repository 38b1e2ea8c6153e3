//! Parses Python 3.13 to a syntax tree.

pub mod ast;
mod builder;
mod checks;
mod literals;
pub mod print;
mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}
pub mod source;

use lrgen_runtime::{ParseError, Recovered};

use crate::ast::{Block, Span, Tree};
use crate::builder::Builder;
pub use crate::python::{Token, tokens};

/// Why a text is not Python, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub message: String,
    pub span: Span,
}

impl From<ParseError> for Mistake {
    fn from(error: ParseError) -> Self {
        Self { message: error.to_string(), span: error.span().into() }
    }
}

/// Parses a module, and checks what CPython's parser does. What only its compiler refuses, such as
/// a `return` outside a function, is let pass.
///
/// # Errors
///
/// The first syntax error. If there is none, all that the checks find.
pub fn parse(source: &str) -> Result<Tree<'_>, Vec<Mistake>> {
    let mut builder = Builder::new(source)?;
    match python::parse_file(source.as_bytes(), &mut builder) {
        Ok(body) => builder.finish(body),
        Err(error) => Err(vec![error.into()]),
    }
}

/// As [`parse`], but it goes on after a syntax error.
///
/// # Errors
///
/// All the syntax errors. If there are none, all that the checks find.
pub fn parse_with_recovery(source: &str) -> Result<Tree<'_>, Vec<Mistake>> {
    let mut builder = Builder::new(source)?;
    let recovered: Recovered<Block> = python::recover_file(source.as_bytes(), &mut builder);
    // In a tree that was repaired, further mistakes may be of the repair's making.
    match recovered.value.filter(|_| recovered.errors.is_empty()) {
        Some(body) => builder.finish(body),
        None => Err(recovered.errors.into_iter().map(Mistake::from).collect()),
    }
}
