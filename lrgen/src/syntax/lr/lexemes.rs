//! Reads `token`, `skip`, `pattern` and `mode`.

use super::attributes::Attribute;
use super::cursor::Cursor;
use super::{Reader, foreign, marks, rust};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::syntax::ast::{
    Lexeme, LexemeAttributes, Matcher, Mode, Name, NamedPattern, Pattern, Rest, Switch, TokenName,
};
use crate::syntax::concrete::{Delimiter, NodeKind, Role};
use crate::syntax::references::references;
use crate::syntax::vocabulary::{MARKS, ON_SKIP, ON_TOKEN};

/// Reads a token's name or a literal.
pub fn token_name(cursor: &mut Cursor, role: Role) -> Fallible<TokenName> {
    if let Some(literal) = literal(cursor, role)? {
        return Ok(TokenName::Literal(literal));
    }
    if cursor.literal().is_some()
        && let Some(diagnostic) = foreign::symbol(cursor)
    {
        return diagnostic.into();
    }
    cursor.name(role, "a name or a literal").map(TokenName::Named)
}

/// Reads a literal token, if one is next.
pub fn literal(cursor: &mut Cursor, role: Role) -> Fallible<Option<Name>> {
    let Some(Matcher { text, is_regex, span }) = cursor.matcher()? else { return Ok(None) };
    if is_regex {
        let regex: &str = cursor.source.slice(span);
        return Diagnostic::error(Code::Syntax, "a regex needs a name")
            .at(span)
            .help(format!("declare `token Name = {regex};`, and write `Name` here"))
            .into();
    }
    cursor.mark(NodeKind::Name(role), span);
    Ok(Some(Name { text, span }))
}

impl Reader<'_> {
    pub(super) fn lexeme(
        &mut self,
        cursor: &mut Cursor,
        docs: String,
        attributes: Vec<Attribute>,
        mode: Option<&Name>,
    ) -> Fallible<()> {
        let start: Span = cursor.span();
        let (token, attributes) = if cursor.eat_word("token") {
            let attributes =
                self.lexeme_attributes(attributes, "a token", &[ON_TOKEN, MARKS].concat());
            (
                Some(TokenName::Named(cursor.name(Role::DeclaresToken, "the token's name")?)),
                attributes,
            )
        } else if cursor.eat_word("skip") {
            (None, self.lexeme_attributes(attributes, "a skip", &[ON_SKIP, MARKS].concat()))
        } else {
            return cursor.expected("`token` or `skip`").into();
        };
        let mut skip_name: Option<Name> = None;
        if token.is_none() && cursor.word().is_some() && cursor.is_punct_after_next("=") {
            skip_name = Some(cursor.name(Role::DeclaresSkip, "the skip's name")?);
            cursor.advance();
        }
        let has_pattern: bool = token.is_none() || cursor.eat_punct("=");
        if !has_pattern && !cursor.is_punct(";") && !cursor.starts_line() {
            let is_guard: bool =
                ["if", "before", "not_before"].iter().any(|word| cursor.is_word(word));
            let help = is_guard.then_some("a guard stands after the pattern that it is for");
            return cursor.expected("`=` or `;`").maybe_help(help).into();
        }
        let pattern: Option<Pattern> = has_pattern.then(|| pattern(cursor)).transpose()?;
        if let (Some(_), Some(Pattern::Text { opener, rest: None })) = (&token, &pattern)
            && !opener.is_regex
        {
            cursor.mark(NodeKind::Name(Role::DeclaresToken), opener.span);
        }
        let mode: Option<Name> = mode.cloned();
        let mut lexeme =
            Lexeme { token, skip_name, docs, pattern, mode, attributes, ..Lexeme::default() };
        let guards: Fallible<()> = if has_pattern { guards(cursor, &mut lexeme) } else { Ok(()) };
        self.file.lexemes.push(Lexeme { span: start.to(cursor.previous_span()), ..lexeme });
        guards?;
        cursor.expect_punct(";")
    }

    pub(super) fn lexeme_attributes(
        &mut self,
        attributes: Vec<Attribute>,
        target: &str,
        allowed: &[&str],
    ) -> LexemeAttributes {
        let mut read = LexemeAttributes::default();
        for attribute in attributes {
            let result = if allowed.contains(&attribute.name.text.as_str()) {
                apply(attribute, &mut read)
            } else {
                attribute.misplaced(target, allowed).into()
            };
            self.diagnostics.take(result);
        }
        read
    }

    pub(super) fn named_pattern(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        cursor.keyword();
        let name: Name = cursor.name(Role::DeclaresPattern, "the pattern's name")?;
        cursor.expect_punct("=")?;
        self.file.patterns.push(NamedPattern { name, matcher: expect_matcher(cursor)? });
        cursor.expect_punct(";")
    }

    pub(super) fn mode(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        cursor.keyword();
        let name: Name = cursor.name(Role::DeclaresMode, "the mode's name")?;
        let base = cursor
            .eat_punct(":")
            .then(|| cursor.name(Role::Mode, "the name of its base"))
            .transpose()?;
        let mut body: Cursor = cursor.body()?;
        let read = |reader: &mut Self, cursor: &mut Cursor| {
            let docs: String = cursor.docs();
            let read = reader.configured(cursor, |reader, cursor, attributes| {
                reader.lexeme(cursor, docs, attributes, Some(&name))
            });
            read.map(drop)
        };
        self.each(&mut body, read, super::starts_declaration);
        self.file.modes.push(Mode { name, base });
        Ok(())
    }
}

fn apply(mut attribute: Attribute, read: &mut LexemeAttributes) -> Fallible<()> {
    if marks::add(&attribute, &mut read.marked)? {
        return Ok(());
    }
    let name: Name = attribute.name.clone();
    match name.text.as_str() {
        "name" => read.display_name = Some(attribute.argument(Cursor::string)?),
        "placeholder" => read.placeholder = Some(attribute.argument(Cursor::string)?),
        "fallback" => {
            read.fallback = Some(attribute.argument(|c| c.name(Role::Symbol, "a token's name"))?);
        }
        "ignore_case" => read.ignore_case = attribute.flag()?,
        "end_of_input" => read.end_of_input = attribute.flag()?,
        "contextual" => read.contextual = attribute.flag()?.then_some(name.span),
        "joins_lines" => read.joins_lines = attribute.flag()?.then_some(name.span),
        _ if read.switch.is_some() => {
            let message = "`push`, `pop` and `switch` do not go together";
            return Diagnostic::error(Code::BadAttribute, message).at(name.span).into();
        }
        "push" => {
            read.switch =
                Some(Switch::Push(attribute.argument(|c| c.name(Role::Mode, "a mode's name"))?));
        }
        "switch" => {
            read.switch =
                Some(Switch::To(attribute.argument(|c| c.name(Role::Mode, "a mode's name"))?));
        }
        _ => read.switch = attribute.flag()?.then_some(Switch::Pop),
    }
    Ok(())
}

/// Reads a literal or a regex, if one is next, and marks the names of the patterns that it uses.
fn matcher(cursor: &mut Cursor) -> Fallible<Option<Matcher>> {
    let matcher: Option<Matcher> = cursor.matcher()?;
    if let Some(regex) = matcher.as_ref().filter(|matcher| matcher.is_regex) {
        for reference in references(&regex.text).into_iter().filter(|found| !found.is_recall) {
            let span: Span = regex.locate(reference.name.clone());
            if cursor.source.text.get(span.range()) == Some(&regex.text[reference.name]) {
                cursor.mark(NodeKind::Name(Role::Pattern), span);
            }
        }
    }
    Ok(matcher)
}

fn expect_matcher(cursor: &mut Cursor) -> Fallible<Matcher> {
    matcher(cursor)?.ok_or_else(|| cursor.expected("a literal or a regex").into())
}

fn pattern(cursor: &mut Cursor) -> Fallible<Pattern> {
    if let Some(opener) = matcher(cursor)? {
        let scanner = cursor.eat_word("with").then(|| rust::path(cursor)).transpose()?;
        return Ok(Pattern::Text { opener, rest: scanner.map(Rest::With) });
    }
    let rest: fn(Name) -> Rest = if cursor.eat_word("between") {
        Rest::Between
    } else if cursor.eat_word("nested") {
        Rest::Nested
    } else {
        let help = "write `\"text\"`, `r\"regex\"`, `between(\"/*\", \"*/\")` or `nested(..)`";
        let is_bytes: bool = ["b\"", "br\"", "br#"]
            .iter()
            .any(|start| cursor.source.slice(cursor.span()).starts_with(start));
        let help = if is_bytes {
            r#"under `#![bytes]`, a regex such as `r"\xFF"` matches bytes"#
        } else {
            help
        };
        return cursor.expected("a pattern").help(help).into();
    };
    let mut arguments: Cursor = cursor.expect_group(Delimiter::Parenthesis)?;
    let Name { text, span } = arguments.string()?;
    arguments.expect_punct(",")?;
    let closer: Name = arguments.string()?;
    arguments.eat_punct(",");
    arguments.expect_end()?;
    Ok(Pattern::Text { opener: Matcher { text, is_regex: false, span }, rest: Some(rest(closer)) })
}

/// Reads `before`, `not_before` and `if`, in any order.
fn guards(cursor: &mut Cursor, lexeme: &mut Lexeme) -> Fallible<()> {
    loop {
        let span: Span = cursor.span();
        let (is_repeated, help): (bool, &str) = if cursor.eat_word("not_before") {
            (
                lexeme.not_before.replace(expect_matcher(cursor)?).is_some(),
                "join the two in one regex, with `|`",
            )
        } else if cursor.eat_word("before") {
            (
                lexeme.before.replace(expect_matcher(cursor)?).is_some(),
                "to allow either, join the two with `|`",
            )
        } else if cursor.eat_word("if") {
            (lexeme.condition.replace(rust::condition(cursor)?).is_some(), "join the two with `&&`")
        } else {
            return Ok(());
        };
        if is_repeated {
            let message = format!("a pattern has only one `{}`", cursor.source.slice(span));
            return Diagnostic::error(Code::BadGuard, message).at(span).help(help).into();
        }
    }
}
