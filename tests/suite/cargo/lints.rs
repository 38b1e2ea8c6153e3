//! Generated modules in a crate that denies or forbids lints.

use std::fs;

use assert_cmd::Command;

use crate::cargo::user::Crate;
use crate::support::{Outcome, assert_has, files_under, in_repository, lrgen};

const FORBIDDEN: &str = "unsafe_code, unreachable_pub, missing_docs, missing_debug_implementations, \
    unused_must_use, unused_results, trivial_casts, rust_2018_idioms, future_incompatible, \
    clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable, clippy::todo, \
    clippy::unimplemented, clippy::dbg_macro, clippy::print_stdout, clippy::exit, clippy::mem_forget";

/// Direct code is only in a build without debug assertions.
const PROFILES: [&str; 2] =
    ["--lib", "--lib --config profile.dev.package.user.debug-assertions=false"];

/// A library with these `attributes`, and each grammar in a public module and in a private one.
fn library(attributes: &str) -> Crate {
    let (user, mut root) = (Crate::new(), format!("{attributes}\n//! A crate.\n"));
    for path in files_under(&in_repository("tests/lints"), &["lr"]) {
        let grammar = format!("#![backend(direct)] {}", fs::read_to_string(&path).unwrap());
        let module = lrgen("generate", grammar, &[]).success();
        for (visibility, suffix) in [("pub", "public"), ("", "private")] {
            let name = format!("{}_{suffix}", path.file_stem().unwrap().display());
            user.write(&format!("src/{name}.rs"), &module);
            // The driver on tables is the same few lines for every grammar.
            if !name.starts_with("modes") {
                root += "#[cfg(not(debug_assertions))]\n";
            }
            root.extend(["/// A parser.\n", visibility, " mod ", &name, ";\n"]);
        }
    }
    user.write("src/lib.rs", &root);
    user
}

/// Every lint of rustc, but for the groups.
fn lints_of_rustc() -> String {
    let help = Outcome::of(Command::new("rustc").arg("-Whelp")).success();
    let rows = help.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let lints = rows.filter(|words| matches!(words.get(1), Some(&("allow" | "warn"))));
    let names = lints.map(|words| words[0].replace('-', "_"));
    // The second is only for a crate that is linked.
    let is_wanted = |lint: &String| !["unknown_lints", "linker_messages"].contains(&&**lint);
    names.filter(is_wanted).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_crate_may_deny_every_lint_of_rustc_and_forbid_those_that_generated_code_does_not_set_off() {
    let lints = lints_of_rustc();
    assert_has(&lints, &["unused_results", "missing_debug_implementations", "dead_code"]);
    let user =
        library(&format!("#![allow(unknown_lints)] #![deny({lints})] #![forbid({FORBIDDEN})]"));
    for profile in PROFILES {
        user.cargo(&format!("clippy {profile}")).success();
    }
}

#[test]
fn no_group_of_clippy_objects_to_what_follows_the_actions() {
    let user = library(
        "#![deny(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
         // These mind the `mod` and `use` items around our code, as they do a program's own.
         #![allow(clippy::arbitrary_source_item_ordering, clippy::pub_use)]",
    );
    for profile in PROFILES {
        let arguments = format!("clippy {profile} --message-format short -- --cap-lints warn");
        let messages = user.cargo(&arguments).err;
        assert_has(&messages, &["src/modes_public.rs:1:", "Finished"]);
        for message in messages.lines().filter(|line| line.starts_with("src/")) {
            let [file, line] = message.split(':').take(2).collect::<Vec<_>>()[..] else { continue };
            let text = fs::read_to_string(user.path().join(file)).unwrap();
            let mut before = text.lines().take(line.parse().unwrap());
            assert!(!before.any(|line| line == "#[allow("), "{message}");
        }
    }
}
