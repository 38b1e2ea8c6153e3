//! rustc's messages, in the grammar.

use serde_json::{Value, json};

use super::client::Client;
use crate::cargo::user::{Crate, ENVIRONMENT, SUM};
use crate::support::assert_has;

fn is_from_rustc(message: &Value) -> bool {
    message["source"] == "rustc"
}

fn from_rustc(client: &mut Client, file: &str) -> Vec<Value> {
    client
        .messages_when(file, |all| all.iter().any(is_from_rustc))
        .into_iter()
        .filter(is_from_rustc)
        .collect()
}

fn marks(client: &mut Client, file: &str) -> Vec<String> {
    let mut messages: Vec<Value> = from_rustc(client, file);
    messages
        .sort_by_key(|own| ["line", "character"].map(|key| own["range"]["start"][key].as_u64()));
    let mark = |own: &Value| {
        format!(
            "{} {}",
            own["range"]["start"]["line"].as_u64().unwrap() + 1,
            client.mark(file, own)
        )
    };
    messages.iter().map(mark).collect()
}

fn saved(user: &Crate, grammar: &str) -> Client {
    user.write("calc.lr", grammar);
    let mut client = Client::in_folder(user.path(), &json!({ "cargoCheck": true }));
    client.open("calc.lr");
    client.save("calc.lr");
    client
}

#[test]
fn errors_are_on_the_very_characters() {
    let grammar: &str = r#"use std::collections::Hash;
type Error = String;
include "parts/more.lr";
token Digit = r"[0-9]" if text.len() == "1";
pub rule Sum -> u32 {
    "é😀" d:Digit => /* ñ😀 */ d.lenght(), "é" d:Digit => d.len() as u32 + missing,
    "a" => gone, "b" => gone,
    "c" d:Digit => { println!("é {d} {nothing}"); d.parse::<u32>().map_err(|_| 1)? }
    "d" => super::absent(super::main as u32),
    "e" do { let _: u8 = "x"; } Both<Digit> Both<"f"> More Typed => 1,
}
rule Both<X> -> u8 {
    X => {
        let one: u8 = 1;
        vec![one, true].len()
    }
}
rule Typed -> Vec<Unknown> { "t" => todo!() }
"#;
    let user = Crate::new();
    user.write(
        "parts/more.lr",
        "\n#[cfg(any())] rule Off { () => off }\nrule More -> bool { \"m\" => 1 + 1 }",
    );
    let mut client = saved(&user, &grammar.replace('\n', "\r\n"));
    let expected = [
        "1 E0432 std::collections::Hash",
        "4 E0308 \"1\"",
        "6 E0599 lenght",
        "6 E0425 missing",
        "7 E0425 gone",
        "7 E0425 gone",
        "8 E0425 nothing",
        "8 E0277 ?",
        "9 E0425 absent",
        "10 E0308 \"x\"",
        "15 E0308 true",
        "18 E0425 Unknown",
    ];
    assert_eq!(marks(&mut client, "calc.lr"), expected);
    assert_eq!(marks(&mut client, "parts/more.lr"), ["3 E0308 1 + 1"]);
    let gone: Vec<Value> = from_rustc(&mut client, "calc.lr");
    let gone = gone.iter().filter(|own| own["message"].as_str().unwrap().contains("`gone`"));
    assert_eq!(
        gone.map(|own| own["range"]["start"]["character"].as_u64().unwrap()).sum::<u64>(),
        11 + 24
    );
}

#[test]
fn warnings_have_their_fixes_move_with_edits_and_go_with_the_next_save() {
    let user = Crate::new();
    let grammar: String = SUM.replace("left:Sum \"+\" Digit", "mut left:Sum \"+\" right:Digit");
    let mut client = saved(&user, &grammar);
    assert_eq!(
        marks(&mut client, "calc.lr"),
        ["4 unused_mut mut left", "4 unused_variables right"]
    );
    client.replace("calc.lr", "    mut", "// 😀\n/* é */ mut");
    assert_eq!(
        marks(&mut client, "calc.lr"),
        ["5 unused_mut mut left", "5 unused_variables right"]
    );
    for _ in 0..2 {
        let message: Value = from_rustc(&mut client, "calc.lr").remove(0);
        let fix: Value = client.fixes("calc.lr", &message).remove(0);
        client.apply(&fix["edit"]);
    }
    assert_has(&client.text("calc.lr"), &["/* é */ left:Sum \"+\" _right:Digit"]);
    assert_eq!(client.marks("calc.lr"), [""; 0]);

    client.replace("calc.lr", "left + 10", "left + ten");
    client.save("calc.lr");
    assert_eq!(marks(&mut client, "calc.lr"), ["6 E0425 ten"]);
    user.change("src/main.rs", "mod calc {", "mod calc { use std::u32::MIN as ten;");
    client.save("calc.lr");
    client.messages_when("calc.lr", <[Value]>::is_empty);
}

#[test]
fn the_patterns_of_extern_tokens_and_of_bindings_are_mapped_too() {
    let user = Crate::new();
    user.write(
        "src/main.rs",
        "mod calc { include!(concat!(env!(\"OUT_DIR\"), \"/calc.rs\")); }\nfn main() {}",
    );
    let grammar: &str = "extern Option<u8> { \"none\" = Option::Nothing, Byte -> u8 = Some(_) }
pub rule Sum -> u8 { \"none\" (a, b, c):(Byte Byte) => a + b + c }";
    assert_eq!(
        marks(&mut saved(&user, grammar), "calc.lr"),
        ["1 E0599 Nothing", "2 E0308 (a, b, c)"]
    );
}

#[test]
fn cargo_runs_only_if_it_is_asked_to_and_its_failure_is_told() {
    let mut client =
        Client::with_files(&[("a.lr", "pub rule S { () }"), ("Cargo.toml", "[broken")]);
    client.save("a.lr");
    client.replace("a.lr", "()", "T");
    let settings = json!({ "settings": { "lrgen": { "cargoCheck": true, "features": [] } } });
    let is_shown = |message: &Value| message["method"] == "window/showMessage";
    // By the time that Cargo has failed for another client, it would have for this one.
    let mut other = Client::in_folder(&client.folder, &Value::Null);
    other.notify("workspace/didChangeConfiguration", &settings);
    other.open("a.lr");
    other.save("a.lr");
    let shown: Value = std::iter::repeat_with(|| other.receive()).find(is_shown).unwrap();
    assert_has(
        shown["params"]["message"].as_str().unwrap(),
        &["`cargo check` failed: error", "Cargo.toml"],
    );
    client.send("{\"id\": 5, \"method\": \"shutdown\"}");
    let mut before =
        std::iter::repeat_with(|| client.receive()).take_while(|message| message["id"] != 5);
    assert!(!before.any(|message| is_shown(&message)));
}

#[test]
fn a_note_names_its_place_in_the_grammar_or_in_a_rust_file() {
    let user = Crate::new();
    user.change("src/main.rs", "fn main", "fn double(n: u32) -> u32 { 2 * n }\nfn main");
    let mut client = saved(&user, &SUM.replace("left + 10", "super::double(\"x\")"));
    let message: Value = from_rustc(&mut client, "calc.lr").remove(0);
    assert_has(
        message["message"].as_str().unwrap(),
        &["note: function defined here (src/main.rs:2)"],
    );
    let related: &Value = &message["relatedInformation"][0]["location"];
    assert_eq!(client.places(&json!([related])), ["calc.lr:5 super::double"]);
}

#[test]
fn errors_are_found_under_a_remapped_path_and_a_feature_of_another_package() {
    let user = Crate::new();
    // Only the user's crate gets the flag, so nothing else is compiled again.
    let remap: String = format!("--remap-path-prefix={}=/elsewhere", ENVIRONMENT[0].1);
    let wrapper =
        user.write("remap", &format!("#!/bin/sh\nexec \"$@\" '{remap}'")).path().join("remap");
    #[cfg(unix)]
    {
        std::fs::set_permissions(wrapper, std::os::unix::fs::PermissionsExt::from_mode(0o755))
            .unwrap();
        user.write(".cargo/config.toml", "build.rustc-workspace-wrapper = './remap'");
    }
    user.write("calc.lr", &SUM.replace("left + 10", "gone"));
    let mut client = Client::in_folder(
        user.path(),
        &json!({ "cargoCheck": true, "features": ["other", "other/x"] }),
    );
    client.open("calc.lr");
    client.save("calc.lr");
    assert!(marks(&mut client, "calc.lr").contains(&"5 E0425 gone".to_owned()));
}

#[test]
fn a_build_script_that_fails_is_told() {
    let user = Crate::new();
    for (script, reason) in
        [("fn main() { panic!(\"no disk\") }", "no disk"), ("fn main() { gone }", "E0425")]
    {
        let mut client = saved(user.write("build.rs", script), SUM);
        let shown = std::iter::repeat_with(|| client.receive())
            .find(|message| message["method"] == "window/showMessage");
        assert_has(
            shown.unwrap()["params"]["message"].as_str().unwrap(),
            &["`cargo check` failed", reason],
        );
    }
}
