//! The server under a real client, set up as the manual says.

use std::path::Path;

use assert_cmd::Command;

use crate::cargo::user::{Crate, ENVIRONMENT};
use crate::support::{LRGEN, Outcome, in_repository, read};

#[test]
#[ignore = "needs Neovim"]
fn neovim_edits_a_grammar() {
    let user = Crate::new();
    let manual: String = read("docs/editors.md");
    let setup: &str =
        manual.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    user.write("init.lua", setup).write("tokens.lr", "token Digit = r\"[0-9]\";\n").write(
        "calc.lr",
        "include \"tokens.lr\";\r\npub rule Sum -> u32 {\r\n  \"é😀\"  d:Digt => d.parse().unwrap(),\r\n}\r\n",
    );
    let programs = user.path().join("bin");
    std::fs::create_dir(&programs)
        .and_then(|()| std::fs::copy(LRGEN, programs.join("lrgen")))
        .unwrap();
    let inherited = std::env::var_os("PATH").unwrap();
    let path =
        std::env::join_paths([programs].into_iter().chain(std::env::split_paths(&inherited)));
    let script: &Path = &in_repository("tests/suite/tools/editing/neovim.lua");
    let mut neovim = Command::new("nvim");
    neovim.current_dir(user.path()).env("PATH", path.unwrap()).envs(ENVIRONMENT);
    neovim.env("XDG_CACHE_HOME", user.path()).env("XDG_STATE_HOME", user.path());
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "calc.lr", "-S"]).arg(script);
    let outcome: Outcome = Outcome::of(&mut neovim);
    assert!(!outcome.err.contains("start_client"), "{}", outcome.err);
    assert_eq!(outcome.success(), "all steps passed\n");
}
