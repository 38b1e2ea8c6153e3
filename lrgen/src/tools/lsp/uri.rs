//! The protocol names a file by a URI, and a grammar by a path.

use std::path::{Path, PathBuf};

use url::Url;

/// The [`identity`] of the file. A text that is no file has its URI as a path.
pub fn to_path(uri: &str) -> PathBuf {
    let file: Option<Url> = Url::parse(uri).ok().filter(|url| url.scheme() == "file");
    file.and_then(|url| url.to_file_path().ok()).map_or_else(|| uri.into(), |path| identity(&path))
}

pub fn of(path: &Path) -> String {
    Url::from_file_path(path).map_or_else(|()| path.display().to_string(), String::from)
}

/// A path that is the same however the file is reached, and also before it has been saved.
pub fn identity(path: &Path) -> PathBuf {
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let absolute = path.is_absolute().then(|| path.canonicalize().ok().or_else(unsaved));
    absolute.flatten().unwrap_or_else(|| path.to_owned())
}
