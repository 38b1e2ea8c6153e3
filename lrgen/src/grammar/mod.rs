//! A plain context-free grammar, made from the syntax tree.
//!
//! After [`build`] there are no names to resolve, no templates, groups, repetitions, inline rules
//! or mid-rule actions, and no production that cannot take part in a parse.

pub mod characters;
mod check;
pub mod derivatives;
mod externs;
mod flags;
mod forms;
mod layout;
mod lex_rule;
mod lexicon;
mod line_breaks;
mod lower;
mod naming;
mod openers;
mod or_keyword;
mod predictions;
mod recipe;
mod regex;
mod regex_printer;
mod restricting;
mod scope;
mod selectors;
mod sets;
mod shortest;
pub mod spellings;
mod subpatterns;
mod tags;
mod tokens;
mod useless;
mod values;
mod variants;
mod written;

use std::fmt::Write;
use std::ops::Range;

pub use self::derivatives::{is_match, lone_characters};
pub use self::externs::{ExternToken, ExternValue};
pub use self::flags::Flags;
use self::flags::{Formula, Settings};
pub use self::forms::{Bracket, Form, FormId, FormKind, Member, Not, Qualifiers, Role};
use self::forms::{Excluded, ExclusionsId};
pub use self::layout::{Insertion, Layout};
pub use self::lex_rule::{Condition, Delimiter, Guards, LexRule, ModeSwitch, Rest, TEXT};
pub use self::lexicon::Mode;
pub use self::line_breaks::marks_break;
pub use self::naming::{camel_case, fresh, snake_case, token_names};
pub use self::predictions::Predictions;
pub use self::recipe::{Operand, Recipe, Step};
pub use self::regex::{atoms, can_be_empty, nests_too_deeply};
pub use self::regex_printer::print_regex;
use self::scope::Scope;
pub use self::scope::{LISTS, ListKind, OR_KEYWORD, built_ins};
pub use self::sets::{Sets, add_tokens};
pub use self::shortest::Shortest;
pub use self::tags::{Part, PartKind};
pub use self::useless::report_cycles;
pub use self::values::{Action, ActionId, Parameter, Passing, ValueType, WrittenType};
use self::written::Written;
use crate::collections::{BitSet, Digraph, IdVec, Interner, define_id, digraph, sorted_by_key};
use crate::diagnostics::{Diagnostics, Source, Span};
use crate::limits;
use crate::syntax::ast::{Associativity, File, Name, RustItems, TokenName};
use crate::syntax::{Marked, Marks, Options};

define_id!(TerminalId);
define_id!(NonterminalId);
define_id!(ProductionId);
define_id!(PrecedenceId);
define_id!(RuleNameId);

pub type TerminalSet = BitSet<TerminalId>;

/// The end of input, `$`.
pub const END: TerminalId = TerminalId(0);

/// Checks `file` and lowers it. There is a grammar as long as the rules make sense, even if
/// `diagnostics` has errors about other things.
pub fn build(source: &Source, file: &File, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let errors_before: usize = diagnostics.error_count();
    let mut grammar =
        Grammar { options: file.options.clone(), rust: file.rust.clone(), ..Grammar::default() };
    grammar.flags = file.flags.iter().map(|flag| flag.text.clone()).collect();
    grammar.breaks = file
        .layout
        .iter()
        .flat_map(|layout| &layout.breaks)
        .map(|name| name.text.clone())
        .collect();
    let scope: Scope = Scope::declare(source, file, &mut grammar, diagnostics);
    check::rules(&scope, diagnostics);
    let makes_sense: bool = diagnostics.error_count() == errors_before && file.damage.is_empty();

    if let Some(extern_type) = &file.rust.extern_type {
        externs::check(&scope, &grammar, extern_type.span, diagnostics);
    } else {
        (grammar.layout, grammar.insertion) = layout::resolve(&scope, &grammar, diagnostics);
        grammar.modes = lexicon::modes(&scope, &grammar, diagnostics);
    }
    grammar.gap_bits = check::marks(&scope, &grammar, diagnostics);
    if grammar.insertion.is_some() {
        grammar.gap_bits |= Marks::NEW_LINE.asks;
    }
    if !makes_sense {
        return None;
    }
    check::usage(&scope, &grammar, diagnostics);
    diagnostics.take(lower::lower(&scope, &mut grammar))?;
    diagnostics.take(flags::instantiate(&mut grammar))?;
    restricting::restrict(&mut grammar, diagnostics)?;
    useless::remove(&mut grammar, diagnostics)?;
    recipe::drop_unused_values(&mut grammar);
    check::undeclared_lifetimes(&grammar, diagnostics);
    check::stream(&grammar, diagnostics);
    diagnostics.extend(check::line_breaks_in_brackets(&grammar));
    externs::check_order(&grammar, diagnostics);
    Some(grammar)
}

/// For unit tests: the grammar of the `.lr` file `text`. Panics if there is none.
#[cfg(test)]
pub fn from_text(text: &str) -> Grammar {
    let (source, mut diagnostics) = (Source::new("test.lr", text), Diagnostics::default());
    crate::syntax::parse(&source, &crate::syntax::Configuration::default(), &mut diagnostics)
        .and_then(|file| build(&source, &file, &mut diagnostics))
        .unwrap_or_else(|| {
            panic!("{}", diagnostics.render(&source, crate::diagnostics::Colors::Off))
        })
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub options: Options,
    pub rust: RustItems,
    /// [`END`], the tokens in the order written, and then their [`variants`].
    pub terminals: IdVec<TerminalId, Terminal>,
    /// In the order written, and then one for each start.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// In the order written, and then one for each start.
    pub productions: IdVec<ProductionId, Production>,
    pub starts: Vec<Start>,
    pub precedences: IdVec<PrecedenceId, Precedence>,
    pub actions: IdVec<ActionId, Action>,
    /// The `#[name]` of each rule that has one, and of each of its instances and copies.
    pub rule_names: IdVec<RuleNameId, String>,
    /// `Main` comes first. With `extern` tokens there is none.
    pub modes: Vec<Mode>,
    /// What the `layout` block says of the ends of lines, if it has a `newline`.
    pub layout: Option<Layout>,
    pub insertion: Option<Insertion>,
    /// The characters that are line breaks too, for `insert` and for marks.
    pub breaks: Vec<String>,
    /// The names of the flags.
    pub flags: Vec<String>,
    /// The starts that each `#[not]` rules out.
    pub exclusions: Interner<ExclusionsId, Vec<Excluded>>,
    pub written: Written,
    /// The bits of a gap that some mark asks about.
    pub gap_bits: u8,
    /// The token `error`, if a rule uses it.
    pub error_terminal: Option<TerminalId>,
    pub forms: IdVec<FormId, Form>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

#[derive(Clone, Debug, Default)]
pub struct Terminal {
    /// As the grammar writes it: `Name` or `"+"`.
    pub name: String,
    /// As a parser's messages call it: `a name` or `` `+` ``.
    pub label: String,
    /// The token's text, if that is fixed.
    pub literal: Option<String>,
    /// Where rules write that text, and not the token's name.
    pub literal_uses: Vec<Span>,
    pub value_type: ValueType,
    pub precedence: Option<PrecedenceId>,
    pub fallback: Option<TerminalId>,
    pub placeholder: Option<String>,
    pub extern_token: Option<ExternToken>,
    /// The gaps after which a token is this terminal.
    pub gaps: Marks,
    /// If the token has variants, itself and those.
    pub variants: Vec<TerminalId>,
    pub variant_of: Option<TerminalId>,
    pub docs: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// As the grammar writes it: `Expr`, `Parens<Expr>` or `Statement+`.
    pub name: String,
    pub kind: NonterminalKind,
    pub rule_name: Option<RuleNameId>,
    /// The form of a rule or a list.
    pub form: Option<FormId>,
    pub value_type: ValueType,
    pub productions: Vec<ProductionId>,
    /// If it is a copy that marks restrict, the name of its original.
    pub copy_of: Option<String>,
    /// The flags that are on in this instance, of those that it depends on.
    pub flags: Flags,
    /// A number that it shares with its other instances and its copies.
    pub origin: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NonterminalKind {
    /// A rule, or an instance of a template.
    Rule,
    /// `X+` or `Sep1<X, S>`.
    List,
    /// A mid-rule action, with the symbols to its left that it reads.
    MidRule,
    /// The end of an alternative that has too many optional symbols to write out.
    Tail,
    /// The `S'` of `S' -> S`.
    Start,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub nonterminal: NonterminalId,
    pub symbols: Vec<Symbol>,
    /// The marks of each symbol, of which only tokens have any. Empty in a grammar without marks.
    pub marks: Vec<Marks>,
    /// What the flags must meet. Empty once those are written out.
    conditions: Vec<Formula>,
    /// A number that it shares with its other instances and its copies.
    origin: usize,
    pub precedence: Option<PrecedenceId>,
    pub prefer_shift: bool,
    /// The production's alternative, and then those of inline rules that are written out in it, from the
    /// top down. Empty unless `#[glr]`, `#[prefer]`, `#[weight]` or a measure of coverage needs them.
    pub markings: Vec<Marking>,
    /// The outermost first.
    pub phrases: Vec<Phrase>,
    /// Empty without `#![tree]`.
    pub brackets: Vec<Bracket>,
    /// Each action that names the context, and how many of the symbols are written before it.
    pub action_ends: Vec<(ActionId, usize)>,
    pub recipe: Recipe,
    /// The alternative or the repetition that it comes from.
    pub span: Span,
}

/// What an alternative says about GLR.
#[derive(Clone, Copy, Debug)]
pub struct Marking {
    pub alternative: Span,
    pub glr: bool,
    pub rank: Option<usize>,
    pub weight: Option<i32>,
}

/// Some symbols of a production that messages know as one thing.
#[derive(Clone, Debug)]
pub struct Phrase {
    pub kind: PhraseKind,
    pub symbols: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhraseKind {
    /// The symbols are a rule that has this name.
    Named(RuleNameId),
    /// The symbols are an alternative with `#[mistake]`.
    Mistake,
    /// The first token of the symbols has these marks. None is left once they are [handed on](restricting).
    Marked(Marked),
    /// The symbols do not start as this says. None is left either.
    Not(Not),
    /// The symbols have these settings. None is left once the [`flags`] are written out.
    Set(Settings),
}

fn nonterminals_among(symbols: &[Symbol]) -> impl Iterator<Item = NonterminalId> {
    symbols.iter().filter_map(|symbol| symbol.nonterminal())
}

impl Production {
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        nonterminals_among(&self.symbols)
    }

    pub fn has_mistake(&self) -> bool {
        self.phrases.iter().any(|phrase| phrase.kind == PhraseKind::Mistake)
    }
}

/// A `pub rule`.
#[derive(Clone, Debug)]
pub struct Start {
    pub name: String,
    /// `pub`, or such as `pub(crate)`.
    pub visibility: String,
    pub docs: String,
    /// The index of the mode in which its lexer starts.
    pub mode: usize,
    pub nonterminal: NonterminalId,
    /// `S' -> S`.
    pub production: ProductionId,
}

/// One member of a precedence level.
#[derive(Clone, Debug)]
pub struct Precedence {
    pub name: String,
    /// A higher level binds tighter.
    pub level: usize,
    pub associativity: Associativity,
    pub span: Span,
}

impl Terminal {
    /// The token's fixed text, unless the rules know it only by its name.
    pub fn written_literal(&self) -> Option<&str> {
        self.literal
            .as_deref()
            .filter(|_| self.name.starts_with('"') || !self.literal_uses.is_empty())
    }

    /// As a rule or a precedence level refers to it.
    pub fn token_name(&self) -> TokenName {
        match self.literal.clone().filter(|_| self.name.starts_with('"')) {
            Some(text) => TokenName::Literal(Name { text, span: self.span }),
            None => TokenName::Named(Name { text: self.name.clone(), span: self.span }),
        }
    }
}

impl Symbol {
    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(id) => Some(id),
            Self::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Nonterminal(id) => Some(id),
            Self::Terminal(_) => None,
        }
    }
}

impl Grammar {
    fn add_nonterminal(
        &mut self,
        name: String,
        kind: NonterminalKind,
        value_type: ValueType,
        span: Span,
    ) -> NonterminalId {
        self.nonterminals.push(Nonterminal {
            name,
            kind,
            rule_name: None,
            form: None,
            value_type,
            productions: Vec::new(),
            copy_of: None,
            flags: 0,
            origin: self.nonterminals.len(),
            span,
        })
    }

    fn add_production(&mut self, production: Production) -> ProductionId {
        let owner: NonterminalId = production.nonterminal;
        let id: ProductionId = self.productions.push(production);
        self.nonterminals[owner].productions.push(id);
        id
    }

    /// Another name with the text of `name`, for a rule that starts with other tokens.
    fn renamed(&mut self, name: RuleNameId) -> RuleNameId {
        self.rule_names.push(self.rule_names[name].clone())
    }

    /// Whether one more production would be past the limit.
    fn is_full(&self) -> bool {
        self.productions.len() + self.starts.len() >= limits::PRODUCTIONS
    }

    /// Removes the productions, and returns those of each nonterminal.
    fn take_productions(&mut self) -> IdVec<NonterminalId, Vec<Production>> {
        let mut taken: IdVec<NonterminalId, Vec<Production>> =
            IdVec::filled(Vec::new(), self.nonterminals.len());
        for production in std::mem::take(&mut self.productions).into_vec() {
            self.nonterminals[production.nonterminal].productions.clear();
            taken[production.nonterminal].push(production);
        }
        taken
    }

    pub fn productions_of(&self, id: NonterminalId) -> impl Iterator<Item = &Production> {
        self.nonterminals[id].productions.iter().map(|&production| &self.productions[production])
    }

    /// Leads from each nonterminal to those in a `part` of each of its productions.
    pub fn graph(&self, part: impl Fn(&[Symbol]) -> &[Symbol]) -> Digraph<NonterminalId> {
        let mut graph: Digraph<NonterminalId> = IdVec::filled(Vec::new(), self.nonterminals.len());
        for Production { nonterminal, symbols, .. } in &self.productions {
            graph[*nonterminal].extend(nonterminals_among(part(symbols)));
        }
        graph
    }

    /// Leads from each nonterminal to those that its productions start with.
    pub fn left_corners(&self) -> Digraph<NonterminalId> {
        self.graph(|symbols| &symbols[..symbols.len().min(1)])
    }

    /// The nonterminals that a start leads to, through the productions that are `wanted`.
    fn reachable(&self, wanted: impl Fn(&Production) -> bool) -> BitSet<NonterminalId> {
        let roots = self.starts.iter().map(|start| start.nonterminal);
        digraph::reachable(self.nonterminals.len(), roots, |id| {
            self.productions_of(id)
                .filter(|production| wanted(production))
                .flat_map(Production::nonterminals)
        })
    }

    /// For each nonterminal, the tokens in all the parts that [`Self::graph`] leads through.
    pub fn tokens_within(
        &self,
        part: impl Fn(&[Symbol]) -> &[Symbol],
    ) -> IdVec<NonterminalId, TerminalSet> {
        let mut tokens: IdVec<NonterminalId, TerminalSet> =
            IdVec::filled(self.no_terminals(), self.nonterminals.len());
        for Production { nonterminal, symbols, .. } in &self.productions {
            for token in part(symbols).iter().filter_map(|symbol| symbol.terminal()) {
                tokens[*nonterminal].insert(token);
            }
        }
        digraph::close(&mut tokens, &self.graph(part));
        tokens
    }

    pub fn has_mistakes(&self) -> bool {
        self.productions.iter().any(Production::has_mistake)
    }

    pub fn has_fallbacks(&self) -> bool {
        self.terminals.iter().any(|terminal| terminal.fallback.is_some())
    }

    /// Whether the grammar has `#![glr]` or a `#[glr]`, and a text may be one token or another.
    pub fn may_fork_on_readings(&self) -> bool {
        let mut markings = self.productions.iter().flat_map(|production| &production.markings);
        (self.options.glr || markings.any(|marking| marking.glr))
            && (self.has_fallbacks() || self.is_contextual())
    }

    pub fn reads_bytes(&self) -> bool {
        self.options.bytes.is_some()
    }

    /// The type of the text of a token.
    pub fn text_type(&self) -> ValueType {
        if self.reads_bytes() { ValueType::Bytes } else { ValueType::Text }
    }

    /// The tokens and skips of every mode, each once.
    pub fn lex_rules(&self) -> impl Iterator<Item = &LexRule> + Clone {
        self.modes.iter().flat_map(|mode| &mode.rules[..mode.declared]).map(|rule| &**rule)
    }

    /// The tokens that layout makes: the end of a line, an indent, a dedent, and that of `insert`.
    pub fn layout_tokens(&self) -> impl Iterator<Item = TerminalId> {
        self.layout
            .iter()
            .flat_map(Layout::made)
            .chain(self.insertion.as_ref().map(|insertion| insertion.token))
    }

    pub fn is_of_layout(&self, terminal: TerminalId) -> bool {
        self.layout_tokens().any(|made| made == terminal)
    }

    /// Whether the tokens that layout makes depend on what the parser accepts.
    pub fn has_contextual_layout(&self) -> bool {
        self.insertion.is_some() || self.layout.as_ref().is_some_and(|layout| layout.is_contextual)
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.lex_rules().filter_map(|rule| rule.guards.condition.as_ref())
    }

    /// Whether the lexer ever asks the parser what it accepts.
    pub fn is_contextual(&self) -> bool {
        self.lex_rules().any(|rule| rule.guards.contextual.is_some())
            || self.has_contextual_layout()
    }

    /// Whether the lexer has a pattern for `terminal`, or makes it by layout.
    pub fn can_lex(&self, terminal: TerminalId) -> bool {
        self.lex_rules().any(|rule| rule.terminal == Some(terminal)) || self.is_of_layout(terminal)
    }

    /// Whether a rule uses `terminal`, and can get it only by a match of its pattern. A `_` at the
    /// start of its name says that it need never match.
    pub fn needs_match(&self, terminal: TerminalId) -> bool {
        let uses =
            |production: &Production| production.symbols.contains(&Symbol::Terminal(terminal));
        !self.terminals[terminal].name.starts_with('_')
            && self.terminals.iter().all(|other| other.fallback != Some(terminal))
            && !self.is_of_layout(terminal)
            && self.productions.iter().any(uses)
    }

    pub fn no_terminals(&self) -> TerminalSet {
        BitSet::new(self.terminals.len())
    }

    /// The tokens that an input can have, as messages list them: the literals by their text,
    /// the other tokens as they are declared, and the end of input.
    pub fn listed_terminals(&self) -> Vec<TerminalId> {
        let listed = self
            .terminals
            .ids()
            .filter(|&id| Some(id) != self.error_terminal && self.token(id) == id);
        sorted_by_key(listed, |id| {
            let literal: Option<&String> = self.terminals[id].literal.as_ref();
            (id == END, literal.is_none(), literal)
        })
    }

    /// The labels of the tokens that are `accepted`, as a message lists them.
    #[cfg(feature = "unstable-reference")]
    pub fn labels(&self, mut accepted: impl FnMut(TerminalId) -> bool) -> Vec<&str> {
        let tokens = self.listed_terminals().into_iter();
        let terminals = tokens.filter(|&id| self.variants(id, Marks::ANY).any(&mut accepted));
        let mut labels: Vec<&str> = terminals.map(|id| self.terminals[id].label.as_str()).collect();
        labels.dedup();
        labels
    }

    /// The number of productions, without those of the starts. Each instance counts.
    pub fn rule_count(&self) -> usize {
        self.productions.len() - self.starts.len()
    }

    /// The terminals as a table's columns: the end of input comes last.
    pub fn columns(&self) -> impl Iterator<Item = TerminalId> + Clone + use<> {
        self.terminals.ids().skip(1).chain([END])
    }

    /// The nonterminals, without those of the starts' own productions.
    pub fn rules(&self) -> impl Iterator<Item = NonterminalId> + Clone + use<> {
        self.nonterminals.ids().take(self.nonterminals.len() - self.starts.len())
    }

    pub fn is_start(&self, production: ProductionId) -> bool {
        production.0 as usize >= self.rule_count()
    }

    /// The terminals, and then the nonterminals.
    pub fn symbol_number(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(id) => id.0 as usize,
            Symbol::Nonterminal(id) => self.terminals.len() + id.0 as usize,
        }
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id].name,
            Symbol::Nonterminal(id) => &self.nonterminals[id].name,
        }
    }

    /// [`Self::name`], without what marks add to it.
    pub fn written_name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[self.token(id)].name,
            Symbol::Nonterminal(id) => {
                self.nonterminals[id].copy_of.as_ref().unwrap_or(&self.nonterminals[id].name)
            }
        }
    }

    pub fn value_type(&self, symbol: Symbol) -> &ValueType {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id].value_type,
            Symbol::Nonterminal(id) => &self.nonterminals[id].value_type,
        }
    }

    /// The type of every symbol, and of all that actions take and give.
    pub fn value_types(&self) -> Vec<&ValueType> {
        let mut types: Vec<&ValueType> =
            self.nonterminals.iter().map(|rule| &rule.value_type).collect();
        types.extend(self.terminals.iter().map(|terminal| &terminal.value_type));
        for action in &self.actions {
            types.extend(action.parameters.iter().map(|parameter| &parameter.value_type));
            types.push(&action.result);
        }
        types
    }

    pub fn has_reports(&self) -> bool {
        self.actions.iter().any(|action| action.reports)
    }

    /// `Expr -> Expr "+" Term`, with a dot before the symbol at `dot`.
    pub fn describe(&self, production: ProductionId, dot: Option<usize>) -> String {
        let production @ Production { nonterminal, symbols, .. } = &self.productions[production];
        let mut text: String = format!("{} ->", self.nonterminals[*nonterminal].name);
        for index in 0..symbols.len() {
            let mark: &str = if dot == Some(index) { " •" } else { "" };
            let _ = write!(text, "{mark} {}", self.name_at(production, index));
        }
        match dot {
            Some(dot) if dot == symbols.len() => text + " •",
            None if symbols.is_empty() => {
                text + if self.options.is_textbook { " ε" } else { " ()" }
            }
            _ => text,
        }
    }
}
