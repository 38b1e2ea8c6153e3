//! Infers the type of each rule that declares none, for every set of features.

use super::{Types, product};
use crate::diagnostics::{Code, Diagnostic, Fallible};
use crate::limits;
use crate::syntax::ast::Repetition;
use crate::tools::import::edits::substituted;
use crate::tools::import::lalrpop::expansion::Expansion;
use crate::tools::import::lalrpop::names::Names;
use crate::tools::import::lalrpop::presence::{ALWAYS, Cases, Features, NEVER, Presence};
use crate::tools::import::lalrpop::tree::{
    ActionKind, Alternative, Grammar, Item, Rule, Symbol, SymbolKind, selected,
};
use crate::tools::import::scanner::{Token, code_tokens};

/// Past this, a type is past the limit on its words too.
const MOST_BYTES: usize = 64 * limits::TYPE_WORDS;

pub struct Inference<'a> {
    pub grammar: &'a Grammar<'a>,
    pub names: &'a Names<'a>,
    pub expansion: &'a Expansion<'a>,
    pub types: &'a Types,
    /// The types of each rule so far, starting with those that are declared.
    pub known: Vec<Cases<String>>,
}

impl Inference<'_> {
    /// The types of each rule.
    pub fn run(mut self) -> Fallible<Vec<Cases<String>>> {
        let mut unknown: Vec<usize> = (0..self.grammar.rules.len()).collect();
        while unknown.iter().filter(|&&index| self.infer(index)).count() > 0 {
            unknown.retain(|&index| self.unknown(index) != NEVER);
            // A rule mostly uses later ones, or mostly earlier ones.
            unknown.reverse();
        }
        (0..self.grammar.rules.len()).try_for_each(|index| self.check(index))?;
        let completed = |(cases, rule): (Cases<String>, &Rule)| match &cases[..] {
            [] => vec![(rule.cfg.presence, "()".to_owned())],
            [(_, only)] => vec![(rule.cfg.presence, only.clone())],
            _ => cases,
        };
        Ok(self.known.into_iter().zip(&self.grammar.rules).map(completed).collect())
    }

    /// Where the rule at `index` is there, and has no type yet.
    fn unknown(&self, index: usize) -> Presence {
        let features: &Features = &self.grammar.features;
        let known: Presence = features.any(self.known[index].iter().map(|case| case.0));
        features.without(self.grammar.rules[index].cfg.presence, known)
    }

    /// Where LALRPOP has any alternative of `rule`.
    fn expanded(&self, rule: &Rule) -> Presence {
        let presences =
            rule.alternatives.iter().map(|written| self.expansion.of_alternative(written));
        self.grammar.features.any(presences)
    }

    /// Whether more is known now of the type of the rule at `index`. Any alternative without code gives
    /// that. One without a condition is asked first, since every instance of a macro has it.
    fn infer(&mut self, index: usize) -> bool {
        let (features, rule): (&Features, &Rule) =
            (&self.grammar.features, &self.grammar.rules[index]);
        let (before, expanded): (Presence, Presence) = (self.unknown(index), self.expanded(rule));
        let (plain, conditional): (Vec<&Alternative>, Vec<&Alternative>) =
            rule.alternatives.iter().partition(|written| written.condition.is_none());
        for alternative in plain.into_iter().chain(conditional) {
            let unused: Presence = features.without(alternative.cfg.presence, expanded);
            let counts: Presence = features.or(self.expansion.of_alternative(alternative), unused);
            let wanted: Presence = features.and(counts, self.unknown(index));
            if wanted != NEVER {
                for (presence, text) in self.alternative(rule, alternative) {
                    features.add_case(&mut self.known[index], features.and(presence, wanted), text);
                }
            }
        }
        self.unknown(index) != before && !features.is_exhausted()
    }

    /// Refuses a rule without a type, and a macro whose conditions choose among types.
    fn check(&self, index: usize) -> Fallible<()> {
        let (features, rule): (&Features, &Rule) =
            (&self.grammar.features, &self.grammar.rules[index]);
        let (name, known): (&str, &Cases<String>) = (&rule.name.text, &self.known[index]);
        let refusal =
            |message: String| Diagnostic::error(Code::UnclearValue, message).at(rule.name.span);
        if known.is_empty() && features.holds_without_features(self.expanded(rule)) {
            let refusal = refusal(format!("the type of `{name}` cannot be inferred"));
            return refusal.help(format!("write `{name}: Type =`")).into();
        }
        let typed = rule.alternatives.iter().filter(|written| written.action.is_none());
        if rule.value_type.is_some() || typed.clone().any(|written| written.condition.is_none()) {
            return Ok(());
        }
        for alternative in typed {
            for (presence, text) in self.alternative(rule, alternative) {
                let presence: Presence =
                    features.and(presence, self.expansion.of_alternative(alternative));
                let differs = |case: &&(Presence, String)| {
                    case.1 != text && features.and(case.0, presence) != NEVER
                };
                if let Some((_, first)) = known.iter().find(differs) {
                    return refusal(format!("the type of `{name}` depends on its conditions"))
                        .label(
                            alternative.span,
                            format!("this gives `{text}`, and another `{first}`"),
                        )
                        .help("make a macro for each type, or write the type if the two are one")
                        .into();
                }
            }
        }
        Ok(())
    }

    fn alternative(&self, rule: &Rule, alternative: &Alternative) -> Cases<String> {
        match &alternative.action {
            None => self.sequence(rule, &alternative.items),
            Some(action) if action.kind == ActionKind::Location => {
                vec![(ALWAYS, self.types.location.clone())]
            }
            Some(_) => Vec::new(),
        }
    }

    fn sequence(&self, rule: &Rule, items: &[Item]) -> Cases<String> {
        let symbols = selected(items).into_iter().map(|index| &items[index].symbol);
        let tuples = self.all(rule, symbols).into_iter();
        tuples.map(|(presence, types)| (presence, product(&types))).collect()
    }

    /// The types that the `symbols` can have together.
    fn all<'s>(
        &self,
        rule: &Rule,
        symbols: impl Iterator<Item = &'s Symbol>,
    ) -> Cases<Vec<String>> {
        let features: &Features = &self.grammar.features;
        let mut tuples: Cases<Vec<String>> = vec![(ALWAYS, Vec::new())];
        for symbol in symbols {
            let (types, shorter) = (self.symbol(rule, symbol), std::mem::take(&mut tuples));
            for (before, tuple) in &shorter {
                let bytes: usize = tuple.iter().map(String::len).sum();
                let fits = |case: &&(Presence, String)| {
                    bytes + case.1.len() <= MOST_BYTES && tuple.len() < limits::TYPE_WORDS
                };
                for (presence, text) in types.iter().filter(fits) {
                    let longer: Vec<String> = tuple.iter().chain([text]).cloned().collect();
                    features.add_case(&mut tuples, features.and(*before, *presence), longer);
                }
            }
        }
        tuples
    }

    fn symbol(&self, rule: &Rule, symbol: &Symbol) -> Cases<String> {
        let only = |text: &str| vec![(ALWAYS, text.to_owned())];
        let callees: Vec<usize> = self.names.rules(rule, symbol);
        if let Some(index) = rule.parameter(symbol) {
            return only(self.names.spell(&rule.parameters[index].text));
        }
        match &symbol.kind {
            SymbolKind::Plain(spelling) => {
                let conversions = self.names.conversions(spelling);
                if callees.is_empty() && conversions.is_empty() {
                    return only("&'input str");
                }
                let of_terminal = conversions.iter().map(|&(presence, conversion)| {
                    (presence, self.types.of_conversion(self.grammar, conversion))
                });
                callees
                    .iter()
                    .flat_map(|&callee| self.known[callee].clone())
                    .chain(of_terminal)
                    .collect()
            }
            SymbolKind::Macro(_, arguments) => {
                callees.iter().flat_map(|&callee| self.instance(rule, callee, arguments)).collect()
            }
            SymbolKind::Group(items) => self.sequence(rule, items),
            SymbolKind::Repeated(item, repetition) => {
                let name: &str = if *repetition == Repetition::Optional { "Option" } else { "Vec" };
                let items = self.symbol(rule, item).into_iter();
                items.map(|(presence, text)| (presence, format!("{name}<{text}>"))).collect()
            }
            SymbolKind::Location(_) => only(&self.types.location),
            SymbolKind::Error => only(&self.types.of_lalrpop("ErrorRecovery")),
        }
    }

    /// Only the arguments that the type mentions need to be known.
    fn instance(&self, rule: &Rule, callee: usize, arguments: &[Symbol]) -> Cases<String> {
        let features: &Features = &self.grammar.features;
        let mut cases: Cases<String> = Vec::new();
        for (of_callee, general) in &self.known[callee] {
            let words: Vec<Token> = code_tokens(general);
            let parameters = self.grammar.rules[callee].parameters.iter();
            let (names, symbols): (Vec<&str>, Vec<&Symbol>) = parameters
                .map(|parameter| self.names.spell(&parameter.text))
                .zip(arguments)
                .filter(|(name, _)| words.iter().any(|word| word.text == *name))
                .unzip();
            for (of_arguments, types) in self.all(rule, symbols.into_iter()) {
                let pairs: Vec<(&str, &str)> =
                    names.iter().copied().zip(types.iter().map(String::as_str)).collect();
                let length = |word: &Token| {
                    pairs.iter().find(|pair| pair.0 == word.text).map_or(0, |pair| pair.1.len())
                };
                if words.iter().map(length).sum::<usize>() <= MOST_BYTES {
                    let presence: Presence = features.and(*of_callee, of_arguments);
                    features.add_case(&mut cases, presence, substituted(general, &pairs));
                }
            }
        }
        cases
    }
}
