//! The folders that Cargo names in a build script's environment.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::Context;

/// Resolves `path` against the package root, or outside Cargo against the working directory.
#[must_use]
pub fn in_package(path: &Path) -> PathBuf {
    PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path)
}

/// Resolves `path` against `OUT_DIR`. An absolute path stays as it is.
///
/// # Errors
///
/// If the path is relative and the caller is not a build script.
pub fn in_out_dir(path: &Path) -> anyhow::Result<PathBuf> {
    if path.is_absolute() {
        return Ok(path.to_owned());
    }
    let folder = env::var_os("OUT_DIR").context(
        "`OUT_DIR` is not set: call this from build.rs, or give an absolute output path",
    )?;
    Ok(Path::new(&folder).join(path))
}
