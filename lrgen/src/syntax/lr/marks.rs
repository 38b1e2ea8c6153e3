//! Reads the marks on a token, a skip or a symbol.

use super::attributes::{self, Attribute};
use super::cursor::Cursor;
use crate::diagnostics::{Code, Diagnostic, Fallible};
use crate::syntax::vocabulary::{MARKS, ON_ALTERNATIVE};
use crate::syntax::{Marked, Marks};

/// Adds `attribute` to the `known` marks, and says whether it is one.
pub fn add(attribute: &Attribute, known: &mut Option<Marked>) -> Fallible<bool> {
    let Some(marks) = Marks::named(&attribute.name.text) else { return Ok(false) };
    attribute.flag()?;
    *known = joined(*known, Some(Marked { marks, span: attribute.name.span }))?;
    Ok(true)
}

pub fn joined(first: Option<Marked>, second: Option<Marked>) -> Fallible<Option<Marked>> {
    let (Some(first), Some(second)) = (first, second) else { return Ok(first.or(second)) };
    match first.marks.and(second.marks) {
        Some(marks) => Ok(Some(Marked { marks, ..first })),
        None => Diagnostic::error(Code::BadMark, "these marks never hold together")
            .label(second.span, format!("this wants a token {}", second.marks.placement()))
            .label(first.span, format!("this wants it {}", first.marks.placement()))
            .help("to allow either, write an alternative for each")
            .into(),
    }
}

/// Reads those before a symbol.
pub fn of_symbol(cursor: &mut Cursor) -> Fallible<Option<Marked>> {
    let mut marked: Option<Marked> = None;
    for attribute in attributes::outer(cursor)? {
        if !add(&attribute, &mut marked)? {
            let is_of_alternative: bool = ON_ALTERNATIVE.contains(&attribute.name.text.as_str());
            let help =
                "this one goes before an alternative, after the `,` that ends the one before";
            return attribute
                .misplaced("a symbol", MARKS)
                .maybe_help(is_of_alternative.then_some(help))
                .into();
        }
    }
    Ok(marked)
}
