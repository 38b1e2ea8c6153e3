//! Finds the symbols on which a mark would tell two readings apart.
//!
//! In `f (x)`, the `(` may go on with a call, or start the next item. `#[prefer_shift]` makes it always a call.
//! With `#[same_line]` on the `(` of the call, that is so only where no line break comes before it.

use super::causes::{Cause, Conflict};
use super::graph::Graph;
use crate::automaton::{Action, ItemId, Table, Tabulated};
use crate::collections::distinct;
use crate::diagnostics::Span;
use crate::grammar::{Grammar, Production, Symbol, TerminalId};
use crate::syntax::ast::{self, Alternative, File, Name, Rule, SymbolKind};
use crate::syntax::{Marked, Marks};

/// The written symbols with which the shifts of `cause` go on. None if one of them cannot be told.
pub fn places(graph: &Graph, cause: &Cause) -> Option<Vec<Span>> {
    let mut spans: Vec<Span> = Vec::new();
    for conflict in &cause.conflicts {
        let kernel: &[ItemId] = &graph.tabulated.table.state(conflict.state).kernel;
        let goes_on = |&&item: &&ItemId| {
            graph.rest(item).next().is_some_and(|next| graph.starts_with(next, conflict.terminal))
        };
        for &item in kernel.iter().filter(goes_on) {
            spans.push(written_after(graph, item, conflict.terminal)?);
        }
    }
    Some(distinct(spans)).filter(|spans| !spans.is_empty())
}

/// The first symbol of `item`'s alternative, from the dot on, that can start with `terminal`.
fn written_after(graph: &Graph, item: ItemId, terminal: TerminalId) -> Option<Span> {
    let Tabulated { file, grammar, .. } = graph.tabulated;
    let production: &Production = &grammar.productions[graph.dfa.items.production[item]];
    let alternative = file.alternatives().find(|written| written.span == production.span)?;
    let mut symbols =
        alternative.items.iter().map(|item| &item.symbol).skip(graph.dfa.items.dot(item));
    let found: &ast::Symbol = symbols.find(|symbol| {
        first_leaf(grammar, symbol).is_some_and(|leaf| graph.starts_with(leaf, terminal))
    })?;
    found.marked.is_none().then_some(found.span)
}

/// The first token or plain rule that is written in `symbol`.
fn first_leaf(grammar: &Grammar, symbol: &ast::Symbol) -> Option<Symbol> {
    let terminals = || grammar.terminals.ids().map(Symbol::Terminal);
    let mut first: Option<Symbol> = None;
    symbol.walk(&mut |part| {
        first = first.or_else(|| match &part.kind {
            SymbolKind::Literal(text) => {
                let has_text =
                    |&id: &TerminalId| grammar.terminals[id].literal.as_ref() == Some(text);
                grammar.terminals.ids().find(has_text).map(Symbol::Terminal)
            }
            SymbolKind::Named(name, _) => terminals()
                .chain(grammar.nonterminals.ids().map(Symbol::Nonterminal))
                .find(|&known| grammar.name(known) == name.text),
            _ => None,
        });
    });
    first
}

/// Puts `#[same_line]` on the symbols at `spans`.
pub fn apply(spans: &[Span], file: &mut File) {
    let alternatives = file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for item in alternatives.flat_map(|alternative| &mut alternative.items) {
        if spans.contains(&item.symbol.span) {
            item.symbol.marked = Some(Marked { marks: Marks::SAME_LINE, span: item.symbol.span });
        }
    }
}

/// A list has no alternative for `#[prefer_shift]`. This gives one to the items of each list that `cause` would end.
pub fn wrap_items(grammar: &Grammar, cause: &Cause, file: &mut File) {
    let ends = |span: Span| {
        cause
            .conflicts
            .iter()
            .any(|conflict| grammar.productions[conflict.reductions[0]].span == span)
    };
    let mut wrappers: Vec<Rule> = Vec::new();
    let alternatives = file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for ast::Symbol { kind, span, .. } in
        alternatives.flat_map(|alternative| &mut alternative.items).map(|item| &mut item.symbol)
    {
        if let SymbolKind::Repeated(item, _) = kind
            && ends(*span)
        {
            let name = Name { text: format!("item at {}", span.start), span: *span };
            let item = std::mem::replace(
                &mut **item,
                ast::Symbol::new(SymbolKind::Named(name.clone(), Vec::new()), *span),
            );
            let only = Alternative {
                items: vec![item.into()],
                prefer_shift: true,
                span: *span,
                ..Alternative::default()
            };
            wrappers.push(Rule { alternatives: vec![only], ..Rule::named(name) });
        }
    }
    file.rules.extend(wrappers);
}

/// Whether the `marked` grammar, with this `table`, shifts the token of `conflict` on the same line, and makes the
/// reduction on a new one.
pub fn parts(original: &Grammar, conflict: &Conflict, marked: &Grammar, table: &Table) -> bool {
    let name: &str = &original.terminals[original.token(conflict.terminal)].name;
    let Some(token) = marked.terminals.ids().find(|&id| marked.terminals[id].name == name) else {
        return false;
    };
    let span: Span = original.productions[conflict.reductions[0]].span;
    table.rows.iter().any(|row| {
        let reduces = |variant: TerminalId| match row.action(variant) {
            Action::Reduce(id) => marked.productions[id].span == span,
            _ => false,
        };
        matches!(row.action(token), Action::Shift(_))
            && marked.variants(token, Marks::NEW_LINE).any(reduces)
    })
}
