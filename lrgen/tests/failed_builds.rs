//! What Cargo shows when a build script's grammar is refused.

use std::fs;
use std::path::Path;
use std::process::Command;

/// It needs unbounded lookahead and is not ambiguous, so a search for an ambiguity uses every step.
const UNDECIDABLE: &str = r#"pub rule S { A E "x" => (), B E "y" => () }
rule A { "a" => () }
rule B { "a" => () }
rule E { "n" => (), "(" E ")" => (), "[" E "," E "]" => (), "{" E ";" E "}" => () }"#;
const MISSPELT: &str = "pub rule Sum { Summ }";
const LAST_LINE: &str = "= help: did you mean `Sum`?";

/// Cargo's messages for a crate whose build script's `main` has this `body`.
fn failure(name: &str, dependency: &str, body: &str, grammar: &str, options: &[&str]) -> String {
    let (lrgen, scratch) = (env!("CARGO_MANIFEST_DIR"), Path::new(env!("CARGO_TARGET_TMPDIR")));
    let folder = tempfile::tempdir().unwrap();
    let manifest: String = format!(
        "[package]\nname = \"{name}\"\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\n[workspace]\n\
         [build-dependencies]\nlrgen = {{ path = {lrgen:?} }}\n{dependency}"
    );
    let script: String = format!("fn main() -> lrgen::Result<()> {{ {body} }}");
    let lock: String = fs::read_to_string(Path::new(lrgen).join("../Cargo.lock")).unwrap();
    for (file, text) in [
        ("Cargo.toml", &*manifest),
        ("Cargo.lock", &lock),
        ("build.rs", &script),
        ("lib.rs", ""),
        ("g.lr", grammar),
    ] {
        fs::write(folder.path().join(file), text).unwrap();
    }
    let output = Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--color", "never"])
        .args(options)
        .current_dir(&folder)
        .env("CARGO_TARGET_DIR", scratch.join("failed-builds"))
        .env("RUST_BACKTRACE", "1")
        .env_remove("RUST_LIB_BACKTRACE")
        .output()
        .unwrap();
    let messages: String = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success() && messages.contains("--- stderr"), "{messages}");
    messages
}

fn from_the_script(messages: &str) -> &str {
    messages.split_once("--- stderr").unwrap().1.trim()
}

#[test]
fn a_release_build_searches_no_longer_than_a_debug_build() {
    let [debug, release] = [&[][..], &["--release"]]
        .map(|options| failure("profiles", "", r#"lrgen::compile("g.lr")"#, UNDECIDABLE, options));
    // Only the short search says this.
    assert!(release.contains("`lrgen check g.lr` searches longer"), "{release}");
    assert_eq!(from_the_script(&debug), from_the_script(&release));
}

#[test]
fn a_mistake_has_no_backtrace() {
    for (body, end) in [
        (r#"lrgen::compile("g.lr")"#, LAST_LINE),
        (r#"lrgen::compile("gone.lr")"#, "(os error 2)"),
        (r#"lrgen::compile("..")"#, "is not the path of a file"),
        (r#"std::fs::read("g.lr")?; lrgen::compile("g.lr")?; Ok(())"#, LAST_LINE),
    ] {
        let messages: String = failure("plain", "", body, MISSPELT, &[]);
        assert!(messages.trim_end().ends_with(end), "{messages}");
        assert!(!from_the_script(&messages).contains("backtrace"), "{messages}");
    }
    // A panic has a backtrace of its own, which std heads in lower case.
    let messages =
        failure("plain", "", r#"lrgen::compile("g.lr").unwrap(); Ok(())"#, MISSPELT, &[]);
    assert!(messages.contains(LAST_LINE) && !messages.contains("Stack backtrace"), "{messages}");
}

#[test]
fn a_mistake_comes_last_even_if_anyhow_captures_backtraces() {
    let look_for_cause: &str = r#"lrgen::compile("gone.lr")
        .inspect_err(|error| assert!(error.is::<std::io::Error>()))"#;
    for (body, end) in [
        (r#"anyhow::Context::context(lrgen::compile("g.lr"), "no parser")"#, LAST_LINE),
        (r#"lrgen::compile("g.lr").unwrap(); Ok(())"#, LAST_LINE),
        (look_for_cause, "(os error 2)"),
        (
            r#"let _ = lrgen::compile("g.lr"); eprintln!("went on"); std::process::exit(1)"#,
            "--- stderr\n  went on",
        ),
    ] {
        let messages: String = failure("with-std", "anyhow = \"1\"", body, MISSPELT, &[]);
        assert!(messages.trim_end().ends_with(end), "{messages}");
    }
}
