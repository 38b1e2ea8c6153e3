//! Tells the client each file's messages, which may come from several grammars and from rustc.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_server::Notification;
use serde_json::{Value, json};

use super::problem::Problem;
use super::workspace::Workspace;

#[derive(Default)]
pub struct Published {
    /// What the client was last told of each file: its URI, and the messages.
    sent: BTreeMap<PathBuf, (String, Vec<Value>)>,
    /// None if no message can have changed since. Else the files that have been analysed again.
    renewed: Option<Vec<PathBuf>>,
}

impl Published {
    /// Notes that messages may have changed. Those of the `analysed` files are sent even if not, so
    /// that the client knows them to be for its latest version.
    pub fn renew(&mut self, analysed: Vec<PathBuf>) {
        self.renewed.get_or_insert_default().extend(analysed);
    }

    /// A file that `is_awaited` keeps the messages that it has, so that they do not flicker.
    pub fn update<'a>(
        &mut self,
        workspace: &Workspace,
        problems: impl Iterator<Item = &'a Problem>,
        is_awaited: impl Fn(&Path) -> bool,
    ) -> Vec<Notification> {
        let Some(mut fresh) = self.renewed.take() else { return Vec::new() };
        fresh.retain(|path| workspace.open.contains_key(path));
        let files = self.sent.keys().chain(&fresh);
        let mut by_file: BTreeMap<PathBuf, Vec<Value>> =
            files.map(|path| (path.clone(), Vec::new())).collect();
        for problem in problems {
            let (messages, new) = (
                by_file.entry(problem.location.path.clone()).or_default(),
                problem.json(workspace),
            );
            if !messages.contains(&new) {
                messages.push(new);
            }
        }
        let mut notifications: Vec<Notification> = Vec::new();
        for (path, messages) in by_file.into_iter().filter(|(path, _)| !is_awaited(path)) {
            let (known, open) = (self.sent.get(&path), workspace.open.get(&path));
            if known.is_some_and(|(_, old)| *old == messages) && !fresh.contains(&path) {
                continue;
            }
            let uri: String = match known {
                Some((uri, _)) if open.is_none() => uri.clone(),
                _ => workspace.uri(&path),
            };
            let mut params: Value = json!({ "uri": uri, "diagnostics": messages });
            if let Some(open) = open.filter(|open| open.version.is_i64()) {
                params["version"] = open.version.clone();
            }
            notifications
                .push(Notification::new("textDocument/publishDiagnostics".to_owned(), params));
            self.sent.insert(path, (uri, messages));
        }
        notifications
    }
}
