//! Reads the `extern` block.

use std::rc::Rc;

use super::attributes::Attribute;
use super::cursor::Cursor;
use super::lexemes::token_name;
use super::{Reader, patterns, rust};
use crate::diagnostics::{Fallible, Span};
use crate::syntax::ExternPattern;
use crate::syntax::ast::{Lexeme, Pattern, RustItems, TokenName};
use crate::syntax::concrete::{Delimiter, Role};
use crate::syntax::vocabulary::{ON_EXTERN, ON_EXTERN_TOKEN};

impl Reader<'_> {
    pub(super) fn extern_block(
        &mut self,
        cursor: &mut Cursor,
        attributes: &[Attribute],
    ) -> Fallible<()> {
        for attribute in attributes {
            self.diagnostics.take(block_attribute(attribute, &mut self.file.rust));
        }
        let span: Span = cursor.keyword();
        if cursor.is_group(Delimiter::Brace) {
            let help = "write `extern Tok { \"+\" = Tok::Plus, Num -> i64 = Tok::Num(_) }`";
            return cursor.expected("the type of the tokens").help(help).into();
        }
        self.file.rust.extern_type = Some(rust::value_type(cursor)?);
        self.once("`extern`".to_owned(), span);
        let mut body: Cursor = cursor.body()?;
        let read = |reader: &mut Self, cursor: &mut Cursor| {
            reader.configured(cursor, Self::extern_token).map(drop)
        };
        self.each(&mut body, read, super::rules::starts_entry);
        Ok(())
    }

    fn extern_token(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Fallible<()> {
        let attributes = self.lexeme_attributes(attributes, "an `extern` token", ON_EXTERN_TOKEN);
        let start: Span = cursor.span();
        let token: TokenName = token_name(cursor, Role::DeclaresToken)?;
        let value_type = cursor.eat_punct("->").then(|| rust::value_type(cursor)).transpose()?;
        if cursor.is_punct("=>") {
            return cursor.error("an `extern` token is followed by `=`, not `=>`").into();
        }
        cursor.expect_punct("=")?;
        let pattern: Rc<ExternPattern> = Rc::new(patterns::of_token(cursor)?);
        let condition = cursor.eat_word("if").then(|| rust::condition(cursor)).transpose()?;
        self.file.lexemes.push(Lexeme {
            token: Some(token),
            pattern: Some(Pattern::Extern { pattern, value_type: value_type.map(Rc::new) }),
            condition,
            attributes,
            span: start.to(cursor.previous_span()),
            ..Lexeme::default()
        });
        if cursor.is_empty() { Ok(()) } else { cursor.expect_punct(",") }
    }
}

fn block_attribute(attribute: &Attribute, rust: &mut RustItems) -> Fallible<()> {
    let span: Span = attribute.name.span;
    match attribute.name.text.as_str() {
        "display" => rust.displays_tokens = attribute.flag()?.then_some(span),
        "keep_found" => rust.keeps_found = attribute.flag()?.then_some(span),
        _ => return attribute.misplaced("`extern`", ON_EXTERN).into(),
    }
    Ok(())
}
