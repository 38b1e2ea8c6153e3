//! Reads `#[..]` and the file's options, `#![..]`.

use super::cursor::Cursor;
use super::token_tree::TokenTree;
use super::{Reader, allow};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span, wording};
use crate::syntax::ast::Name;
use crate::syntax::concrete::{Delimiter, NodeKind, Role};
use crate::syntax::vocabulary::{ON_ANY, OPTIONS};
use crate::syntax::{Algorithm, Backend, ConflictCounts};

pub struct Attribute<'a> {
    pub name: Name,
    /// What follows the name.
    rest: Cursor<'a>,
}

pub fn outer<'a>(cursor: &mut Cursor<'a>) -> Fallible<Vec<Attribute<'a>>> {
    let mut attributes: Vec<Attribute> = Vec::new();
    while cursor.is_punct("#") {
        if !cursor.rest().get(1).is_some_and(TokenTree::is_any_group) {
            let help = "a comment starts with `//`, and options stand between declarations";
            return cursor.error("expected `[` after `#`").help(help).into();
        }
        let attribute = Attribute::read(cursor, "#")?;
        if let Some(first) = attributes.iter().find(|first| first.name.text == attribute.name.text)
            && !ON_ANY.contains(&first.name.text.as_str())
        {
            let Name { text, span } = &first.name;
            return Diagnostic::given_twice(&format!("`{text}`"), *span, attribute.name.span)
                .into();
        }
        attributes.push(attribute);
    }
    Ok(attributes)
}

impl<'a> Attribute<'a> {
    fn read(cursor: &mut Cursor<'a>, opener: &str) -> Fallible<Self> {
        let start: Span = cursor.span();
        cursor.expect_punct(opener)?;
        let mut rest: Cursor = cursor.expect_group(Delimiter::Bracket)?;
        cursor.mark_from(NodeKind::Attribute, start);
        Ok(Self { name: rest.name(Role::Attribute, "an attribute's name")?, rest })
    }

    /// Checks that there are no arguments.
    pub fn flag(&self) -> Fallible<bool> {
        self.rest.expect_end().map(|()| true)
    }

    /// Reads all that is between the parentheses.
    pub fn argument<T>(
        &mut self,
        read: impl FnOnce(&mut Cursor<'a>) -> Fallible<T>,
    ) -> Fallible<T> {
        let mut inner: Cursor = self.rest.expect_group(Delimiter::Parenthesis)?;
        let value: T = read(&mut inner)?;
        inner.expect_end()?;
        self.rest.expect_end()?;
        Ok(value)
    }

    /// The error for an attribute that is not one of those `allowed` on `target`.
    pub fn misplaced(&self, target: &str, allowed: &[&str]) -> Diagnostic {
        let name: &str = &self.name.text;
        let names = allowed.iter().map(|name| format!("`{name}`"));
        Diagnostic::error(Code::BadAttribute, format!("{target} has no attribute `{name}`"))
            .at(self.name.span)
            .suggest_or(wording::closest(name, allowed.iter().copied()), || match allowed {
                _ if OPTIONS.contains(&name) => format!("an option of the file is `#![{name}]`"),
                [] => "it takes none".to_owned(),
                _ => format!("it takes {}", wording::list(names, "and")),
            })
    }
}

impl Reader<'_> {
    pub(super) fn option(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let mut option = Attribute::read(cursor, "#!")?;
        let (name, span): (String, Span) = (option.name.text.clone(), option.name.span);
        let options = &mut self.file.options;
        match name.as_str() {
            "allow" => {
                let codes: Vec<Code> = allow::codes(&mut option)?;
                self.file
                    .allowed
                    .extend(codes.iter().map(|&code| (code, Span::new(0, usize::MAX))));
                return Ok(());
            }
            "algorithm" => {
                let choices = Algorithm::ALL.map(|algorithm| (algorithm.keyword(), algorithm));
                options.algorithm = option.argument(|cursor| one_of(cursor, &choices))?;
            }
            "backend" => {
                let choices = [
                    ("auto", Backend::Auto),
                    ("direct", Backend::Direct),
                    ("table", Backend::Table),
                ];
                options.backend = option.argument(|cursor| one_of(cursor, &choices))?;
            }
            "expect" => options.expect = Some((option.argument(conflict_counts)?, span)),
            "max_depth" => options.max_depth = Some(option.argument(Cursor::number)?),
            "ignore_case" => options.ignore_case = option.flag()?,
            "contextual" => options.contextual = option.flag()?.then_some(span),
            "bytes" => options.bytes = option.flag()?.then_some(span),
            "glr" => options.glr = option.flag()?,
            "recover" => options.recover = option.flag()?,
            "error_details" => options.error_details = option.flag()?.then_some(span),
            "stop_at_invalid_tokens" => {
                options.stop_at_invalid_tokens = option.flag()?.then_some(span);
            }
            "report_all_errors" => options.report_all_errors = option.flag()?.then_some(span),
            "prefix" => options.prefix = option.flag()?,
            "push" => options.push = option.flag()?,
            "stream" => options.stream = option.flag()?.then_some(span),
            "trace" => options.trace = option.flag()?,
            "tree" => options.tree = option.flag()?.then_some(span),
            _ => return option.misplaced("a grammar", &OPTIONS).into(),
        }
        self.once(format!("`#![{name}]`"), span);
        Ok(())
    }
}

fn one_of<T: Copy>(cursor: &mut Cursor, choices: &[(&str, T)]) -> Fallible<T> {
    if let Some(&(_, value)) = choices.iter().find(|(word, _)| cursor.eat_word(word)) {
        return Ok(value);
    }
    cursor
        .expected(&wording::list(choices.iter().map(|(word, _)| format!("`{word}`")), "or"))
        .into()
}

fn conflict_counts(cursor: &mut Cursor) -> Fallible<ConflictCounts> {
    let mut counts: [usize; 2] = [0; 2];
    let mut unread: Vec<(&str, usize)> = vec![("shift_reduce", 0), ("reduce_reduce", 1)];
    while !cursor.is_empty() && !unread.is_empty() {
        let index: usize = one_of(cursor, &unread)?;
        unread.retain(|&(_, other)| other != index);
        cursor.expect_punct("=")?;
        counts[index] = cursor.number()?;
        if !cursor.is_empty() {
            cursor.expect_punct(",")?;
        }
    }
    Ok(ConflictCounts { shift_reduce: counts[0], reduce_reduce: counts[1] })
}
