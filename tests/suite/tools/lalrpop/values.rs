//! An import has the language and the values of LALRPOP's own parser.

use crate::cargo::user::{Crate, FUSED, path_source};
use crate::support::{Outcome, in_repository, lrgen, read};

const BUILD: &str = r#"fn main() {
    let out = std::path::PathBuf::from(std::env::var("OUT_DIR").unwrap());
    lalrpop::Configuration::new().set_in_dir("grammars").set_out_dir(out.join("theirs")).process().unwrap();
    for entry in std::fs::read_dir("imported").unwrap() {
        lrgen::compile(entry.unwrap().path()).unwrap();
    }
}"#;

/// A crate that has each grammar in `theirs/NAME.rs`, and its import in `NAME.rs`.
pub fn with_lalrpop() -> Crate {
    let rest: &str = "lalrpop = \"0.23\"\n[dependencies.lalrpop-util]\nversion = \"0.23\"\n\
        features = [\"lexer\", \"unicode\"]\n[features]\nshout = []\nbig_words = []\n";
    let [generator, runtime] =
        ["lrgen", "lrgen/runtime"].map(|path| path_source(&in_repository(path)));
    let user = Crate::with_sources(&generator, &runtime, rest);
    user.write("build.rs", BUILD);
    user
}

#[test]
#[ignore = "needs LALRPOP from the registry"]
fn each_feature_gives_the_values_that_lalrpop_gives() {
    let (user, mut advice): (Crate, String) = (with_lalrpop(), String::new());
    for name in ["script", "tokens"] {
        let source: String = read(&format!("tests/lalrpop/{name}.lalrpop"));
        let Outcome { out, err, .. } = lrgen("import", &source, &[]);
        // LALRPOP writes this attribute where `include!` cannot have it.
        user.write(
            &format!("grammars/{name}.lalrpop"),
            &source.replace("#![allow(clippy::all)]", ""),
        );
        user.write(&format!("imported/{name}.lr"), &out);
        advice = err;
    }
    let adapter: &str =
        &advice[advice.find("let locations").unwrap()..advice.find("});").unwrap() + 3];
    user.write("src/main.rs", &read("tests/lalrpop/main.rs").replace("ADAPTER", adapter));

    let values: String = user.cargo("run").success();
    assert!(values.starts_with("Ok([\"a is -8\", \"b is -4\", \"c is 0\"])\n"), "{values}");
    assert_eq!(
        user.cargo(&format!("run --features shout {FUSED}")).success(),
        values.replace("loud", "LOUD")
    );
}
