//! Reads `context<..>(..) where ..;`.

use super::cursor::Cursor;
use super::token_tree::is_punct;
use super::{attributes, rust};
use crate::diagnostics::{Code, Diagnostic, Fallible};
use crate::limits;
use crate::syntax::ast::{Context, Generic, GenericKind, Name, Parameter};
use crate::syntax::concrete::{Delimiter, Fragment, Role};

pub fn context(cursor: &mut Cursor) -> Fallible<Context> {
    let mut context = Context::default();
    cursor.keyword();
    if cursor.eat_punct("<") {
        context.generics = cursor.angled(generic)?;
    }
    let mut list: Cursor = cursor.expect_group(Delimiter::Parenthesis)?;
    while !list.is_empty() {
        let mut is_reborrowed: bool = false;
        for attribute in attributes::outer(&mut list)? {
            if attribute.name.text != "reborrow" {
                return attribute.misplaced("a parameter", &["reborrow"]).into();
            }
            is_reborrowed = attribute.flag()?;
        }
        if list.is_word("mut") {
            let help = "for something that actions change, write `name: &mut Type`";
            return list.expected("a parameter's name").help(help).into();
        }
        let name: Name = list.name(Role::DeclaresContext, "a parameter's name")?;
        list.expect_punct(":")?;
        let value_type = rust::value_type(&mut list)?;
        context.parameters.push(Parameter { name, value_type, is_reborrowed });
        if !list.is_empty() {
            list.expect_punct(",")?;
        }
    }
    let generics = context.generics.iter().map(|generic| generic.declaration.span);
    let mut spans = generics.chain(context.parameters.iter().map(|parameter| parameter.name.span));
    if let Some(excess) = spans.nth(limits::CONTEXT_PARAMETERS) {
        let message =
            format!("the context has more than {} parameters", limits::CONTEXT_PARAMETERS);
        let help: &str = "put them in a struct, and pass a reference to that";
        return Diagnostic::error(Code::Limit, message).at(excess).help(help).into();
    }
    if cursor.is_word("where") {
        let count: usize = rust::extent(cursor, |_| false);
        let (_, clause) =
            rust::parsed::<syn::WhereClause>(cursor, count, Fragment::Other, "a `where` clause")?;
        context.where_clause = Some(clause);
    }
    cursor.expect_punct(";")?;
    Ok(context)
}

fn generic(cursor: &mut Cursor) -> Fallible<Generic> {
    // A function's parameters have no defaults, so `=` ends one too.
    let count: usize = rust::extent(cursor, |t| is_punct(Some(t), ',') || is_punct(Some(t), '='));
    let (parameter, declaration) =
        rust::parsed(cursor, count, Fragment::Other, "a generic parameter")?;
    let (name, kind) = match parameter {
        syn::GenericParam::Lifetime(parameter) => (parameter.lifetime.ident, GenericKind::Lifetime),
        syn::GenericParam::Type(parameter) => (parameter.ident, GenericKind::Type),
        syn::GenericParam::Const(parameter) => (parameter.ident, GenericKind::Const),
    };
    Ok(Generic { name: syn::ext::IdentExt::unraw(&name).to_string(), kind, declaration })
}
