//! Published JavaScript, and acorn, from npm.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The code that is parsed, each package with its version.
pub const LIBRARIES: [&str; 3] = ["typescript@5.9.3", "react-dom@18.3.1", "lodash@4.17.21"];

/// Installs the `packages` in `folder`, and returns its `node_modules`.
pub fn install(folder: &Path, packages: &[&str]) -> PathBuf {
    let mut npm = Command::new("npm");
    npm.args(["install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefix"])
        .arg(folder)
        .args(packages);
    let output = npm.output().expect("npm is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    folder.join("node_modules")
}

/// The name of a `package` that has its version.
pub fn name(package: &str) -> &str {
    package.split_once('@').map_or(package, |(name, _)| name)
}

/// The `.js` files in and under `folder`, in order.
pub fn files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            paths.extend(files(&path));
        } else if path.extension() == Some("js".as_ref()) {
            paths.push(path);
        }
    }
    paths.sort_unstable();
    paths
}
