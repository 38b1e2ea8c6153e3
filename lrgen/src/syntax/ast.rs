//! A grammar as it was written.

use std::fmt::{self, Display, Formatter};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::{Condition, Exclusion, ExternPattern, Marked, Options, Snippet};
use crate::collections::Set;
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Code, Span};

/// The name of the recovery token.
pub const ERROR_TOKEN: &str = "error";
/// The name of the outermost lexer mode.
pub const MAIN_MODE: &str = "Main";

#[derive(Clone, Debug, Default)]
pub struct File {
    pub options: Options,
    pub rust: RustItems,
    /// Tokens and skips, of every mode.
    pub lexemes: Vec<Lexeme>,
    pub patterns: Vec<NamedPattern>,
    pub modes: Vec<Mode>,
    pub layout: Option<Layout>,
    /// Loosest first.
    pub precedence: Vec<Level>,
    pub flags: Vec<Name>,
    pub rules: Vec<Rule>,
    /// The text that syntax errors made the reader pass over. It may declare or use anything.
    pub damage: Vec<Span>,
    /// The condition of each `#[cfg]`, and whether it held.
    pub predicates: Vec<super::Predicate>,
    pub disabled: Disabled,
    /// Each code of an `#[allow]`, with the text that it is for.
    pub allowed: Vec<(Code, Span)>,
}

impl File {
    /// The alternatives of all the rules.
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> + Clone {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }
}

/// What is known of the text that `#[cfg]` has turned off.
#[derive(Clone, Debug, Default)]
pub struct Disabled {
    /// The rules and tokens that it declares.
    pub names: Vec<Name>,
    /// The identifiers and literals of the parts that are off, as they are written.
    pub words: Set<String>,
}

/// The declarations that pass through to the generated module.
#[derive(Clone, Debug, Default)]
pub struct RustItems {
    pub uses: Vec<Snippet>,
    pub context: Context,
    pub error_type: Option<Snippet>,
    /// The token type of the program's own lexer.
    pub extern_type: Option<Snippet>,
    /// `#[display]` on the `extern` block: messages quote a token's `Display` text.
    pub displays_tokens: Option<Span>,
    /// `#[keep_found]` on it: an error has a clone of the token that was found.
    pub keeps_found: Option<Span>,
    /// Every identifier in the file. Generated code leaves these names to the user.
    pub words: Set<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Context {
    pub generics: Vec<Generic>,
    pub parameters: Vec<Parameter>,
    pub where_clause: Option<Snippet>,
}

#[derive(Clone, Debug)]
pub struct Generic {
    /// Without the apostrophe of a lifetime.
    pub name: String,
    pub kind: GenericKind,
    pub declaration: Snippet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GenericKind {
    Lifetime,
    Type,
    Const,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub value_type: Snippet,
    /// `#[reborrow]`: its type is a mutable reference under another name.
    pub is_reborrowed: bool,
}

impl Parameter {
    pub fn is_reference(&self) -> bool {
        self.is_reborrowed || self.value_type.text.starts_with('&')
    }
}

/// An identifier, or the value of a string.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// A `pattern` declaration.
#[derive(Clone, Debug)]
pub struct NamedPattern {
    pub name: Name,
    pub matcher: Matcher,
}

/// A `token` or a `skip`, or one line of an `extern` block.
#[derive(Clone, Debug, Default)]
pub struct Lexeme {
    /// None for a skip.
    pub token: Option<TokenName>,
    /// The name of a skip, which is its kind in a tree.
    pub skip_name: Option<Name>,
    pub docs: String,
    pub pattern: Option<Pattern>,
    pub before: Option<Matcher>,
    pub not_before: Option<Matcher>,
    /// The Rust after its `if`.
    pub condition: Option<Snippet>,
    pub mode: Option<Name>,
    pub attributes: LexemeAttributes,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct LexemeAttributes {
    pub display_name: Option<Name>,
    pub ignore_case: bool,
    pub fallback: Option<Name>,
    pub placeholder: Option<Name>,
    pub switch: Option<Switch>,
    pub contextual: Option<Span>,
    pub marked: Option<Marked>,
    pub joins_lines: Option<Span>,
    /// The token is another name for the end of input.
    pub end_of_input: bool,
}

#[derive(Clone, Debug)]
pub enum Switch {
    Push(Name),
    Pop,
    To(Name),
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Name,
    /// The mode whose patterns it has too.
    pub base: Option<Name>,
}

/// How a token is referred to.
#[derive(Clone, Debug)]
pub enum TokenName {
    Named(Name),
    Literal(Name),
}

impl TokenName {
    pub fn name(&self) -> &Name {
        let (Self::Named(name) | Self::Literal(name)) = self;
        name
    }
}

impl Display for TokenName {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => f.write_str(&name.text),
            Self::Literal(name) => f.write_str(&quoted(&name.text)),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Text { opener: Matcher, rest: Option<Rest> },
    Extern { pattern: Rc<ExternPattern>, value_type: Option<Rc<Snippet>> },
}

/// A literal or a regex.
#[derive(Clone, Debug)]
pub struct Matcher {
    pub text: String,
    pub is_regex: bool,
    pub span: Span,
}

impl Matcher {
    /// Where some `bytes` of a regex are in the file. A raw string has no escapes.
    pub fn locate(&self, bytes: std::ops::Range<usize>) -> Span {
        // Around the value stand `r`, two quotes, and the same number of hashes on either side.
        let Some(hashes) = self.span.range().len().checked_sub(self.text.len() + 3) else {
            return self.span;
        };
        let start: usize = self.span.start + 2 + hashes / 2;
        Span::new(start + bytes.start, start + bytes.end)
    }
}

/// How a token goes on after its opener.
#[derive(Clone, Debug)]
pub enum Rest {
    Between(Name),
    Nested(Name),
    With(Snippet),
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub newline: Option<TokenName>,
    pub after: Vec<TokenName>,
    pub indent: Option<[TokenName; 2]>,
    pub brackets: Vec<[TokenName; 2]>,
    pub blocks: Vec<[TokenName; 2]>,
    /// The token of `insert`, and those that it may go before on any line.
    pub inserted: Option<TokenName>,
    pub before: Vec<TokenName>,
    /// The characters that are line breaks too.
    pub breaks: Vec<Name>,
    /// The keyword `layout`.
    pub span: Span,
}

impl Layout {
    pub fn tokens(&self) -> impl Iterator<Item = &TokenName> {
        let pairs = self.indent.iter().chain(&self.brackets).chain(&self.blocks).flatten();
        self.newline
            .iter()
            .chain(&self.after)
            .chain(pairs)
            .chain(&self.inserted)
            .chain(&self.before)
    }
}

#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<TokenName>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// Ties stay conflicts.
    Unspecified,
}

impl Associativity {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Unspecified];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Unspecified => "level",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: Name,
    pub is_public: bool,
    /// The brackets after its `pub`, as in `pub(crate)`.
    pub restriction: Option<String>,
    pub is_inline: bool,
    /// The text of its `#[name]`.
    pub display_name: Option<Name>,
    /// The name in its `#[node]`.
    pub node: Option<Name>,
    pub flatten: Option<Span>,
    /// The name in its `#[mode]`.
    pub mode: Option<Name>,
    /// The text of its doc comments.
    pub docs: String,
    pub parameters: Vec<Name>,
    pub value_type: Option<Rc<Snippet>>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub items: Vec<Item>,
    pub condition: Option<Condition>,
    pub action: Option<Rc<Snippet>>,
    pub precedence: Option<TokenName>,
    pub prefer_shift: bool,
    pub glr: bool,
    /// The number of its `#[prefer]`.
    pub rank: Option<usize>,
    /// The number of its `#[weight]`.
    pub weight: Option<i32>,
    /// The text of its `#[mistake]`.
    pub mistake: Option<Name>,
    /// The name in its `#[node]`.
    pub node: Option<Name>,
    pub docs: String,
    /// The items, without the attributes and the action.
    pub span: Span,
}

impl Alternative {
    /// Whether it needs the token `error`, so that no valid input has it.
    pub fn recovers(&self) -> bool {
        let mut symbols = self.items.iter().map(|item| &item.symbol.kind);
        symbols.any(|kind| matches!(kind, SymbolKind::Named(name, _) if name.text == ERROR_TOKEN))
    }
}

/// A symbol with the names that it is bound to.
#[derive(Clone, Debug)]
pub struct Item {
    pub span_binding: Option<Name>,
    pub binding: Option<Name>,
    pub is_mutable: bool,
    /// The item has `_:`.
    pub is_ignored: bool,
    /// In place of a binding, as in `(key, value):Pair`.
    pub pattern: Option<Rc<Destructuring>>,
    pub symbol: Symbol,
}

/// A Rust pattern that takes a symbol's value apart.
#[derive(Debug)]
pub struct Destructuring {
    pub snippet: Snippet,
    pub variables: Vec<Name>,
}

/// Two are equal if they are written in the same place.
impl PartialEq for Destructuring {
    fn eq(&self, other: &Self) -> bool {
        self.snippet.span == other.snippet.span
    }
}

impl Eq for Destructuring {}

impl Hash for Destructuring {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.snippet.span.hash(state);
    }
}

impl Item {
    /// The variables that have its value, or parts of that.
    pub fn variables(&self) -> impl Iterator<Item = &Name> + Clone {
        self.binding.iter().chain(self.pattern.iter().flat_map(|pattern| &pattern.variables))
    }
}

impl From<Symbol> for Item {
    fn from(symbol: Symbol) -> Self {
        let (is_mutable, is_ignored): (bool, bool) = (false, false);
        Self { span_binding: None, binding: None, is_mutable, is_ignored, pattern: None, symbol }
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub marked: Option<Marked>,
    /// The starts that its `#[not]` rules out.
    pub exclusions: Vec<Exclusion>,
    pub settings: Vec<Setting>,
    pub span: Span,
}

/// `+In` or `~In`, in the brackets after a symbol.
#[derive(Clone, Debug)]
pub struct Setting {
    pub flag: Name,
    /// None for `?In`, which hands the flag down as no setting does.
    pub value: Option<bool>,
}

#[derive(Clone, Debug)]
pub enum SymbolKind {
    /// A token, a rule, a template with its arguments, or a template's parameter.
    Named(Name, Vec<Symbol>),
    Literal(String),
    Repeated(Box<Symbol>, Repetition),
    /// The choices of a group, each a sequence.
    Group(Vec<Vec<Symbol>>),
    /// `_:X` in a group, which passes over its value.
    Ignored(Box<Symbol>),
    Edge(Edge),
    /// A mid-rule action. It only ever stands directly in an alternative.
    Do {
        value_type: Option<Rc<Snippet>>,
        block: Rc<Snippet>,
    },
}

/// A symbol that matches no input, and has an offset as its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    /// `^`: the start of what follows.
    Start,
    /// `$`: the end of what came before.
    End,
}

impl Edge {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Start => "^",
            Self::End => "$",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repetition {
    Optional,
    Any,
    Many,
}

impl Repetition {
    pub const ALL: [Self; 3] = [Self::Optional, Self::Any, Self::Many];

    pub fn sign(self) -> char {
        match self {
            Self::Optional => '?',
            Self::Any => '*',
            Self::Many => '+',
        }
    }
}

impl Symbol {
    pub fn new(kind: SymbolKind, span: Span) -> Self {
        Self { kind, marked: None, exclusions: Vec::new(), settings: Vec::new(), span }
    }

    /// Whether it has a mark, a `#[not]` or a setting of a flag.
    pub fn is_qualified(&self) -> bool {
        self.marked.is_some() || !self.exclusions.is_empty() || !self.settings.is_empty()
    }

    /// Whether this is passed over in the search for a default value: it is made of literals, has
    /// `_:`, or is a mid-rule action without a type.
    pub fn is_filler(&self) -> bool {
        match &self.kind {
            SymbolKind::Named(..) | SymbolKind::Edge(_) => false,
            SymbolKind::Literal(_) | SymbolKind::Ignored(_) => true,
            SymbolKind::Repeated(symbol, _) => symbol.is_filler(),
            SymbolKind::Group(choices) => choices.iter().flatten().all(Self::is_filler),
            SymbolKind::Do { value_type, .. } => value_type.is_none(),
        }
    }

    /// Whether the symbol has `_:`, or is made of such symbols and literals.
    pub fn is_ignored(&self) -> bool {
        let mut has_mark: bool = false;
        self.walk(&mut |part| has_mark |= matches!(part.kind, SymbolKind::Ignored(_)));
        has_mark && self.is_filler()
    }

    /// Calls `visit` on this symbol and on every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            SymbolKind::Named(_, arguments) => arguments.iter().for_each(|s| s.walk(visit)),
            SymbolKind::Repeated(symbol, _) | SymbolKind::Ignored(symbol) => symbol.walk(visit),
            SymbolKind::Group(choices) => choices.iter().flatten().for_each(|s| s.walk(visit)),
            SymbolKind::Literal(_) | SymbolKind::Edge(_) | SymbolKind::Do { .. } => {}
        }
    }
}

impl Rule {
    /// A rule that has nothing but its name.
    pub fn named(name: Name) -> Self {
        Self { name, ..Self::default() }
    }

    /// Calls `visit` on every symbol of every alternative.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Symbol)) {
        for item in self.alternatives.iter().flat_map(|alternative| &alternative.items) {
            item.symbol.walk(&mut visit);
        }
    }

    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name)
    }
}

/// The indices of the symbols that a sequence yields when it has no action: its only one unless
/// that has `_:`, or else those that are not fillers.
pub fn yielded<'a>(symbols: impl ExactSizeIterator<Item = &'a Symbol>) -> Vec<usize> {
    let is_alone: bool = symbols.len() == 1;
    let indices = symbols.enumerate().filter(|(_, symbol)| {
        !symbol.is_filler() || is_alone && !matches!(symbol.kind, SymbolKind::Ignored(_))
    });
    indices.map(|(index, _)| index).collect()
}
