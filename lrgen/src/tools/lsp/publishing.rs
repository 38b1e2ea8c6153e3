//! Tells the client each file's messages, which may come from several grammars and from rustc.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_server::Notification;
use serde_json::{Value, json};

use super::client::Client;
use super::problem::Problem;
use super::workspace::Workspace;

#[derive(Default)]
pub struct Published {
    /// What the client was last told of each file, under each of its URIs.
    sent: BTreeMap<PathBuf, BTreeMap<String, Vec<Value>>>,
    /// None if no message can have changed since. Else the files that have been analysed again.
    renewed: Option<Vec<PathBuf>>,
}

fn notification(uri: &str, version: &Value, messages: &[Value]) -> Notification {
    let mut params: Value = json!({ "uri": uri, "diagnostics": messages });
    if version.is_i64() {
        params["version"] = version.clone();
    }
    Notification::new("textDocument/publishDiagnostics".to_owned(), params)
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
        client: &Client,
        problems: impl Iterator<Item = &'a Problem>,
        is_awaited: impl Fn(&Path) -> bool,
    ) -> Vec<Notification> {
        let Some(mut fresh) = self.renewed.take() else { return Vec::new() };
        fresh.retain(|path| workspace.open.contains_key(path));
        let files = self.sent.keys().chain(&fresh);
        let mut by_file: BTreeMap<PathBuf, Vec<Value>> =
            files.map(|path| (path.clone(), Vec::new())).collect();
        for problem in problems {
            let messages: &mut Vec<Value> =
                by_file.entry(problem.location.path.clone()).or_default();
            let new: Value = problem.json(workspace, client);
            if !messages.contains(&new) {
                messages.push(new);
            }
        }
        let mut notifications: Vec<Notification> = Vec::new();
        for (path, messages) in by_file.into_iter().filter(|(path, _)| !is_awaited(path)) {
            let (readers, is_fresh) = (workspace.readers(&path), fresh.contains(&path));
            let sent: &mut BTreeMap<String, Vec<Value>> = self.sent.entry(path).or_default();
            for (uri, old) in sent.iter_mut().filter(|(uri, _)| !readers.contains_key(*uri)) {
                if !std::mem::take(old).is_empty() {
                    notifications.push(notification(uri, &Value::Null, &[]));
                }
            }
            for (uri, version) in readers {
                if is_fresh || sent.get(&uri) != Some(&messages) {
                    notifications.push(notification(&uri, &version, &messages));
                    sent.insert(uri, messages.clone());
                }
            }
        }
        notifications
    }
}
