//! What an editor shows of the name under the pointer.

use serde_json::{Value, json};

use super::navigation::{self, Found};
use super::{Answer, Query, sets};
use crate::diagnostics::Span;
use crate::emit::longest_backtick_run;
use crate::grammar::{LISTS, ListKind, OR_KEYWORD};
use crate::syntax::ast::ERROR_TOKEN;
use crate::syntax::concrete::{NodeKind, Role};
use crate::tools::lsp::analysis::Inputs;
use crate::tools::lsp::document::Document;
use crate::tools::lsp::server::Server;
use crate::tools::lsp::symbols::{Namespace, Occurrence};

pub fn answer(query: &Query) -> Answer {
    let Some(target) = query.document.occurrence_at(query.offset()?) else {
        return Ok(Value::Null);
    };
    let declarations: Vec<Found> = navigation::declarations(query, target);
    let mut paragraphs: Vec<String> = match declarations.first() {
        Some((document, declaration)) => describe(document, declaration),
        None => built_in(target).map(str::to_owned).into_iter().collect(),
    };
    if declarations.iter().any(|(_, declaration)| declaration.role == Role::DeclaresRule) {
        let Server { workspace, settings, .. } = query.server;
        let mut roots = workspace.roots(&query.document.path).into_iter();
        let of_root = |root| sets::describe(&Inputs::new(root, workspace, settings), &target.name);
        paragraphs.extend(roots.find_map(of_root).into_iter().flatten());
    }
    if paragraphs.is_empty() {
        return Ok(Value::Null);
    }
    Ok(json!({
        "contents": query.server.client.hover(&paragraphs.join("\n\n")),
        "range": query.document.range(target.span),
    }))
}

/// The text that declares a name, without attributes or a body, and its docs.
pub fn heading(document: &Document, declaration: &Occurrence) -> (String, String) {
    let (tree, source, offset) = (document.tree(), &document.source, declaration.span.start);
    if declaration.role == Role::DeclaresBinding
        && let Some(item) = tree.innermost(offset, NodeKind::Item)
    {
        return (source.slice(item).to_owned(), String::new());
    }
    let entry: Span = tree.innermost(offset, NodeKind::Entry).unwrap_or(declaration.span);
    (source.slice(tree.head(entry)).trim_end().to_owned(), tree.docs(source, entry))
}

fn describe(document: &Document, declaration: &Occurrence) -> Vec<String> {
    let (head, docs): (String, String) = heading(document, declaration);
    let fence: String = "`".repeat(longest_backtick_run(&head).max(2) + 1);
    [format!("{fence}lrgen\n{head}\n{fence}"), docs]
        .into_iter()
        .filter(|paragraph| !paragraph.is_empty())
        .collect()
}

fn built_in(target: &Occurrence) -> Option<&'static str> {
    let list = LISTS.iter().find(|(name, _)| *name == target.name).map(|&(_, kind)| kind);
    Some(match (&target.namespace, list) {
        (Namespace::Symbols, Some(ListKind::Sep)) => {
            "`Sep<X, S>`: a `Vec` of any number of `X`, with `S` between them."
        }
        (Namespace::Symbols, Some(ListKind::Sep1)) => {
            "`Sep1<X, S>`: a `Vec` of at least one `X`, with `S` between them."
        }
        (Namespace::Symbols, Some(ListKind::SepEnd)) => {
            "`SepEnd<X, S>`: as `Sep<X, S>`, and an `S` may follow the last `X`."
        }
        (Namespace::Symbols, None) if target.name == OR_KEYWORD => {
            "`OrKeyword<T>`: the token `T`, or any keyword that its pattern matches."
        }
        (Namespace::Symbols, None) if target.name == ERROR_TOKEN => {
            "`error`: the input that the parser passes over after a syntax error."
        }
        _ => return None,
    })
}
