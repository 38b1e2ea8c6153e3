//! Reads nonterminals, their alternatives and their symbols.

use super::cursor::Cursor;
use super::{attributes, too_deep};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::ast::{Edge, Name, Repetition};
use crate::tools::import::lalrpop::tree::{
    Action, ActionKind, Alternative, Attribute, Cfg, Condition, Item, Mark, Rule, Side, Spelling,
    Symbol, SymbolKind,
};

pub fn rule(cursor: &mut Cursor) -> Fallible<Rule> {
    let start: Span = cursor.span();
    let attributes: Vec<Attribute> = attributes(cursor, &["inline", "cfg"])?;
    let is_inline: bool = attributes.iter().any(|attribute| attribute.name == "inline");
    let head: Span = cursor.span();
    let is_public: bool = cursor.eat("pub");
    if is_public && cursor.eat("(") {
        cursor.code(&[])?;
        cursor.expect(")")?;
    }
    let visibility: Option<Span> = is_public.then(|| cursor.since(head));
    let name: Name = cursor.name("a nonterminal, `use`, `match` or `extern`")?;
    let parameters =
        cursor.eat("<").then(|| cursor.list(">", |cursor| cursor.name("a parameter's name")));
    let parameters: Vec<Name> = parameters.transpose()?.unwrap_or_default();
    let value_type = cursor.eat(":").then(|| cursor.angled(&["=", ";"], "a type")).transpose()?;
    cursor.expect("=")?;
    let head: Span = cursor.since(head);

    let has_braces: bool = cursor.eat("{");
    let opener: Span = cursor.previous_span();
    let alternatives: Vec<Alternative> =
        if has_braces { cursor.list("}", alternative)? } else { vec![alternative(cursor)?] };
    if !has_braces {
        cursor.expect(";")?;
    }
    let body = Span::new(opener.end, cursor.previous_span().start);
    cursor.eat(";");
    let span: Span = cursor.since(start);
    Ok(Rule {
        cfg: Cfg::among(&attributes),
        span,
        head,
        is_inline,
        visibility,
        name,
        parameters,
        value_type,
        body,
        alternatives,
    })
}

fn alternative(cursor: &mut Cursor) -> Fallible<Alternative> {
    let start: Span = cursor.span();
    let mut ranking: Vec<Attribute> = attributes(cursor, &["precedence", "assoc", "cfg"])?;
    let cfg = Cfg::among(&ranking);
    ranking.retain(|attribute| attribute.name != "cfg");
    let level = argument(&ranking, "precedence", "level = \"1\"", |text| text.parse().ok())?;
    let side = argument(&ranking, "assoc", "side = \"left\"", |text| match text {
        "left" => Some(Side::Left),
        "right" => Some(Side::Right),
        "none" => Some(Side::None),
        "all" => Some(Side::All),
        _ => None,
    })?;

    let mut items: Vec<Item> = Vec::new();
    while !["if", "=>"].iter().any(|text| cursor.is(text))
        && (items.is_empty() || ![",", ";", "}"].iter().any(|text| cursor.is(text)))
    {
        items.push(item(cursor, 0)?);
    }
    let condition: Option<Condition> = cursor.is("if").then(|| condition(cursor)).transpose()?;
    let has_action: bool = cursor.is("=>") || items.is_empty();
    let action: Option<Action> = has_action.then(|| action(cursor)).transpose()?;
    let ranking: Vec<Span> = ranking.iter().map(|attribute| attribute.span).collect();
    Ok(Alternative {
        cfg,
        span: cursor.since(start),
        ranking,
        level,
        side,
        items,
        condition,
        action,
    })
}

/// The value of the attribute `name`, if there is one.
fn argument<T>(
    all: &[Attribute],
    name: &str,
    example: &str,
    read: fn(&str) -> Option<T>,
) -> Fallible<Option<T>> {
    let Some(attribute) = all.iter().find(|attribute| attribute.name == name) else {
        return Ok(None);
    };
    let value: Option<T> = attribute.value.as_ref().and_then(|value| read(&value.text));
    value.map(Some).ok_or_else(|| {
        let message = format!("expected such as `#[{name}({example})]`");
        Diagnostic::error(Code::BadAttribute, message).at(attribute.span).into()
    })
}

fn condition(cursor: &mut Cursor) -> Fallible<Condition> {
    let start: Span = cursor.span();
    cursor.expect("if")?;
    let parameter: Name = cursor.name("a parameter of the macro")?;
    let operator = ["==", "!=", "~~", "!~"].into_iter().find(|operator| cursor.eat(operator));
    let operator: &str = operator.ok_or_else(|| cursor.expected("`==`, `!=`, `~~` or `!~`"))?;
    let operand: Name = cursor.string()?;
    let (is_positive, is_regex): (bool, bool) =
        (!operator.starts_with('!'), operator.ends_with('~'));
    Ok(Condition { span: cursor.since(start), parameter, is_positive, is_regex, operand })
}

fn action(cursor: &mut Cursor) -> Fallible<Action> {
    let start: Span = cursor.span();
    let kind: ActionKind = if cursor.eat("=>@L") || cursor.eat("=>@R") {
        ActionKind::Location
    } else if cursor.eat("=>?") {
        ActionKind::Fallible
    } else {
        cursor.expect("=>")?;
        ActionKind::Plain
    };
    let code: Span = cursor.code(&[",", ";"])?;
    Ok(Action { span: cursor.since(start), kind, code })
}

fn item(cursor: &mut Cursor, depth: usize) -> Fallible<Item> {
    let start: Span = cursor.span();
    if !cursor.eat("<") {
        return symbol(cursor, depth).map(|symbol| Item {
            span: symbol.span,
            mark: Mark::None,
            symbol,
        });
    }
    let mut mark: Mark = Mark::Chosen;
    let ahead = &mut Cursor::new(cursor.rest());
    if binding(ahead).is_ok() && ahead.is(":") {
        mark = Mark::Named(binding(cursor)?);
        cursor.expect(":")?;
    }
    if let (Mark::Named(span), 1..) = (&mark, depth) {
        let message = "a symbol can have a name only directly in an alternative";
        return Diagnostic::error(Code::BadBinding, message).at(*span).into();
    }
    let symbol: Symbol = symbol(cursor, depth)?;
    cursor.expect(">")?;
    Ok(Item { span: cursor.since(start), mark, symbol })
}

fn binding(cursor: &mut Cursor) -> Fallible<Span> {
    let start: Span = cursor.span();
    if cursor.eat("(") {
        cursor.list(")", binding)?;
    } else {
        cursor.eat("mut");
        cursor.name("a name")?;
    }
    Ok(cursor.since(start))
}

fn symbol(cursor: &mut Cursor, mut depth: usize) -> Fallible<Symbol> {
    let start: Span = cursor.span();
    if depth > limits::NESTING {
        return too_deep(start).into();
    }
    let kind: SymbolKind = if cursor.eat("(") {
        let mut items: Vec<Item> = Vec::new();
        while !cursor.eat(")") {
            items.push(item(cursor, depth + 1)?);
        }
        SymbolKind::Group(items)
    } else if cursor.eat("@L") {
        SymbolKind::Location(Edge::Start)
    } else if cursor.eat("@R") {
        SymbolKind::Location(Edge::End)
    } else if cursor.eat("!") {
        SymbolKind::Error
    } else {
        match cursor.spelling("a symbol")? {
            // With a space before it, `<` would choose the next symbol.
            Spelling::Name(text) if cursor.touches("<") => {
                cursor.expect("<")?;
                SymbolKind::Macro(
                    Name { text, span: start },
                    cursor.list(">", |cursor| Ok(item(cursor, depth + 1)?.symbol))?,
                )
            }
            spelling => SymbolKind::Plain(spelling),
        }
    };
    let mut symbol = Symbol { span: cursor.since(start), kind };
    while let Some(repetition) =
        Repetition::ALL.into_iter().find(|repetition| cursor.eat(&repetition.sign().to_string()))
    {
        depth += 1;
        if depth > limits::NESTING {
            return too_deep(cursor.previous_span()).into();
        }
        symbol = Symbol {
            span: cursor.since(start),
            kind: SymbolKind::Repeated(Box::new(symbol), repetition),
        };
    }
    Ok(symbol)
}
