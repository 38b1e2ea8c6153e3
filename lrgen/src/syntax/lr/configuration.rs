//! `#[cfg(..)]`. What it turns off is read for its syntax errors, and then left out of the file.

use std::mem;

use lrgen_build_support::Setting;

use super::attributes::{self, Attribute};
use super::cursor::Cursor;
use super::token_tree::{TokenTree, flatten};
use super::{Reader, allow};
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Span};
use crate::syntax::ast::{File, Name};
use crate::syntax::concrete::{Delimiter, Role, TokenKind};
use crate::syntax::configuration::{Answer, Atom, Configuration, Predicate, is_custom};

/// The settings that differ between the builds which share one run of a build script.
const UNKNOWABLE: [&str; 4] = ["test", "doc", "doctest", "clippy"];

/// A condition as Rust writes it, and whether it holds.
type Condition = (String, bool);

impl Configuration {
    /// Takes each `cfg` out of `attributes`, and joins their conditions. None if there is no `cfg`.
    fn predicate(
        &self,
        attributes: &mut Vec<Attribute>,
        diagnostics: &mut Diagnostics,
    ) -> Fallible<Option<Predicate>> {
        let mut evaluator = Evaluator { configuration: self, atoms: Vec::new(), diagnostics };
        let (mut texts, mut holds): (Vec<String>, bool) = (Vec::new(), true);
        for mut attribute in attributes.extract_if(.., |attribute| attribute.name.text == "cfg") {
            let (text, value): Condition = attribute.argument(|cursor| {
                let condition: Condition = evaluator.condition(cursor)?;
                cursor.eat_punct(",");
                Ok(condition)
            })?;
            texts.push(text);
            holds &= value;
        }
        let text: String = match &texts[..] {
            [] => return Ok(None),
            [only] => only.clone(),
            all => format!("all({})", all.join(", ")),
        };
        Ok(Some(Predicate { text, holds, atoms: evaluator.atoms }))
    }
}

struct Evaluator<'a> {
    configuration: &'a Configuration,
    atoms: Vec<Atom>,
    diagnostics: &'a mut Diagnostics,
}

impl Evaluator<'_> {
    fn atom(&mut self, text: String, setting: &Setting, span: Span) -> Condition {
        let Answer { holds, doubt } = self.configuration.answer(setting);
        self.diagnostics.extend(doubt.map(|doubt| doubt.at(span)));
        self.atoms.push(Atom { text: text.clone(), holds, is_custom: is_custom(&setting.0) });
        (text, holds)
    }

    fn condition(&mut self, cursor: &mut Cursor) -> Fallible<Condition> {
        let written: String = cursor.word().unwrap_or_default().to_owned();
        let Name { text: name, span } =
            cursor.name(Role::Setting, "a condition, such as `feature = \"x\"`")?;
        let refusal = |message: String| Diagnostic::error(Code::BadAttribute, message).at(span);
        if cursor.eat_punct("=") {
            let value: String = cursor.string()?.text;
            let text: String = format!("{written} = {}", quoted(&value));
            return Ok(self.atom(text, &(name, Some(value)), span.to(cursor.previous_span())));
        }
        let Some(mut list) = cursor.group(Delimiter::Parenthesis) else {
            if UNKNOWABLE.contains(&name.as_str()) {
                return refusal(format!("a grammar cannot depend on `{name}`"))
                    .note("the build script runs once, for builds with it and without")
                    .help("use a feature; Rust inside an action can have any `#[cfg]`")
                    .into();
            }
            return Ok(match written.parse() {
                Ok(literal) => (written, literal),
                Err(_) => self.atom(written, &(name, None), span),
            });
        };
        let (mut texts, mut values): (Vec<String>, Vec<bool>) = Default::default();
        while !list.is_empty() {
            let (text, holds): Condition = self.condition(&mut list)?;
            texts.push(text);
            values.push(holds);
            if !list.is_empty() {
                list.expect_punct(",")?;
            }
        }
        let holds: bool = match (name.as_str(), &values[..]) {
            ("all", _) => !values.contains(&false),
            ("any", _) => values.contains(&true),
            ("not", &[holds]) => !holds,
            ("not", _) => return refusal("`not` takes one condition".to_owned()).into(),
            _ => return refusal(format!("expected `all`, `any` or `not`, found `{name}`")).into(),
        };
        Ok((format!("{name}({})", texts.join(", ")), holds))
    }
}

impl Reader<'_> {
    /// Reads attributes, and calls `read` with all but `cfg` and `allow`. If the `cfg` does not hold,
    /// nothing that `read` declares stays, and there is no result.
    pub(super) fn configured<'c, T>(
        &mut self,
        cursor: &mut Cursor<'c>,
        read: impl FnOnce(&mut Self, &mut Cursor<'c>, Vec<Attribute<'c>>) -> Fallible<T>,
    ) -> Fallible<Option<T>> {
        let start: Cursor = cursor.clone();
        let (mut attributes, holds) = self.attributes_and_condition(cursor)?;
        let mut allowed: Vec<Code> = Vec::new();
        for mut attribute in attributes.extract_if(.., |attribute| attribute.name.text == "allow") {
            if cursor.is_word("include") {
                let help: &str = "put it on a declaration in that file, or write `#![allow(..)]`";
                let message: &str = "an `include` has no attribute `allow`";
                return Diagnostic::error(Code::BadAttribute, message)
                    .at(attribute.name.span)
                    .help(help)
                    .into();
            }
            allowed.extend(self.diagnostics.take(allow::codes(&mut attribute)).unwrap_or_default());
        }
        let note_allowed = |file: &mut File, cursor: &Cursor| {
            let entry: Span = start.span().to(cursor.previous_span());
            file.allowed.extend(allowed.iter().map(|&code| (code, entry)));
        };
        if holds {
            let result: Fallible<T> = read(self, cursor, attributes);
            note_allowed(&mut self.file, cursor);
            return result.map(Some);
        }
        let (file, declared) = (mem::take(&mut self.file), mem::take(&mut self.declared));
        let (extensions, includes): (usize, usize) = (self.extensions.len(), self.includes.len());
        let result: Fallible<T> = read(self, cursor, attributes);
        let turned_off: File = mem::replace(&mut self.file, file);
        self.declared = declared;
        note_allowed(&mut self.file, cursor);
        self.extensions.truncate(extensions);
        self.disable(&turned_off, cursor.since(&start), includes);
        result.map(|_| None)
    }

    /// The attributes before an entry without its `#[cfg]`, and whether that holds.
    fn attributes_and_condition<'c>(
        &mut self,
        cursor: &mut Cursor<'c>,
    ) -> Fallible<(Vec<Attribute<'c>>, bool)> {
        let mut attributes: Vec<Attribute> = attributes::outer(cursor)?;
        let predicate: Option<Predicate> =
            self.configuration.predicate(&mut attributes, self.diagnostics)?;
        let holds: bool = predicate.as_ref().is_none_or(|predicate| predicate.holds);
        self.file.predicates.extend(predicate);
        Ok((attributes, holds))
    }

    /// Notes an entry that is off: what it `declares`, its `trees`, and its includes from `first_include` on.
    fn disable(&mut self, declares: &File, trees: &[TokenTree], first_include: usize) {
        self.includes[first_include..].iter_mut().for_each(|line| line.is_on = false);
        let disabled = &mut self.file.disabled;
        disabled.names.extend(declares.rules.iter().map(|rule| rule.name.clone()));
        let tokens = declares.lexemes.iter().filter_map(|lexeme| lexeme.token.as_ref());
        disabled.names.extend(tokens.map(|token| token.name().clone()));
        for tree in flatten(trees) {
            if matches!(tree.kind, TokenKind::Word | TokenKind::Literal) {
                disabled.words.insert(tree.text.to_owned());
            }
        }
    }
}
