//! Rewrites an alternative: its bindings, its condition and its action.

use super::symbols::{SymbolWriter, Written};
use crate::collections::{Map, Set, distinct};
use crate::diagnostics::Span;
use crate::diagnostics::wording::quoted;
use crate::syntax::ast::Edge;
use crate::tools::import::edits::Edit;
use crate::tools::import::lalrpop::regexes::{self, Regex};
use crate::tools::import::lalrpop::tree::{
    Action, ActionKind, Alternative, Condition, Grammar, Item, Mark,
};
use crate::tools::import::lalrpop::{Analysis, code, usage};

/// `edits` are those of its `#[cfg]`.
pub fn alternative(
    writer: &SymbolWriter,
    written: &Alternative,
    is_unit: bool,
    mut edits: Vec<Edit>,
) -> String {
    let (grammar, items): (&Grammar, &[Item]) = (writer.analysis.grammar, &written.items);
    let mut used: Vec<usize> =
        usage::uses(grammar, writer.rule, written).iter().map(|used| used.index).collect();
    used.retain(|_| !is_unit || written.action.is_some());
    let is_used = |index: usize| used.binary_search(&index).is_ok();
    let floors: Vec<usize> =
        (0..items.len()).filter(|&index| writer.needs_floor(items, index, is_used)).collect();
    let is_kept = |index: usize| is_used(index) || !items[index].symbol.is_location();
    let symbols: Vec<Option<Written>> =
        (0..items.len()).map(|index| is_kept(index).then(|| writer.item(items, index))).collect();

    let only_yields: bool = written.action.as_ref().is_none_or(|action| {
        action.kind == ActionKind::Plain && grammar.slice(action.code) == "<>"
    });
    let needs_no_action: bool =
        only_yields && (used.is_empty() || floors.is_empty() && is_default(&symbols, &used));
    let variables: Vec<Variable> =
        if needs_no_action { Vec::new() } else { variables(writer, written, &used) };
    let bindings: Map<usize, &str> =
        used.iter().copied().zip(variables.iter().map(|variable| &*variable.binding)).collect();

    edits.extend(written.ranking.iter().map(|&span| (grammar.with_gap(span), String::new())));
    let starts = floors.iter().map(|&index| items[index].span.start);
    edits.extend(starts.map(|start| (Span::new(start, start), "^ ".to_owned())));
    edits.extend(item_edits(items, symbols, &bindings));
    let values: Vec<String> = variables.into_iter().map(|variable| variable.value).collect();
    edits.extend(after_items(writer, written));
    edits
        .extend(written.condition.iter().map(|test| (test.span, condition(writer.analysis, test))));
    if needs_no_action {
        edits.extend(without_action(written));
    } else {
        edits.extend(with_action(grammar, written, &values));
    }
    grammar.edited(written.span, edits)
}

/// Where the items end, or would stand.
fn items_end(written: &Alternative) -> usize {
    let condition: Option<Span> = written.condition.as_ref().map(|condition| condition.span);
    let next: Option<Span> = condition.or(written.action.as_ref().map(|action| action.span));
    written.items.last().map_or(next.unwrap_or(written.span).start, |last| last.span.end)
}

/// The position that `=>@L` and `=>@R` yield, or the `()` of an empty alternative.
fn after_items(writer: &SymbolWriter, written: &Alternative) -> Option<Edit> {
    let end: usize = items_end(written);
    let text: String = match &written.action {
        Some(action) if action.kind == ActionKind::Location => {
            format!(" at:{} ", writer.location(Edge::End))
        }
        _ => written.items.is_empty().then(|| "() ".to_owned())?,
    };
    Some((Span::new(end, end), text))
}

fn without_action(written: &Alternative) -> Option<Edit> {
    let start: usize =
        written.condition.as_ref().map_or(items_end(written), |condition| condition.span.end);
    Some((Span::new(start, written.action.as_ref()?.span.end), String::new()))
}

/// Rewrites the action, or adds one that yields the `values`.
fn with_action(grammar: &Grammar, written: &Alternative, values: &[String]) -> Vec<Edit> {
    let end = Span::new(written.span.end, written.span.end);
    match (&written.action, values) {
        (Some(old), _) => action(grammar, &written.items, old, values),
        (None, [only]) => vec![(end, format!(" => {only}"))],
        (None, _) => vec![(end, format!(" => ({})", values.join(", ")))],
    }
}

/// Whether lrgen would yield just the `used` symbol by itself.
fn is_default(symbols: &[Option<Written>], used: &[usize]) -> bool {
    let is_alone: bool = symbols.iter().flatten().count() == 1;
    let counts = |index: &usize| {
        symbols[*index]
            .as_ref()
            .is_some_and(|symbol| symbol.text != "()" && (is_alone || !symbol.is_filler))
    };
    used.len() == 1 && (0..symbols.len()).filter(counts).eq(used.iter().copied())
}

/// An item that has no symbol is left out.
fn item_edits(
    items: &[Item],
    symbols: Vec<Option<Written>>,
    bindings: &Map<usize, &str>,
) -> Vec<Edit> {
    let is_empty: bool = symbols.iter().all(Option::is_none);
    let edit = |(index, written): (usize, Option<Written>)| {
        let text: String = match (written, bindings.get(&index)) {
            (Some(written), Some(binding)) => format!("{binding}:{} ", written.text),
            (Some(written), None) => written.text + " ",
            (None, _) if index == 0 && is_empty => "() ".to_owned(),
            (None, _) => String::new(),
        };
        (items[index].span, text)
    };
    symbols.into_iter().enumerate().map(edit).collect()
}

struct Variable {
    /// What stands before the colon.
    binding: String,
    /// The binding as an expression.
    value: String,
}

/// The variables of the `used` items. One without a name is called after its symbol.
fn variables(writer: &SymbolWriter, written: &Alternative, used: &[usize]) -> Vec<Variable> {
    let grammar: &Grammar = writer.analysis.grammar;
    let text: &str = written.action.as_ref().map_or("", |action| grammar.slice(action.code));
    let nouns: Vec<String> =
        used.iter().map(|&index| writer.noun(&written.items[index].symbol)).collect();
    let mut counts: Map<&str, usize> = Map::default();
    for noun in &nouns {
        *counts.entry(noun).or_default() += 1;
    }
    let context = grammar.header.parameters.iter().map(|(name, _)| name.text.as_str());
    let mut taken: Set<String> = context
        .chain(["span", "input", "gen", &writer.analysis.names.added.locations])
        .map(str::to_owned)
        .collect();
    let mut numbers: Map<&str, usize> = Map::default();
    let mut variables: Vec<Variable> = Vec::new();
    for (&index, noun) in used.iter().zip(&nouns) {
        if let Mark::Named(span) = written.items[index].mark {
            let tokens = grammar.tokens_in(span).iter().map(|token| token.text);
            let spaced = |text| if matches!(text, "," | "mut") { [text, " "] } else { [text, ""] };
            let value: String =
                tokens.clone().filter(|&text| text != "mut").flat_map(spaced).collect();
            variables.push(Variable { binding: tokens.flat_map(spaced).collect(), value });
            continue;
        }
        let number: usize = *numbers.entry(noun).and_modify(|number| *number += 1).or_insert(1);
        let mut name: String =
            if counts[noun.as_str()] > 1 { format!("{noun}{number}") } else { noun.clone() };
        while syn::parse_str::<syn::Ident>(&name).is_err()
            || code::reads(text, &name)
            || !taken.insert(name.clone())
        {
            name.push('_');
        }
        variables.push(Variable { binding: name.clone(), value: name });
    }
    variables
}

/// A regex becomes the list of the grammar's arguments that it matches.
fn condition(analysis: &Analysis, condition: &Condition) -> String {
    let mut literals: Vec<&str> = vec![&condition.operand.text];
    if condition.is_regex {
        let regex: Option<Regex> = regexes::anywhere(&condition.operand.text);
        let arguments: Vec<&str> = distinct(analysis.usage.compared.iter().map(|&(text, _)| text));
        let matched: Vec<&str> = arguments
            .iter()
            .copied()
            .filter(|text| regex.as_ref().is_some_and(|regex| regex.is_match(*text)))
            .collect();
        literals = if matched.is_empty() { vec!["(no argument)"] } else { matched };
    }
    let literals: Vec<String> = literals.into_iter().map(quoted).collect();
    let (parameter, sign) = (
        analysis.names.spell(&condition.parameter.text),
        if condition.is_positive { "==" } else { "!=" },
    );
    format!("if {parameter} {sign} {}", literals.join(" | "))
}

/// The arrow and the code are edited apart, so that what is between them stays.
fn action(grammar: &Grammar, items: &[Item], action: &Action, names: &[String]) -> Vec<Edit> {
    if action.kind == ActionKind::Location {
        return vec![(action.span, "=> at".to_owned())];
    }
    let are_made_up: bool = !items.iter().any(|item| matches!(item.mark, Mark::Named(_)));
    let mut text: String = code::filled(grammar.slice(action.code), names, are_made_up);
    let context = grammar.header.parameters.iter().map(|(name, _)| name.text.as_str());
    if !items
        .iter()
        .flat_map(|item| usage::variables(grammar, item))
        .chain(context)
        .any(|name| name == "span")
    {
        text = code::with_span_function(&text);
    }
    let (arrow, text): (&str, String) = match action.kind {
        ActionKind::Fallible => ("=>?", code::fallible(&text)),
        _ => ("=>", code::plain(&text)),
    };
    let arrow = Span::new(action.span.start, action.span.start + arrow.len());
    vec![(arrow, "=> ".to_owned()), (action.code, text)]
}
