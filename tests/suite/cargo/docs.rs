//! Doc comments of a grammar, in the docs of a user's crate.

use std::fs;
use std::path::Path;

use crate::cargo::user::Crate;
use crate::support::assert_has;

const GRAMMAR: &str = r#"#![tree] #![recover] #![push]
/// Doc of the skip.
skip Blank = " ";
/// Doc of the token, as in [a-z].
token Name = r"[a-z]+";

/// Doc of the start, with `*/` and "quotes".
///
/// ```
/// let this = is no Rust
/// ```
///
///     nor is this
#[name("a file")]
/// Doc after an attribute.
pub rule File { items:Item* }
/** Doc of the choice. */
rule Item {
    /// Doc of the alternative.
    #[node(Call)] name:Name "(" ")",
    /// Doc of the lone token.
    "`",
}"#;

#[test]
fn cargo_doc_describes_the_language_and_runs_none_of_its_examples() {
    let user = Crate::new();
    user.write("calc.lr", GRAMMAR).write("src/main.rs", "fn main() {}");
    let module: &str = r#"pub mod calc { include!(concat!(env!("OUT_DIR"), "/calc.rs")); }"#;
    user.write("src/lib.rs", &format!("#![no_std] #![deny(warnings)] {module}"));
    user.cargo("doc --no-deps --lib").success();
    assert_has(&user.cargo("test --doc").success(), &["0 passed; 0 failed"]);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("users/doc/user/calc");
    let start: &[&str] = &["Doc of the start", "is no Rust", "Doc after an attribute"];
    for (page, parts) in [
        ("fn.parse_file", start),
        ("fn.recover_file", start),
        ("fn.tree_file", start),
        ("struct.FileParser", start),
        ("nodes/struct.File", start),
        (
            "nodes/enum.Item",
            &["Doc of the choice", "Doc of the alternative", "Doc of the lone token"],
        ),
        ("nodes/struct.Call", &["Doc of the alternative", "<code>name:Name "]),
        ("enum.SyntaxKind", &["Doc of the skip", "Doc of the token", "Doc of the alternative"]),
        ("enum.Token", &["Doc of the token"]),
    ] {
        assert_has(&fs::read_to_string(folder.join(format!("{page}.html"))).unwrap(), parts);
    }
}
