//! Semantic tokens: what a pattern cannot see, such as whether a name is a rule or a token. In Rust,
//! only the grammar's own variables are coloured, and the rest is left to the editor.

use std::rc::Rc;

use serde_json::{Value, json};

use super::Query;
use crate::collections::Map;
use crate::diagnostics::Span;
use crate::syntax::ast::ERROR_TOKEN;
use crate::syntax::concrete::{Flaw, Node, NodeKind, Role, Token, TokenKind};
use crate::tools::lsp::document::Document;
use crate::tools::lsp::position::{Position, Range};
use crate::tools::lsp::symbols::{Namespace, Occurrence};

#[derive(Clone, Copy)]
enum Color {
    Keyword,
    Rule,
    Token,
    Parameter,
    Variable,
    Mode,
    Node,
    Attribute,
    String,
    Regex,
    Number,
    Comment,
}

/// The protocol's name for each [`Color`].
const TYPES: [&str; 12] = [
    "keyword",
    "function",
    "enumMember",
    "typeParameter",
    "parameter",
    "namespace",
    "struct",
    "macro",
    "string",
    "regexp",
    "number",
    "comment",
];

/// A span, its colour, and whether it is a declaration.
type Stroke = (Span, Color, bool);

pub fn legend() -> Value {
    json!({ "tokenTypes": TYPES, "tokenModifiers": ["declaration"] })
}

pub fn of(query: &Query) -> Value {
    let (document, companions): (&Document, Vec<Rc<Document>>) =
        (&query.document, query.companions());
    let all = companions.iter().flat_map(|companion| companion.occurrences());
    let mut declared: Map<(&str, bool), Role> = Map::default();
    for occurrence in all.filter(|occurrence| {
        matches!(occurrence.namespace, Namespace::Symbols | Namespace::Context)
    }) {
        let key = (occurrence.name.as_str(), occurrence.namespace == Namespace::Context);
        if occurrence.is_declaration()
            || occurrence.role == Role::Ranked && !declared.contains_key(&key)
        {
            declared.insert(key, occurrence.role);
        }
    }
    let name = |occurrence: &Occurrence| {
        let role =
            declared.get(&(occurrence.name.as_str(), occurrence.namespace == Namespace::Context));
        Some((
            occurrence.span,
            color_of_name(occurrence, role.copied())?,
            occurrence.is_declaration(),
        ))
    };
    let mut strokes: Vec<Stroke> = document.occurrences().iter().filter_map(name).collect();
    strokes.extend(others(document));
    strokes.sort_by_key(|&(span, ..)| span);
    json!({ "data": encode(document, &strokes) })
}

/// `declared` is what the grammar's declaration of that name does.
fn color_of_name(occurrence: &Occurrence, declared: Option<Role>) -> Option<Color> {
    Some(match occurrence.namespace {
        Namespace::Symbols if occurrence.name == ERROR_TOKEN => Color::Keyword,
        Namespace::Symbols if matches!(declared, Some(Role::DeclaresToken | Role::Ranked)) => {
            Color::Token
        }
        Namespace::Symbols => Color::Rule,
        Namespace::Literals | Namespace::Keys => return None,
        Namespace::Modes => Color::Mode,
        // Inside a regex, the name has the colour of that.
        Namespace::Patterns if !occurrence.is_declaration() => return None,
        Namespace::Skips | Namespace::Patterns => Color::Token,
        Namespace::Nodes => Color::Node,
        Namespace::Context => declared.map(|_| Color::Variable)?,
        Namespace::Parameters(_) | Namespace::Flags => Color::Parameter,
        Namespace::Bindings(_) => Color::Variable,
    })
}

fn others(document: &Document) -> Vec<Stroke> {
    let (mut strokes, mut rust): (Vec<Stroke>, Vec<Span>) = Default::default();
    for &Node { kind, span } in &document.tree().nodes {
        match kind {
            NodeKind::Keyword => strokes.push((span, Color::Keyword, false)),
            NodeKind::Name(Role::Attribute) => strokes.push((span, Color::Attribute, false)),
            NodeKind::Rust(_) => rust.push(span),
            _ => {}
        }
    }
    for &Token { kind, span } in &document.tree().tokens {
        let color: Color = match (kind, document.source.slice(span).as_bytes()) {
            (TokenKind::Comment | TokenKind::Invalid(Flaw::UnclosedComment), _) => Color::Comment,
            (TokenKind::Literal, [b'r', ..]) => Color::Regex,
            (TokenKind::Literal, [b'0'..=b'9', ..]) => Color::Number,
            (TokenKind::Literal | TokenKind::Invalid(Flaw::UnclosedString), _) => Color::String,
            _ => continue,
        };
        let next_rust: Option<&Span> =
            rust.get(rust.partition_point(|code| code.end <= span.start));
        if next_rust.is_none_or(|code| span.start < code.start) {
            strokes.push((span, color, false));
        }
    }
    strokes
}

/// Five numbers for each line of each stroke, with its place counted from that of the last.
fn encode(document: &Document, strokes: &[Stroke]) -> Vec<usize> {
    let (mut data, mut last, mut painted): (Vec<usize>, Position, usize) = Default::default();
    for &(span, color, is_declaration) in strokes {
        if span.start < painted {
            continue;
        }
        painted = span.end;
        let mut offset: usize = span.start;
        for line in document.source.slice(span).split('\n') {
            let Range { start, end } = document.range(Span::new(offset, offset + line.len()));
            offset += line.len() + 1;
            if start != end {
                let down: usize = start.line - last.line;
                let right: usize = start.character - if down == 0 { last.character } else { 0 };
                data.extend([
                    down,
                    right,
                    end.character - start.character,
                    color as usize,
                    is_declaration.into(),
                ]);
                last = start;
            }
        }
    }
    data
}
