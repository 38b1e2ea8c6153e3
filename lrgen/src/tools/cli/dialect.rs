//! What the command does differently for a yacc or a `.bnf` file. No phase knows where its grammar came from.

use std::path::Path;

use crate::automaton::Tabulated;
use crate::conflicts::{Fix, LrNotation, Notation};
use crate::diagnostics::Code;
use crate::grammar::TerminalId;
use crate::syntax::Algorithm;
use crate::tools::import::bnf;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Lr,
    Yacc,
    Bnf,
}

impl Dialect {
    /// By the file's extension, or else by a line that starts with `%%`, or a first rule with an arrow.
    pub fn of(path: &Path, bytes: &[u8]) -> Self {
        let mut lines = bytes.split(|&byte| matches!(byte, b'\n' | b'\r'));
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("y" | "yy" | "ypp") => Self::Yacc,
            Some("lr") => Self::Lr,
            Some("bnf") => Self::Bnf,
            _ if lines.any(|line| line.starts_with(b"%%")) => Self::Yacc,
            _ if bnf::starts_like_bnf(bytes) => Self::Bnf,
            _ => Self::Lr,
        }
    }

    /// The warnings to leave out. Yacc files often declare more than their rules use.
    pub fn ignored_warnings(self) -> &'static [Code] {
        match self {
            Self::Lr => &[],
            Self::Yacc => &[Code::UnusedToken, Code::UnusedPrecedence, Code::MergedTokens],
            Self::Bnf => &[Code::MergedTokens],
        }
    }

    pub fn notation(self) -> &'static dyn Notation {
        match self {
            Self::Lr => &LrNotation,
            Self::Yacc => &YaccNotation,
            Self::Bnf => &BnfNotation,
        }
    }
}

struct YaccNotation;

impl Notation for YaccNotation {
    fn can_express(&self, fix: &Fix) -> bool {
        fix.inline.is_empty() && fix.prefer_shift.is_empty() && fix.shared.is_empty()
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

/// A `.bnf` file has precedence, as yacc writes it, but no attributes.
struct BnfNotation;

const IMPORTED: &str = "`lrgen import` makes a `.lr` file, which can have attributes";

impl Notation for BnfNotation {
    fn can_express(&self, _: &Fix) -> bool {
        true
    }

    fn advise(&self, fix: &Fix, steps: String) -> String {
        let has_attribute: bool = !fix.inline.is_empty() || !fix.prefer_shift.is_empty();
        if has_attribute { format!("{steps}; {IMPORTED}") } else { steps }
    }

    fn choose_algorithm(&self, algorithm: Algorithm) -> String {
        YaccNotation.choose_algorithm(algorithm)
    }

    fn left_level(&self, tabulated: &Tabulated, tokens: &[TerminalId]) -> String {
        YaccNotation.left_level(tabulated, tokens)
    }

    fn choose_glr(&self, lines: &str) -> String {
        format!("{}; {IMPORTED}", LrNotation.choose_glr(lines))
    }
}
