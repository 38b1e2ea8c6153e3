//! The server's state, and how each event changes it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::Deserialize;
use serde_json::{Value, json};

use super::client::Client;
use super::document::Document;
use super::grammars::Grammars;
use super::packages::Packages;
use super::position::Range;
use super::problem::Problem;
use super::publishing::Published;
use super::requests::{self, Refusal};
use super::settings::Settings;
use super::transport::Malformed;
use super::workspace::{Open, Workspace};
use super::{Event, guarded, uri};
use crate::diagnostics::Severity;
use crate::tools::cargo::package_of;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    New,
    Running,
    ShutDown,
    Exited { was_shut_down: bool },
}

pub struct Server {
    pub stage: Stage,
    pub outbox: Vec<Value>,
    pub client: Client,
    pub workspace: Workspace,
    pub settings: Settings,
    events: Sender<Event>,
    grammars: Grammars,
    packages: Packages,
    published: Published,
}

impl Server {
    pub fn new(events: Sender<Event>) -> Self {
        let (outbox, workspace, settings, grammars, packages, published) = Default::default();
        Self {
            stage: Stage::New,
            outbox,
            client: Client::default(),
            workspace,
            settings,
            events,
            grammars,
            packages,
            published,
        }
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Received(Ok(Message::Request(request))) => self.answer(request),
            Event::Received(Ok(Message::Notification(Notification { method, params }))) => {
                if method == "exit" {
                    self.exit();
                } else if self.stage == Stage::Running && self.notice(&method, &params).is_none() {
                    self.log(&format!("`{method}` is malformed, or its file is not open"));
                }
            }
            Event::Received(Ok(Message::Response(_))) => {}
            Event::Received(Err(Malformed { id, code, reason })) => {
                self.outbox
                    .push(json!({ "id": id, "error": { "code": code as i32, "message": reason } }));
            }
            Event::Closed => self.exit(),
            Event::Analysed { number, problems } => {
                if let Some(files) = self.grammars.accept(number, problems) {
                    self.published.renew(files);
                }
            }
            Event::Checked { number, outcome } => {
                self.published.renew(Vec::new());
                // A grammar's own errors fail its build script, and are shown already.
                let is_explained = |folder: &Path| {
                    let mut errors = self
                        .grammars
                        .problems()
                        .filter(|problem| problem.severity == Severity::Error);
                    errors.any(|problem| problem.location.path.starts_with(folder))
                };
                let failure = self.packages.accept(number, outcome, &self.workspace);
                if let Some((_, reason)) = failure.filter(|(folder, _)| !is_explained(folder)) {
                    self.show_error(&reason);
                }
            }
        }
    }

    /// Starts the analyses that the events so far call for, and sends the messages that are new.
    pub fn catch_up(&mut self) {
        if self.stage != Stage::Running {
            return;
        }
        if self.grammars.is_behind {
            self.published.renew(Vec::new());
            if let Err(error) =
                self.grammars.catch_up(&self.workspace, &self.settings, &self.events)
            {
                self.show_error(&format!("lrgen cannot start a thread: {error}"));
            }
        }
        let problems = self.grammars.problems().chain(self.packages.problems());
        let is_awaited = |path: &Path| self.grammars.awaits(path);
        let notifications =
            self.published.update(&self.workspace, &self.client, problems, is_awaited);
        self.outbox.extend(notifications.iter().map(|notification| json!(notification)));
    }

    /// The problems that fit the files as they are now.
    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.grammars.problems().chain(self.packages.problems())
    }

    fn exit(&mut self) {
        self.stage = Stage::Exited { was_shut_down: self.stage == Stage::ShutDown };
    }

    fn log(&mut self, message: &str) {
        self.tell("window/logMessage", message);
    }

    pub fn show_error(&mut self, message: &str) {
        self.tell("window/showMessage", message);
    }

    fn tell(&mut self, method: &str, message: &str) {
        let params: Value = json!({ "type": 1, "message": message });
        self.outbox.push(json!(Notification::new(method.to_owned(), params)));
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let refuse = |code: ErrorCode, reason: &str| Err(Refusal(code, reason.to_owned()));
        let result: Result<Value, Refusal> = match (self.stage, method.as_str()) {
            (Stage::New, "initialize") => Ok(self.initialize(&params)),
            (Stage::New, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "the server is running already"),
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                self.grammars.invalidate_all();
                self.packages.clear();
                Ok(Value::Null)
            }
            _ => {
                self.focus(params["textDocument"]["uri"].as_str().unwrap_or_default());
                guarded(|| requests::answer(self, &method, &params))
                    .unwrap_or_else(|apology| refuse(ErrorCode::InternalError, &apology))
            }
        };
        let response: Response = match result {
            Ok(value) => Response { id, response_result: Ok(value) },
            Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
        };
        self.outbox.push(json!(response));
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Running;
        self.settings.update(&params["initializationOptions"]);
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let uris: Vec<&str> = uris.filter_map(Value::as_str).collect();
        for uri in &uris {
            self.workspace.spellings.learn(uri);
        }
        let paths: BTreeSet<PathBuf> = uris.into_iter().map(uri::to_path).collect();
        self.client = Client(params["capabilities"].clone());
        self.workspace.folders = paths.into_iter().collect();
        json!({
            "capabilities": self.client.offer(),
            "serverInfo": { "name": "lrgen", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    /// None if the parameters make no sense.
    fn notice(&mut self, method: &str, params: &Value) -> Option<()> {
        let named: &Value = &params["textDocument"];
        let file: Option<PathBuf> = named["uri"].as_str().map(uri::to_path);
        let path: Option<&Path> = file.as_deref();
        self.focus(named["uri"].as_str().unwrap_or_default());
        match method {
            "initialized" => {
                let request = |params: Value| {
                    Request::new(
                        "watch".to_owned().into(),
                        "client/registerCapability".to_owned(),
                        params,
                    )
                };
                self.outbox.extend(self.client.watch().map(|params| json!(request(params))));
            }
            "textDocument/didOpen" => {
                let document = Rc::new(Document::new(path?.to_owned(), named["text"].as_str()?));
                self.workspace.explore(&document.path);
                let (uri, version) = (named["uri"].as_str()?.to_owned(), named["version"].clone());
                self.workspace.spellings.learn(&uri);
                let twin: Option<&Open> =
                    self.workspace.open.get(path?).filter(|open| open.uri != uri);
                self.workspace.twins.extend(twin.cloned());
                self.replace(path?, Some(Open { document, uri, version }));
            }
            "textDocument/didChange" => {
                for change in params["contentChanges"].as_array()? {
                    let Open { document, uri, .. } = self.workspace.open.get(path?)?;
                    let text: &str = change["text"].as_str()?;
                    let document = Rc::new(match &change["range"] {
                        Value::Null => Document::new(path?.to_owned(), text),
                        range => document.edited(Range::deserialize(range).ok()?, text),
                    });
                    let (uri, version) = (uri.clone(), named["version"].clone());
                    self.replace(path?, Some(Open { document, uri, version }));
                }
            }
            "textDocument/didClose" => {
                self.workspace.open.get(path?).filter(|open| open.uri == named["uri"])?;
                let twin: Option<Open> =
                    self.workspace.take_twin(|twin| Some(&*twin.document.path) == path);
                self.replace(path?, twin);
            }
            "textDocument/didSave" => {
                // Not every client tells of changes on disk, so this is the time to look.
                self.workspace.explore(path?);
                self.grammars.invalidate(path?);
                self.start_checks(path?);
            }
            "workspace/didChangeWatchedFiles" => {
                for change in params["changes"].as_array()? {
                    let path: PathBuf = uri::to_path(change["uri"].as_str()?);
                    if self.workspace.configurations.notice(&path) {
                        self.grammars.invalidate_all();
                    } else if !self.workspace.open.contains_key(&path) {
                        self.grammars.invalidate(&path);
                        self.workspace.notice(path);
                    }
                }
            }
            "workspace/didChangeConfiguration" => self.configure(&params["settings"]),
            _ => {}
        }
        Some(())
    }

    fn configure(&mut self, settings: &Value) {
        let old: Settings = self.settings.clone();
        self.settings.update(settings);
        if self.settings != old {
            self.grammars.invalidate_all();
            self.packages.clear();
        }
    }

    /// Of the URIs under which a file is open, makes `uri` the one whose text counts.
    fn focus(&mut self, uri: &str) {
        let Some(twin) = self.workspace.take_twin(|twin| twin.uri == uri) else { return };
        let path: PathBuf = twin.document.path.clone();
        self.workspace.twins.extend(self.workspace.open.get(&path).cloned());
        if self
            .workspace
            .document(&path)
            .is_some_and(|old| old.source.text == twin.document.source.text)
        {
            self.workspace.open.insert(path, twin);
        } else {
            self.replace(&path, Some(twin));
        }
    }

    /// Sets the client's text of a file, or goes back to that on disk.
    fn replace(&mut self, path: &Path, open: Option<Open>) {
        let old: Option<Rc<Document>> = self.workspace.document(path);
        match open {
            Some(open) => self.workspace.open.insert(path.to_owned(), open),
            None => self.workspace.open.remove(path),
        };
        if let (Some(old), Some(new)) = (old, self.workspace.document(path)) {
            self.packages.follow_edit(path, &old.source, &new.source);
        }
        self.grammars.invalidate(path);
    }

    fn start_checks(&mut self, saved: &Path) {
        if !self.settings.runs_cargo {
            return;
        }
        let roots: Vec<PathBuf> = self.workspace.roots(saved);
        for folder in roots.iter().filter_map(|root| package_of(root)).collect::<BTreeSet<&Path>>()
        {
            if let Err(error) = self.packages.check(folder, &self.settings.selection, &self.events)
            {
                self.show_error(&format!("lrgen cannot run `cargo check`: {error}"));
            }
        }
    }
}
