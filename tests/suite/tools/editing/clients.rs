//! What depends on the client: the capabilities that it declares, and the URIs that it uses.

use serde_json::{Value, json};

use super::client::Client;

#[test]
fn a_client_gets_only_what_it_declares() {
    let rich = Client::with_text(
        "token A = \"a\";\nmode M { token B = \"b\"; }\npub rule S { Z }\nrule S { A }",
    );
    let mut bare = Client::start(&rich.folder);
    let offer: Value =
        bare.request("initialize", &json!({ "capabilities": {} })).unwrap()["capabilities"].take();
    let keys = ["codeActionProvider", "semanticTokensProvider", "renameProvider"];
    assert_eq!(json!(keys.map(|key| &offer[key])), json!([null, null, true]));
    bare.notify("initialized", &json!({}));
    bare.open("a.lr");
    let published: Value = bare.receive();
    let duplicate: &Value = published["params"]["diagnostics"].as_array().unwrap().last().unwrap();
    assert!(duplicate["message"].as_str().unwrap().ends_with("a.lr:3: first here"), "{published}");
    assert!(duplicate["relatedInformation"].is_null());
    assert_eq!(
        bare.at("hover", "a.lr", "token ^A")["contents"],
        json!({ "kind": "plaintext", "value": "token A = \"a\";" })
    );
    let member: Value = bare.about("documentSymbol", "a.lr", json!({})).unwrap()[2].take();
    assert_eq!(
        (&member["containerName"], bare.places(&json!([member["location"]]))),
        (&json!("M"), vec!["a.lr:2 token B = \"b\";".to_owned()])
    );

    let mut watcher = Client::start(&rich.folder);
    let capabilities =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    watcher.request("initialize", &json!({ "capabilities": capabilities })).unwrap();
    watcher.notify("initialized", &json!({}));
    let request: Value = watcher.receive();
    assert_eq!(request["method"], "client/registerCapability");
    assert_eq!(
        request["params"]["registrations"][0]["registerOptions"]["watchers"][0]["globPattern"],
        "**/*.lr"
    );
}

#[test]
fn text_that_is_no_request_gets_an_error_without_an_id() {
    let mut client = Client::start(&std::env::temp_dir());
    for (content, code) in [("{", -32700), ("[]", -32600)] {
        client.send(content);
        let response: Value = client.receive();
        assert_eq!(
            (response.get("id"), &response["error"]["code"]),
            (Some(&Value::Null), &json!(code))
        );
    }
}

#[cfg(unix)]
#[test]
fn through_a_link_a_file_has_the_clients_uris() {
    let files = Client::with_files(&[
        ("real/a.lr", "include \"b.lr\"; pub rule S { T }"),
        ("real/b.lr", "rule T { U }"),
    ]);
    std::os::unix::fs::symlink("real", files.folder.join("link")).unwrap();
    let mut client = Client::in_folder(&files.folder, &Value::Null);
    client.open("link/a.lr");
    assert_eq!(client.marks("link/b.lr"), ["unknown-name U"]);
    let found: Value = client.at("definition", "link/a.lr", "{ ^T");
    assert_eq!(client.places(&found), ["link/b.lr:1 T"]);

    client.open("real/b.lr");
    client.messages_when("link/b.lr", <[Value]>::is_empty);
    client.open("link/b.lr");
    assert_eq!([client.marks("link/b.lr"), client.marks("real/b.lr")], [["unknown-name U"]; 2]);
    client.close("link/b.lr");
    client.messages_when("link/b.lr", <[Value]>::is_empty);
    client.replace("real/b.lr", "U", "V");
    assert_eq!(client.marks("real/b.lr"), ["unknown-name V"]);
}
