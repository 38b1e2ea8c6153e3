//! What the command does differently for a yacc file. No phase knows where its grammar came from.

use std::path::Path;

use crate::automaton::Tabulated;
use crate::conflicts::{Fix, LrNotation, Notation};
use crate::diagnostics::Code;
use crate::grammar::TerminalId;
use crate::syntax::Algorithm;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Lr,
    Yacc,
}

impl Dialect {
    /// By the file's extension, or else by whether a line starts with `%%`.
    pub fn of(path: &Path, bytes: &[u8]) -> Self {
        let mut lines = bytes.split(|&byte| matches!(byte, b'\n' | b'\r'));
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("y" | "yy" | "ypp") => Self::Yacc,
            Some("lr") => Self::Lr,
            _ if lines.any(|line| line.starts_with(b"%%")) => Self::Yacc,
            _ => Self::Lr,
        }
    }

    /// The warnings to leave out. Yacc files often declare more than their rules use.
    pub fn ignored_warnings(self) -> &'static [Code] {
        match self {
            Self::Lr => &[],
            Self::Yacc => &[Code::UnusedToken, Code::UnusedPrecedence, Code::MergedTokens],
        }
    }

    pub fn notation(self) -> &'static dyn Notation {
        match self {
            Self::Lr => &LrNotation,
            Self::Yacc => &YaccNotation,
        }
    }
}

struct YaccNotation;

impl Notation for YaccNotation {
    fn can_express(&self, fix: &Fix) -> bool {
        fix.inline.is_empty() && fix.prefer_shift.is_empty()
    }

    fn choose_algorithm(&self, algorithm: Algorithm) -> String {
        format!("pass `--algorithm {}`", algorithm.keyword())
    }

    fn left_level(&self, tabulated: &Tabulated, tokens: &[TerminalId]) -> String {
        let Tabulated { source, grammar, .. } = tabulated;
        let written: Vec<&str> =
            tokens.iter().map(|&id| source.slice(grammar.terminals[id].span)).collect();
        format!("`%left {}`", written.join(" "))
    }

    fn choose_glr(&self, _lines: &str) -> String {
        "declare `%glr-parser`".to_owned()
    }
}
