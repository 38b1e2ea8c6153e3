//! Reads rules, their alternatives and their symbols.

use std::rc::Rc;

use super::attributes::Attribute;
use super::cursor::Cursor;
use super::marks::Prefix;
use super::token_tree::{is_group, is_punct};
use super::{Reader, flags, foreign, lexemes, patterns, rust};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::Snippet;
use crate::syntax::ast::{
    Alternative, Edge, Item, Name, Repetition, Rule, Setting, Symbol, SymbolKind, TokenName,
};
use crate::syntax::concrete::{Delimiter, Fragment, NodeKind, Role};
use crate::syntax::vocabulary::{MARKS, ON_ALTERNATIVE, ON_RULE, ON_SYMBOL};

/// Whether a line starts here, after a comma, a block or an unclosed string.
pub fn starts_entry(cursor: &Cursor) -> bool {
    cursor.starts_line()
        && (cursor.follows_punct(',')
            || cursor.previous().is_some_and(|t| t.is_any_group() || t.is_broken))
        && !cursor.is_punct("|")
        && !cursor.is_punct(".")
}

impl Reader<'_> {
    pub(super) fn rule(
        &mut self,
        cursor: &mut Cursor,
        docs: String,
        attributes: Vec<Attribute>,
    ) -> Fallible<()> {
        let is_public: bool = cursor.eat_word("pub");
        let is_restricted: bool = is_public && cursor.is_group(Delimiter::Parenthesis);
        let restriction: Option<String> = is_restricted.then(|| restriction(cursor)).transpose()?;
        if !cursor.eat_word("rule") {
            return foreign::declaration(cursor)
                .unwrap_or_else(|| cursor.expected("`rule`"))
                .into();
        }
        let name: Name = cursor.name(Role::DeclaresRule, "the rule's name")?;
        let mut parameters: Vec<Name> = Vec::new();
        if cursor.eat_punct("<") {
            parameters = cursor
                .angled(|cursor| cursor.name(Role::DeclaresParameter, "a parameter's name"))?;
        }
        let value_type: Option<Rc<Snippet>> = arrow_type(cursor)?;
        if let Some(diagnostic) = foreign::rule_body(cursor, &name.text) {
            return diagnostic.into();
        }
        let mut body: Cursor = cursor.body()?;

        let mut alternatives: Vec<Alternative> = Vec::new();
        let mut rule =
            Rule { is_public, restriction, docs, parameters, value_type, ..Rule::named(name) };
        let mut is_extension: bool = false;
        for attribute in attributes {
            is_extension |= attribute.name.text == "extend";
            self.diagnostics.take(rule_attribute(attribute, &mut rule));
        }
        let read = |reader: &mut Self, cursor: &mut Cursor| {
            let docs: String = cursor.docs();
            alternatives.extend(reader.configured(cursor, |reader, cursor, attributes| {
                alternative(cursor, docs, attributes, reader.has_symbol_if)
            })?);
            Ok(())
        };
        self.each(&mut body, read, starts_entry);
        let rules: &mut Vec<Rule> =
            if is_extension { &mut self.extensions } else { &mut self.file.rules };
        rules.push(Rule { alternatives, ..rule });
        Ok(())
    }
}

/// Reads the brackets after `pub`.
fn restriction(cursor: &mut Cursor) -> Fallible<String> {
    let mut inside: Cursor = cursor.expect_group(Delimiter::Parenthesis)?;
    let scope: String = if inside.eat_word("in") {
        format!("in {}", rust::path(&mut inside)?.normalized.replace(' ', ""))
    } else {
        let word = ["crate", "super", "self"].into_iter().find(|word| inside.eat_word(word));
        word.ok_or_else(|| inside.expected("`crate`, `super`, `self` or `in`"))?.to_owned()
    };
    inside.expect_end()?;
    Ok(format!("({scope})"))
}

fn rule_attribute(mut attribute: Attribute, rule: &mut Rule) -> Fallible<()> {
    match attribute.name.text.as_str() {
        "inline" => rule.is_inline = attribute.flag()?,
        "extend" => _ = attribute.flag()?,
        "name" => rule.display_name = Some(attribute.argument(words)?),
        "node" => rule.node = Some(attribute.argument(node_name)?),
        "flatten" => rule.flatten = attribute.flag()?.then_some(attribute.name.span),
        "mode" => rule.mode = Some(attribute.argument(|c| c.name(Role::Mode, "a mode's name"))?),
        name if [ON_ALTERNATIVE, MARKS, ON_SYMBOL].concat().contains(&name) => {
            let message = format!("a rule has no attribute `{name}`");
            return Diagnostic::error(Code::BadAttribute, message)
                .at(attribute.name.span)
                .help("put it before one of its alternatives")
                .into();
        }
        _ => {
            return attribute.misplaced("a rule", ON_RULE).into();
        }
    }
    Ok(())
}

fn ranked(cursor: &mut Cursor) -> Fallible<TokenName> {
    lexemes::token_name(cursor, Role::Symbol)
}

fn weight(cursor: &mut Cursor) -> Fallible<i32> {
    const MOST: usize = 1_000_000;
    let (sign, span): (i32, Span) = (if cursor.eat_punct("-") { -1 } else { 1 }, cursor.span());
    let number = Some(cursor.number()?)
        .filter(|&number| number <= MOST)
        .and_then(|number| i32::try_from(number).ok());
    let too_large = || {
        Diagnostic::error(Code::Limit, format!("a weight lies between -{MOST} and {MOST}")).at(span)
    };
    Ok(sign * number.ok_or_else(too_large)?)
}

fn node_name(cursor: &mut Cursor) -> Fallible<Name> {
    cursor.name(Role::Node, "the name of a node, as in `#[node(Sum)]`")
}

/// A string for a parser's messages.
fn words(cursor: &mut Cursor) -> Fallible<Name> {
    let words: Name = cursor.string()?;
    if words.text.trim().is_empty() {
        return Diagnostic::error(Code::BadAttribute, "this text is empty")
            .label(words.span, "a message would say nothing here")
            .into();
    }
    Ok(words)
}

fn arrow_type(cursor: &mut Cursor) -> Fallible<Option<Rc<Snippet>>> {
    cursor.eat_punct("->").then(|| rust::value_type(cursor).map(Rc::new)).transpose()
}

fn alternative(
    cursor: &mut Cursor,
    docs: String,
    attributes: Vec<Attribute>,
    has_symbol_if: bool,
) -> Fallible<Alternative> {
    let mut alternative = Alternative { docs, ..Alternative::default() };
    // A mark among its attributes is for its first symbol.
    let mut prefix = Prefix::default();
    for mut attribute in attributes {
        if prefix.add(&mut attribute)? {
            continue;
        }
        match attribute.name.text.as_str() {
            "weight" => alternative.weight = Some(attribute.argument(weight)?),
            "prec" => alternative.precedence = Some(attribute.argument(ranked)?),
            "prefer_shift" => alternative.prefer_shift = attribute.flag()?,
            "glr" => alternative.glr = attribute.flag()?,
            "prefer" => alternative.rank = Some(attribute.argument(Cursor::number)?),
            "mistake" => alternative.mistake = Some(attribute.argument(words)?),
            "node" => alternative.node = Some(attribute.argument(node_name)?),
            "name" => {
                return Diagnostic::error(
                    Code::BadAttribute,
                    "an alternative has no attribute `name`",
                )
                .at(attribute.name.span)
                .help("put it before a rule; an `#[inline]` rule can name a part of another")
                .into();
            }
            _ => {
                return attribute
                    .misplaced("an alternative", &[ON_ALTERNATIVE, MARKS, ON_SYMBOL].concat())
                    .into();
            }
        }
    }

    let start: Span = cursor.span();
    let starts_condition = |cursor: &Cursor| flags::starts_condition(cursor, has_symbol_if);
    let is_over = |cursor: &Cursor| {
        cursor.is_empty()
            || cursor.is_punct(",")
            || cursor.is_punct("=>")
            || starts_condition(cursor)
    };
    if is_over(cursor) {
        return cursor.expected("a symbol").help("the empty alternative is `()`").into();
    }
    while !is_over(cursor) {
        let prefix: Prefix = std::mem::take(&mut prefix).read(cursor)?;
        let start: Span = cursor.span();
        alternative.items.push(item(cursor, prefix)?);
        cursor.mark_from(NodeKind::Item, start);
    }
    alternative.span = start.to(cursor.previous_span());
    alternative.items.retain(|item| !is_plain_nothing(item));
    alternative.condition =
        starts_condition(cursor).then(|| flags::condition(cursor)).transpose()?;

    let mut needs_comma: bool = true;
    if cursor.eat_punct("=>") {
        let (action, is_open_ended) = rust::action(cursor)?;
        alternative.action = Some(Rc::new(action));
        needs_comma = is_open_ended;
    }
    if !cursor.eat_punct(",") && needs_comma && !cursor.is_empty() {
        let is_separator: bool = cursor.is_punct("|") || cursor.is_punct(";");
        let hint = foreign::symbol(cursor).filter(|_| is_separator);
        return hint.unwrap_or_else(|| cursor.missing("`,`")).into();
    }
    Ok(alternative)
}

/// `()`, with no binding.
fn is_plain_nothing(item: &Item) -> bool {
    let SymbolKind::Group(choices) = &item.symbol.kind else { return false };
    item.binding.is_none()
        && item.pattern.is_none()
        && item.span_binding.is_none()
        && !item.symbol.is_qualified()
        && matches!(&choices[..], [only] if only.is_empty())
}

/// Reads the item after some marks.
fn item(cursor: &mut Cursor, prefix: Prefix) -> Fallible<Item> {
    let span_binding: Option<Name> = binding(cursor, "@")?;
    let is_mutable: bool = cursor.eat_word("mut");
    let binding: Option<Name> = binding(cursor, ":")?;
    if is_mutable && binding.is_none() {
        return cursor.expected("a binding after `mut`, as in `mut list:List`").into();
    }
    let is_bracket: bool =
        cursor.is_group(Delimiter::Parenthesis) || cursor.is_group(Delimiter::Bracket);
    let has_pattern: bool = binding.is_none() && is_bracket && cursor.is_punct_after_next(":");
    let pattern = has_pattern.then(|| patterns::destructuring(cursor).map(Rc::new)).transpose()?;
    cursor.skip(has_pattern.into());
    let symbol: Symbol =
        if starts_mid_rule(cursor) { mid_rule(cursor)? } else { symbol(cursor, 0)?.0 };
    if let (Some(span), SymbolKind::Do { .. }) = (prefix.span(), &symbol.kind) {
        let error = Diagnostic::error(Code::BadMark, "an action cannot have a mark").at(span);
        return error.help("put it before the symbol after the action").into();
    }
    let symbol: Symbol = prefix.put_on(symbol)?;
    let is_ignored: bool = binding.as_ref().is_some_and(|name| name.text == "_");
    let binding: Option<Name> = binding.filter(|_| !is_ignored);
    Ok(Item { span_binding, binding, is_mutable, is_ignored, pattern, symbol })
}

fn binding(cursor: &mut Cursor, sign: &str) -> Fallible<Option<Name>> {
    if !cursor.is_punct_after_next(sign) || cursor.word().is_none() {
        return Ok(None);
    }
    let name: Name = cursor.name(Role::DeclaresBinding, "a binding")?;
    cursor.advance();
    Ok(Some(name))
}

fn starts_mid_rule(cursor: &Cursor) -> bool {
    let is_block: bool = is_group(cursor.rest().get(1), Delimiter::Brace);
    cursor.is_word("do") && (is_block || cursor.is_punct_after_next("->"))
}

fn mid_rule(cursor: &mut Cursor) -> Fallible<Symbol> {
    let start: Span = cursor.keyword();
    let value_type: Option<Rc<Snippet>> = arrow_type(cursor)?;
    if !cursor.is_group(Delimiter::Brace) {
        return cursor.expected("`{`").into();
    }
    let block = Rc::new(rust::take(cursor, 1, Fragment::Expression));
    let span: Span = start.to(block.span);
    Ok(Symbol::new(SymbolKind::Do { value_type, block }, span))
}

/// Reads a symbol that stands inside `depth` others, and says how deep its own parts go.
fn symbol(cursor: &mut Cursor, depth: usize) -> Fallible<(Symbol, usize)> {
    let prefix: Prefix = Prefix::default().read(cursor)?;
    let start: Span = cursor.span();
    let too_deep = |cursor: &Cursor| {
        let message = format!("symbols are nested more than {} deep", limits::NESTING);
        Diagnostic::error(Code::Limit, message).at(cursor.blame()).into()
    };
    if depth > limits::NESTING {
        return too_deep(cursor);
    }
    let mut deepest: usize = depth;
    let mut inner = |cursor: &mut Cursor| {
        let (symbol, reached) = inner_symbol(cursor, depth + 1)?;
        deepest = deepest.max(reached);
        Ok(symbol)
    };
    let kind: SymbolKind = if let Some(literal) = lexemes::literal(cursor, Role::Symbol)? {
        SymbolKind::Literal(literal.text)
    } else if let Some(mut group) = cursor.group(Delimiter::Parenthesis) {
        SymbolKind::Group(choices(&mut group, inner)?)
    } else if let Some(edge) =
        [Edge::Start, Edge::End].into_iter().find(|edge| cursor.eat_punct(edge.sign()))
    {
        SymbolKind::Edge(edge)
    } else if let Some(diagnostic) = foreign::symbol(cursor) {
        return diagnostic.into();
    } else {
        let name: Name = cursor.name(Role::Symbol, "a symbol")?;
        let is_applied: bool = cursor.is_punct("<") && !starts_angled_binding(cursor);
        let has_arguments: bool = is_applied && cursor.eat_punct("<");
        SymbolKind::Named(name, if has_arguments { cursor.angled(&mut inner)? } else { Vec::new() })
    };

    let with_settings = |kind: SymbolKind, cursor: &mut Cursor| -> Fallible<Symbol> {
        let settings: Vec<Setting> = flags::settings(cursor)?;
        Ok(Symbol { settings, ..Symbol::new(kind, start.to(cursor.previous_span())) })
    };
    let mut symbol: Symbol = with_settings(kind, cursor)?;
    while let Some(repetition) =
        Repetition::ALL.into_iter().find(|repetition| is_punct(cursor.peek(), repetition.sign()))
    {
        deepest += 1;
        if deepest > limits::NESTING {
            return too_deep(cursor);
        }
        cursor.advance();
        symbol = with_settings(SymbolKind::Repeated(Box::new(symbol), repetition), cursor)?;
    }
    Ok((prefix.put_on(symbol)?, deepest))
}

/// `<name:`, which is LALRPOP's binding and not the start of a template's arguments.
fn starts_angled_binding(cursor: &Cursor) -> bool {
    is_punct(cursor.rest().get(2), ':')
}

fn inner_symbol(cursor: &mut Cursor, depth: usize) -> Fallible<(Symbol, usize)> {
    let is_bound: bool = cursor.is_punct_after_next(":") || cursor.is_punct_after_next("@");
    if is_bound || starts_mid_rule(cursor) || cursor.is_punct("=>") {
        return cursor
            .error("bindings and actions cannot stand inside a group or an argument")
            .help("bind the whole, as in `pair:(Key \"=\" Value)`, and put `_:` on what it should not take")
            .help("or make it a rule; in a tree, `#[flatten]` gives that rule's fields to the node around it")
            .into();
    }
    symbol(cursor, depth)
}

fn choices(
    cursor: &mut Cursor,
    mut symbol: impl FnMut(&mut Cursor) -> Fallible<Symbol>,
) -> Fallible<Vec<Vec<Symbol>>> {
    let (mut choices, mut sequence): (Vec<Vec<Symbol>>, Vec<Symbol>) = (Vec::new(), Vec::new());
    while !cursor.is_empty() {
        if cursor.eat_punct("|") {
            choices.push(std::mem::take(&mut sequence));
        } else if cursor.is_punct(",") {
            let help = "write `(A B)` for a sequence, and `(A | B)` for a choice";
            return cursor.error("a group has no commas").help(help).into();
        } else if cursor.is_word("_") && cursor.is_punct_after_next(":") {
            cursor.skip(2);
            let ignored: Symbol = symbol(cursor)?;
            let span: Span = ignored.span;
            sequence.push(Symbol::new(SymbolKind::Ignored(Box::new(ignored)), span));
        } else {
            sequence.push(symbol(cursor)?);
        }
    }
    choices.push(sequence);
    Ok(choices)
}
