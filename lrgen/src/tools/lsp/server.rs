//! The server's state, and how each event changes it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::Deserialize;
use serde_json::{Value, json};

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
    pub outbox: Vec<Message>,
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
            Event::Received(Err(Malformed { id: Some(id), reason })) => {
                let code: ErrorCode = ErrorCode::InvalidRequest;
                self.outbox.push(Response::new_err(id, code as i32, reason).into());
            }
            Event::Received(Err(Malformed { reason, .. })) => self.log(&reason),
            Event::Closed => self.exit(),
            Event::Analysed { number, problems } => {
                if let Some(files) = self.grammars.accept(number, problems) {
                    self.published.renew(files);
                }
            }
            Event::Checked { number, outcome } => {
                self.published.renew(Vec::new());
                if let Some(failure) = self.packages.accept(number, outcome, &self.workspace) {
                    self.show_error(&failure);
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
        let notifications = self.published.update(&self.workspace, problems, is_awaited);
        self.outbox.extend(notifications.into_iter().map(Message::from));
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
        self.outbox.push(Notification::new(method.to_owned(), params).into());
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
            _ => guarded(|| requests::answer(self, &method, &params))
                .unwrap_or_else(|apology| refuse(ErrorCode::InternalError, &apology)),
        };
        let response: Response = match result {
            Ok(value) => Response { id, response_result: Ok(value) },
            Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
        };
        self.outbox.push(response.into());
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Running;
        self.settings.update(&params["initializationOptions"]);
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let paths: BTreeSet<PathBuf> = uris.filter_map(Value::as_str).map(uri::to_path).collect();
        self.workspace.folders = paths.into_iter().collect();
        json!({
            "capabilities": requests::capabilities(),
            "serverInfo": { "name": "lrgen", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    /// None if the parameters make no sense.
    fn notice(&mut self, method: &str, params: &Value) -> Option<()> {
        let named: &Value = &params["textDocument"];
        let file: Option<PathBuf> = named["uri"].as_str().map(uri::to_path);
        let path: Option<&Path> = file.as_deref();
        match method {
            "textDocument/didOpen" => {
                let document = Rc::new(Document::new(path?.to_owned(), named["text"].as_str()?));
                self.workspace.explore(&document.path);
                let (uri, version) = (named["uri"].as_str()?.to_owned(), named["version"].clone());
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
            "textDocument/didClose" => self.replace(path?, None),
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
