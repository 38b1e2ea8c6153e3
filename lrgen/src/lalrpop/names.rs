//! What each name stands for, and what it is called in the `.lr` file.

use super::scanner::Kind;
use super::tree::{Conversion, Grammar, Rule, Spelling, Symbol, SymbolKind};
use crate::collections::{Map, Set};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span, wording};
use crate::grammar::{camel_case, fresh};
use crate::syntax::ast::{ERROR_TOKEN, Name};

/// Words that a `.lr` file cannot have as a symbol everywhere.
const RESERVED: [&str; 5] = ["_", "mut", "do", "if", ERROR_TOKEN];

pub struct Names<'a> {
    /// Under different `#[cfg]`, a name may have several rules.
    rules: Map<&'a str, Vec<usize>>,
    conversions: Map<&'a Spelling, &'a Conversion>,
    renamed: Map<&'a str, String>,
    /// Every word of the file, and the names that have been made up.
    taken: Set<String>,
    /// The names of what the import may add.
    pub added: Added,
}

#[derive(Default)]
pub struct Added {
    /// A template that makes a literal count as a value.
    pub keep: String,
    /// Inline rules for `@L` and `@R`, where a location is no `usize`.
    pub start: String,
    pub end: String,
    /// The parameter of the context that they read.
    pub locations: String,
    /// An inline rule for `!`.
    pub recovery: String,
    /// The rule for a precedence level, by the index of the rule that has it.
    pub levels: Map<(usize, u32), String>,
}

impl<'a> Names<'a> {
    /// None after an error.
    pub fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        let words =
            grammar.tokens.iter().filter(|token| matches!(token.kind, Kind::Word | Kind::Escaped));
        let mut names = Self {
            rules: Map::default(),
            conversions: grammar.conversions().iter().map(|own| (&own.terminal, own)).collect(),
            renamed: Map::default(),
            taken: words
                .clone()
                .map(|token| token.text)
                .chain(RESERVED)
                .map(str::to_owned)
                .collect(),
            added: Added::default(),
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            names.rules.entry(&rule.name.text).or_default().push(index);
        }
        for token in words.filter(|own| own.kind == Kind::Escaped || RESERVED.contains(&own.text)) {
            let text: &str = token.text.trim_matches('`');
            if !names.renamed.contains_key(text) {
                let new: String = names.fresh(&camel_case(text));
                names.renamed.insert(text, new);
            }
        }
        names.added = names.additions(grammar);

        let entries = grammar.matching.iter().flat_map(|block| &block.entries);
        let mapped: Set<&Spelling> = entries.filter_map(|entry| entry.terminal.as_ref()).collect();
        let errors_before: usize = diagnostics.error_count();
        for (rule, alternative) in grammar.alternatives() {
            alternative
                .walk(|symbol| diagnostics.extend(names.check(grammar, &mapped, rule, symbol)));
        }
        (diagnostics.error_count() == errors_before).then_some(names)
    }

    fn additions(&mut self, grammar: &Grammar) -> Added {
        let [keep, start, end, locations, recovery] =
            ["Keep", "Start", "End", "locations", "Recovery"].map(|name| self.fresh(name));
        let mut levels: Map<(usize, u32), String> = Map::default();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let own = rule.alternatives.iter().filter_map(|alternative| alternative.level);
            for level in own.chain([0]).filter(|_| rule.is_ranked()) {
                let wanted: String = format!("{}{level}", self.spell(&rule.name.text));
                levels.entry((index, level)).or_insert_with(|| self.fresh(&wanted));
            }
        }
        Added { keep, start, end, locations, recovery, levels }
    }

    /// `wanted`, or that with a number.
    pub fn fresh(&mut self, wanted: &str) -> String {
        fresh(wanted, &mut self.taken)
    }

    pub fn spell<'n>(&'n self, name: &'n str) -> &'n str {
        self.renamed.get(name).map_or(name, String::as_str)
    }

    /// The indices of the rules that `symbol` names, where it stands in the rule `within`.
    pub fn rules(&self, within: &Rule, symbol: &Symbol) -> &[usize] {
        let name: &str = match &symbol.kind {
            SymbolKind::Plain(Spelling::Name(name)) if within.parameter(symbol).is_none() => name,
            SymbolKind::Macro(name, _) => &name.text,
            _ => return &[],
        };
        self.rules.get(name).map_or(&[], Vec::as_slice)
    }

    /// Of several for one terminal, LALRPOP takes the last.
    pub fn conversion(&self, terminal: &Spelling) -> Option<&'a Conversion> {
        self.conversions.get(terminal).copied()
    }

    fn check(
        &self,
        grammar: &Grammar,
        mapped: &Set<&Spelling>,
        rule: &Rule,
        symbol: &Symbol,
    ) -> Option<Diagnostic> {
        let (name, span, count): (&str, Span, usize) = match &symbol.kind {
            SymbolKind::Plain(own)
                if mapped.contains(own) || self.conversions.contains_key(own) =>
            {
                return None;
            }
            SymbolKind::Plain(Spelling::Name(name)) if rule.parameter(symbol).is_none() => {
                (name, symbol.span, 0)
            }
            SymbolKind::Macro(Name { text, span }, arguments) => (text, *span, arguments.len()),
            _ => return None,
        };
        let rules: &[usize] = self.rules(rule, symbol);
        if rules.is_empty() {
            let message = format!("there is no nonterminal or terminal `{name}`");
            return Some(Diagnostic::error(Code::UnknownName, message).at(span));
        }
        let mut arities = rules.iter().map(|&index| grammar.rules[index].parameters.len());
        let message = format!(
            "`{name}` takes {}",
            wording::count(arities.find(|&arity| arity != count)?, "argument")
        );
        Some(
            Diagnostic::error(Code::TemplateArity, message)
                .label(symbol.span, format!("this has {count}")),
        )
    }
}
