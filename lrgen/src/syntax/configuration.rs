//! What `#[cfg]` finds set, and the record of what a grammar has asked.

use std::sync::Arc;

use lrgen_build_support::{Setting, setting};

use crate::diagnostics::Diagnostic;

/// Says whether a setting holds. By default, none does.
#[derive(Clone)]
pub struct Configuration(Arc<dyn Fn(&Setting) -> Answer + Send + Sync>);

impl Configuration {
    pub fn new(answer: impl Fn(&Setting) -> Answer + Send + Sync + 'static) -> Self {
        Self(Arc::new(answer))
    }

    pub fn answer(&self, setting: &Setting) -> Answer {
        self.0(setting)
    }
}

impl Default for Configuration {
    fn default() -> Self {
        Self::new(|_| false.into())
    }
}

pub struct Answer {
    pub holds: bool,
    /// Why the setting is only taken to be off. The reader adds the place.
    pub doubt: Option<Diagnostic>,
}

impl From<bool> for Answer {
    fn from(holds: bool) -> Self {
        Self { holds, doubt: None }
    }
}

impl From<Diagnostic> for Answer {
    fn from(doubt: Diagnostic) -> Self {
        Self { holds: false, doubt: Some(doubt) }
    }
}

/// What the user says of some settings, whatever Cargo does.
#[derive(Clone, Debug, Default)]
pub struct Overrides(Vec<(Setting, bool)>);

impl Overrides {
    /// `text` is a name, or `name=value`.
    pub fn set(&mut self, text: &str, holds: bool) {
        self.0.push((setting(text), holds));
    }

    /// One value of a name such as `target_os` rules out its others.
    pub fn get(&self, asked: &Setting) -> Option<bool> {
        let name: &str = &asked.0;
        let has_one_value: bool = name == "panic"
            || describes_target(name)
                && !matches!(name, "target_family" | "target_feature" | "target_has_atomic");
        let said = self.0.iter().rfind(|(setting, _)| setting == asked).map(|&(_, holds)| holds);
        said.or_else(|| (has_one_value && self.held().any(|held| held.0 == name)).then_some(false))
    }

    pub fn held(&self) -> impl Iterator<Item = &Setting> {
        self.0.iter().filter(|&&(_, holds)| holds).map(|(setting, _)| setting)
    }
}

pub fn describes_target(name: &str) -> bool {
    matches!(name, "unix" | "windows") || name.starts_with("target_")
}

/// Whether `name` is one that only a flag or a build script can set.
pub fn is_custom(name: &str) -> bool {
    !describes_target(name) && !matches!(name, "feature" | "debug_assertions" | "panic")
}

/// The condition of the `#[cfg]`s on one part of a grammar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Predicate {
    /// As Rust writes it.
    pub text: String,
    pub holds: bool,
    pub atoms: Vec<Atom>,
}

/// A setting that a predicate asks about.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom {
    /// As Rust writes it.
    pub text: String,
    pub holds: bool,
    /// See [`is_custom`].
    pub is_custom: bool,
}
