//! Reads `flags`, the settings after a symbol, and the conditions of alternatives.

use super::cursor::Cursor;
use super::token_tree::{TokenTree, flatten, is_punct, is_word, starts_with_punct};
use super::{Reader, lexemes};
use crate::diagnostics::{Diagnostic, Fallible, Span};
use crate::syntax::Condition;
use crate::syntax::ast::{Name, Setting};
use crate::syntax::concrete::{Delimiter, NodeKind, Role};

const SIGNS: [(&str, Option<bool>); 3] = [("+", Some(true)), ("~", Some(false)), ("?", None)];

impl Reader<'_> {
    pub(super) fn flags(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        cursor.keyword();
        loop {
            self.file.flags.push(cursor.name(Role::DeclaresFlag, "a flag's name")?);
            if !cursor.eat_punct(",") || cursor.is_punct(";") {
                return cursor.expect_punct(";");
            }
        }
    }
}

/// Reads `[+In, ~Await]`, if that is next. Other brackets there are the pattern of the next item.
pub fn settings(cursor: &mut Cursor) -> Fallible<Vec<Setting>> {
    let mut settings: Vec<Setting> = Vec::new();
    if !cursor.is_group(Delimiter::Bracket) || cursor.is_punct_after_next(":") {
        return Ok(settings);
    }
    let span: Span = cursor.span();
    let mut inside: Cursor = cursor.clone().expect_group(Delimiter::Bracket)?;
    if !SIGNS.iter().any(|(sign, _)| inside.is_punct(sign)) {
        return Ok(settings);
    }
    cursor.mark(NodeKind::Settings, span);
    cursor.advance();
    while !inside.is_empty() {
        let Some(&(_, value)) = SIGNS.iter().find(|(sign, _)| inside.eat_punct(sign)) else {
            return inside.expected("`+` to set a flag, or `~` to clear it").into();
        };
        let flag: Name = inside.name(Role::Flag, "a flag's name")?;
        if let Some(first) = settings.iter().find(|first| first.flag.text == flag.text) {
            return Diagnostic::given_twice(
                &format!("`{}`", flag.text),
                first.flag.span,
                flag.span,
            )
            .into();
        }
        settings.push(Setting { flag, value });
        if !inside.is_empty() {
            inside.expect_punct(",")?;
        }
    }
    Ok(settings)
}

/// Whether some rule, token or parameter among `trees` is called `if`.
pub fn declares_if(trees: &[TokenTree]) -> bool {
    flatten(trees).windows(3).any(|three| {
        let [before, word, after] = [0, 1, 2].map(|index| Some(three[index]));
        is_word(word, "if")
            && (is_word(before, "rule")
                || is_word(before, "token")
                || ['=', ',', '>'].iter().any(|&sign| is_punct(after, sign))
                || is_punct(after, '-') && !is_punct(before, '>'))
    })
}

/// Where a symbol `may_be_called_if`, that word starts a condition only before an operator.
pub fn starts_condition(cursor: &Cursor, may_be_called_if: bool) -> bool {
    let has_operator = |rest: &[TokenTree]| {
        ["==", "!=", "&&", "||"].iter().any(|sign| starts_with_punct(rest, sign))
    };
    let is_binding: bool = cursor.is_punct_after_next(":") || cursor.is_punct_after_next("@");
    cursor.is_word("if")
        && !is_binding
        && (!may_be_called_if
            || cursor.is_punct_after_next("!")
            || cursor.rest().get(2..).is_some_and(has_operator))
}

pub fn condition(cursor: &mut Cursor) -> Fallible<Condition> {
    cursor.keyword();
    let start: Span = cursor.span();
    let condition: Condition = disjunction(cursor)?;
    cursor.mark_from(NodeKind::Condition, start);
    Ok(condition)
}

fn disjunction(cursor: &mut Cursor) -> Fallible<Condition> {
    let conjunction = |cursor: &mut Cursor| joined(cursor, "&&", operand, Condition::All);
    joined(cursor, "||", conjunction, Condition::Any)
}

fn joined(
    cursor: &mut Cursor,
    operator: &str,
    part: fn(&mut Cursor) -> Fallible<Condition>,
    whole: fn(Vec<Condition>) -> Condition,
) -> Fallible<Condition> {
    let mut parts: Vec<Condition> = vec![part(cursor)?];
    while cursor.eat_punct(operator) {
        parts.push(part(cursor)?);
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { whole(parts) })
}

fn operand(cursor: &mut Cursor) -> Fallible<Condition> {
    let mut is_negated: bool = false;
    while cursor.eat_punct("!") {
        is_negated = !is_negated;
    }
    let operand: Condition = if let Some(mut inside) = cursor.group(Delimiter::Parenthesis) {
        let inner: Condition = disjunction(&mut inside)?;
        inside.expect_end()?;
        inner
    } else if cursor.is_punct_after_next("==") || cursor.is_punct_after_next("!=") {
        let parameter: Name = cursor.name(Role::Symbol, "a parameter of the template")?;
        is_negated ^= !cursor.eat_punct("==") && cursor.eat_punct("!=");
        Condition::Is(parameter, literals(cursor)?)
    } else {
        Condition::Flag(cursor.name(Role::Flag, "a flag, or a comparison as in `Kind == \"a\"`")?)
    };
    Ok(if is_negated { Condition::Not(Box::new(operand)) } else { operand })
}

fn literals(cursor: &mut Cursor) -> Fallible<Vec<Name>> {
    let mut literals: Vec<Name> = Vec::new();
    while literals.is_empty() || !cursor.is_punct("||") && cursor.eat_punct("|") {
        if cursor.source.slice(cursor.span()).starts_with('r') {
            return cursor.expected("a literal").into();
        }
        let literal: Option<Name> = lexemes::literal(cursor, Role::Symbol)?;
        literals.push(literal.ok_or_else(|| cursor.expected("a literal"))?);
    }
    Ok(literals)
}
