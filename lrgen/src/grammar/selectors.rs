//! Tells *selectors* from tokens: literals that only steer a template's conditions, as in `Atom<"all">`.
//!
//! Whether an argument is matched may depend on the other arguments. So the templates are expanded here,
//! as far as literals go: any other argument counts as one and the same.

use super::flags::Formula;
use crate::collections::{Map, Set};
use crate::diagnostics::Span;
use crate::limits;
use crate::syntax::ast::{File, Name, Rule, Symbol, SymbolKind};

/// The index of a rule, and the text of each of its arguments that is a literal.
type Instance<'a> = (usize, Vec<Option<&'a str>>);

/// The places of the literals that are passed to templates, and that no instance has as a symbol.
pub fn selectors(file: &File) -> Set<Span> {
    let rules = file.rules.iter().enumerate();
    let (templates, plain): (Vec<_>, Vec<_>) =
        rules.partition(|(_, rule)| !rule.parameters.is_empty());
    let names = templates.iter().map(|&(index, rule)| (rule.name.text.as_str(), index));
    let templates = Templates { rules: &file.rules, flags: &file.flags, indices: names.collect() };
    let roots: Vec<Instance> = plain.iter().map(|&(index, _)| (index, Vec::new())).collect();
    let mut found: Set<Span> = Set::default();
    let Some(matched) = templates.matched_literals(roots) else { return found };
    for rule in &file.rules {
        rule.walk(|symbol| {
            for argument in templates.call(symbol).map_or(&[][..], |call| call.1) {
                if matches!(&argument.kind, SymbolKind::Literal(text) if !matched.contains(&**text))
                {
                    found.insert(argument.span);
                }
            }
        });
    }
    found
}

struct Templates<'a> {
    rules: &'a [Rule],
    flags: &'a [Name],
    indices: Map<&'a str, usize>,
}

impl<'a> Templates<'a> {
    /// The index and the arguments of the grammar's own template that `symbol` uses.
    fn call(&self, symbol: &'a Symbol) -> Option<(usize, &'a [Symbol])> {
        let SymbolKind::Named(name, arguments) = &symbol.kind else { return None };
        Some((*self.indices.get(name.text.as_str())?, arguments))
    }

    /// The literals that the `pending` instances, and all that they use, have as symbols. None if the
    /// instances are too many, which lowering reports.
    fn matched_literals(&self, mut pending: Vec<Instance<'a>>) -> Option<Set<&'a str>> {
        let (mut matched, mut seen): (Set<&str>, Set<Instance>) = Default::default();
        while let Some((index, arguments)) = pending.pop().filter(|_| !self.indices.is_empty()) {
            let rule: &Rule = &self.rules[index];
            let argument = |name: &str| *arguments.get(rule.parameter(name)?)?;
            let literal = |symbol: &'a Symbol| match &symbol.kind {
                SymbolKind::Literal(text) => Some(text.as_str()),
                SymbolKind::Named(name, _) => argument(&name.text),
                _ => None,
            };
            for alternative in &rule.alternatives {
                let is_argument = |parameter: &str, text: &str| argument(parameter) == Some(text);
                let formula = |condition| Formula::new(condition, self.flags, &is_argument);
                if alternative.condition.as_ref().map(formula) == Some(Formula::FALSE) {
                    continue;
                }
                let mut passed: Set<Span> = Set::default();
                let visit = &mut |symbol: &'a Symbol| match self.call(symbol) {
                    Some((template, given)) if literal(symbol).is_none() => {
                        passed.extend(given.iter().map(|argument| argument.span));
                        let instance: Instance = (template, given.iter().map(literal).collect());
                        if seen.insert(instance.clone()) {
                            pending.push(instance);
                        }
                    }
                    _ if passed.contains(&symbol.span) => {}
                    _ => matched.extend(literal(symbol)),
                };
                alternative.items.iter().for_each(|item| item.symbol.walk(visit));
            }
            if seen.len() > 4 * limits::PRODUCTIONS {
                return None;
            }
        }
        Some(matched)
    }
}
