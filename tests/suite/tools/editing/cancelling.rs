//! A run of Cargo that is no longer wanted ends, with all that it has started.

use std::io::Read;
use std::os::unix::net::{UnixListener, UnixStream};
use std::sync::mpsc;
use std::time::Duration;

use serde_json::json;

use super::client::Client;
use crate::cargo::user::Crate;

const PATIENCE: Duration = Duration::from_secs(600);

/// It runs for as long as the test keeps the other end of its connection.
const ENDLESS_BUILD: &str = r#"fn main() {
    let connection = std::os::unix::net::UnixStream::connect("socket").unwrap();
    std::io::read_to_string(connection).unwrap();
}"#;

/// The system closes the connection of a process that ends.
fn has_ended(mut script: UnixStream) -> bool {
    script.set_read_timeout(Some(PATIENCE / 10)).unwrap();
    matches!(script.read(&mut [0]), Ok(0))
}

#[test]
fn no_build_script_outlives_its_run() {
    let user = Crate::new();
    user.write("build.rs", ENDLESS_BUILD);
    let listener = UnixListener::bind(user.path().join("socket")).unwrap();
    let (sender, scripts) = mpsc::channel();
    std::thread::spawn(move || listener.incoming().try_for_each(|own| sender.send(own.unwrap())));
    let save = |client: &mut Client| {
        client.save("calc.lr");
        scripts.recv_timeout(PATIENCE).unwrap()
    };

    let mut client = Client::in_folder(user.path(), &json!({ "cargoCheck": true }));
    client.open("calc.lr");
    let (first, second) = (save(&mut client), save(&mut client));
    assert!(has_ended(first), "after the next save");

    let settings = json!({ "settings": { "cfg": ["unix"] } });
    client.notify("workspace/didChangeConfiguration", &settings);
    assert!(has_ended(second), "after a change of the settings");

    let third = save(&mut client);
    drop(client);
    assert!(has_ended(third), "after the server's end");
}
