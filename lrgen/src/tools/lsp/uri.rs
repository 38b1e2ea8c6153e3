//! The protocol names a file by a URI, and a grammar by a path.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The [`identity`] of the file. A text that is no file has its URI as a path.
pub fn to_path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return uri.into() };
    let local = rest.strip_prefix("//localhost").or(rest.strip_prefix("//"));
    let path: &str = local.filter(|path| path.starts_with('/')).unwrap_or(rest);
    let path = percent_decode_str(path).decode_utf8_lossy();
    let has_drive: bool = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    identity(Path::new(&path[usize::from(has_drive)..]))
}

pub fn of(path: &Path) -> String {
    let mut text: String = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = format!("/{}", text.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", utf8_percent_encode(&text, ESCAPED))
}

/// A path that is the same however the file is reached, and also before it has been saved.
pub fn identity(path: &Path) -> PathBuf {
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let absolute = path.is_absolute().then(|| path.canonicalize().ok().or_else(unsaved));
    absolute.flatten().unwrap_or_else(|| path.to_owned())
}
