//! Writing generated files.

use std::collections::BTreeMap;
use std::fs::{File, Permissions};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io, process};

use anyhow::Context;

/// The input that each output of this process comes from.
static CLAIMS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

/// Records that `output` is made from `input`.
///
/// # Errors
///
/// If another input has claimed the same output, or the output is the input itself.
pub fn claim_output(output: &Path, input: &Path) -> anyhow::Result<()> {
    ensure_apart(output, input)?;
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    let owner: &Path = claims.entry(output.to_owned()).or_insert_with(|| input.to_owned());
    anyhow::ensure!(
        owner == input || is_same_file(owner, input),
        "`{}` and `{}` would both be written to `{}`: rename one, or give it another output path",
        owner.display(),
        input.display(),
        output.file_name().unwrap_or_default().display()
    );
    Ok(())
}

/// Checks that writing `output` leaves `input` as it is.
///
/// # Errors
///
/// If the two are one file.
pub fn ensure_apart(output: &Path, input: &Path) -> anyhow::Result<()> {
    anyhow::ensure!(
        !is_same_file(output, input),
        "the output would overwrite its input, `{}`",
        input.display()
    );
    Ok(())
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    matches!((first.canonicalize(), second.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// Replaces the file at `path` in one step, or leaves it untouched if it already holds `content`.
///
/// # Errors
///
/// If the file or its folder cannot be written.
pub fn write_if_changed(path: &Path, content: &str) -> anyhow::Result<()> {
    write_bytes_if_changed(path, content.as_bytes())
}

/// As [`write_if_changed`], for content that need not be UTF-8.
///
/// # Errors
///
/// If the file or its folder cannot be written.
pub fn write_bytes_if_changed(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    write(path, content).with_context(|| format!("cannot write `{}`", path.display()))
}

fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    match fs::metadata(path) {
        // Renaming would replace a device or a pipe instead of writing to it.
        Ok(metadata) if !metadata.is_file() => fs::write(path, content),
        Ok(_) if fs::read(path)? == content => Ok(()),
        Ok(metadata) => replace(&path.canonicalize()?, content, Some(metadata.permissions())),
        Err(_) => {
            fs::create_dir_all(path.parent().unwrap_or(path))?;
            replace(path, content, None)
        }
    }
}

fn replace(path: &Path, content: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}.tmp", process::id()));
    let write_draft = || {
        let mut file = File::create(&draft)?;
        permissions.map(|permissions| file.set_permissions(permissions)).transpose()?;
        file.write_all(content)
    };
    write_draft().and_then(|()| fs::rename(&draft, path)).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn only_new_content_touches_the_file() -> anyhow::Result<()> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("nested/out.rs");
        write_if_changed(&path, "one")?;
        fs::File::options().write(true).open(&path)?.set_modified(SystemTime::UNIX_EPOCH)?;

        write_if_changed(&path, "one")?;
        assert_eq!(fs::metadata(&path)?.modified()?, SystemTime::UNIX_EPOCH);

        write_if_changed(&path, "two")?;
        assert_eq!(fs::read_to_string(&path)?, "two");
        assert_eq!(fs::read_dir(folder.path().join("nested"))?.count(), 1);
        Ok(())
    }

    #[test]
    fn an_output_has_one_input() {
        let claim = |input: &str| claim_output(Path::new("out/g.rs"), Path::new(input));
        assert!(claim("a/g.lr").is_ok());
        assert!(claim("a/g.lr").is_ok());
        let message = claim("b/g.lr").unwrap_err().to_string();
        assert!(message.starts_with("`a/g.lr` and `b/g.lr` would both be written to `g.rs`"));
    }
}
