//! The protocol names a file by a URI, and a grammar by a path. Through links, one file has many of both.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use url::Url;

/// The path that `uri` spells, with its links.
fn spelled_path(uri: &str) -> Option<PathBuf> {
    Url::parse(uri).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

/// The [`identity`] of the file. A text that is no file has its URI as a path.
pub fn to_path(uri: &str) -> PathBuf {
    spelled_path(uri).map_or_else(|| uri.into(), |path| identity(&path))
}

/// A path that is the same however the file is reached, and also before it has been saved.
pub fn identity(path: &Path) -> PathBuf {
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let absolute = path.is_absolute().then(|| path.canonicalize().ok().or_else(unsaved));
    absolute.flatten().unwrap_or_else(|| path.to_owned())
}

/// How the client names the files and the folders that it has spoken of, by their identities.
#[derive(Default)]
pub struct Spellings {
    uris: BTreeMap<PathBuf, String>,
    folders: BTreeMap<PathBuf, PathBuf>,
}

impl Spellings {
    /// The first way to a folder stays the one by which its other files are named.
    pub fn learn(&mut self, uri: &str) {
        self.uris.insert(to_path(uri), uri.to_owned());
        for folder in spelled_path(uri).iter().flat_map(|path| path.ancestors()) {
            self.folders.entry(identity(folder)).or_insert_with(|| folder.to_owned());
        }
    }

    /// The client's own URI for the file, or one that leads through the nearest of its folders.
    pub fn uri(&self, identity: &Path) -> String {
        if let Some(uri) = self.uris.get(identity) {
            return uri.clone();
        }
        let through = |folder: &Path| {
            Some(self.folders.get(folder)?.join(identity.strip_prefix(folder).ok()?))
        };
        let path: PathBuf =
            identity.ancestors().skip(1).find_map(through).unwrap_or_else(|| identity.to_owned());
        Url::from_file_path(&path).map_or_else(|()| path.display().to_string(), String::from)
    }
}
