//! lrgen in a user's crate, by really running Cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use assert_cmd::Command;
use tempfile::TempDir;

use crate::support::{Outcome, files_under, in_repository, lrgen, real_grammar};

/// The crates share a target folder, so that lrgen is compiled once. They take turns in it.
static TURN: Mutex<()> = Mutex::new(());

const BUILD: &str = r#"fn main() -> lrgen::Result<()> { lrgen::compile("calc.lr") }"#;
const MAIN: &str = r#"mod calc { include!(concat!(env!("OUT_DIR"), "/calc.rs")); }
fn main() { println!("{:?}", calc::parse_sum("1+2")); }"#;
const SUM: &str = r#"token Digit = r"[0-9]";
pub rule Sum -> u32 {
    digit:Digit => digit.parse().unwrap(),
    left:Sum "+" Digit => {
        left + 10
    }
}"#;

struct Crate {
    folder: TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Crate {
    /// Each source is the inside of a dependency's braces.
    fn with_sources(generator: &str, runtime: &str, rest: &str) -> Self {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let new = Self { folder: TempDir::with_prefix("a user's crâte").unwrap(), _turn: turn };
        new.write("Cargo.toml", &format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n\
             [dependencies]\nlrgen-runtime = {{ {runtime} }}\n[build-dependencies]\nlrgen = {{ {generator} }}\n{rest}"
        ));
        fs::copy(in_repository("Cargo.lock"), new.folder.path().join("Cargo.lock")).unwrap();
        new.write("build.rs", BUILD).write("src/main.rs", MAIN).write("calc.lr", SUM);
        new
    }

    fn new() -> Self {
        Self::with_sources(
            &path_source(&in_repository("lrgen")),
            &path_source(&in_repository("lrgen/runtime")),
            "",
        )
    }

    fn write(&self, file: &str, text: &str) -> &Self {
        let path: PathBuf = self.folder.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
        self
    }

    fn cargo(&self, arguments: &str) -> Outcome {
        Outcome::of(cargo(self.folder.path()).args(arguments.split(' ')))
    }

    /// The messages of a build that must fail.
    #[track_caller]
    fn failure(&self) -> String {
        let outcome: Outcome = self.cargo("run");
        assert_ne!(outcome.status, 0, "{}", outcome.err);
        outcome.err
    }
}

fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    let target: PathBuf = Path::new(env!("CARGO_TARGET_TMPDIR")).join("users");
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", target).env("CARGO_TERM_COLOR", "never");
    cargo
}

fn path_source(folder: &Path) -> String {
    format!("path = {:?}", folder.display().to_string())
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

#[test]
fn it_reruns_when_the_grammar_changes_and_only_then() {
    let user = Crate::new();
    assert_eq!(user.cargo("run").success(), "Ok(11)\n");
    assert!(!user.write("notes.txt", "").cargo("build -v").err.contains("build-script-build"));
    let changed: Outcome =
        user.write("calc.lr", &(SUM.replace("10", "20") + "token Unused = \"?\";")).cargo("run");
    assert_has(&changed.err, &["warning[unused-token]", "calc.lr:7:8"]);
    assert_eq!(changed.success(), "Ok(21)\n");
}

#[test]
fn a_bad_grammar_fails_the_build_whatever_the_script_does() {
    let (user, broken) = (Crate::new(), SUM.replace("left:Sum", "left:Summ"));
    user.cargo("build").success();
    let from_check: String = lrgen("check", &broken, &[]).err.replace("<stdin>", "calc.lr");
    let lines: Vec<&str> = from_check.lines().map(str::trim).collect();
    assert_has(&user.write("calc.lr", &broken).failure(), &lines);

    user.write("build.rs", r#"fn main() { let _ = lrgen::compile("calc.lr"); }"#);
    assert_has(&user.failure(), &["calc.lr:4:10: there is no rule or token `Summ`"]);
    user.write("calc.lr", SUM).write("old/calc.lr", SUM);
    user.write("build.rs", r#"fn main() { for path in ["calc.lr", "old/calc.lr", "gone.lr"] { let _ = lrgen::compile(path); } }"#);
    assert_has(
        &user.failure(),
        &["would both be written to `calc.rs`", "cannot read `", "gone.lr"],
    );
}

#[test]
fn a_mistake_in_rust_is_reported_once_and_on_its_line() {
    let user = Crate::new();
    for (right, wrong, line) in [
        ("left + 10", "left.len()", "calc.rs:5:"),
        ("-> u32", "-> Numbr", "calc.rs:2:"),
        ("digit:Digit => digit.parse().unwrap()", "Digit", "calc.rs:3:"),
        ("token", "use std::nowhere; token", "calc.rs:1:"),
    ] {
        let messages: String = user.write("calc.lr", &SUM.replace(right, wrong)).failure();
        assert_has(&messages, &[line, "due to 1 previous error"]);
    }
    assert_has(
        &user.write("calc.lr", &SUM.replace("left + 10", "panic!(\"{left}\")")).failure(),
        &["panicked at", "calc.rs:5:9"],
    );
}

#[test]
fn lints_reach_the_actions_and_nothing_else() {
    let user = Crate::new();
    let command: &str = "clippy -- -D warnings -D clippy::pedantic";
    user.cargo(command).success();
    let outcome: Outcome =
        user.write("calc.lr", &SUM.replace("left + 10", "left * 1")).cargo(command);
    assert_has(&outcome.err, &["identity_op", "calc.rs:5:9", "due to 1 previous error"]);
}

#[test]
fn direct_code_of_any_size_compiles() {
    let rule = |n: usize| {
        format!("rule R{n} -> u32 {{ \"a\" v:R{0} => v + 1, \"b\" v:R{0} => v }}\n", n + 1)
    };
    let rules: String = (0..700).map(rule).collect();
    let user = Crate::new();
    user.write("calc.lr", &format!("#![backend(direct)] pub rule Sum -> u32 {{ R0 }} {rules} rule R700 -> u32 {{ () => 0 }}"));
    user.write("src/main.rs", &MAIN.replace("1+2", &"ab".repeat(350)));
    assert_eq!(user.cargo("run").success(), "Ok(350)\n");
}

#[test]
fn a_runtime_that_does_not_fit_is_named() {
    let user = Crate::new();
    let module: String = lrgen("generate", SUM, &[])
        .success()
        .replace("require_interface!(1,", "require_interface!(0,");
    user.write("src/calc.rs", &module).write("src/main.rs", "mod calc; fn main() {}");
    assert_has(&user.failure(), &["does not fit the lrgen-runtime in use"]);
}

#[test]
#[ignore = "needs the real grammars and Bison's examples"]
fn imported_grammars_compile() {
    let user = Crate::new();
    let examples = files_under(Path::new("/usr/share/doc/bison/examples"), &["y", "yy"]);
    let mut sources: Vec<String> =
        examples.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let table: String = real_grammar("expected.tsv");
    sources.extend(
        table
            .lines()
            .skip(1)
            .map(|line| real_grammar(&format!("{}.y", line.split('\t').next().unwrap()))),
    );
    sources.push(crate::yacc::EVERYTHING.to_owned());
    let mut modules: Vec<String> = Vec::new();
    for (number, source) in sources.iter().enumerate() {
        user.write(
            &format!("src/g{number}.rs"),
            &lrgen("generate", crate::yacc::imported(source), &[]).success(),
        );
        modules.push(format!("pub mod g{number};\n"));
    }
    user.write("src/lib.rs", &format!("#![deny(warnings)]\n{}", modules.concat()))
        .cargo("build")
        .success();
}

#[test]
#[ignore = "needs the real grammars"]
fn postgres_builds_in_release_with_all_its_keywords_and_parses_sql() {
    let user = Crate::new();
    user.write("calc.lr", &crate::keywords::postgres_grammar());
    user.write("src/main.rs", crate::keywords::POSTGRES_MAIN);
    user.write("valid.sql", lrgen_tests::postgres::SQL);
    assert_eq!(user.cargo("run --release").success(), crate::keywords::POSTGRES_OUTPUT);
}

#[test]
#[ignore = "needs git, and compiles lrgen once more"]
fn it_works_from_a_git_url() {
    let source: String = format!("git = \"file://{}\"", in_repository("").display());
    assert_eq!(Crate::with_sources(&source, &source, "").cargo("run").success(), "Ok(11)\n");
}

#[test]
#[ignore = "needs tar, and compiles lrgen twice more"]
fn it_works_from_its_packages() {
    let (folder, version) = (tempfile::tempdir().unwrap(), env!("CARGO_PKG_VERSION"));
    let mut package = cargo(&in_repository(""));
    package.args(
        "package --allow-dirty --no-verify -p lrgen-build-support -p lrgen-runtime -p lrgen"
            .split(' '),
    );
    Outcome::of(package.arg("--target-dir").arg(folder.path())).success();
    let mut patch: String = "[patch.crates-io]\n".to_owned();
    for name in ["lrgen", "lrgen-build-support", "lrgen-runtime"] {
        Outcome::of(
            Command::new("tar")
                .current_dir(&folder)
                .arg("xf")
                .arg(format!("package/{name}-{version}.crate")),
        )
        .success();
        let unpacked: PathBuf = folder.path().join(format!("{name}-{version}"));
        assert!(
            ["README.md", "LICENSE-MIT", "LICENSE-APACHE"]
                .iter()
                .all(|file| unpacked.join(file).is_file())
        );
        patch.extend([name, " = { ", &path_source(&unpacked), " }\n"]);
    }
    let source: String = format!("version = \"{version}\"");
    let user = Crate::with_sources(&source, &source, &patch);
    assert_eq!(user.cargo("run").success(), "Ok(11)\n");

    fs::write(folder.path().join("patch.toml"), patch).unwrap();
    let install = format!(
        "install --debug --features cli --config patch.toml --root . --path lrgen-{version}"
    );
    Outcome::of(cargo(folder.path()).args(install.split(' '))).success();
    let mut installed = Command::new(folder.path().join("bin/lrgen"));
    assert_eq!(
        Outcome::of(installed.args(["parse", "-", "1+2"]).write_stdin(SUM)).success(),
        "accepted\n"
    );
}
