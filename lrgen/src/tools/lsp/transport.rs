//! Reads and writes messages. The reader of `lsp-server` gives up at the first that is malformed,
//! and allocates whatever length a header claims.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::Value;

/// Room for the largest grammar, even if JSON escapes each of its characters.
const MOST_BYTES: u64 = 64 << 20;

pub struct Malformed {
    /// The request's id, if it can be made out.
    pub id: Option<RequestId>,
    pub code: ErrorCode,
    pub reason: String,
}

/// Takes JSON, since a [`Message`] cannot be the response to a request without an id.
pub fn write(mut message: Value, out: &mut impl Write) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let content: String = message.to_string();
    write!(out, "Content-Length: {}\r\n\r\n{content}", content.len())?;
    out.flush()
}

/// None at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Malformed>>> {
    let (mut length, mut line): (Option<u64>, Vec<u8>) = Default::default();
    while length.is_none() || !line.trim_ascii().is_empty() {
        line.clear();
        if input.take(MOST_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // After a wrong length, the header shares its line with the rest of the last message.
        let text: String = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = text.rsplit_once("content-length:") {
            length = number.trim().parse().ok().filter(|&length| length <= MOST_BYTES);
        }
    }
    let mut content: Vec<u8> = Vec::new();
    input.take(length.unwrap_or(0)).read_to_end(&mut content)?;
    Ok(Some(parse(&content)))
}

fn parse(content: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(content).map_err(|error| Malformed {
        id: None,
        code: ErrorCode::ParseError,
        reason: format!("a message is not JSON: {error}"),
    })?;
    let id: Value = value["id"].clone();
    match serde_json::from_value(value) {
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => Err(Malformed {
            id: serde_json::from_value(id).ok(),
            code: ErrorCode::InvalidRequest,
            reason: "a message is no request, response or notification".to_owned(),
        }),
    }
}
