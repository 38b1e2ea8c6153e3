//! The folders that Cargo names in a build script's environment, and where a path leads.

use std::path::{Component, Path, PathBuf};
use std::{env, io};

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

/// Whether `path` leads into the folder that Cargo keeps for a build script, which has no user's files.
#[must_use]
pub fn is_in_out_dir(path: &Path) -> bool {
    // Cargo's is called `out`. Others set the variable too, and may mean a folder of sources.
    let folder = env::var_os("OUT_DIR").map(PathBuf::from);
    let folder = folder.filter(|folder| folder.is_absolute() && folder.ends_with("out"));
    matches!(
        (folder.map(|folder| destination(&folder)), destination(path)),
        (Some(Ok(folder)), Ok(file)) if file.starts_with(&folder)
    )
}

/// The file that writing to `path` reaches: past every link, and every folder that is yet to be made.
///
/// # Errors
///
/// If the links go in a circle, or there is no working directory.
pub fn destination(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let (mut reached, mut rest) = (PathBuf::new(), std::path::absolute(path)?);
    for _ in 0..MOST_LINKS {
        let mut components = rest.components();
        let link: Option<PathBuf> = components.by_ref().find_map(|component| {
            if component == Component::ParentDir {
                reached.pop();
                return None;
            }
            reached.push(component);
            reached.read_link().ok()
        });
        // On a system that ignores case, this also gives the spelling that the file has.
        let Some(link) = link else { return Ok(reached.canonicalize().unwrap_or(reached)) };
        rest = link.join(components.as_path());
        reached.pop();
    }
    Err(io::Error::other("its links go in a circle"))
}

/// `path` for a message.
pub(crate) fn shown(path: &Path) -> String {
    lrgen_tables::terminal::Printable(&path.to_string_lossy()).to_string()
}
