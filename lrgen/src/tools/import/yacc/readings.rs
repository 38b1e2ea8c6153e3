//! A yacc file does not say what language its actions are in, but where they end depends on it.
//! So it is read with each, and the reading that makes most sense is taken.

use super::code::Language;
use super::model::Yacc;
use super::reader;
use super::scanner::{self, Scanned, Token};
use crate::diagnostics::wording::count;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};

pub struct Reading {
    language: Language,
    oddities: Vec<Span>,
    pub tokens: Vec<Token>,
    pub yacc: Yacc,
    pub errors: Vec<Diagnostic>,
}

pub fn likeliest(text: &str) -> Reading {
    let as_c = Reading::new(text, Language::C);
    if as_c.errors.is_empty() && as_c.oddities.is_empty() {
        return as_c;
    }
    let mut readings: [Reading; 3] =
        [as_c, Reading::new(text, Language::Go), Reading::new(text, Language::Rust)];
    readings.sort_by_key(|reading| (!reading.errors.is_empty(), reading.oddities.len()));
    let [mut best, others @ ..] = readings;
    let doubt: Option<Diagnostic> = others.iter().find_map(|other| best.doubt(other));
    best.yacc.warnings.extend(doubt);
    best
}

impl Reading {
    fn new(text: &str, language: Language) -> Self {
        let Scanned { tokens, fault, oddities } = scanner::scan(text, language);
        let mut diagnostics = Diagnostics::default();
        let yacc: Yacc = reader::read(&tokens, &mut diagnostics);
        let errors: Vec<Diagnostic> = match fault {
            Some(fault) => vec![fault],
            None => diagnostics.sorted().into_iter().cloned().collect(),
        };
        Self { language, oddities, tokens, yacc, errors }
    }

    /// A warning, if `other` has other alternatives, and is not clearly the wrong reading.
    fn doubt(&self, other: &Self) -> Option<Diagnostic> {
        let (ours, theirs): (usize, usize) = (self.yacc.rules.len(), other.yacc.rules.len());
        let is_clear: bool = self.oddities.is_empty() && !other.oddities.is_empty();
        if is_clear || ours == theirs || !other.errors.is_empty() {
            return None;
        }
        let mut pairs = self.tokens.iter().zip(&other.tokens);
        let (token, _) = pairs.find(|(ours, theirs)| ours.span != theirs.span)?;
        let note = format!(
            "read as {}, which is what counts here, the file has {}; read as {}, it has {theirs}",
            self.language.name(),
            count(ours, "alternative"),
            other.language.name(),
        );
        let warning = Diagnostic::warning(Code::Syntax, "it is unclear where this code ends");
        let help: &str = "empty it, since an import does not keep it";
        Some(warning.at(token.span).note(note).help(help))
    }
}
