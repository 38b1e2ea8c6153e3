//! What a yacc file says, in yacc's own terms.

use super::scanner::Spelling;
use crate::collections::{Map, Set};
use crate::diagnostics::{Diagnostic, Span};
use crate::syntax::ast::Associativity;
use crate::syntax::{Algorithm, ConflictCounts};

pub type Mention = (Spelling, Span);

#[derive(Default)]
pub struct Yacc {
    /// All that `%token`, a precedence line or `%prec` names.
    pub tokens: Vec<Mention>,
    /// All that `%nterm` names.
    pub nonterminals: Vec<Mention>,
    /// For a string, the token that it is another name for.
    pub aliased: Map<Spelling, Spelling>,
    /// What messages call a token.
    pub display_names: Map<Spelling, String>,
    /// The tokens that have the number 0.
    pub ends: Set<Spelling>,
    pub levels: Vec<(Associativity, Vec<Mention>)>,
    pub starts: Vec<Mention>,
    pub rules: Vec<(Mention, Sequence)>,
    pub expect: Option<(ConflictCounts, Span)>,
    pub algorithm: Algorithm,
    /// Whether it has `%expect` itself, and not only `%expect-rr`.
    pub expects_shift_reduce: bool,
    pub is_glr: bool,
    pub has_no_default_precedence: bool,
    /// What a `.lr` file cannot say, wherever it is met.
    pub left_out: Vec<(Loss, Span)>,
    /// For every command: where lrgen's tables may differ from those of the file's own tool.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Default)]
pub struct Sequence {
    /// None for a mid-rule action.
    pub symbols: Vec<(Option<Spelling>, Span)>,
    pub precedence: Option<Mention>,
    /// The number of its `%dprec`.
    pub rank: Option<usize>,
    pub span: Span,
}

/// A sort of thing that an import leaves out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Loss {
    pub name: &'static str,
    pub help: Option<&'static str>,
}

impl Loss {
    pub const ACTION_CODE: Self = Self::named("action code");

    pub const fn named(name: &'static str) -> Self {
        Self { name, help: None }
    }

    pub const fn with_help(name: &'static str, help: &'static str) -> Self {
        Self { name, help: Some(help) }
    }
}

impl Yacc {
    /// The symbols in the alternatives.
    pub fn used(&self) -> impl Iterator<Item = Mention> {
        let symbols = self.rules.iter().flat_map(|(_, sequence)| &sequence.symbols);
        symbols.filter_map(|(spelling, span)| Some((spelling.clone()?, *span)))
    }

    /// The token that `spelling` is an alias of, or else itself.
    pub fn meaning<'a>(&'a self, spelling: &'a Spelling) -> &'a Spelling {
        self.aliased.get(spelling).unwrap_or(spelling)
    }

    /// Takes the number of `%expect` or `%expect-rr`.
    pub fn expect(&mut self, directive: &str, number: usize, span: Span) {
        let (counts, _) = self.expect.get_or_insert((ConflictCounts::default(), span));
        self.expects_shift_reduce |= directive == "expect";
        match directive {
            "expect" => counts.shift_reduce = number,
            _ => counts.reduce_reduce = number,
        }
    }

    /// Bison reads `%expect-rr` only for a GLR parser.
    pub fn ignore_idle_expect_rr(&mut self) {
        if !self.is_glr {
            let counted = self.expect.filter(|_| self.expects_shift_reduce);
            self.expect =
                counted.map(|(counts, span)| (ConflictCounts { reduce_reduce: 0, ..counts }, span));
        }
    }
}

impl Sequence {
    /// An empty sequence has the span of its `opener`.
    pub fn set_span(&mut self, opener: Span) {
        let ends = self.symbols.first().zip(self.symbols.last());
        self.span = ends.map_or(opener, |(first, last)| first.1.to(last.1));
    }
}
