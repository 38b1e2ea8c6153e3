//! The files that the server knows, and which grammars they make up.
//!
//! An included file makes no sense by itself, and does not say what includes it. So the `.lr` files
//! near an open one are read too. A *root* is a file that no other includes.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use serde_json::{Value, json};

use super::configurations::Configurations;
use super::document::Document;
use super::position::Location;
use super::uri::{self, Spellings};
use crate::tools::cargo::package_of;

/// A search for grammars looks at no more files and folders than this.
const MOST_ENTRIES: usize = 20_000;
const SKIPPED_FOLDERS: [&str; 2] = ["target", "node_modules"];

/// A file whose text is the client's.
#[derive(Clone)]
pub struct Open {
    pub document: Rc<Document>,
    pub uri: String,
    pub version: Value,
}

/// Tells whether a file has changed: its time and its length.
pub type Stamp = (Option<SystemTime>, u64);

pub fn stamp(path: &Path) -> Option<Stamp> {
    path.metadata().map(|metadata| (metadata.modified().ok(), metadata.len())).ok()
}

#[derive(Default)]
pub struct Workspace {
    pub folders: Vec<PathBuf>,
    pub open: BTreeMap<PathBuf, Open>,
    /// Files that are open under a second URI. The one that the client has last spoken of is in `open`.
    pub twins: Vec<Open>,
    pub spellings: Spellings,
    pub configurations: Configurations,
    nearby: BTreeSet<PathBuf>,
    saved: RefCell<BTreeMap<PathBuf, (Stamp, Rc<Document>)>>,
}

impl Workspace {
    /// The client's text of the file, or else that on disk.
    pub fn document(&self, path: &Path) -> Option<Rc<Document>> {
        if let Some(open) = self.open.get(path) {
            return Some(Rc::clone(&open.document));
        }
        let stamp: Stamp = stamp(path)?;
        let mut saved = self.saved.borrow_mut();
        if saved.get(path).is_none_or(|(known, _)| *known != stamp) {
            saved.insert(path.to_owned(), (stamp, Rc::new(Document::read(path)?)));
        }
        Some(Rc::clone(&saved[path].1))
    }

    /// The client's own spelling, if the file is open.
    pub fn uri(&self, path: &Path) -> String {
        self.open.get(path).map_or_else(|| self.spellings.uri(path), |open| open.uri.clone())
    }

    pub fn take_twin(&mut self, is_wanted: impl Fn(&Open) -> bool) -> Option<Open> {
        Some(self.twins.remove(self.twins.iter().position(is_wanted)?))
    }

    /// The URIs that the file's messages are for, each with its version: those that have the text which was analysed.
    pub fn readers(&self, path: &Path) -> BTreeMap<String, Value> {
        let Some(open) = self.open.get(path) else { return [(self.uri(path), Value::Null)].into() };
        let is_same = |twin: &&Open| {
            twin.document.path == path && twin.document.source.text == open.document.source.text
        };
        self.twins
            .iter()
            .filter(is_same)
            .chain([open])
            .map(|open| (open.uri.clone(), open.version.clone()))
            .collect()
    }

    pub fn location(&self, location: &Location) -> Value {
        json!({ "uri": self.uri(&location.path), "range": location.range })
    }

    /// A `WorkspaceEdit`.
    pub fn edit<'a>(&self, edits: impl IntoIterator<Item = &'a (Location, String)>) -> Value {
        let mut changes: BTreeMap<String, Vec<Value>> = BTreeMap::new();
        for (Location { path, range }, text) in edits {
            let line_end: &str = self.document(path).map_or("\n", |document| document.line_end);
            let edit = json!({ "range": range, "newText": text.replace('\n', line_end) });
            changes.entry(self.uri(path)).or_default().push(edit);
        }
        json!({ "changes": changes })
    }

    /// Looks for `.lr` files beside `path` and one folder up, and throughout its package and the
    /// client's folder that has it.
    pub fn explore(&mut self, path: &Path) {
        let enclosing =
            self.folders.iter().map(PathBuf::as_path).filter(|top| path.starts_with(top));
        let tops = package_of(path).into_iter().chain(enclosing).map(|top| (top.to_owned(), true));
        let beside = path.ancestors().skip(1).take(2).map(|folder| (folder.to_owned(), false));
        let mut pending: VecDeque<(PathBuf, bool)> = beside.chain(tops).collect();
        let mut entries_left: usize = if path.is_absolute() { MOST_ENTRIES } else { 0 };
        while let Some((folder, is_deep)) = pending.pop_front().filter(|_| entries_left > 0) {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(entries_left) {
                entries_left -= 1;
                let name: String = entry.file_name().to_string_lossy().into_owned();
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    let is_skipped: bool =
                        name.starts_with('.') || SKIPPED_FOLDERS.contains(&&*name);
                    if is_deep && !is_skipped {
                        pending.push_back((entry.path(), true));
                    }
                } else if entry.path().extension() == Some("lr".as_ref()) {
                    self.nearby.insert(uri::identity(&entry.path()));
                }
            }
        }
    }

    /// Notes a file that has been made elsewhere.
    pub fn notice(&mut self, path: PathBuf) {
        self.nearby.insert(path);
    }

    /// The roots of the grammars that the file is part of. In a circle of includes, it is its own.
    pub fn roots(&self, path: &Path) -> Vec<PathBuf> {
        let known = self.nearby.iter().chain(self.open.keys());
        let known: Vec<Rc<Document>> = self.with_included(known.cloned().collect());
        let (mut found, mut roots) = (vec![path], Vec::new());
        let mut next: usize = 0;
        while let Some(&file) = found.get(next) {
            let mut is_root: bool = true;
            for other in known
                .iter()
                .filter(|other| other.includes().iter().any(|(_, included)| included == file))
            {
                is_root = false;
                if !found.contains(&&*other.path) {
                    found.push(&other.path);
                }
            }
            if is_root {
                roots.push(file.to_owned());
            }
            next += 1;
        }
        if roots.is_empty() { vec![path.to_owned()] } else { roots }
    }

    /// The files at `paths` and all that they include, each once.
    pub fn with_included(&self, paths: Vec<PathBuf>) -> Vec<Rc<Document>> {
        let (mut pending, mut seen) = (VecDeque::from(paths), BTreeSet::new());
        let mut documents: Vec<Rc<Document>> = Vec::new();
        while let Some(path) = pending.pop_front() {
            if let Some(document) =
                seen.insert(path.clone()).then(|| self.document(&path)).flatten()
            {
                pending.extend(document.includes().iter().map(|(_, path)| path.clone()));
                documents.push(document);
            }
        }
        documents
    }

    /// The files whose declarations this one sees, with itself.
    pub fn companions(&self, path: &Path) -> Vec<Rc<Document>> {
        self.with_included(self.roots(path))
    }
}
