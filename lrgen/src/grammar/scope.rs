//! What each name and literal of a file stands for.

use super::{Grammar, Precedence, PrecedenceId, TerminalId, tokens};
use crate::collections::Map;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span, wording};
use crate::syntax::ast::{ERROR_TOKEN, File, Name, Rule, Symbol, SymbolKind, TokenName};

/// The built-in templates, each of an item and a separator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ListKind {
    Sep,
    Sep1,
    SepEnd,
}

pub const LISTS: [(&str, ListKind); 3] =
    [("Sep", ListKind::Sep), ("Sep1", ListKind::Sep1), ("SepEnd", ListKind::SepEnd)];

/// The built-in template of a token, or any keyword that its pattern matches.
pub const OR_KEYWORD: &str = "OrKeyword";

/// The names of the built-in templates.
pub fn built_ins<'a>() -> impl Iterator<Item = &'a str> {
    LISTS.into_iter().map(|(name, _)| name).chain([OR_KEYWORD])
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Terminal(TerminalId),
    /// The index of a rule in the file.
    Rule(usize),
    List(ListKind),
    OrKeyword,
}

/// A member of a precedence level. A token is the same under its name and its literal.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Ranked<'a> {
    Terminal(TerminalId),
    Name(&'a str),
    Literal(&'a str),
}

pub struct Scope<'a> {
    pub source: &'a Source,
    pub file: &'a File,
    pub(super) names: Map<&'a str, Meaning>,
    pub(super) literals: Map<&'a str, TerminalId>,
    ranks: Map<Ranked<'a>, PrecedenceId>,
}

pub fn duplicate(what: &str, again: Span, first: Span) -> Diagnostic {
    let (first, again) = (first.min(again), first.max(again));
    Diagnostic::error(Code::Duplicate, what).label(again, "again here").label(first, "first here")
}

impl<'a> Scope<'a> {
    /// Gathers the declarations of `file`, and puts its terminals and precedence in `grammar`.
    pub fn declare(
        source: &'a Source,
        file: &'a File,
        grammar: &mut Grammar,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let (names, literals, ranks) = Default::default();
        let mut scope = Self { source, file, names, literals, ranks };
        tokens::declare(&mut scope, grammar, diagnostics);
        scope.declare_rules(grammar, diagnostics);
        scope.declare_precedence(grammar, diagnostics);
        for (name, kind) in LISTS {
            scope.names.entry(name).or_insert(Meaning::List(kind));
        }
        scope.names.entry(OR_KEYWORD).or_insert(Meaning::OrKeyword);
        scope
    }

    fn declare_rules(&mut self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        for (index, rule) in self.file.rules.iter().enumerate() {
            let Name { text, span } = &rule.name;
            let message = format!("`{text}` is defined twice");
            match self.meaning(text) {
                _ if text == ERROR_TOKEN => diagnostics.push(tokens::reserved(*span)),
                Some(Meaning::Rule(first)) => diagnostics.push(
                    duplicate(&message, *span, self.file.rules[first].name.span)
                        .help("put all the alternatives in one rule"),
                ),
                Some(Meaning::Terminal(id)) => {
                    diagnostics.push(duplicate(&message, *span, grammar.terminals[id].span));
                }
                _ => drop(self.names.insert(text, Meaning::Rule(index))),
            }
        }
    }

    fn declare_precedence(&mut self, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
        for (level, line) in self.file.precedence.iter().enumerate() {
            for member in &line.members {
                let (key, span): (Ranked, Span) = (self.ranked(member), member.name().span);
                let name: String = member.to_string();
                if let Some(&first) = self.ranks.get(&key) {
                    let message = format!("`{name}` is given a precedence twice");
                    diagnostics.push(duplicate(&message, span, grammar.precedences[first].span));
                    continue;
                }
                let associativity = line.associativity;
                let id = grammar.precedences.push(Precedence { name, level, associativity, span });
                if let Ranked::Terminal(terminal) = key {
                    grammar.terminals[terminal].precedence = Some(id);
                }
                self.ranks.insert(key, id);
            }
        }
    }

    fn ranked(&self, name: &'a TokenName) -> Ranked<'a> {
        match (self.terminal(name), name) {
            (Some(terminal), _) => Ranked::Terminal(terminal),
            (None, TokenName::Named(name)) => Ranked::Name(&name.text),
            (None, TokenName::Literal(name)) => Ranked::Literal(&name.text),
        }
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.names.get(name).copied()
    }

    pub fn literal(&self, text: &str) -> Option<TerminalId> {
        self.literals.get(text).copied()
    }

    pub fn named_terminal(&self, name: &str) -> Option<TerminalId> {
        match self.meaning(name)? {
            Meaning::Terminal(terminal) => Some(terminal),
            _ => None,
        }
    }

    pub fn terminal(&self, name: &TokenName) -> Option<TerminalId> {
        match name {
            TokenName::Named(name) => self.named_terminal(&name.text),
            TokenName::Literal(name) => self.literal(&name.text),
        }
    }

    /// The `T` of `symbol`, if that is an `OrKeyword<T>` in `rule` and `T` is a token's name.
    pub fn keyword_token(&self, rule: &Rule, symbol: &Symbol) -> Option<TerminalId> {
        let SymbolKind::Named(name, arguments) = &symbol.kind else { return None };
        let SymbolKind::Named(token, _) = &arguments.first()?.kind else { return None };
        let is_such: bool = self.meaning(&name.text) == Some(Meaning::OrKeyword)
            && rule.parameter(&token.text).is_none();
        self.named_terminal(&token.text).filter(|_| is_such)
    }

    pub fn precedence(&self, name: &'a TokenName) -> Option<PrecedenceId> {
        self.ranks.get(&self.ranked(name)).copied()
    }

    /// Reports a name that is none of the `candidates`, unless damaged text may have declared it,
    /// or included a file that does.
    pub fn report_unknown<'n>(
        &self,
        what: &str,
        name: &Name,
        candidates: impl IntoIterator<Item = &'n str>,
        advice: impl FnOnce() -> String,
        diagnostics: &mut Diagnostics,
    ) {
        const MOST_SEARCHED: usize = 100;
        let may_declare = |&span: &Span| {
            let text: &str = self.source.slice(span);
            text.contains(&name.text) || text.contains("include \"")
        };
        if self.file.damage.len() > MOST_SEARCHED || self.file.damage.iter().any(may_declare) {
            return;
        }
        let unknown =
            Diagnostic::error(Code::UnknownName, format!("there is no {what} `{}`", name.text))
                .at(name.span);
        if let Some(disabled) =
            self.file.disabled.names.iter().find(|disabled| disabled.text == name.text)
        {
            let unknown = unknown.label(disabled.span, "a `#[cfg]` turns this one off");
            return diagnostics.push(unknown.help("give what uses it the same `#[cfg]`"));
        }
        let is_worth_searching: bool = diagnostics.error_count() < MOST_SEARCHED;
        let closest = is_worth_searching.then(|| wording::closest(&name.text, candidates));
        diagnostics.push(unknown.suggest_or(closest.flatten(), advice));
    }
}
