//! The types that LALRPOP infers, as text.

mod inference;

use self::inference::Inference;
use super::expansion::Expansion;
use super::names::Names;
use super::presence::Cases;
use super::tree::{Conversion, Grammar, Rule};
use crate::diagnostics::{Fallible, Span};
use crate::tools::import::edits::substituted;

pub struct Types {
    /// The types of each rule, of which it has at least one. A macro's parameter stands for the type
    /// of its argument.
    pub rules: Vec<Cases<String>>,
    pub location: String,
    pub token: String,
    error: String,
}

impl Types {
    pub fn new(grammar: &Grammar, names: &Names, expansion: &Expansion) -> Fallible<Self> {
        let written = |span: Option<Span>, default: &str| {
            span.map_or(default, |span| grammar.slice(span)).to_owned()
        };
        let external = grammar.external.as_ref();
        let mut types = Self {
            rules: Vec::new(),
            location: match grammar.token_type() {
                Some(_) => written(external.and_then(|block| block.location), "()"),
                None => "usize".to_owned(),
            },
            token: written(grammar.token_type(), "lalrpop_util::lexer::Token<'input>"),
            error: written(external.and_then(|block| block.error), "&'static str"),
        };
        let declared = |rule: &Rule| {
            let text = rule.value_type.map(|span| spelled(grammar.slice(span), rule, names));
            Vec::from_iter(text.map(|text| (rule.cfg.presence, text)))
        };
        let known: Vec<Cases<String>> = grammar.rules.iter().map(declared).collect();
        types.rules = Inference { grammar, names, expansion, types: &types, known }.run()?;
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
    let renamed = rule.parameters.iter().map(|name| (name.text.as_str(), names.spell(&name.text)));
    substituted(text, &renamed.collect::<Vec<(&str, &str)>>())
}

fn product(types: &[String]) -> String {
    match types {
        [only] => only.clone(),
        _ => format!("({})", types.join(", ")),
    }
}
