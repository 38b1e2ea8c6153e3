//! Writing a file, so that no failure loses its content and nothing else about it changes.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Context;

use crate::paths::{destination, is_in_out_dir, shown};

/// Gives the file at `path` this `content`, or leaves it untouched if it has it already.
///
/// The file keeps its permissions, its owner and the links to it. It changes in one step, unless that
/// would cost it one of those.
///
/// # Errors
///
/// If the file or its folder cannot be written, or the file is read-only and not in `OUT_DIR`.
pub fn write_if_changed(path: &Path, content: impl AsRef<[u8]>) -> anyhow::Result<()> {
    write(path, content.as_ref()).with_context(|| format!("cannot write `{}`", shown(path)))
}

fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it names a folder"));
    }
    let target: PathBuf = destination(path)?;
    for folder in [&target, path].into_iter().filter_map(Path::parent) {
        fs::create_dir_all(folder)?;
    }
    // Renaming would replace a device or a pipe instead of writing to it.
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, content);
    }
    let old: Option<Metadata> = fs::metadata(&target).ok();
    if old.is_some() && fs::read(&target)? == content {
        return Ok(());
    }
    let kept: Option<Metadata> = old.filter(|_| !is_in_out_dir(&target));
    if kept.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let mut draft = Draft::beside(&target)?;
    let Some(old) = kept else {
        draft.file.write_all(content)?;
        return fs::rename(&draft.path, &target);
    };
    let mut file = File::options().write(true).open(&target)?;
    let can_replace: bool = take_identity(&draft.file, &old);
    draft.file.set_permissions(old.permissions())?;
    draft.file.write_all(content)?;
    // Some file systems report a full disk only now.
    draft.file.sync_all()?;
    if can_replace {
        drop(file);
        return fs::rename(&draft.path, &target);
    }
    grow(&mut file, content)?;
    overwrite(&mut file, content).map_err(|error| {
        draft.is_kept = true;
        io::Error::new(error.kind(), format!("{error}; its text is in `{}`", shown(&draft.path)))
    })
}

/// Gives `draft` the owner of the `old` file, and says whether it can then stand in for that file.
#[cfg(unix)]
fn take_identity(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn take_identity(_: &File, _: &Metadata) -> bool {
    false
}

/// Takes the room that `content` needs, so that a full disk leaves the file as it was.
fn grow(file: &mut File, content: &[u8]) -> io::Result<()> {
    let length: u64 = file.seek(SeekFrom::End(0))?;
    let excess: Option<&[u8]> = usize::try_from(length).ok().and_then(|end| content.get(end..));
    file.write_all(excess.unwrap_or_default()).inspect_err(|_| drop(file.set_len(length)))
}

fn overwrite(file: &mut File, content: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(content)?;
    file.set_len(content.len() as u64)?;
    file.sync_all()
}

/// A new file that no other writer has. Dropping this removes it.
struct Draft {
    path: PathBuf,
    file: File,
    is_kept: bool,
}

impl Draft {
    fn beside(target: &Path) -> io::Result<Self> {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        loop {
            let number: usize = COUNT.fetch_add(1, Ordering::Relaxed);
            let path: PathBuf = target.with_file_name(format!(".{}-{number}.tmp", process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                file => return Ok(Self { path, file: file?, is_kept: false }),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.is_kept {
            let _ = fs::remove_file(&self.path);
        }
    }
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
    fn each_writer_has_a_draft_of_its_own() -> anyhow::Result<()> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("a".repeat(255));
        let drafts = [Draft::beside(&path)?, Draft::beside(&path)?];
        assert_eq!(fs::read_dir(&folder)?.count(), 2);
        drop(drafts);
        assert_eq!(fs::read_dir(&folder)?.count(), 0);
        Ok(())
    }

    #[cfg(unix)]
    #[test]
    fn links_and_the_owner_stay() -> anyhow::Result<()> {
        use std::os::unix::fs::{MetadataExt, chown, symlink};
        let folder = tempfile::tempdir()?;
        let [file, soft, hard] = ["new/file", "soft", "hard"].map(|name| folder.path().join(name));
        symlink("new/file", &soft)?;
        write_if_changed(&soft, "through a dangling link")?;
        // Only the superuser can give a file away.
        let _ = chown(&file, Some(1), Some(2));
        let owner = || file.metadata().map(|metadata| (metadata.uid(), metadata.gid())).unwrap();
        let before = owner();
        write_if_changed(&soft, "in one step")?;
        fs::hard_link(&file, &hard)?;
        for content in ["longer than it was", "shorter"] {
            write_if_changed(&soft, content)?;
            assert_eq!((fs::read_to_string(&hard)?, owner()), (content.to_owned(), before));
        }
        assert!(soft.is_symlink());
        assert_eq!(fs::read_dir(folder.path().join("new"))?.count(), 1);

        symlink("circle", folder.path().join("circle"))?;
        assert!(write_if_changed(&folder.path().join("circle"), "").is_err());
        Ok(())
    }
}
