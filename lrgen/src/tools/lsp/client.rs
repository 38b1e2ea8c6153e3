//! What the client has declared that it can do, and so what the server offers it.

use serde_json::{Value, json};

use super::requests::legend;

/// The files that the client is asked to watch.
const WATCHED: [&str; 3] = ["**/*.lr", "**/Cargo.toml", "**/.cargo/config{,.toml}"];

/// The `ClientCapabilities`.
#[derive(Default)]
pub struct Client(pub Value);

impl Client {
    fn has(&self, pointer: &str) -> bool {
        self.0.pointer(pointer).is_some_and(|value| !value.is_null() && *value != false)
    }

    pub fn takes_quick_fixes(&self) -> bool {
        self.has("/textDocument/codeAction/codeActionLiteralSupport")
    }

    pub fn takes_nested_symbols(&self) -> bool {
        self.has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
    }

    pub fn takes_related_places(&self) -> bool {
        self.has("/textDocument/publishDiagnostics/relatedInformation")
    }

    pub fn hover(&self, markdown: &str) -> Value {
        self.markup("/textDocument/hover/contentFormat", markdown)
    }

    pub fn documentation(&self, markdown: &str) -> Value {
        self.markup("/textDocument/completion/completionItem/documentationFormat", markdown)
    }

    /// A `MarkupContent`, in the first of the formats at `pointer`.
    fn markup(&self, pointer: &str, markdown: &str) -> Value {
        if self.0.pointer(pointer).is_some_and(|formats| formats[0] == "markdown") {
            return json!({ "kind": "markdown", "value": markdown });
        }
        let unbolded = |line: &str| {
            line.strip_prefix("**").map_or(line.to_owned(), |rest| rest.replacen("**", ":", 1))
        };
        let lines: Vec<String> =
            markdown.lines().filter(|line| !line.starts_with("```")).map(unbolded).collect();
        json!({ "kind": "plaintext", "value": lines.join("\n") })
    }

    /// The `ServerCapabilities`.
    pub fn offer(&self) -> Value {
        let mut offer: Value = json!({
            "textDocumentSync": { "openClose": true, "change": 2, "save": true },
            "completionProvider": { "triggerCharacters": ["[", "(", ":"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": true,
        });
        if self.takes_quick_fixes() {
            offer["codeActionProvider"] = json!({ "codeActionKinds": ["quickfix"] });
        }
        if self.has("/textDocument/rename/prepareSupport") {
            offer["renameProvider"] = json!({ "prepareProvider": true });
        }
        if self.has("/textDocument/semanticTokens") {
            offer["semanticTokensProvider"] = json!({ "legend": legend(), "full": true });
        }
        offer
    }

    /// The `RegistrationParams` that ask it to watch files, if it can be asked.
    pub fn watch(&self) -> Option<Value> {
        let watchers: [Value; 3] = WATCHED.map(|pattern| json!({ "globPattern": pattern }));
        self.has("/workspace/didChangeWatchedFiles/dynamicRegistration").then(|| {
            let method: &str = "workspace/didChangeWatchedFiles";
            json!({ "registrations": [{ "id": "files", "method": method, "registerOptions": { "watchers": watchers } }] })
        })
    }
}
