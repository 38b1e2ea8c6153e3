//! The packages as a registry would serve them, used from outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;

use crate::cargo::user::{Crate, cargo, path_source};
use crate::support::{Outcome, assert_has, files_under, in_repository, read};

const PACKAGES: [&str; 4] = ["lrgen", "lrgen-build-support", "lrgen-runtime", "lrgen-tables"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Returns the part of a manifest that has Cargo take them from `folder`.
fn unpack(folder: &Path) -> String {
    let mut package = cargo(&in_repository(""));
    package.args(["package", "--allow-dirty", "--no-verify", "--target-dir"]).arg(folder);
    Outcome::of(package.args(PACKAGES.iter().flat_map(|name| ["-p", name]))).success();
    let mut patch: String = "[patch.crates-io]\n".to_owned();
    for name in PACKAGES {
        let archive: String = format!("package/{name}-{VERSION}.crate");
        Outcome::of(Command::new("tar").current_dir(folder).args(["xf", &archive])).success();
        let unpacked: PathBuf = folder.join(format!("{name}-{VERSION}"));
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            assert!(unpacked.join(file).is_file(), "{name} has no {file}");
        }
        patch.extend([name, " = { ", &path_source(&unpacked), " }\n"]);
    }
    patch
}

/// The code block of the tutorial that has `text`.
fn block(text: &str) -> String {
    let tutorial: String = read("docs/tutorial.md");
    let block = tutorial.split("```").skip(1).step_by(2).find(|block| block.contains(text));
    block.unwrap_or_else(|| panic!("no block has {text}")).split_once('\n').unwrap().1.to_owned()
}

fn run_the_calculator(user: &Crate) {
    let demo: PathBuf = in_repository("demo-calculator");
    for path in files_under(&demo.join("src"), &["rs"]).into_iter().chain([demo.join("calc.lr")]) {
        let file: &Path = path.strip_prefix(&demo).unwrap();
        user.write(file.to_str().unwrap(), &fs::read_to_string(&path).unwrap());
    }
    assert_eq!(user.cargo("run -- (a+b)*c").success(), "(+, a, b, t1)\n(*, t1, c, t2)\n");
}

fn follow_the_tutorial(user: &Crate, lrgen: &Path) {
    for grammar in ["tiny.lr", "checker.lr", "syntax.lr"] {
        user.write(grammar, &block(&format!("// {grammar}")));
    }
    user.write("build.rs", &block("compile(\"syntax.lr\")"));
    user.write("examples/check.rs", &block("mod checker"));
    user.write("src/main.rs", &block("mod syntax"));

    let messages: String = user.cargo("run --example check").success();
    assert_eq!(block("--example check"), format!("$ cargo run -q --example check\n{messages}"));

    let arguments = ["parse", "syntax.lr", "let a = (1 + ; # to do", "--tree"];
    let parsed = Outcome::of(Command::new(lrgen).current_dir(user.path()).args(arguments));
    assert_has(&block("parse syntax.lr"), &[&format!("--tree\n{}{}", parsed.out, parsed.err)]);
    assert_has(&parsed.out, &["right: Error 12..12 missing"]);

    user.write("a.tiny", "let a = ((1 + 2) * (3)); # (keep)\n").cargo("run -- a.tiny").success();
    let tidied: String = fs::read_to_string(user.path().join("a.tiny")).unwrap();
    assert_eq!(tidied, "let a = (1 + 2) * 3; # (keep)\n");
}

#[test]
#[ignore = "needs tar, and compiles lrgen twice more"]
fn they_run_the_calculator_and_the_tutorial() {
    let folder = tempfile::tempdir().unwrap();
    let (patch, source) = (unpack(folder.path()), format!("version = \"{VERSION}\""));
    let user = Crate::with_sources(&source, &source, &patch);
    run_the_calculator(&user);

    fs::write(folder.path().join("patch.toml"), patch).unwrap();
    let install = format!(
        "install --debug --features cli --config patch.toml --root . --path lrgen-{VERSION}"
    );
    Outcome::of(cargo(folder.path()).args(install.split(' '))).success();
    follow_the_tutorial(&user, &folder.path().join("bin/lrgen"));
}
