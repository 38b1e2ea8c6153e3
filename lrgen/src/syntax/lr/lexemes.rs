//! Reads `token`, `skip`, `mode` and `extern`.

use std::rc::Rc;

use proc_macro2::Delimiter;

use super::attributes::{self, Attribute};
use super::cursor::{Cursor, is_punct};
use super::{Reader, foreign, rust};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::syntax::ast::{
    Lexeme, LexemeAttributes, Matcher, Name, Pattern, Rest, Switch, TokenName,
};

const ON_TOKEN: &[&str] =
    &["name", "ignore_case", "fallback", "placeholder", "push", "pop", "end_of_input"];
const ON_SKIP: &[&str] = &["ignore_case", "push", "pop"];
const ON_EXTERN: &[&str] = &["name", "fallback", "placeholder"];

/// Reads a token's name or a literal.
pub fn token_name(cursor: &mut Cursor) -> Fallible<TokenName> {
    if let Some(literal) = literal(cursor)? {
        return Ok(TokenName::Literal(literal));
    }
    if matches!(cursor.peek(), Some(proc_macro2::TokenTree::Literal(_)))
        && let Some(diagnostic) = foreign::symbol(cursor)
    {
        return diagnostic.into();
    }
    cursor.name("a name or a literal").map(TokenName::Named)
}

/// Reads a literal token, if one is next.
pub fn literal(cursor: &mut Cursor) -> Fallible<Option<Name>> {
    let misplaced_regex = cursor.error("a regex needs a name");
    match cursor.matcher()? {
        Some(Matcher { is_regex: true, span, .. }) => {
            let regex: &str = cursor.source.slice(span);
            misplaced_regex
                .help(format!("declare `token Name = {regex};`, and write `Name` here"))
                .into()
        }
        matcher => Ok(matcher.map(|Matcher { text, span, .. }| Name { text, span })),
    }
}

impl Reader<'_> {
    pub(super) fn lexeme(
        &mut self,
        cursor: &mut Cursor,
        attributes: Vec<Attribute>,
        mode: Option<&Name>,
    ) -> Fallible<()> {
        let start: Span = cursor.span();
        let (token, attributes) = if cursor.eat_word("token") {
            let attributes = self.lexeme_attributes(attributes, "a token", ON_TOKEN);
            (Some(TokenName::Named(cursor.name("the token's name")?)), attributes)
        } else if cursor.eat_word("skip") {
            (None, self.lexeme_attributes(attributes, "a skip", ON_SKIP))
        } else {
            return cursor.expected("`token` or `skip`").into();
        };
        let has_pattern: bool = token.is_none() || cursor.eat_punct("=");
        if !has_pattern && !cursor.is_punct(";") && !cursor.starts_line() {
            return cursor.expected("`=` or `;`").into();
        }
        let pattern: Option<Pattern> = has_pattern.then(|| pattern(cursor)).transpose()?;
        let span: Span = start.to(cursor.previous_span());
        self.file.lexemes.push(Lexeme { token, pattern, mode: mode.cloned(), attributes, span });
        cursor.expect_punct(";")
    }

    fn lexeme_attributes(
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

    pub(super) fn mode(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        cursor.advance();
        let name: Name = cursor.name("the mode's name")?;
        let mut body: Cursor = cursor.expect_group(Delimiter::Brace)?;
        let read = |reader: &mut Self, cursor: &mut Cursor| {
            let attributes: Vec<Attribute> = attributes::outer(cursor)?;
            reader.lexeme(cursor, attributes, Some(&name))
        };
        self.each(&mut body, read, super::starts_declaration);
        self.file.modes.push(name);
        Ok(())
    }

    pub(super) fn extern_block(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let span: Span = cursor.advance();
        if cursor.is_group(Delimiter::Brace) {
            let help = "write `extern Tok { \"+\" = Tok::Plus, Num -> i64 = Tok::Num(_) }`";
            return cursor.expected("the type of the tokens").help(help).into();
        }
        self.file.rust.extern_type = Some(rust::value_type(cursor)?);
        self.once("`extern`".to_owned(), span);
        let mut body: Cursor = cursor.expect_group(Delimiter::Brace)?;
        self.each(&mut body, Self::extern_token, super::rules::starts_entry);
        Ok(())
    }

    fn extern_token(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let attributes: Vec<Attribute> = attributes::outer(cursor)?;
        let attributes = self.lexeme_attributes(attributes, "an `extern` token", ON_EXTERN);
        let start: Span = cursor.span();
        let token: TokenName = token_name(cursor)?;
        let value_type = cursor.eat_punct("->").then(|| rust::value_type(cursor)).transpose()?;
        if cursor.is_punct("=>") {
            return cursor.error("an `extern` token is followed by `=`, not `=>`").into();
        }
        cursor.expect_punct("=")?;
        let count: usize = rust::extent(cursor, |token| is_punct(Some(token), ','));
        let (RustPattern, pattern) = rust::parsed(cursor, count, "a Rust pattern")?;
        let span: Span = start.to(pattern.span);
        let pattern = Some(Pattern::Extern { pattern, value_type: value_type.map(Rc::new) });
        self.file.lexemes.push(Lexeme {
            token: Some(token),
            pattern,
            mode: None,
            attributes,
            span,
        });
        if cursor.is_empty() { Ok(()) } else { cursor.expect_punct(",") }
    }
}

struct RustPattern;

impl syn::parse::Parse for RustPattern {
    fn parse(input: syn::parse::ParseStream) -> syn::Result<Self> {
        syn::Pat::parse_multi(input).map(|_| Self)
    }
}

fn apply(mut attribute: Attribute, read: &mut LexemeAttributes) -> Fallible<()> {
    let name: Name = attribute.name.clone();
    match name.text.as_str() {
        "name" => read.display_name = Some(attribute.argument(Cursor::string)?),
        "placeholder" => read.placeholder = Some(attribute.argument(Cursor::string)?),
        "fallback" => read.fallback = Some(attribute.argument(|c| c.name("a token's name"))?),
        "ignore_case" => read.ignore_case = attribute.flag()?,
        "end_of_input" => read.end_of_input = attribute.flag()?,
        _ if read.switch.is_some() => {
            let message = "`push` and `pop` do not go together";
            return Diagnostic::error(Code::BadAttribute, message).at(name.span).into();
        }
        "push" => {
            read.switch = Some(Switch::Push(attribute.argument(|c| c.name("a mode's name"))?));
        }
        _ => read.switch = attribute.flag()?.then_some(Switch::Pop),
    }
    Ok(())
}

fn pattern(cursor: &mut Cursor) -> Fallible<Pattern> {
    if let Some(opener) = cursor.matcher()? {
        let scanner = cursor.eat_word("with").then(|| rust::path(cursor)).transpose()?;
        return Ok(Pattern::Text { opener, rest: scanner.map(Rest::With) });
    }
    let rest: fn(Name) -> Rest = if cursor.eat_word("between") {
        Rest::Between
    } else if cursor.eat_word("nested") {
        Rest::Nested
    } else {
        let help = "write `\"text\"`, `r\"regex\"`, `between(\"/*\", \"*/\")` or `nested(..)`";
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
