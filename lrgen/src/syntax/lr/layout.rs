//! Reads the `layout` block.

use super::Reader;
use super::cursor::Cursor;
use super::lexemes::token_name;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span, wording};
use crate::syntax::ast::{Layout, TokenName};
use crate::syntax::concrete::Role;
use crate::syntax::vocabulary::CLAUSES;

impl Reader<'_> {
    pub(super) fn layout(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let mut layout = Layout { span: cursor.keyword(), ..Layout::default() };
        let mut body: Cursor = cursor.body()?;
        self.once("`layout`".to_owned(), layout.span);
        let read = |reader: &mut Self, cursor: &mut Cursor| reader.clause(cursor, &mut layout);
        self.each(&mut body, read, |cursor| cursor.follows_punct(';') || starts_clause(cursor));
        self.file.layout.get_or_insert(layout);
        Ok(())
    }

    fn clause(&mut self, cursor: &mut Cursor, layout: &mut Layout) -> Fallible<()> {
        let span: Span = cursor.span();
        let Some(keyword) = CLAUSES.into_iter().find(|keyword| cursor.eat_word(keyword)) else {
            let closest = cursor.word().and_then(|word| wording::closest(word, CLAUSES));
            return cursor
                .expected("`newline`, `indent`, `brackets`, `blocks`, `insert` or `breaks`")
                .suggest(closest)
                .into();
        };
        let misshapen = |cursor: &Cursor, message: &str, form: &str| {
            Diagnostic::error(Code::BadLayout, message)
                .at(span.to(cursor.previous_span()))
                .help(format!("write `{form}`"))
        };
        if keyword == "newline" {
            layout.newline = Some(token_name(cursor, Role::Symbol)?);
            if cursor.eat_word("after") {
                layout.after = vec![token_name(cursor, Role::Symbol)?];
                layout.after.extend(names(cursor)?);
            }
        } else if keyword == "insert" {
            layout.inserted = Some(token_name(cursor, Role::Symbol)?);
            if cursor.eat_word("before") {
                layout.before = vec![token_name(cursor, Role::Symbol)?];
                layout.before.extend(names(cursor)?);
            }
        } else if keyword == "breaks" {
            layout.breaks.push(cursor.string()?);
            while cursor.literal().is_some() {
                layout.breaks.push(cursor.string()?);
            }
        } else if keyword == "indent" {
            let message = "`indent` takes two tokens: one opens a block, and one closes it";
            let pair = <[TokenName; 2]>::try_from(names(cursor)?);
            layout.indent =
                Some(pair.map_err(|_| misshapen(cursor, message, "indent Indent Dedent;"))?);
        } else {
            let names: Vec<TokenName> = names(cursor)?;
            let (pairs @ [_, ..], []) = names.as_chunks() else {
                let message =
                    format!("`{keyword}` takes pairs of tokens, each an opener and its closer");
                let example: &str =
                    if keyword == "blocks" { r#""{" "}""# } else { r#""(" ")" "[" "]""# };
                return misshapen(cursor, &message, &format!("{keyword} {example};")).into();
            };
            if keyword == "blocks" { &mut layout.blocks } else { &mut layout.brackets }
                .extend_from_slice(pairs);
        }
        if matches!(keyword, "newline" | "indent" | "insert") {
            self.once(format!("`{keyword}`"), span);
        }
        if cursor.is_empty() { Ok(()) } else { cursor.expect_punct(";") }
    }
}

fn starts_clause(cursor: &Cursor) -> bool {
    cursor.starts_line() && CLAUSES.iter().any(|keyword| cursor.is_word(keyword))
}

/// The tokens up to the end of the clause.
fn names(cursor: &mut Cursor) -> Fallible<Vec<TokenName>> {
    let mut names: Vec<TokenName> = Vec::new();
    while !cursor.is_empty() && !cursor.is_punct(";") && !starts_clause(cursor) {
        if cursor.is_punct(",") {
            return cursor.error("the tokens of a layout are separated by spaces alone").into();
        }
        names.push(token_name(cursor, Role::Symbol)?);
    }
    Ok(names)
}
