//! What `#[cfg]` finds set in a build.

use crate::cargo::user::{Crate, cargo};
use crate::support::{Outcome, assert_has, lrgen};

#[test]
fn a_build_has_rusts_answer_or_says_how_to_give_it() {
    const GRAMMAR: &str = r#"pub rule Sum -> u8 {
        #[cfg(has_jobs)] "1+2" => 1,
        #[cfg(not(has_jobs))] "1+2" => 0,
        #[cfg(any(all(), cannot_matter))] "a" => 2,
        #[cfg(false)] #[cfg(cannot_matter)] "b" => 3,
    }"#;
    let script = |builder: &str| {
        format!(
            r#"fn main() -> lrgen::Result<()> {{
                println!("cargo::rustc-check-cfg=cfg(cannot_matter)");
                println!("cargo::rustc-cfg=cannot_matter\ncargo::rustc-cfg=has_jobs");
                {builder}.compile("calc.lr")
            }}"#
        )
    };
    let (user, fix) = (Crate::new(), r#"lrgen::Builder::new().cfg("has_jobs", true)"#);
    user.write("calc.lr", GRAMMAR).write("build.rs", &script("lrgen::Builder::new()"));
    let messages: String = user.failure();
    assert_has(&messages, &["`calc.lr` was compiled with `#[cfg(has_jobs)]` as false", fix]);
    assert!(!messages.contains("#[cfg(cannot_matter)]` as"), "{messages}");

    let fixed: Outcome = user.write("build.rs", &script(fix)).cargo("run");
    assert!(!fixed.err.contains("warning"), "{}", fixed.err);
    assert_eq!(fixed.success(), "Ok(1)\n");

    user.change("calc.lr", "#[cfg(false)]", "#[cfg(feature = \"jbos\")]");
    let misspelt = Outcome::of(cargo(user.path()).arg("check"));
    assert_has(&misspelt.err, &["warning: unexpected `cfg` condition value: `jbos`"]);
}

const CONFIGURED: &str = r#"
#[cfg(feature = "big-steps")] use std::primitive::u64 as Number;
#[cfg(not(feature = "big-steps"))] use std::primitive::u8 as Number;
#[cfg(target_os = "none")] include "missing.lr";
token Digit = r"[0-9]";
token Minus = "-";
precedence { left "-" "+"; }
#[cfg(any(unix, windows))] #[cfg(all())] rule One -> Number { Digit => 1 }
#[cfg(not(any(unix, windows)))] rule One -> Number { Digit => 2 }
rule Ten -> Number { Digit => 10 }
pub rule Sum -> Number {
    One,
    #[cfg(feature = "big-steps")] l:Sum "+" r:Ten => l + r + 1000,
    #[cfg(not(feature = "big-steps"))] l:Sum "+" r:One => l + r,
    #[cfg(feature = "big-steps")] l:Sum "-" r:Sum => l - r,
}"#;

fn with_feature() -> Crate {
    let user = Crate::new();
    user.change("Cargo.toml", "[workspace]", "[features]\nbig-steps = []\n[workspace]");
    user
}

#[test]
fn cfg_follows_cargos_features_and_target_without_warnings() {
    let user: Crate = with_feature();
    let plain: Outcome = user.write("calc.lr", CONFIGURED).cargo("run");
    assert!(!plain.err.contains("warning"), "{}", plain.err);
    assert_eq!(plain.success(), "Ok(2)\n");
    assert_eq!(user.cargo("run --features big-steps").success(), "Ok(1011)\n");
}

#[test]
fn a_committed_module_knows_its_configuration() {
    let (user, flags) = (
        with_feature(),
        ["--features", "other,big-steps", "--cfg", "unix", "--cfg", "target_os=\"linux\""],
    );
    user.write("src/calc.rs", &lrgen("generate", CONFIGURED, &flags).success());
    user.write(
        "src/main.rs",
        r#"mod calc; fn main() { println!("{:?}", calc::parse_sum("1+2")); }"#,
    );
    assert_eq!(user.cargo("run --features big-steps").success(), "Ok(1011)\n");
    assert_has(
        &user.failure(),
        &["generated where `feature = \"big-steps\"` is true: generate it again"],
    );
}
