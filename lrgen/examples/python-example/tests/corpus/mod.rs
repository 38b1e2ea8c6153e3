//! The files of Debian's Python standard library and of its test suite.

use std::path::{Path, PathBuf};
use std::process::Command;

pub const LIBRARY: [&str; 2] = ["libpython3.11-minimal", "libpython3.11-stdlib"];
pub const TEST_SUITE: [&str; 1] = ["libpython3.11-testsuite"];

/// The Python files of these `packages`, in order.
pub fn paths(packages: &[&str]) -> Vec<PathBuf> {
    let listing = Command::new("dpkg").arg("--listfiles").args(packages).output().unwrap();
    assert!(listing.status.success(), "{packages:?} are not installed");
    let listing: String = String::from_utf8(listing.stdout).unwrap();
    let is_python = |path: &&Path| path.extension() == Some("py".as_ref()) && !path.is_symlink();
    let mut paths: Vec<PathBuf> =
        listing.lines().map(Path::new).filter(is_python).map(Path::to_owned).collect();
    paths.sort_unstable();
    paths
}
