//! A small client of the language server. It counts positions by itself.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::cargo::user::ENVIRONMENT;
use crate::support::LRGEN;

pub struct Client {
    pub server: Child,
    pub folder: PathBuf,
    /// The text of each open file, and its version.
    open: BTreeMap<String, (String, i64)>,
    incoming: Receiver<Value>,
    /// The latest messages about each file, by URI.
    published: BTreeMap<String, Value>,
    /// The folder, if it is to go with the client.
    files: Option<TempDir>,
}

impl Client {
    /// The server has not been initialized.
    pub fn start(folder: &Path) -> Self {
        let mut server = Command::new(LRGEN);
        server.arg("lsp").envs(ENVIRONMENT);
        let mut server = server.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, incoming)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length: usize = header["Content-Length:".len()..].trim().parse().unwrap();
                let mut content = vec![0; 2 + length];
                if output.read_exact(&mut content).is_ok() {
                    let _ = sender.send(serde_json::from_slice(&content).unwrap());
                }
                header.clear();
            }
        });
        let (folder, (open, published)) = (folder.canonicalize().unwrap(), Default::default());
        Self { server, folder, open, incoming, published, files: None }
    }

    pub fn in_folder(folder: &Path, options: &Value) -> Self {
        let mut client = Self::start(folder);
        let params = json!({ "rootUri": client.uri(""), "capabilities": capabilities(), "initializationOptions": options });
        client.request("initialize", &params).unwrap();
        client.notify("initialized", &json!({}));
        client
    }

    /// In a new folder that has these files, of which the first is open.
    pub fn with_files(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::with_prefix("a 100% gräm#mar").unwrap();
        for (name, text) in files {
            let path: PathBuf = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap())
                .and_then(|()| fs::write(path, text))
                .unwrap();
        }
        let mut client = Self::in_folder(folder.path(), &Value::Null);
        client.files = Some(folder);
        client.open(files[0].0);
        client
    }

    /// With `a.lr`.
    pub fn with_text(text: &str) -> Self {
        Self::with_files(&[("a.lr", text)])
    }

    pub fn uri(&self, file: &str) -> String {
        let escape = |byte: u8| match byte {
            b'/' | b'.' | b'-' | b'_' | b'\'' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
                char::from(byte).to_string()
            }
            _ => format!("%{byte:02X}"),
        };
        format!(
            "file://{}",
            self.folder.join(file).to_str().unwrap().bytes().map(escape).collect::<String>()
        )
    }

    pub fn text(&self, file: &str) -> String {
        self.open.get(file).map_or_else(
            || fs::read_to_string(self.folder.join(file)).unwrap(),
            |own| own.0.clone(),
        )
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, content: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{content}", content.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: &Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    #[track_caller]
    pub fn receive(&mut self) -> Value {
        let message: Value = (self.incoming.recv_timeout(Duration::from_secs(600)))
            .unwrap_or_else(|error| panic!("{error}, after {:?}", self.published));
        if message["method"] == "textDocument/publishDiagnostics" {
            let params: &Value = &message["params"];
            self.published.insert(params["uri"].as_str().unwrap().to_owned(), params.clone());
        }
        message
    }

    /// The result, or the error.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: &Value) -> Result<Value, Value> {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string(),
        );
        loop {
            let message: Value = self.receive();
            if message["id"] == 1 {
                return message.get("result").cloned().ok_or(message["error"].clone());
            }
        }
    }

    /// A request about `file`, with `more` parameters.
    #[track_caller]
    pub fn about(&mut self, method: &str, file: &str, mut more: Value) -> Result<Value, Value> {
        more["textDocument"] = json!({ "uri": self.uri(file) });
        self.request(&format!("textDocument/{method}"), &more)
    }

    /// The position of the `^` of `place`, which without it is some text of the file.
    #[track_caller]
    pub fn position(&self, file: &str, place: &str) -> Value {
        let text: String = self.text(file);
        let start: usize =
            text.find(&place.replace('^', "")).unwrap_or_else(|| panic!("no {place}"));
        position(&text, start + place.find('^').unwrap())
    }

    #[track_caller]
    pub fn at(&mut self, method: &str, file: &str, place: &str) -> Value {
        self.about(method, file, json!({ "position": self.position(file, place) })).unwrap()
    }

    pub fn open(&mut self, file: &str) {
        let text: String = self.text(file);
        let named =
            json!({ "uri": self.uri(file), "languageId": "lrgen", "version": 0, "text": text });
        self.notify("textDocument/didOpen", &json!({ "textDocument": named }));
        self.open.insert(file.to_owned(), (text, 0));
    }

    pub fn close(&mut self, file: &str) {
        self.open.remove(file);
        self.notify("textDocument/didClose", &json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    pub fn save(&mut self, file: &str) {
        fs::write(self.folder.join(file), self.text(file)).unwrap();
        self.notify("textDocument/didSave", &json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    #[track_caller]
    pub fn replace(&mut self, file: &str, old: &str, new: &str) {
        let text: String = self.text(file);
        let start: usize = text.find(old).unwrap();
        let range =
            json!({ "start": position(&text, start), "end": position(&text, start + old.len()) });
        self.edit(file, &json!([{ "range": range, "newText": new }]));
    }

    /// Applies `TextEdit`s, and tells the server.
    pub fn edit(&mut self, file: &str, edits: &Value) {
        if !self.open.contains_key(file) {
            self.open(file);
        }
        let (text, version) = self.open.get_mut(file).unwrap();
        let mut edits: Vec<Value> = edits.as_array().unwrap().clone();
        edits.sort_by_key(|edit| offset(text, &edit["range"]["start"]));
        let mut changes: Vec<Value> = Vec::new();
        for edit in edits.iter().rev() {
            text.replace_range(bytes(text, &edit["range"]), edit["newText"].as_str().unwrap());
            changes.push(json!({ "range": edit["range"], "text": edit["newText"] }));
        }
        *version += 1;
        let named = json!({ "version": *version, "uri": self.uri(file) });
        self.notify(
            "textDocument/didChange",
            &json!({ "textDocument": named, "contentChanges": changes }),
        );
    }

    fn file(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap_or_else(|| panic!("{uri}")).to_owned()
    }

    /// Applies a `WorkspaceEdit`.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            self.edit(&self.file(uri), edits);
        }
    }

    /// Waits until the messages about the latest version of `file` pass `is_awaited`.
    #[track_caller]
    pub fn messages_when(
        &mut self,
        file: &str,
        is_awaited: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        let (uri, version) = (self.uri(file), self.open.get(file).map(|own| own.1));
        loop {
            let params = self.published.get(&uri).filter(|own| own["version"].as_i64() == version);
            match params.map(|own| own["diagnostics"].as_array().unwrap()) {
                Some(messages) if is_awaited(messages) => return messages.clone(),
                _ => drop(self.receive()),
            }
        }
    }

    /// The code of each message, and the text that it is on.
    #[track_caller]
    pub fn marks(&mut self, file: &str) -> Vec<String> {
        let messages: Vec<Value> = self.messages_when(file, |_| true);
        messages.iter().map(|message| self.mark(file, message)).collect()
    }

    pub fn mark(&self, file: &str, message: &Value) -> String {
        format!(
            "{} {}",
            message["code"].as_str().unwrap_or("-"),
            self.covered(file, &message["range"])
        )
    }

    pub fn covered(&self, file: &str, range: &Value) -> String {
        let text: String = self.text(file);
        text[bytes(&text, range)].to_owned()
    }

    /// Each `Location` as its file, its line and its text.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |location: &Value| {
            let (file, range) = (self.file(location["uri"].as_str().unwrap()), &location["range"]);
            format!(
                "{file}:{} {}",
                range["start"]["line"].as_u64().unwrap() + 1,
                self.covered(&file, range)
            )
        };
        locations.as_array().unwrap().iter().map(place).collect()
    }

    #[track_caller]
    pub fn fixes(&mut self, file: &str, message: &Value) -> Vec<Value> {
        let params = json!({ "range": message["range"], "context": { "diagnostics": [message] } });
        self.about("codeAction", file, params).unwrap().as_array().unwrap().clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // The end of its input ends the server, and any run of Cargo.
        self.server.stdin = None;
        let _ = self.server.wait();
    }
}

/// Those of an editor that can do all that the server offers, but watches no files.
pub fn capabilities() -> Value {
    json!({ "textDocument": {
        "codeAction": { "codeActionLiteralSupport": {} },
        "completion": { "completionItem": { "documentationFormat": ["markdown"] } },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        "hover": { "contentFormat": ["markdown", "plaintext"] },
        "publishDiagnostics": { "relatedInformation": true },
        "rename": { "prepareSupport": true },
        "semanticTokens": {},
    } })
}

pub fn position(text: &str, offset: usize) -> Value {
    let line: &str = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

pub fn offset(text: &str, position: &Value) -> usize {
    let [line, units] =
        ["line", "character"].map(|key| usize::try_from(position[key].as_u64().unwrap()).unwrap());
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let before: Vec<u16> = text[start..].encode_utf16().take(units).collect();
    let before: String = String::from_utf16(&before).unwrap();
    assert!(!before.contains(['\r', '\n']), "{position} is past its line");
    start + before.len()
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
}
