//! What Cargo shows when a build script's grammar is refused.

use crate::cargo::user::{Crate, cargo};
use crate::support::Outcome;

/// It needs unbounded lookahead and is not ambiguous, so a search for an ambiguity uses every step.
const UNDECIDABLE: &str = r#"pub rule S { A E "x" => (), B E "y" => () }
rule A { "a" => () }
rule B { "a" => () }
rule E { "n" => (), "(" E ")" => (), "[" E "," E "]" => (), "{" E ";" E "}" => () }"#;
const MISSPELT: &str = "pub rule Sum { Summ }";
const LAST_LINE: &str = "= help: did you mean `Sum`?";

/// What a build script whose `main` has this `body` prints as it fails.
fn failure(user: &Crate, body: &str) -> String {
    user.write("build.rs", &format!("fn main() -> lrgen::Result<()> {{ {body} }}"));
    let mut build = cargo(user.path());
    build.args(["build", "--quiet"]).env("RUST_BACKTRACE", "1").env_remove("RUST_LIB_BACKTRACE");
    let Outcome { status, err, .. } = Outcome::of(&mut build);
    assert!(status != 0 && err.contains("--- stderr"), "{err}");
    err.split_once("--- stderr").unwrap().1.trim().to_owned()
}

#[test]
fn a_release_build_searches_no_longer_than_a_debug_build() {
    const AS_IN_RELEASE: &str = r#"
        for (name, value) in [("PROFILE", "release"), ("OPT_LEVEL", "3"), ("DEBUG", "false")] {
            unsafe { std::env::set_var(name, value) };
        }"#;
    let user = Crate::new();
    user.write("g.lr", UNDECIDABLE);
    let [debug, release] = ["", AS_IN_RELEASE]
        .map(|setup| failure(&user, &format!("{setup} lrgen::compile(\"g.lr\")")));
    // Only the short search says this.
    assert!(release.contains("`lrgen check g.lr` searches longer"), "{release}");
    assert_eq!(debug, release);
}

#[test]
fn a_mistake_has_no_backtrace() {
    let user = Crate::new();
    let anyhow = r#"anyhow = { version = "1", default-features = false }"#;
    user.change("Cargo.toml", "[build-dependencies]", &format!("[build-dependencies]\n{anyhow}"));
    user.write("g.lr", MISSPELT);
    let look_for_cause = r#"lrgen::compile("gone.lr")
        .inspect_err(|error| assert!(error.is::<std::io::Error>()))"#;
    for (body, end) in [
        (r#"std::fs::read("g.lr")?; lrgen::compile("g.lr")?; Ok(())"#, LAST_LINE),
        (r#"anyhow::Context::context(lrgen::compile("g.lr"), "no parser")"#, LAST_LINE),
        (look_for_cause, "(os error 2)"),
        (r#"lrgen::compile("..")"#, "is not the path of a file"),
        (
            r#"let _ = lrgen::compile("g.lr"); eprintln!("went on"); std::process::exit(1)"#,
            "went on",
        ),
    ] {
        let printed = failure(&user, body);
        assert!(printed.ends_with(end) && !printed.contains("backtrace"), "{printed}");
    }
    // A panic has a backtrace of its own, which std heads in lower case.
    let printed = failure(&user, r#"lrgen::compile("g.lr").unwrap(); Ok(())"#);
    assert!(printed.contains(LAST_LINE) && !printed.contains("Stack backtrace"), "{printed}");
}
