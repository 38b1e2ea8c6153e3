//! What a user waits for: debug builds of a crate with lrgen and with LALRPOP, and release builds of the examples.

use std::fmt::Write;
use std::fs;

use anyhow::{Result, ensure};
use tempfile::TempDir;

use crate::markdown::{heading, print_pair};
use crate::process::{best_usage, cargo, clean_builds, in_bench, new_crate, output};

/// From git, as users have it: Cargo compiles a dependency by path incrementally, which is slower.
const LRGEN: &str = "[build-dependencies]\nlrgen.git = \"file://ROOT\"\n\
    [dependencies]\nlrgen-runtime.git = \"file://ROOT\"\n";
const LALRPOP: &str = "[build-dependencies]\nlalrpop = \"0.23\"\n\
    [dependencies]\nlalrpop-util = { version = \"0.23\", features = [\"lexer\", \"unicode\"] }\n";
const LUA: &str = "lua-example.git = \"file://ROOT\"\n";

pub const OUR_CALCULATOR: &str = r#"skip r"\s+"; token Number = r"[0-9]+";
pub rule Sum -> i64 { Term, l:Sum "+" r:Term => l + r, l:Sum "-" r:Term => l - r }
rule Term -> i64 { Atom, l:Term "*" r:Atom => l * r, l:Term "/" r:Atom => l / r }
rule Atom -> i64 { digits:Number => digits.parse().unwrap(), "(" Sum ")" }"#;
const THEIR_CALCULATOR: &str = r#"grammar;
pub Sum: i64 = { Term, <l:Sum> "+" <r:Term> => l + r, <l:Sum> "-" <r:Term> => l - r };
Term: i64 = { Atom, <l:Term> "*" <r:Atom> => l * r, <l:Term> "/" <r:Atom> => l / r };
Atom: i64 = { r"[0-9]+" => <>.parse().unwrap(), "(" <Sum> ")" };"#;

struct User {
    folder: TempDir,
    grammar: &'static str,
}

impl User {
    /// `call` is an expression that uses the module `parser`.
    fn new(is_ours: bool, more: &str, text: &str, call: &str) -> Result<Self> {
        let (dependencies, grammar, script) = if is_ours {
            (LRGEN, "src/parser.lr", "lrgen::compile(\"src/parser.lr\")")
        } else {
            (LALRPOP, "src/parser.lalrpop", "lalrpop::process_src()")
        };
        let script = format!("fn main() {{ {script}.unwrap() }}");
        let main = format!(
            "mod parser {{ include!(concat!(env!(\"OUT_DIR\"), \"/parser.rs\")); }}\n{call}"
        );
        let files = [("build.rs", &*script), ("src/main.rs", &main), (grammar, text)];
        Ok(Self { folder: new_crate(&format!("{dependencies}{more}"), &files)?, grammar })
    }

    /// Takes over the libraries that `other` has compiled, to save time.
    fn after(self, other: &Self) -> Result<Self> {
        output(&mut cargo(other.folder.path(), "clean -p user"))?;
        fs::rename(other.folder.path().join("target"), self.folder.path().join("target"))?;
        Ok(self)
    }

    /// Each edit adds a line, with one more alternative for a statement. `keyword` gives the token
    /// by which that alternative is longer than the one before.
    fn seconds_after_an_edit(&self, keyword: fn(usize) -> String) -> Result<f64> {
        let path = self.folder.path().join(self.grammar);
        let (mut keywords, mut added): (String, String) = Default::default();
        let (text, alternative) = (fs::read_to_string(&path)?, "\"break\" => StatKind");
        ensure!(text.contains(alternative));
        let node: &str = if text.contains("#![tree]") { "#[node(Added)] " } else { "" };
        output(&mut cargo(self.folder.path(), "build"))?;
        let usage = best_usage(5, || {
            write!(keywords, "\"{}\" ", keyword(added.lines().count()))?;
            added.extend(["\"break\" ", &keywords, "=> StatKind::Empty,\n", node]);
            fs::write(&path, text.replace(alternative, &format!("{added}{alternative}")))?;
            Ok(cargo(self.folder.path(), "build"))
        });
        fs::write(&path, text)?;
        Ok(usage?.seconds)
    }
}

pub fn run() -> Result<()> {
    heading("debug build", &["lrgen", "peer", "ratio"]);
    let ours =
        User::new(true, "", OUR_CALCULATOR, "fn main() { parser::parse_sum(\"1\").unwrap(); }")?;
    let theirs = User::new(
        false,
        "",
        THEIR_CALCULATOR,
        "fn main() { parser::SumParser::new().parse(\"1\").unwrap(); }",
    )?;
    let [seconds, peer_seconds] =
        clean_builds([&ours, &theirs].map(|user| (user.folder.path(), "build")))?;
    print_pair("a calculator, clean, CPU time", "s", seconds, "LALRPOP", peer_seconds);

    let with_tree: String =
        fs::read_to_string(in_bench("../../lrgen/examples/lua-example/lua.lr"))?;
    let is_of_tree = |line: &str| {
        ["#![tree]", "#[node(", "#[flatten]"]
            .iter()
            .any(|attribute| line.trim().starts_with(attribute))
    };
    let ours = User::new(
        true,
        LUA,
        &with_tree.split_inclusive('\n').filter(|line| !is_of_tree(line)).collect::<String>(),
        "use lua_example::ast;
         fn main() { parser::parse_chunk(b\"\", &mut Default::default()).unwrap(); }",
    )?
    .after(&ours)?;
    let theirs = User::new(
        false,
        &format!("{LUA}lrgen-runtime.git = \"file://ROOT\""),
        &fs::read_to_string(in_bench("grammars/lua.lalrpop"))?,
        "mod lua { pub use lua_example::Token; }
         fn main() {
             let tokens = lua_example::tokens(b\"\").map(|(token, at)| token.map(|token| (at.start, token, at.end)));
             parser::ChunkParser::new().parse(b\"\", &mut Default::default(), tokens).unwrap();
         }",
)?.after(&theirs)?;
    let known = |_| "in".to_owned();
    let peer: f64 = theirs.seconds_after_an_edit(known)?;
    print_pair("Lua, after an edit", "s", ours.seconds_after_an_edit(known)?, "LALRPOP", peer);
    let seconds: f64 = ours.seconds_after_an_edit(|edit| format!("keyword{edit}"))?;
    // LALRPOP's crate has no lexer of its own to add a token to.
    println!("| Lua, after an edit that adds a token | {seconds:.2} s | | |");
    fs::write(ours.folder.path().join(ours.grammar), with_tree)?;
    println!(
        "| Lua with `#![tree]`, after an edit | {:.2} s | | |",
        ours.seconds_after_an_edit(known)?
    );
    Ok(())
}

/// The CPU time of release builds: of `packages` with their build scripts, and of all.
fn build_seconds(dependency: &str, packages: &str) -> Result<[f64; 2]> {
    let folder = new_crate(&format!("[dependencies]\n{dependency}"), &[("src/lib.rs", "")])?;
    let seconds = |cleaned: &str| {
        let usage = best_usage(1, || {
            output(&mut cargo(folder.path(), &format!("clean --release{cleaned}")))?;
            Ok(cargo(folder.path(), "build --release"))
        });
        usage.map(|usage| usage.cpu_seconds)
    };
    let all: f64 = seconds("")?;
    Ok([seconds(packages)?, all])
}

/// Prints the release build of an `example` beside that of a peer, given its name, its line in a manifest and the
/// arguments that clean its parser and its tree.
pub fn example_beside(example: &str, [peer, dependency, packages]: [&str; 3]) -> Result<()> {
    let ours =
        build_seconds(&format!("{example}.git = \"file://ROOT\""), &format!(" -p {example}"))?;
    let theirs = build_seconds(dependency, packages)?;
    heading("release build, CPU time", &[example, "peer", "ratio"]);
    for (index, row) in ["the parser and its tree", "with all dependencies"].into_iter().enumerate()
    {
        print_pair(row, "s", ours[index], peer, theirs[index]);
    }
    Ok(())
}
