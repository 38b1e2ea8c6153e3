//! Keeps what Cargo and rustc have said for each grammar, until a file that they read changes.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::workspace::{Stamp, stamp};
use crate::syntax::Configuration;
use crate::tools::cargo;
use crate::tools::selection::Selection;

/// All that a configuration depends on.
type Basis = (Selection, Vec<(Option<Stamp>, PathBuf)>);

#[derive(Default)]
pub struct Configurations(RefCell<BTreeMap<PathBuf, (Basis, Configuration)>>);

impl Configurations {
    pub fn get(&self, root: &Path, selection: &Selection) -> Configuration {
        let files = cargo::manifests_above(root).into_iter().chain(cargo::settings_above(root));
        let basis: Basis = (selection.clone(), files.map(|path| (stamp(&path), path)).collect());
        let mut known = self.0.borrow_mut();
        if known.get(root).is_none_or(|(old, _)| *old != basis) {
            known.insert(root.to_owned(), (basis, selection.configuration(root)));
        }
        known[root].1.clone()
    }

    /// Forgets what was said, and tells whether that may have changed with the file at `path`.
    pub fn notice(&mut self, path: &Path) -> bool {
        let is_cargos: bool = path.ends_with("Cargo.toml")
            || path.parent().is_some_and(|folder| folder.ends_with(".cargo"));
        if is_cargos {
            self.0.get_mut().clear();
        }
        is_cargos
    }
}
