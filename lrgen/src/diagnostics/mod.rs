//! Messages about a grammar. Every phase collects them here, and they are shown together.

mod allowances;
mod code;
pub mod encoding;
mod render;
mod source;
pub mod wording;

use self::allowances::Allowances;
pub use self::code::Code;
pub use self::render::Colors;
pub use self::source::{Source, Span, spliced};
use crate::collections::{Interner, distinct};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// The first one is where the mistake is. A message about the whole file has none.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    /// A quick fix: some text, and what should stand in its place.
    pub replacement: Option<(Span, String)>,
}

impl Diagnostic {
    pub fn error(code: Code, message: impl Into<String>) -> Self {
        let (labels, notes, helps, replacement) = Default::default();
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            labels,
            notes,
            helps,
            replacement,
        }
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    /// An error about what `is_harmful`: it gives a wrong result, or a message that makes no sense. A
    /// warning about anything else.
    pub fn error_if(is_harmful: bool, code: Code, message: impl Into<String>) -> Self {
        if is_harmful { Self::error(code, message) } else { Self::warning(code, message) }
    }

    /// The error for `what`, which starts at `opener` and never ends.
    pub fn unclosed(what: &str, opener: Span) -> Self {
        Self::error(Code::Unclosed, format!("unclosed {what}")).label(opener, "it opens here")
    }

    pub fn given_twice(what: &str, first: Span, again: Span) -> Self {
        Self::error(Code::Duplicate, format!("{what} is given twice"))
            .label(again, "again here")
            .label(first, "first here")
    }

    pub fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(self, text: impl Into<String>) -> Self {
        self.maybe_help(Some(text))
    }

    pub fn maybe_help(mut self, text: Option<impl Into<String>>) -> Self {
        self.helps.extend(text.map(Into::into));
        self
    }

    /// Offers `name` in place of the text of the first label.
    pub fn suggest(self, name: Option<&str>) -> Self {
        self.maybe_help(name.map(wording::did_you_mean)).replacing(name.map(str::to_owned))
    }

    /// Makes it a quick fix to put `text` in place of that of the first label.
    pub fn replacing(self, text: Option<String>) -> Self {
        Self { replacement: self.span().zip(text), ..self }
    }

    pub fn suggest_or(self, name: Option<&str>, advice: impl FnOnce() -> String) -> Self {
        if name.is_some() { self.suggest(name) } else { self.help(advice()) }
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The result of a step that stops at its first mistake.
pub type Fallible<T> = Result<T, Box<Diagnostic>>;

impl<T> From<Diagnostic> for Fallible<T> {
    fn from(diagnostic: Diagnostic) -> Self {
        Err(Box::new(diagnostic))
    }
}

/// The messages so far.
#[derive(Debug, Default)]
pub struct Diagnostics {
    all: Vec<Diagnostic>,
    /// Kept up to date, since it is asked for at every unknown name.
    error_count: usize,
    allowances: Allowances,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        if !self.allowances.silence(&diagnostic) {
            self.error_count += usize::from(diagnostic.is_error());
            self.all.push(diagnostic);
        }
    }

    pub fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.push(diagnostic);
        }
    }

    pub fn remove(&mut self, codes: &[Code]) {
        let all: Vec<Diagnostic> = std::mem::take(&mut self.all);
        self.error_count = 0;
        self.extend(all.into_iter().filter(|diagnostic| !codes.contains(&diagnostic.code)));
    }

    /// Drops the warnings, past and to come, that have one of the codes and point into its span.
    pub fn allow(&mut self, regions: &[(Code, Span)]) {
        self.allowances = Allowances::new(regions);
        self.remove(&[]);
    }

    /// Keeps the mistake, if there is one.
    pub fn take<T>(&mut self, result: Fallible<T>) -> Option<T> {
        result.map_err(|diagnostic| self.push(*diagnostic)).ok()
    }

    pub fn error_count(&self) -> usize {
        self.error_count
    }

    pub fn has_errors(&self) -> bool {
        self.error_count > 0
    }

    pub fn has(&self, code: Code) -> bool {
        self.all.iter().any(|diagnostic| diagnostic.code == code)
    }

    /// Whether some message is about a part of `span`.
    pub fn points_into(&self, span: Span) -> bool {
        self.all
            .iter()
            .filter_map(Diagnostic::span)
            .any(|other| span.range().contains(&other.start))
    }

    pub fn deny_warnings(&mut self) {
        for diagnostic in &mut self.all {
            diagnostic.severity = Severity::Error;
        }
        self.error_count = self.all.len();
    }

    /// In source order. A mistake in a template counts once, however often that is used.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        let mut unique: Interner<usize, &Diagnostic> = Interner::default();
        let start = |diagnostic: &Diagnostic| diagnostic.span().map_or(0, |span| span.start + 1);
        let places =
            self.all.iter().map(|diagnostic| (start(diagnostic), unique.intern(&diagnostic)));
        distinct(places).iter().map(|&(_, index)| unique.values[index]).collect()
    }
}
