//! The answers to the client's requests.

mod colors;
mod completion;
mod hover;
mod navigation;
mod outline;
mod rename;
mod sets;

use std::rc::Rc;

use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

pub use self::colors::legend;
use super::document::Document;
use super::position::{Position, Range, difference};
use super::server::Server;
use super::uri;
use crate::diagnostics::Diagnostics;
use crate::tools::format;

pub struct Refusal(pub ErrorCode, pub String);

type Answer = Result<Value, Refusal>;

/// A request about a file.
struct Query<'a> {
    server: &'a Server,
    document: Rc<Document>,
    params: &'a Value,
}

impl Query<'_> {
    fn parameter<'a, T: Deserialize<'a>>(&'a self, key: &str) -> Result<T, Refusal> {
        T::deserialize(&self.params[key]).map_err(|_| lacks(key))
    }

    fn offset(&self) -> Result<usize, Refusal> {
        Ok(self.parameter::<Position>("position")?.offset(&self.document.source))
    }

    fn companions(&self) -> Vec<Rc<Document>> {
        self.server.workspace.companions(&self.document.path)
    }
}

fn lacks(key: &str) -> Refusal {
    Refusal(ErrorCode::InvalidParams, format!("the request has no valid `{key}`"))
}

pub fn answer(server: &Server, method: &str, params: &Value) -> Answer {
    let handler: fn(&Query) -> Answer = match method.strip_prefix("textDocument/") {
        Some("codeAction") => quick_fixes,
        Some("completion") => completion::answer,
        Some("definition") => navigation::definition,
        Some("documentSymbol") => |query| Ok(outline::of(query)),
        Some("formatting") => |query| Ok(formatting(&query.document)),
        Some("hover") => hover::answer,
        Some("prepareRename") => rename::prepare,
        Some("references") => navigation::references,
        Some("rename") => rename::answer,
        Some("semanticTokens/full") => |query| Ok(colors::of(query)),
        _ => return Err(Refusal(ErrorCode::MethodNotFound, format!("there is no `{method}`"))),
    };
    let uri: &str = params["textDocument"]["uri"].as_str().ok_or_else(|| lacks("textDocument"))?;
    let document: Rc<Document> = (server.workspace.document(&uri::to_path(uri)))
        .ok_or_else(|| Refusal(ErrorCode::InvalidParams, format!("`{uri}` is not open")))?;
    handler(&Query { server, document, params })
}

fn quick_fixes(query: &Query) -> Answer {
    let range: Range = query.parameter("range")?;
    let Server { workspace, client, .. } = query.server;
    let mut actions: Vec<Value> = Vec::new();
    for problem in query.server.problems() {
        let is_here: bool =
            problem.location.path == query.document.path && problem.location.range.touches(range);
        for fix in problem.fixes.iter().filter(|_| is_here && client.takes_quick_fixes()) {
            let edit: Value = workspace.edit(&fix.edits);
            if actions.iter().all(|other| other["edit"] != edit) {
                let diagnostics: [Value; 1] = [problem.json(workspace, client)];
                actions.push(
                    json!({ "title": fix.title, "kind": "quickfix", "diagnostics": diagnostics, "edit": edit }),
                );
            }
        }
    }
    Ok(actions.into())
}

/// Null for a file with syntax errors.
fn formatting(document: &Document) -> Value {
    let Some(mut text) = format::format(&document.source, &mut Diagnostics::default()) else {
        return Value::Null;
    };
    if document.has_mark {
        text.insert(0, ' ');
    }
    let (old, new) = difference(&document.source.text, &text);
    let new_text: String = text[new.range()].replace('\n', document.line_end);
    let edit = || json!({ "range": document.range(old), "newText": new_text });
    (text != document.source.text).then(edit).into_iter().collect()
}
