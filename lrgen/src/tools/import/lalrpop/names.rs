//! What each name stands for, and what it is called in the `.lr` file.

use super::presence::{Cases, NEVER, Presence};
use super::tree::{Conversion, Grammar, Rule, Spelling, Symbol, SymbolKind};
use crate::collections::{Map, Set};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span, wording};
use crate::grammar::{camel_case, fresh};
use crate::syntax::ast::{ERROR_TOKEN, Name};
use crate::tools::import::scanner::Kind;

/// Words that a `.lr` file cannot have as a symbol everywhere.
const RESERVED: [&str; 5] = ["_", "mut", "do", "if", ERROR_TOKEN];

pub struct Names<'a> {
    /// Under different `#[cfg]`, a name may have several rules.
    rules: Map<&'a str, Vec<usize>>,
    arities: Vec<usize>,
    conversions: Map<&'a Spelling, Cases<&'a Conversion>>,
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
            arities: grammar.rules.iter().map(|rule| rule.parameters.len()).collect(),
            conversions: conversions(grammar),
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
        for token in
            words.filter(|word| word.kind == Kind::Escaped || RESERVED.contains(&word.text))
        {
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
        // A mistake that only a feature brings in is left to the builds that have the feature.
        let checked = grammar.alternatives().filter(|(rule, alternative)| {
            grammar.features.holds_without_features(grammar.presence(rule, alternative))
        });
        for (rule, alternative) in checked {
            alternative.walk(|symbol| diagnostics.extend(names.check(&mapped, rule, symbol)));
        }
        (diagnostics.error_count() == errors_before).then_some(names)
    }

    fn additions(&mut self, grammar: &Grammar) -> Added {
        let [keep, start, end, locations, recovery] =
            ["Keep", "Start", "End", "locations", "Recovery"].map(|name| self.fresh(name));
        let mut levels: Map<(usize, u32), String> = Map::default();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let ranked = rule.alternatives.iter().filter(|written| !written.ranking.is_empty());
            for level in ranked.flat_map(|written| written.level.into_iter().chain([0])) {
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

    /// The indices of the rules that `symbol` may mean, where it stands in the rule `within`.
    pub fn rules(&self, within: &Rule, symbol: &Symbol) -> Vec<usize> {
        let (name, arity): (&str, usize) = match &symbol.kind {
            SymbolKind::Plain(Spelling::Name(name)) if within.parameter(symbol).is_none() => {
                (name, 0)
            }
            SymbolKind::Macro(name, arguments) => (&name.text, arguments.len()),
            _ => return Vec::new(),
        };
        self.with_arity(name, arity)
    }

    pub fn with_arity(&self, name: &str, arity: usize) -> Vec<usize> {
        let namesakes = self.rules.get(name).into_iter().flatten().copied();
        namesakes.filter(|&index| self.arities[index] == arity).collect()
    }

    /// Each conversion of `terminal`, with where it counts.
    pub fn conversions(&self, terminal: &Spelling) -> &[(Presence, &'a Conversion)] {
        self.conversions.get(terminal).map_or(&[], Vec::as_slice)
    }

    fn check(&self, mapped: &Set<&Spelling>, rule: &Rule, symbol: &Symbol) -> Option<Diagnostic> {
        let (name, span, count): (&str, Span, usize) = match &symbol.kind {
            SymbolKind::Plain(spelling)
                if mapped.contains(spelling) || self.conversions.contains_key(spelling) =>
            {
                return None;
            }
            SymbolKind::Plain(Spelling::Name(name)) if rule.parameter(symbol).is_none() => {
                (name, symbol.span, 0)
            }
            SymbolKind::Macro(Name { text, span }, arguments) => (text, *span, arguments.len()),
            _ => return None,
        };
        if !self.rules(rule, symbol).is_empty() {
            return None;
        }
        let Some(namesakes) = self.rules.get(name) else {
            let message = format!("there is no nonterminal or terminal `{name}`");
            return Some(Diagnostic::error(Code::UnknownName, message).at(span));
        };
        let message =
            format!("`{name}` takes {}", wording::count(self.arities[namesakes[0]], "argument"));
        Some(
            Diagnostic::error(Code::TemplateArity, message)
                .label(symbol.span, format!("this has {count}")),
        )
    }
}

/// Of several conversions for one terminal, LALRPOP takes the last that is not turned off.
fn conversions<'a>(grammar: &'a Grammar) -> Map<&'a Spelling, Cases<&'a Conversion>> {
    let mut by_terminal: Map<&Spelling, Cases<&Conversion>> = Map::default();
    for conversion in grammar.conversions().iter().rev() {
        let later: &mut Cases<&Conversion> = by_terminal.entry(&conversion.terminal).or_default();
        let taken: Presence = grammar.features.any(later.iter().map(|case| case.0));
        let presence: Presence = grammar.features.without(conversion.cfg.presence, taken);
        if presence != NEVER {
            later.push((presence, conversion));
        }
    }
    by_terminal
}
