//! The declarations of a file, for an editor's outline.

use serde_json::{Value, json};

use super::Query;
use crate::diagnostics::Span;
use crate::syntax::concrete::{Fragment, Node, NodeKind, Role};
use crate::tools::lsp::document::Document;

// The protocol's `SymbolKind`.
const NAMESPACE: u8 = 3;
const FUNCTION: u8 = 12;
const ENUM_MEMBER: u8 = 22;

pub fn of(Query { server, document, .. }: &Query) -> Value {
    let nested: Value = symbols(document, document.source.whole());
    if server.client.takes_nested_symbols() {
        return nested;
    }
    let (uri, mut flat): (String, Vec<Value>) = (server.workspace.uri(&document.path), Vec::new());
    let information = |symbol: &Value| json!({ "name": symbol["name"], "kind": symbol["kind"], "location": { "uri": uri, "range": symbol["range"] } });
    for symbol in nested.as_array().into_iter().flatten() {
        flat.push(information(symbol));
        for child in symbol["children"].as_array().into_iter().flatten() {
            let mut member: Value = information(child);
            member["containerName"] = symbol["name"].clone();
            flat.push(member);
        }
    }
    flat.into()
}

fn symbols(document: &Document, span: Span) -> Value {
    let entries = document.tree().outermost(span, NodeKind::Entry);
    entries.filter_map(|entry| symbol(document, entry)).collect()
}

fn symbol(document: &Document, entry: Span) -> Option<Value> {
    let (tree, source) = (document.tree(), &document.source);
    let head: Span = tree.head(entry);
    let named = |Node { kind, span }: Node| match kind {
        NodeKind::Name(Role::DeclaresRule) => Some((span, FUNCTION)),
        NodeKind::Name(Role::DeclaresToken | Role::DeclaresSkip | Role::DeclaresPattern) => {
            Some((span, ENUM_MEMBER))
        }
        NodeKind::Name(Role::DeclaresMode) => Some((span, NAMESPACE)),
        NodeKind::Keyword if matches!(source.slice(span), "extern" | "precedence" | "layout") => {
            Some((span, NAMESPACE))
        }
        _ => None,
    };
    let (name, kind): (Span, u8) = tree.within(head).find_map(named)?;
    let value_type: Option<Span> = tree.outermost(head, NodeKind::Rust(Fragment::Type)).next();
    let words: Vec<&str> =
        value_type.map_or("", |span| source.slice(span)).split_whitespace().collect();
    Some(json!({
        "name": source.slice(name),
        "detail": words.join(" "),
        "kind": kind,
        "range": document.range(entry),
        "selectionRange": document.range(name),
        "children": tree.body(entry).map_or(json!([]), |body| symbols(document, body)),
    }))
}
