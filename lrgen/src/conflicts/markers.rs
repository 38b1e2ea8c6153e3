//! Fixes for the conflicts of *markers*: mid-rule actions and empty rules, which match no input and only
//! run an action. A parser must reduce one before it has seen what tells the alternatives apart.
//!
//! A textbook's `if` and `else` with backpatching has three such conflicts, each hidden by the one before.

use std::rc::Rc;

use super::Fix;
use super::causes::Conflict;
use crate::automaton::Table;
use crate::collections::distinct;
use crate::diagnostics::Span;
use crate::grammar::{Grammar, NonterminalKind, Production, Terminal};
use crate::syntax::Snippet;
use crate::syntax::ast::{Alternative, File, Item, Name, Rule, Symbol, SymbolKind};

/// A marker as it is written.
struct Marker<'a> {
    value_type: Option<&'a Rc<Snippet>>,
    action: Option<&'a Rc<Snippet>>,
}

impl<'a> Marker<'a> {
    /// The marker that `symbol` is, if it is one.
    fn of(file: &'a File, symbol: &'a Symbol) -> Option<Self> {
        if let SymbolKind::Do { value_type, block } = &symbol.kind {
            return Some(Self { value_type: value_type.as_ref(), action: Some(block) });
        }
        let SymbolKind::Named(name, _) = &symbol.kind else { return None };
        let rule: &Rule = file.rules.iter().find(|rule| rule.name.text == name.text)?;
        let [only] = &rule.alternatives[..] else { return None };
        let marker = Self { value_type: rule.value_type.as_ref(), action: only.action.as_ref() };
        only.items.is_empty().then_some(marker)
    }

    fn is_like(&self, other: &Self) -> bool {
        let tokens = |snippet: Option<&Rc<Snippet>>| snippet.map(|rust| rust.normalized.clone());
        tokens(self.value_type) == tokens(other.value_type)
            && tokens(self.action) == tokens(other.action)
    }

    fn sees_its_place(&self) -> bool {
        self.action.is_some_and(|action| action.mentions("span"))
    }
}

/// The symbol that is written at `span`.
fn symbol_at(file: &File, span: Span) -> Option<&Symbol> {
    let items = file.alternatives().flat_map(|alternative| &alternative.items);
    items.map(|item| &item.symbol).find(|symbol| symbol.span == span)
}

/// Each place where the marker that `production` reduces stands, with the item after it.
fn uses<'a>(
    file: &'a File,
    grammar: &Grammar,
    production: &Production,
) -> Vec<(&'a Symbol, Option<&'a Item>)> {
    let owner = &grammar.nonterminals[production.nonterminal];
    let mut found: Vec<(&Symbol, Option<&Item>)> = Vec::new();
    for Alternative { items, .. } in file.alternatives() {
        for (index, Item { symbol, .. }) in items.iter().enumerate() {
            let is_use: bool = match &symbol.kind {
                SymbolKind::Named(name, _) => name.text == owner.name,
                _ => owner.kind == NonterminalKind::MidRule && symbol.span == owner.span,
            };
            if is_use && Marker::of(file, symbol).is_some_and(|marker| !marker.sees_its_place()) {
                found.push((symbol, items.get(index + 1)));
            }
        }
    }
    found
}

fn is_token(symbol: &Symbol, token: &Terminal) -> bool {
    match &symbol.kind {
        SymbolKind::Literal(text) => token.literal.as_ref() == Some(text),
        SymbolKind::Named(name, _) => name.text == token.name,
        _ => false,
    }
}

/// Adds to `fix` the step that should remove `conflict`, which `file` has with that fix made. False if
/// there is none.
pub fn extend(
    fix: &mut Fix,
    file: &File,
    grammar: &Grammar,
    table: &Table,
    conflict: &Conflict,
) -> bool {
    let production = |id| &grammar.productions[id];
    let rival: &Production = production(table.dfa.items.production[conflict.rivals[0]]);
    let reduced: &Production = production(conflict.reductions[0]);
    let parties: &[&Production] = if conflict.is_shift { &[reduced] } else { &[reduced, rival] };
    let places: Vec<Vec<(&Symbol, Option<&Item>)>> =
        parties.iter().map(|party| uses(file, grammar, party)).collect();
    let before: Fix = fix.clone();

    if let [first, second] = &places[..]
        && parties.iter().all(|party| party.symbols.is_empty())
        && let Some((one, other)) = first.first().zip(second.first())
        && let Some((one, other)) = Marker::of(file, one.0).zip(Marker::of(file, other.0))
        && one.is_like(&other)
    {
        let spans = first.iter().chain(second).map(|(symbol, _)| symbol.span);
        fix.shared = distinct(spans.chain(before.shared.iter().copied()));
        return *fix != before;
    }
    let token: &Terminal = &grammar.terminals[conflict.terminal];
    for &(marker, next) in places.iter().flatten() {
        if let Some(next) = next.filter(|next| is_token(&next.symbol, token)) {
            fix.moved.push((marker.span, next.symbol.span));
        }
    }
    // A dangling `else`: the rival is the reduced alternative, and more.
    let dangles: bool = conflict.is_shift
        && rival.nonterminal == reduced.nonterminal
        && rival.symbols.starts_with(&reduced.symbols)
        && reduced.symbols.last().is_some_and(|last| last.nonterminal().is_some());
    if *fix == before && before != Fix::default() && dangles {
        fix.prefer_shift.push(reduced.span);
    }
    *fix != before
}

impl Fix {
    /// The declaration of the rule that the shared markers become.
    pub fn shared_rule(&self, file: &File, name: &str) -> Option<String> {
        let Marker { value_type, action } =
            Marker::of(file, symbol_at(file, *self.shared.first()?)?)?;
        let arrow: String = value_type.map_or(String::new(), |rust| format!(" -> {}", rust.text));
        let action: String = action.map_or(String::new(), |rust| format!(" => {}", rust.text));
        Some(format!("rule {name}{arrow} {{ (){action} }}"))
    }
}

/// Makes the changes to markers that `fix` has.
pub fn apply(fix: &Fix, file: &mut File) {
    let shared: Option<Rule> = fix.shared.first().and_then(|&span| {
        let Marker { value_type, action } = Marker::of(file, symbol_at(file, span)?)?;
        let empty = Alternative { action: action.cloned(), span, ..Alternative::default() };
        let name = Name { text: "shared marker".to_owned(), span };
        Some(Rule {
            value_type: value_type.cloned(),
            alternatives: vec![empty],
            ..Rule::named(name)
        })
    });
    for Alternative { items, .. } in file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        for (marker, _) in &fix.moved {
            if let Some(index) = items.iter().position(|item| item.symbol.span == *marker) {
                items.swap(index, index + 1);
            }
        }
        for Item { symbol, .. } in items {
            if let Some(rule) = shared.as_ref().filter(|_| fix.shared.contains(&symbol.span)) {
                symbol.kind = SymbolKind::Named(rule.name.clone(), Vec::new());
            }
        }
    }
    file.rules.extend(shared);
}
