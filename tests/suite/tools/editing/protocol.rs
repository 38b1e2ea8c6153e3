//! The server's life, bad messages, and slow work.

use serde_json::{Value, json};

use super::client::Client;

#[test]
fn it_answers_between_initialize_and_shutdown() {
    let mut client = Client::start(&std::env::temp_dir());
    let mut code =
        |method: &str| client.request(method, &json!({})).err().map(|own| own["code"].clone());
    let methods = [
        "textDocument/hover",
        "initialize",
        "initialize",
        "nonsense",
        "textDocument/hover",
        "shutdown",
        "shutdown",
    ];
    assert_eq!(
        json!(methods.map(&mut code)),
        json!([-32002, null, -32600, -32601, -32602, null, -32600])
    );
    client.notify("exit", &Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let mut client = Client::with_text("");
    client.notify("exit", &Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn no_malformed_message_ends_it() {
    let mut client = Client::with_text("pub rule S { T } rule T { \"😀\" }");
    let file = json!({ "uri": client.uri("a.lr") });
    let deep: String = "[".repeat(100_000);
    for content in [
        "",
        "{",
        "[]",
        "null",
        "{\"id\": 2}",
        "{\"id\": 1.5, \"method\": \"shutdown\"}",
        "{\"method\": 3}",
        &deep,
    ] {
        client.send(content);
    }
    client.write(
        b"no header\r\n\r\nContent-Length: many\r\n\r\n{}Content-Length: 99999999999999\r\n\r\n",
    );
    client.write(b"\xFF\xFE\nContent-Length: 2\r\n\r\n\xFF\xFF");
    client.write(b"Content-Length: 1\r\n\r\n{\"longer\": true}");
    for method in ["didOpen", "didChange", "didSave", "didClose"] {
        client.notify(&format!("textDocument/{method}"), &json!({ "textDocument": 1 }));
        client.notify(&format!("textDocument/{method}"), &json!([]));
    }
    let change = json!({ "textDocument": file, "contentChanges": [{ "range": { "start": -1 }, "text": "" }] });
    client.notify("textDocument/didChange", &change);
    for (line, character) in [(0, 28), (0, u64::MAX), (u64::MAX, 0)] {
        let position = json!({ "position": { "line": line, "character": character } });
        assert!(client.about("completion", "a.lr", position).is_ok());
    }
    assert_eq!(
        client.about("hover", "a.lr", json!({ "position": "here" })).unwrap_err()["code"],
        -32602
    );
    assert_eq!(client.about("documentSymbol", "gone.lr", json!({})).unwrap_err()["code"], -32602);
    let found: Value = client.at("definition", "a.lr", "{ ^T");
    assert_eq!(client.places(&found), ["a.lr:1 T"]);
}

#[test]
fn a_text_that_is_no_file_is_served_too() {
    let mut client = Client::in_folder(&std::env::temp_dir(), &Value::Null);
    let file = json!({ "uri": "untitled:Untitled-1", "version": 7, "text": "pub rule S { T }" });
    client.notify("textDocument/didOpen", &json!({ "textDocument": file }));
    let params: Value = client.receive()["params"].take();
    assert_eq!(
        json!([params["uri"], params["version"], params["diagnostics"][0]["code"]]),
        json!([file["uri"], 7, "unknown-name"])
    );
}

/// It is not ambiguous, so the search for an ambiguity goes on for all the steps that it has.
const PALINDROMES: &str = "pub rule P { \"a\" P \"a\", \"b\" P \"b\", \"c\" P \"c\", \"d\" P \"d\", \"a\", \"b\", \"c\", () }";

#[test]
fn a_search_holds_up_no_request_and_the_next_edit_cancels_it() {
    let mut client = Client::with_text(PALINDROMES);
    let has_example =
        |all: &[Value]| all.iter().any(|own| own["message"].as_str().unwrap().contains('•'));
    assert!(client.marks("a.lr")[0].starts_with("conflict"));
    assert!(client.at("hover", "a.lr", "rule ^P").to_string().contains("FOLLOW"));
    assert!(!has_example(&client.messages_when("a.lr", |_| true)));

    let is_linux: bool = cfg!(target_os = "linux");
    let tasks: String = format!("/proc/{}/task", client.server.id());
    let threads = || if is_linux { std::fs::read_dir(&tasks).unwrap().count() } else { 0 };
    let while_searching: usize = threads();
    for _ in 0..20 {
        client.replace("a.lr", "pub", " pub");
        client.marks("a.lr");
    }
    // The last may not have seen yet that it is cancelled.
    assert!(threads() <= while_searching + 3);
    client.replace("a.lr", PALINDROMES, "pub rule P { () }");
    assert_eq!(client.marks("a.lr"), [""; 0]);
}
