//! A LALRPOP grammar as it was written, with the span of each part.

use super::presence::{ALWAYS, Features, Presence};
use crate::diagnostics::Span;
use crate::syntax::ast::{Edge, Name, Repetition};
use crate::tools::import::scanner::Token;

#[derive(Default)]
pub struct Grammar<'a> {
    pub text: &'a str,
    /// All but the comments.
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Token<'a>>,
    /// Each `#![..]`.
    pub inner_attributes: Vec<Span>,
    pub uses: Vec<Span>,
    pub header: Header,
    pub rules: Vec<Rule>,
    pub matching: Option<Match>,
    pub external: Option<Extern>,
    pub features: Features,
}

/// `grammar<'a>(x: &'a X) where ..;`.
#[derive(Default)]
pub struct Header {
    pub span: Span,
    pub attributes: Vec<Attribute>,
    /// With its angle brackets.
    pub generics: Option<Span>,
    /// Each name, and the span of its type.
    pub parameters: Vec<(Name, Span)>,
    pub where_clause: Option<Span>,
}

pub struct Attribute {
    pub span: Span,
    pub name: String,
    /// The first string among its arguments.
    pub value: Option<Name>,
}

/// The `#[cfg]` attributes of a rule, an alternative or a conversion.
pub struct Cfg {
    pub spans: Vec<Span>,
    pub presence: Presence,
    /// The attributes mean the same in a `.lr` file.
    pub is_verbatim: bool,
}

impl Cfg {
    /// The `#[cfg]`s among `attributes`, which have yet to be evaluated.
    pub fn among(attributes: &[Attribute]) -> Self {
        let cfgs = attributes.iter().filter(|attribute| attribute.name == "cfg");
        Self { spans: cfgs.map(|cfg| cfg.span).collect(), presence: ALWAYS, is_verbatim: true }
    }
}

pub struct Rule {
    pub cfg: Cfg,
    /// From its first attribute to its last sign.
    pub span: Span,
    /// From after its attributes to its `=`.
    pub head: Span,
    pub is_inline: bool,
    pub visibility: Option<Span>,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub value_type: Option<Span>,
    /// Between its braces, or for one alternative without them, between `=` and `;`.
    pub body: Span,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub cfg: Cfg,
    pub span: Span,
    /// The `#[precedence]` and `#[assoc]` among its attributes.
    pub ranking: Vec<Span>,
    pub level: Option<u32>,
    pub side: Option<Side>,
    pub items: Vec<Item>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
}

/// Which operands of an alternative may be of its own level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    None,
    All,
}

pub struct Condition {
    pub span: Span,
    pub parameter: Name,
    /// `==` or `~~`, and not `!=` or `!~`.
    pub is_positive: bool,
    pub is_regex: bool,
    pub operand: Name,
}

pub struct Action {
    /// From its arrow on.
    pub span: Span,
    pub kind: ActionKind,
    pub code: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ActionKind {
    Plain,
    /// `=>?`.
    Fallible,
    /// `=>@L` or `=>@R`.
    Location,
}

pub struct Item {
    pub span: Span,
    pub mark: Mark,
    pub symbol: Symbol,
}

pub enum Mark {
    None,
    /// `<X>`.
    Chosen,
    /// `<mut x:X>` or `<(x, y):X>`, with all that is before the colon.
    Named(Span),
}

pub struct Symbol {
    pub span: Span,
    pub kind: SymbolKind,
}

pub enum SymbolKind {
    /// A name may also be that of a rule, or of a macro's parameter.
    Plain(Spelling),
    Macro(Name, Vec<Symbol>),
    Group(Vec<Item>),
    Repeated(Box<Symbol>, Repetition),
    /// `@L` or `@R`.
    Location(Edge),
    /// `!`.
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Name(String),
    Literal(String),
    Regex(String),
}

pub struct Match {
    pub span: Span,
    pub entries: Vec<Entry>,
    /// The number of its blocks.
    pub tiers: usize,
    /// The tier and the place of its `_`.
    pub rest: Option<(usize, Span)>,
}

#[derive(Clone)]
pub struct Entry {
    pub span: Span,
    /// The number of its block, from 0. An earlier one wins ties.
    pub tier: usize,
    pub pattern: Spelling,
    /// None for a skip.
    pub terminal: Option<Spelling>,
}

#[derive(Default)]
pub struct Extern {
    pub span: Span,
    pub location: Option<Span>,
    pub error: Option<Span>,
    pub token_type: Option<Span>,
    pub conversions: Vec<Conversion>,
}

pub struct Conversion {
    pub cfg: Cfg,
    pub span: Span,
    pub terminal: Spelling,
    /// The span of the terminal, after its attributes.
    pub name: Span,
    pub pattern: Span,
    /// Each `<Type>` in the pattern, with its brackets.
    pub values: Vec<Span>,
}

impl<'a> Grammar<'a> {
    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn tokens_in(&self, span: Span) -> &[Token<'a>] {
        within(&self.tokens, span)
    }

    pub fn comments_in(&self, span: Span) -> &[Token<'a>] {
        within(&self.comments, span)
    }

    /// The type of the program's own tokens, if it has a lexer.
    pub fn token_type(&self) -> Option<Span> {
        self.external.as_ref()?.token_type
    }

    pub fn conversions(&self) -> &[Conversion] {
        self.external.as_ref().map_or(&[], |external| &external.conversions)
    }

    pub fn alternatives(&self) -> impl Iterator<Item = (&Rule, &Alternative)> {
        self.rules
            .iter()
            .flat_map(|rule| rule.alternatives.iter().map(move |alternative| (rule, alternative)))
    }

    /// Where neither `rule` nor its `alternative` is turned off.
    pub fn presence(&self, rule: &Rule, alternative: &Alternative) -> Presence {
        self.features.and(rule.cfg.presence, alternative.cfg.presence)
    }

    pub fn is_fallible(&self) -> bool {
        let mut actions =
            self.alternatives().filter_map(|(_, alternative)| alternative.action.as_ref());
        actions.any(|action| action.kind == ActionKind::Fallible)
    }
}

pub fn within<'t, 'a>(tokens: &'t [Token<'a>], span: Span) -> &'t [Token<'a>] {
    let after = |offset: usize| tokens.partition_point(|token| token.span.start < offset);
    &tokens[after(span.start)..after(span.end)]
}

impl Rule {
    pub fn is_unit(&self, grammar: &Grammar) -> bool {
        self.value_type
            .is_some_and(|span| matches!(grammar.tokens_in(span), [open, _] if open.text == "("))
    }

    pub fn parameter(&self, symbol: &Symbol) -> Option<usize> {
        let SymbolKind::Plain(Spelling::Name(name)) = &symbol.kind else { return None };
        self.parameters.iter().position(|parameter| parameter.text == *name)
    }
}

impl Alternative {
    /// Calls `visit` on every symbol, each before those inside it.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Symbol)) {
        self.items.iter().for_each(|item| item.symbol.walk(&mut visit));
    }
}

impl Symbol {
    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            SymbolKind::Macro(_, arguments) => {
                for argument in arguments {
                    argument.walk(visit);
                }
            }
            SymbolKind::Group(items) => items.iter().for_each(|item| item.symbol.walk(visit)),
            SymbolKind::Repeated(symbol, _) => symbol.walk(visit),
            SymbolKind::Plain(_) | SymbolKind::Location(_) | SymbolKind::Error => {}
        }
    }

    pub fn is_location(&self) -> bool {
        matches!(self.kind, SymbolKind::Location(_))
    }
}

/// The indices of the items that `<>` stands for: those with a name, or else the chosen, or else all.
pub fn selected(items: &[Item]) -> Vec<usize> {
    let rank = |item: &Item| match item.mark {
        Mark::None => 0,
        Mark::Chosen => 1,
        Mark::Named(_) => 2,
    };
    let highest: Option<u8> = items.iter().map(rank).max();
    (0..items.len()).filter(|&index| Some(rank(&items[index])) == highest).collect()
}
