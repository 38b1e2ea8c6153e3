//! Reads rules, their alternatives and their symbols.

use std::rc::Rc;

use proc_macro2::{Delimiter, TokenTree};

use super::attributes::{self, Attribute};
use super::cursor::Cursor;
use super::{Reader, foreign, lexemes, rust};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::Snippet;
use crate::syntax::ast::{Alternative, Item, Name, Repetition, Rule, Symbol, SymbolKind};

const OF_ALTERNATIVES: [&str; 6] = ["prec", "prefer_shift", "glr", "prefer", "mistake", "node"];

/// Whether a line starts here, after a comma or a block.
pub fn starts_entry(cursor: &Cursor) -> bool {
    cursor.starts_line()
        && (cursor.follows_punct(',') || matches!(cursor.previous(), Some(TokenTree::Group(_))))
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
        if !cursor.eat_word("rule") {
            return foreign::declaration(cursor)
                .unwrap_or_else(|| cursor.expected("`rule`"))
                .into();
        }
        let name: Name = cursor.name("the rule's name")?;
        let mut parameters: Vec<Name> = Vec::new();
        if cursor.eat_punct("<") {
            parameters = cursor.angled(|cursor| cursor.name("a parameter's name"))?;
        }
        let value_type: Option<Rc<Snippet>> = arrow_type(cursor)?;
        if let Some(diagnostic) = foreign::rule_body(cursor, &name.text) {
            return diagnostic.into();
        }
        let mut body: Cursor = cursor.expect_group(Delimiter::Brace)?;

        let mut alternatives: Vec<Alternative> = Vec::new();
        let mut rule = Rule { is_public, docs, parameters, value_type, ..Rule::named(name) };
        for attribute in attributes {
            self.diagnostics.take(rule_attribute(attribute, &mut rule));
        }
        let read = |_: &mut Self, cursor: &mut Cursor| {
            alternatives.push(alternative(cursor)?);
            Ok(())
        };
        self.each(&mut body, read, starts_entry);
        self.file.rules.push(Rule { alternatives, ..rule });
        Ok(())
    }
}

fn rule_attribute(mut attribute: Attribute, rule: &mut Rule) -> Fallible<()> {
    match attribute.name.text.as_str() {
        "inline" => rule.is_inline = attribute.flag()?,
        "name" => rule.display_name = Some(attribute.argument(words)?),
        "node" => rule.node = Some(attribute.argument(node_name)?),
        "flatten" => rule.flatten = attribute.flag()?.then_some(attribute.name.span),
        name if OF_ALTERNATIVES.contains(&name) => {
            let message = format!("a rule has no attribute `{name}`");
            return Diagnostic::error(Code::BadAttribute, message)
                .at(attribute.name.span)
                .help("put it before one of its alternatives")
                .into();
        }
        _ => return attribute.misplaced("a rule", &["inline", "name", "node", "flatten"]).into(),
    }
    Ok(())
}

fn node_name(cursor: &mut Cursor) -> Fallible<Name> {
    cursor.name("the name of a node, as in `#[node(Sum)]`")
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

fn alternative(cursor: &mut Cursor) -> Fallible<Alternative> {
    let mut alternative = Alternative { docs: cursor.docs(), ..Alternative::default() };
    for mut attribute in attributes::outer(cursor)? {
        match attribute.name.text.as_str() {
            "prec" => alternative.precedence = Some(attribute.argument(lexemes::token_name)?),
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
            _ => return attribute.misplaced("an alternative", &OF_ALTERNATIVES).into(),
        }
    }

    let start: Span = cursor.span();
    let is_over =
        |cursor: &Cursor| cursor.is_empty() || cursor.is_punct(",") || cursor.is_punct("=>");
    if is_over(cursor) {
        return cursor.expected("a symbol").help("the empty alternative is `()`").into();
    }
    while !is_over(cursor) {
        alternative.items.push(item(cursor)?);
    }
    alternative.span = start.to(cursor.previous_span());
    alternative.items.retain(|item| !is_plain_nothing(item));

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
        && item.span_binding.is_none()
        && matches!(&choices[..], [only] if only.is_empty())
}

fn item(cursor: &mut Cursor) -> Fallible<Item> {
    let span_binding: Option<Name> = binding(cursor, "@")?;
    let is_mutable: bool = cursor.eat_word("mut");
    let binding: Option<Name> = binding(cursor, ":")?;
    if is_mutable && binding.is_none() {
        return cursor.expected("a binding after `mut`, as in `mut list:List`").into();
    }
    let symbol: Symbol =
        if starts_mid_rule(cursor) { mid_rule(cursor)? } else { symbol(cursor, 0)?.0 };
    let binding: Option<Name> = binding.filter(|name| name.text != "_");
    Ok(Item { span_binding, binding, is_mutable, symbol })
}

fn binding(cursor: &mut Cursor, sign: &str) -> Fallible<Option<Name>> {
    if !cursor.is_punct_after_next(sign) || !matches!(cursor.peek(), Some(TokenTree::Ident(_))) {
        return Ok(None);
    }
    let name: Name = cursor.name("a binding")?;
    cursor.advance();
    Ok(Some(name))
}

fn starts_mid_rule(cursor: &Cursor) -> bool {
    let is_block = matches!(cursor.rest().get(1), Some(TokenTree::Group(g)) if g.delimiter() == Delimiter::Brace);
    cursor.is_word("do") && (is_block || cursor.is_punct_after_next("->"))
}

fn mid_rule(cursor: &mut Cursor) -> Fallible<Symbol> {
    let start: Span = cursor.advance();
    let value_type: Option<Rc<Snippet>> = arrow_type(cursor)?;
    if !cursor.is_group(Delimiter::Brace) {
        return cursor.expected("`{`").into();
    }
    let block = Rc::new(rust::take(cursor, 1));
    Ok(Symbol { span: start.to(block.span), kind: SymbolKind::Do { value_type, block } })
}

/// Reads a symbol that stands inside `depth` others, and says how deep its own parts go.
fn symbol(cursor: &mut Cursor, depth: usize) -> Fallible<(Symbol, usize)> {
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
    let kind: SymbolKind = if let Some(literal) = lexemes::literal(cursor)? {
        SymbolKind::Literal(literal.text)
    } else if let Some(mut group) = cursor.group(Delimiter::Parenthesis) {
        SymbolKind::Group(choices(&mut group, inner)?)
    } else if let Some(diagnostic) = foreign::symbol(cursor) {
        return diagnostic.into();
    } else {
        let name: Name = cursor.name("a symbol")?;
        let is_applied: bool = cursor.is_punct("<") && !starts_angled_binding(cursor);
        let has_arguments: bool = is_applied && cursor.eat_punct("<");
        SymbolKind::Named(name, if has_arguments { cursor.angled(&mut inner)? } else { Vec::new() })
    };

    let mut symbol = Symbol { kind, span: start.to(cursor.previous_span()) };
    while let Some(repetition) = Repetition::ALL
        .into_iter()
        .find(|repetition| super::cursor::is_punct(cursor.peek(), repetition.sign()))
    {
        deepest += 1;
        if deepest > limits::NESTING {
            return too_deep(cursor);
        }
        let kind = SymbolKind::Repeated(Box::new(symbol), repetition);
        symbol = Symbol { kind, span: start.to(cursor.advance()) };
    }
    Ok((symbol, deepest))
}

/// `<name:`, which is LALRPOP's binding and not the start of a template's arguments.
fn starts_angled_binding(cursor: &Cursor) -> bool {
    super::cursor::is_punct(cursor.rest().get(2), ':')
}

fn inner_symbol(cursor: &mut Cursor, depth: usize) -> Fallible<(Symbol, usize)> {
    let is_bound: bool = cursor.is_punct_after_next(":") || cursor.is_punct_after_next("@");
    if is_bound || starts_mid_rule(cursor) || cursor.is_punct("=>") {
        return cursor
            .error("bindings and actions cannot stand inside a group or an argument")
            .help("bind the whole, as in `pair:(Key \"=\" Value)`, or make it a rule")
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
        } else {
            sequence.push(symbol(cursor)?);
        }
    }
    choices.push(sequence);
    Ok(choices)
}
