//! Finds the `@L` and `@R` whose values may change, since they stand beside something empty.
//!
//! LALRPOP puts an empty symbol at the start of the next token, and lrgen at the end of the last.
//! An absent `X?` or `X*` is written out in both, and matters only between two other symbols.

use super::Analysis;
use super::tree::{ActionKind, Item, Rule, Symbol, SymbolKind};
use super::usage::uses;
use crate::diagnostics::Span;
use crate::syntax::ast::{Edge, Repetition};

/// What is known of each rule. A macro's parameter is taken to be like the most doubtful argument.
struct Emptiness<'a> {
    analysis: &'a Analysis<'a>,
    is_nullable: Vec<bool>,
    /// Its last symbol may be an empty rule, or `!`.
    ends_empty: Vec<bool>,
}

pub fn doubtful_locations(analysis: &Analysis) -> Vec<Span> {
    let (grammar, count) = (analysis.grammar, analysis.grammar.rules.len());
    let mut facts =
        Emptiness { analysis, is_nullable: vec![false; count], ends_empty: vec![false; count] };
    // A rule mostly uses later ones, or mostly earlier ones.
    while (0..count).chain((0..count).rev()).filter(|&index| facts.update(index)).count() > 0 {}

    let mut spans: Vec<Span> = Vec::new();
    for (rule, alternative) in grammar.alternatives() {
        let used = uses(grammar, rule, alternative).into_iter().map(|own| own.index);
        spans.extend(used.filter_map(|index| facts.doubt(rule, &alternative.items, index)));
        let action = alternative.action.as_ref().filter(|own| own.kind == ActionKind::Location);
        spans.extend(action.map(|own| own.span));
        alternative.walk(|symbol| {
            if let SymbolKind::Group(items) = &symbol.kind {
                spans.extend((0..items.len()).filter_map(|index| facts.doubt(rule, items, index)));
            }
        });
    }
    spans
}

fn solid(items: &[Item]) -> impl DoubleEndedIterator<Item = &Symbol> + Clone {
    items.iter().map(|item| &item.symbol).filter(|symbol| !symbol.is_location())
}

impl Emptiness<'_> {
    /// Whether that has changed anything.
    fn update(&mut self, index: usize) -> bool {
        let rule: &Rule = &self.analysis.grammar.rules[index];
        let mut sequences = rule.alternatives.iter().map(|own| &own.items[..]);
        let is_nullable: bool =
            sequences.clone().any(|items| solid(items).all(|own| self.is_nullable(rule, own)));
        let ends_empty: bool =
            is_nullable || sequences.any(|items| self.sequence_ends_empty(rule, items));
        let old: (bool, bool) = (self.is_nullable[index], self.ends_empty[index]);
        (self.is_nullable[index], self.ends_empty[index]) = (is_nullable, ends_empty);
        old != (is_nullable, ends_empty)
    }

    /// Whether `holds` of a rule that `symbol` names, or `of_symbol` of one of its arguments.
    fn of_rule(
        &self,
        rule: &Rule,
        symbol: &Symbol,
        holds: &[bool],
        of_symbol: fn(&Self, &Rule, &Symbol) -> bool,
    ) -> bool {
        self.analysis.names.rules(rule, symbol).iter().any(|&index| holds[index])
            || matches!(&symbol.kind, SymbolKind::Macro(_, arguments) if arguments.iter().any(|own| of_symbol(self, rule, own)))
    }

    fn is_nullable(&self, rule: &Rule, symbol: &Symbol) -> bool {
        match &symbol.kind {
            SymbolKind::Plain(_) | SymbolKind::Macro(..) => {
                self.of_rule(rule, symbol, &self.is_nullable, Self::is_nullable)
            }
            SymbolKind::Group(items) => solid(items).all(|own| self.is_nullable(rule, own)),
            SymbolKind::Repeated(item, Repetition::Many) => self.is_nullable(rule, item),
            SymbolKind::Repeated(..) | SymbolKind::Location(_) | SymbolKind::Error => true,
        }
    }

    fn ends_empty(&self, rule: &Rule, symbol: &Symbol) -> bool {
        match &symbol.kind {
            SymbolKind::Plain(_) | SymbolKind::Macro(..) => {
                self.of_rule(rule, symbol, &self.ends_empty, Self::may_end_instance_empty)
            }
            SymbolKind::Group(items) => self.sequence_ends_empty(rule, items),
            SymbolKind::Repeated(item, _) => self.ends_empty(rule, item),
            SymbolKind::Location(_) => false,
            SymbolKind::Error => true,
        }
    }

    fn may_end_instance_empty(&self, rule: &Rule, argument: &Symbol) -> bool {
        self.ends_empty(rule, argument)
            || matches!(
                argument.kind,
                SymbolKind::Repeated(_, Repetition::Any | Repetition::Optional)
            )
    }

    fn sequence_ends_empty(&self, rule: &Rule, items: &[Item]) -> bool {
        let last = solid(items).rev().find_map(|symbol| match self.ends_empty(rule, symbol) {
            false if self.is_nullable(rule, symbol) => None,
            ends_empty => Some(ends_empty),
        });
        last == Some(true)
    }

    /// The span of the item at `index`, if it is a location that may change.
    fn doubt(&self, rule: &Rule, items: &[Item], index: usize) -> Option<Span> {
        let SymbolKind::Location(edge) = items[index].symbol.kind else { return None };
        let (before, after): (&[Item], &[Item]) = items.split_at(index);
        let is_nullable = |symbol: &Symbol| self.is_nullable(rule, symbol);
        let is_doubtful: bool = match (solid(before).next_back(), solid(after).next(), edge) {
            (None, ..) => solid(after).all(is_nullable),
            (Some(_), None, _) => self.sequence_ends_empty(rule, before),
            (Some(_), Some(next), Edge::Start) => is_nullable(next),
            (Some(last), Some(_), Edge::End) => is_nullable(last) || self.ends_empty(rule, last),
        };
        is_doubtful.then_some(items[index].symbol.span)
    }
}
