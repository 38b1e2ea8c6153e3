//! Reads a LALRPOP file. It is meant for grammars that LALRPOP takes, so it stops at the first mistake.

pub mod cfg;
mod cursor;
mod rules;
mod tokens;

use self::cursor::Cursor;
use super::tree::{Attribute, Grammar, Header};
use crate::diagnostics::wording::list;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::ast::Name;
use crate::tools::import::scanner::{self, Kind, Token};

pub fn read(text: &str) -> Fallible<Grammar<'_>> {
    let (comments, all): (Vec<Token>, Vec<Token>) =
        scanner::scan(text)?.into_iter().partition(|token| token.kind == Kind::Comment);
    check_nesting(&all)?;
    let (cursor, mut grammar) = (&mut Cursor::new(&all), Grammar::default());
    while cursor.is("#!") || cursor.is("use") {
        let start: Span = cursor.span();
        if cursor.eat("#!") {
            cursor.expect("[")?;
            cursor.code(&[])?;
            cursor.expect("]")?;
            grammar.inner_attributes.push(cursor.since(start));
        } else {
            grammar.uses.push(use_item(cursor)?);
        }
    }
    grammar.header = header(cursor)?;
    while !cursor.rest().is_empty() {
        let span: Span = cursor.span();
        let is_repeated: bool = if cursor.is("use") {
            grammar.uses.push(use_item(cursor)?);
            false
        } else if cursor.is("match") {
            grammar.matching.replace(tokens::matching(cursor)?).is_some()
        } else if cursor.is("extern") {
            grammar.external.replace(tokens::external(cursor)?).is_some()
        } else {
            grammar.rules.push(rules::rule(cursor)?);
            false
        };
        if is_repeated {
            return Diagnostic::error(Code::Duplicate, "a grammar has only one such block")
                .at(span)
                .into();
        }
        if grammar.rules.len() > limits::PRODUCTIONS {
            let message = format!("the grammar has more than {} rules", limits::PRODUCTIONS);
            return Diagnostic::error(Code::Limit, message).at(span).into();
        }
    }
    if let (Some(matching), Some(token_type)) = (&grammar.matching, grammar.token_type()) {
        return Diagnostic::error(
            Code::MixedLexers,
            "a grammar with `enum` tokens has no `match` block",
        )
        .at(Span::new(matching.span.start, matching.span.start + "match".len()))
        .label(token_type, "all the tokens come from here")
        .into();
    }
    Ok(Grammar { text, tokens: all, comments, ..grammar })
}

fn check_nesting(tokens: &[Token]) -> Fallible<()> {
    let mut depth: usize = 0;
    for token in tokens {
        depth = depth.saturating_add_signed(token.nesting());
        if depth > limits::NESTING {
            return too_deep(token.span).into();
        }
    }
    Ok(())
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Limit, format!("this is nested more than {} deep", limits::NESTING))
        .at(span)
}

fn use_item(cursor: &mut Cursor) -> Fallible<Span> {
    let span: Span = cursor.code(&[";"])?;
    cursor.expect(";")?;
    Ok(span)
}

fn header(cursor: &mut Cursor) -> Fallible<Header> {
    let (start, mut header): (Span, Header) = (cursor.span(), Header::default());
    header.attributes =
        attributes(cursor, &["LALR", "table_driven", "recursive_ascent", "test_all"])?;
    cursor.expect("grammar")?;
    let opener: Span = cursor.span();
    if cursor.eat("<") && !cursor.eat(">") {
        cursor.angled(&[], "a generic parameter")?;
        cursor.expect(">")?;
        header.generics = Some(cursor.since(opener));
    }
    if cursor.eat("(") {
        header.parameters = cursor.list(")", |cursor| {
            let name: Name = cursor.name("a parameter's name")?;
            cursor.expect(":")?;
            Ok((name, cursor.angled(&[","], "a type")?))
        })?;
    }
    header.where_clause =
        cursor.is("where").then(|| cursor.angled(&[";"], "bounds")).transpose()?;
    cursor.expect(";")?;
    Ok(Header { span: cursor.since(start), ..header })
}

fn attributes(cursor: &mut Cursor, allowed: &[&str]) -> Fallible<Vec<Attribute>> {
    let mut attributes: Vec<Attribute> = Vec::new();
    while cursor.is("#") {
        let start: Span = cursor.span();
        cursor.expect("#")?;
        cursor.expect("[")?;
        let Name { text: name, span } = cursor.name("an attribute's name")?;
        if !allowed.contains(&name.as_str()) {
            let names: String = list(allowed.iter().map(|name| format!("`{name}`")), "and");
            return Diagnostic::error(
                Code::BadAttribute,
                format!("LALRPOP has no attribute `{name}` here"),
            )
            .at(span)
            .help(format!("it has {names}"))
            .into();
        }
        let after: &[Token] = cursor.rest();
        cursor.code(&[])?;
        let arguments: &[Token] = &after[..after.len() - cursor.rest().len()];
        let first: Option<usize> = arguments.iter().position(|token| token.kind == Kind::String);
        let value = first.map(|first| Cursor::new(&arguments[first..]).string()).transpose()?;
        cursor.expect("]")?;
        attributes.push(Attribute { span: cursor.since(start), name, value });
    }
    Ok(attributes)
}
