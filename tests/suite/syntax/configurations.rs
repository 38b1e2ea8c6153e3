//! What `#[cfg]` finds set in the command.

use std::fs;

use tempfile::TempDir;

use crate::support::{Outcome, assert_has, command};

const MANIFEST: &str = r#"[package]
name = "shell"
[features]
default = ["jobs"]
jobs = ["signals"]
signals = []
history = []"#;

struct Package(TempDir);

impl Package {
    fn new() -> Self {
        let package = Self(tempfile::tempdir().unwrap());
        package.write("Cargo.toml", MANIFEST);
        package
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
    }

    /// A 1 or a 0 for each of the `conditions`, and the messages.
    fn ask(&self, conditions: &[&str], options: &str) -> (String, String) {
        let alternative = |(index, condition)| format!("#[cfg({condition})] \"on{index}\",");
        let alternatives: String = conditions.iter().enumerate().map(alternative).collect();
        self.write("grammars/g.lr", &format!("pub rule S {{ {alternatives} \"x\" }}"));
        let mut command = command();
        command.arg("report").arg(self.0.path().join("grammars/g.lr"));
        command.args(options.split_whitespace());
        command.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS");
        let Outcome { out, err, .. } = Outcome::of(&mut command);
        let digit = |index| if out.contains(&format!("\"on{index}\"")) { '1' } else { '0' };
        ((0..conditions.len()).map(digit).collect(), err)
    }
}

const FEATURES: [&str; 3] =
    ["feature = \"jobs\"", "feature = \"signals\"", "feature = \"history\""];

#[test]
fn the_command_has_cargos_features() {
    let package = Package::new();
    package.write("src/lib.rs", "");
    for (options, expected) in [
        ("", "110"),
        ("--features history", "111"),
        ("--no-default-features", "000"),
        ("--no-default-features --features shell/jobs", "110"),
        ("--no-default-features --all-features", "111"),
    ] {
        assert_eq!(package.ask(&FEATURES, options), (expected.to_owned(), String::new()));
    }
    assert_has(&package.ask(&["feature = \"jbos\""], "").1, &["no feature `jbos`", "mean `jobs`?"]);
    assert!(!package.0.path().join("Cargo.lock").exists());

    package.write("Cargo.toml", "[package");
    assert_has(&package.ask(&FEATURES, "").1, &["error[unknown-cfg]", "`cargo` says"]);
    assert_eq!(package.ask(&FEATURES[..1], "--cfg not(feature=jobs)"), ("0".into(), String::new()));
    fs::remove_file(package.0.path().join("Cargo.toml")).unwrap();
    assert_eq!(package.ask(&FEATURES, "--features jobs"), ("100".into(), String::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn the_command_has_cargos_target_and_flags() {
    let package = Package::new();
    let conditions = ["unix", "windows", "target_os = \"linux\"", "debug_assertions"];
    for (options, expected) in [
        ("", "1011"),
        ("--cfg target_os=windows", "0101"),
        ("--cfg target_os=macos --cfg not(debug_assertions)", "1000"),
        ("--target wasm32-unknown-unknown", "0001"),
    ] {
        assert_eq!(package.ask(&conditions, options), (expected.to_owned(), String::new()));
    }
    assert_has(&package.ask(&["unix"], "--cfg target_os=none").1, &["warning", "`--target`"]);
    assert_has(&package.ask(&["has_jobs"], "").1, &["warning", "a build script may set it"]);

    // Running the compiler or the wrapper that this names would fail.
    package.write(
        ".cargo/config.toml",
        "[build]\ntarget = 'x86_64-pc-windows-gnu'\nrustc = './gone'\nrustc-wrapper = './gone'\n\
         [target.'cfg(windows)']\nrustflags = ['--cfg', 'Py_3_8', '-Cpanic=abort', '-Zgone']",
    );
    let conditions = ["windows", "Py_3_8", "panic = \"abort\"", FEATURES[0]];
    assert_eq!(package.ask(&conditions, ""), ("1111".into(), String::new()));
}

#[test]
fn a_grammar_without_conditions_needs_no_cargo() {
    let check = |grammar: &str| {
        Outcome::of(command().env("PATH", "").args(["check", "-"]).write_stdin(grammar))
    };
    check("pub rule S { \"x\", #[cfg(true)] \"y\" }").success();
    assert_has(&check("pub rule S { \"x\", #[cfg(unix)] \"y\" }").err, &["cannot run `rustc`"]);
}
