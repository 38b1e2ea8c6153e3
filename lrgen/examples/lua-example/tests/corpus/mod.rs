//! The Lua files of Debian's `lua-penlight` and `luarocks`.

use std::path::Path;
use std::process::Command;

use lua_example::source::prepare;

/// The bytes of each file, in the order of their paths.
pub fn sources() -> Vec<Vec<u8>> {
    let listing =
        Command::new("dpkg").args(["--listfiles", "lua-penlight", "luarocks"]).output().unwrap();
    let listing: String = String::from_utf8(listing.stdout).unwrap();
    let mut paths: Vec<&Path> = listing.lines().map(Path::new).collect();
    paths.retain(|path| {
        path.extension() == Some("lua".as_ref()) && path.is_file() && !path.is_symlink()
    });
    paths.sort_unstable();
    assert!(paths.len() > 100, "lua-penlight and luarocks are not installed");
    paths.into_iter().map(|path| prepare(std::fs::read(path).unwrap())).collect()
}
