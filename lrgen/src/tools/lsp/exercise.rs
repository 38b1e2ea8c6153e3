//! Asks the server everything about a text, for the fuzzer and the tests.

use std::sync::mpsc;

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

use super::Event;
use super::position::Ruler;
use super::server::Server;
use crate::diagnostics::{Source, Span};

const AT_A_PLACE: [&str; 5] = ["completion", "definition", "hover", "references", "rename"];
const OF_THE_FILE: [&str; 3] = ["documentSymbol", "formatting", "semanticTokens/full"];
const PLACES: usize = 6;

/// Panics if the server does.
pub fn exercise(source: &Source) {
    let mut server = Server::new(mpsc::channel().0);
    let mut send = |message: Message| server.handle(Event::Received(Ok(message)));
    let file: Value = json!({ "uri": "untitled:a", "text": source.text });
    send(Request::new(0.into(), "initialize".to_owned(), ()).into());
    send(
        Notification::new("textDocument/didOpen".to_owned(), json!({ "textDocument": file }))
            .into(),
    );
    let offsets = (1..=PLACES).map(|index| source.text.len() * index / PLACES);
    let offsets = offsets.filter(|&offset| source.text.is_char_boundary(offset));
    let at_places = offsets.flat_map(|offset| AT_A_PLACE.map(|method| (method, offset)));
    for (method, offset) in at_places.chain(OF_THE_FILE.map(|method| (method, 0))) {
        let position = Ruler::new(source).range(source, Span::new(offset, offset)).start;
        let params: Value =
            json!({ "textDocument": { "uri": file["uri"] }, "position": position, "newName": "n" });
        send(Request::new(1.into(), format!("textDocument/{method}"), params).into());
    }
    for message in server.outbox {
        let is_refused: bool = message["error"]["code"] == ErrorCode::RequestFailed as i32;
        assert!(message.get("result").is_some() || is_refused, "{message}");
    }
}
