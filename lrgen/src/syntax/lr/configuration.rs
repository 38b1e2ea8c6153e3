//! `#[cfg(..)]`. What it turns off is read for its syntax errors, and then left out of the file.

use std::mem;

use super::Reader;
use super::attributes::{self, Attribute};
use super::cursor::Cursor;
use super::token_tree::flatten;
use crate::collections::Set;
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Diagnostic, Fallible};
use crate::syntax::ast::{File, Name};
use crate::syntax::concrete::{Delimiter, Role, TokenKind};

/// These differ between the builds that share one run of a build script.
const UNKNOWABLE: [&str; 4] = ["test", "doc", "doctest", "clippy"];

/// The names, and the pairs of a name and a value, that `#[cfg]` finds to be set.
#[derive(Clone, Debug, Default)]
pub struct Configuration(Set<(String, Option<String>)>);

impl FromIterator<(String, Option<String>)> for Configuration {
    fn from_iter<I: IntoIterator<Item = (String, Option<String>)>>(settings: I) -> Self {
        Self(settings.into_iter().collect())
    }
}

/// A condition as Rust writes it, and whether it holds.
pub type Predicate = (String, bool);

impl Configuration {
    /// Each of `others` is a name, or `name=value`.
    #[cfg(feature = "cli")]
    pub fn of(features: &[String], others: &[String]) -> Self {
        let features = features.iter().map(|name| ("feature", Some(name.as_str())));
        let others = others.iter().map(|setting| match setting.split_once('=') {
            Some((name, value)) => (name, Some(value)),
            None => (setting.as_str(), None),
        });
        let plain = |text: &str| text.trim().trim_matches('"').to_owned();
        features.chain(others).map(|(name, value)| (plain(name), value.map(plain))).collect()
    }

    /// Takes each `cfg` out of `attributes`.
    pub(super) fn predicates(&self, attributes: &mut Vec<Attribute>) -> Fallible<Vec<Predicate>> {
        let own = attributes.extract_if(.., |attribute| attribute.name.text == "cfg");
        let read = |cursor: &mut Cursor| {
            let predicate: Predicate = self.predicate(cursor)?;
            cursor.eat_punct(",");
            Ok(predicate)
        };
        own.map(|mut attribute| attribute.argument(read)).collect()
    }

    fn predicate(&self, cursor: &mut Cursor) -> Fallible<Predicate> {
        let written: String = cursor.word().unwrap_or_default().to_owned();
        let Name { text: name, span } =
            cursor.name(Role::Setting, "a condition, such as `feature = \"x\"`")?;
        let refusal = |message: String| Diagnostic::error(Code::BadAttribute, message).at(span);
        if cursor.eat_punct("=") {
            let value: String = cursor.string()?.text;
            let text: String = format!("{written} = {}", quoted(&value));
            return Ok((text, self.0.contains(&(name, Some(value)))));
        }
        let Some(mut list) = cursor.group(Delimiter::Parenthesis) else {
            if UNKNOWABLE.contains(&name.as_str()) {
                return refusal(format!("a grammar cannot depend on `{name}`"))
                    .note("the build script runs once, for builds with it and without")
                    .help("use a feature; Rust inside an action can have any `#[cfg]`")
                    .into();
            }
            let holds: bool = written == "true" || self.0.contains(&(name, None));
            return Ok((written, holds));
        };
        let (mut texts, mut values): (Vec<String>, Vec<bool>) = Default::default();
        while !list.is_empty() {
            let (text, holds): Predicate = self.predicate(&mut list)?;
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
    /// Reads attributes, and calls `read` with all but `cfg`. If that does not hold, nothing that
    /// `read` declares stays, and there is no result.
    pub(super) fn configured<'c, T>(
        &mut self,
        cursor: &mut Cursor<'c>,
        read: impl FnOnce(&mut Self, &mut Cursor<'c>, Vec<Attribute<'c>>) -> Fallible<T>,
    ) -> Fallible<Option<T>> {
        let start: Cursor = cursor.clone();
        let mut attributes: Vec<Attribute> = attributes::outer(cursor)?;
        let predicates: Vec<Predicate> = self.configuration.predicates(&mut attributes)?;
        let holds: bool = predicates.iter().all(|&(_, holds)| holds);
        self.file.predicates.extend(predicates);
        if holds {
            return read(self, cursor, attributes).map(Some);
        }

        let (file, declared) = (mem::take(&mut self.file), mem::take(&mut self.declared));
        let extensions: usize = self.extensions.len();
        let result: Fallible<T> = read(self, cursor, attributes);
        let File { rules, lexemes, .. } = mem::replace(&mut self.file, file);
        self.declared = declared;
        self.extensions.truncate(extensions);

        let disabled = &mut self.file.disabled;
        disabled.names.extend(rules.into_iter().map(|rule| rule.name));
        disabled
            .names
            .extend(lexemes.iter().filter_map(|own| Some(own.token.as_ref()?.name().clone())));
        for tree in flatten(cursor.since(&start)) {
            if matches!(tree.kind, TokenKind::Word | TokenKind::Literal) {
                disabled.words.insert(tree.text.to_owned());
            }
        }
        result.map(|_| None)
    }
}
