//! Reads the marks on a token, a skip or a symbol, and the `#[not]` on a symbol.

use super::attributes::{self, Attribute};
use super::cursor::Cursor;
use super::lexemes::token_name;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::syntax::ast::{Symbol, TokenName};
use crate::syntax::concrete::Role;
use crate::syntax::vocabulary::{MARKS, ON_ALTERNATIVE, ON_SYMBOL};
use crate::syntax::{Exclusion, Marked, Marks};

/// Adds `attribute` to the `known` marks, and says whether it is one.
pub fn add(attribute: &Attribute, known: &mut Option<Marked>) -> Fallible<bool> {
    let Some(marks) = Marks::named(&attribute.name.text) else { return Ok(false) };
    attribute.flag()?;
    *known = joined(*known, Some(Marked { marks, span: attribute.name.span }))?;
    Ok(true)
}

fn joined(first: Option<Marked>, second: Option<Marked>) -> Fallible<Option<Marked>> {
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

/// The attributes before a symbol.
#[derive(Default)]
pub struct Prefix {
    marked: Option<Marked>,
    exclusions: Vec<Exclusion>,
}

impl Prefix {
    /// Adds the attributes that come next.
    pub fn read(mut self, cursor: &mut Cursor) -> Fallible<Self> {
        for mut attribute in attributes::outer(cursor)? {
            if !self.add(&mut attribute)? {
                let is_of_alternative: bool =
                    ON_ALTERNATIVE.contains(&attribute.name.text.as_str());
                let help =
                    "this one goes before an alternative, after the `,` that ends the one before";
                return attribute
                    .misplaced("a symbol", &[MARKS, ON_SYMBOL].concat())
                    .maybe_help(is_of_alternative.then_some(help))
                    .into();
            }
        }
        Ok(self)
    }

    /// Adds `attribute`, and says whether it is one for a symbol.
    pub fn add(&mut self, attribute: &mut Attribute) -> Fallible<bool> {
        if attribute.name.text != "not" {
            return add(attribute, &mut self.marked);
        }
        self.exclusions.extend(attribute.argument(exclusions)?);
        Ok(true)
    }

    /// The place of its first attribute.
    pub fn span(&self) -> Option<Span> {
        let exclusion: Option<Span> = self.exclusions.first().map(|start| start.first.name().span);
        self.marked.map(|marked| marked.span).or(exclusion)
    }

    pub fn put_on(mut self, mut symbol: Symbol) -> Fallible<Symbol> {
        symbol.marked = joined(self.marked, symbol.marked)?;
        self.exclusions.append(&mut symbol.exclusions);
        Ok(Symbol { exclusions: self.exclusions, ..symbol })
    }
}

fn exclusions(cursor: &mut Cursor) -> Fallible<Vec<Exclusion>> {
    let is_over = |cursor: &Cursor| cursor.is_empty() || cursor.is_punct("|");
    let token = |cursor: &mut Cursor| {
        if cursor.is_punct(",") {
            return cursor.error("the starts in a `#[not]` are separated by `|`").into();
        }
        token_name(cursor, Role::Symbol)
    };
    let mut exclusions: Vec<Exclusion> = Vec::new();
    while exclusions.is_empty() || cursor.eat_punct("|") {
        let first: TokenName = token(cursor)?;
        let second: Option<TokenName> = (!is_over(cursor)).then(|| token(cursor)).transpose()?;
        if !is_over(cursor) {
            return Diagnostic::error(Code::BadMark, "`#[not]` looks at no more than two tokens")
                .label(token(cursor)?.name().span, "this is a third")
                .help("put a `|` between the starts to rule out")
                .into();
        }
        exclusions.push(Exclusion { first, second });
    }
    Ok(exclusions)
}
