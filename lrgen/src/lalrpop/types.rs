//! The types that LALRPOP infers, as text.

use super::edits::apply;
use super::names::Names;
use super::scanner::{Token, code_tokens};
use super::tree::{
    ActionKind, Alternative, Conversion, Grammar, Item, Rule, Symbol, SymbolKind, selected,
};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::ast::Repetition;

/// Past this, a type is past the limit on its words too.
const MOST_BYTES: usize = 64 * limits::TYPE_WORDS;

pub struct Types {
    /// That of each rule. A macro's parameter stands for the type of its argument.
    pub rules: Vec<String>,
    pub location: String,
    pub token: String,
    error: String,
}

impl Types {
    pub fn new(grammar: &Grammar, names: &Names) -> Fallible<Self> {
        let written = |span: Option<Span>, default: &str| {
            span.map_or(default, |span| grammar.slice(span)).to_owned()
        };
        let external = grammar.external.as_ref();
        let mut types = Self {
            rules: Vec::new(),
            location: match grammar.token_type() {
                Some(_) => written(external.and_then(|own| own.location), "()"),
                None => "usize".to_owned(),
            },
            token: written(grammar.token_type(), "lalrpop_util::lexer::Token<'input>"),
            error: written(external.and_then(|own| own.error), "&'static str"),
        };
        let declared =
            |rule: &Rule| rule.value_type.map(|span| spelled(grammar.slice(span), rule, names));
        let known: Vec<Option<String>> = grammar.rules.iter().map(declared).collect();
        let mut inference = Inference { grammar, names, types: &types, known };
        // A rule mostly uses later ones, or mostly earlier ones.
        let mut unknown: Vec<usize> = (0..grammar.rules.len()).collect();
        while !unknown.is_empty() {
            let count: usize = unknown.len();
            unknown.retain(|&index| !inference.infer(index));
            unknown.reverse();
            if let Some(&index) = unknown.iter().min().filter(|_| unknown.len() == count) {
                let name = &grammar.rules[index].name;
                return Diagnostic::error(
                    Code::UnclearValue,
                    format!("the type of `{}` cannot be inferred", name.text),
                )
                .at(name.span)
                .help(format!("write `{}: Type =`", name.text))
                .into();
            }
        }
        types.rules = inference.known.into_iter().flatten().collect();
        Ok(types)
    }

    /// `ParseError` or `ErrorRecovery`, with its arguments.
    pub fn of_lalrpop(&self, name: &str) -> String {
        format!("lalrpop_util::{name}<{}, {}, {}>", self.location, self.token, self.error)
    }

    pub fn of_conversion(&self, grammar: &Grammar, conversion: &Conversion) -> String {
        let inside = |span: &Span| {
            grammar
                .slice(Span::new(span.start + 1, span.end - 1))
                .trim_start()
                .trim_end_matches(' ')
                .to_owned()
        };
        match &conversion.values[..] {
            [] => self.token.clone(),
            values => product(&values.iter().map(inside).collect::<Vec<String>>()),
        }
    }

    /// Whether a location is the very offset that the parser has.
    pub fn has_offsets(&self) -> bool {
        self.location == "usize"
    }
}

/// A declared type, with the parameters of its rule as the `.lr` file calls them.
fn spelled(text: &str, rule: &Rule, names: &Names) -> String {
    let renamed = rule.parameters.iter().map(|own| (own.text.as_str(), names.spell(&own.text)));
    substituted(text, &renamed.collect::<Vec<(&str, &str)>>())
}

fn substituted(text: &str, arguments: &[(&str, &str)]) -> String {
    let tokens: Vec<Token> = code_tokens(text);
    let edit = |(index, token): (usize, &Token)| {
        let (_, argument) = arguments.iter().find(|(name, _)| *name == token.text)?;
        (index == 0 || tokens[index - 1].text != ":").then(|| (token.span, (*argument).to_owned()))
    };
    apply(text, tokens.iter().enumerate().filter_map(edit).collect())
}

fn product(types: &[String]) -> String {
    match types {
        [only] => only.clone(),
        _ => format!("({})", types.join(", ")),
    }
}

struct Inference<'a> {
    grammar: &'a Grammar<'a>,
    names: &'a Names<'a>,
    types: &'a Types,
    known: Vec<Option<String>>,
}

impl Inference<'_> {
    /// Whether the type of the rule at `index` is known now. Any alternative without code gives it.
    fn infer(&mut self, index: usize) -> bool {
        let rule: &Rule = &self.grammar.rules[index];
        let of = |alternative: &Alternative| match &alternative.action {
            None => self.sequence(rule, &alternative.items),
            Some(action) => {
                (action.kind == ActionKind::Location).then(|| self.types.location.clone())
            }
        };
        if self.known[index].is_none() {
            self.known[index] = rule.alternatives.iter().find_map(of);
        }
        self.known[index].is_some()
    }

    fn sequence(&self, rule: &Rule, items: &[Item]) -> Option<String> {
        let symbols = selected(items).into_iter().map(|index| &items[index].symbol);
        Some(product(&self.all(rule, symbols)?))
    }

    fn all<'s>(
        &self,
        rule: &Rule,
        symbols: impl Iterator<Item = &'s Symbol>,
    ) -> Option<Vec<String>> {
        let mut bytes: usize = 0;
        let of = |symbol: &Symbol| {
            self.symbol(rule, symbol)
                .inspect(|own| bytes += own.len())
                .filter(|_| bytes <= MOST_BYTES)
        };
        symbols.map(of).collect()
    }

    fn symbol(&self, rule: &Rule, symbol: &Symbol) -> Option<String> {
        let callee: Option<usize> = self.names.rules(rule, symbol).first().copied();
        Some(match &symbol.kind {
            SymbolKind::Plain(spelling) => match (rule.parameter(symbol), callee) {
                (Some(index), _) => self.names.spell(&rule.parameters[index].text).to_owned(),
                (None, Some(callee)) => self.known[callee].clone()?,
                (None, None) => (self.names.conversion(spelling))
                    .map_or("&'input str".to_owned(), |own| {
                        self.types.of_conversion(self.grammar, own)
                    }),
            },
            SymbolKind::Macro(_, arguments) => self.instance(rule, callee?, arguments)?,
            SymbolKind::Group(items) => self.sequence(rule, items)?,
            SymbolKind::Repeated(item, Repetition::Optional) => {
                format!("Option<{}>", self.symbol(rule, item)?)
            }
            SymbolKind::Repeated(item, _) => format!("Vec<{}>", self.symbol(rule, item)?),
            SymbolKind::Location(_) => self.types.location.clone(),
            SymbolKind::Error => self.types.of_lalrpop("ErrorRecovery"),
        })
    }

    /// Only the arguments that the type mentions need to be known.
    fn instance(&self, rule: &Rule, callee: usize, arguments: &[Symbol]) -> Option<String> {
        let general: &str = self.known[callee].as_deref()?;
        let words: Vec<Token> = code_tokens(general);
        let parameters =
            self.grammar.rules[callee].parameters.iter().map(|own| self.names.spell(&own.text));
        let (names, symbols): (Vec<&str>, Vec<&Symbol>) = parameters
            .zip(arguments)
            .filter(|(name, _)| words.iter().any(|word| word.text == *name))
            .unzip();
        let types: Vec<String> = self.all(rule, symbols.into_iter())?;
        let pairs: Vec<(&str, &str)> =
            names.into_iter().zip(types.iter().map(String::as_str)).collect();
        let length = |word: &Token| {
            pairs.iter().find(|pair| pair.0 == word.text).map_or(0, |pair| pair.1.len())
        };
        (words.iter().map(length).sum::<usize>() <= MOST_BYTES)
            .then(|| substituted(general, &pairs))
    }
}
