//! The packages whose grammars have been saved, each with its latest run of Cargo.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use super::Event;
use super::problem::{Problem, carry_over};
use super::rustc::{self, Outcome, Process};
use super::workspace::Workspace;
use crate::diagnostics::Source;
use crate::tools::selection::Selection;

#[derive(Default)]
struct Package {
    /// The latest run, after its number.
    check: Option<(u64, Process)>,
    /// What the last run that ended said, moved along with the edits since.
    problems: Vec<Problem>,
}

#[derive(Default)]
pub struct Packages {
    by_folder: BTreeMap<PathBuf, Package>,
    /// The number of the last run.
    number: u64,
}

impl Packages {
    pub fn check(
        &mut self,
        folder: &Path,
        selection: &Selection,
        events: &Sender<Event>,
    ) -> io::Result<()> {
        let package: &mut Package = self.by_folder.entry(folder.to_owned()).or_default();
        // The last run would hold Cargo's lock.
        package.check = None;
        self.number += 1;
        let (events, number) = (events.clone(), self.number);
        let send = move |outcome: Outcome| drop(events.send(Event::Checked { number, outcome }));
        package.check = Some((number, rustc::check(folder, selection, send)?));
        Ok(())
    }

    /// Takes what a run has found, unless it has been cancelled. If it failed, returns its package and why.
    pub fn accept(
        &mut self,
        number: u64,
        outcome: Outcome,
        workspace: &Workspace,
    ) -> Option<(PathBuf, String)> {
        let is_own = |(_, package): &(&PathBuf, &mut Package)| matches!(package.check, Some((latest, _)) if latest == number);
        let (folder, package) = self.by_folder.iter_mut().find(is_own)?;
        *package = Package { check: None, problems: outcome.problems };
        for (path, saved) in outcome.grammars {
            if let Some(now) = workspace.document(&path) {
                carry_over(&mut package.problems, &path, &saved, &now.source);
            }
        }
        Some(folder.clone()).zip(outcome.failure)
    }

    pub fn follow_edit(&mut self, path: &Path, old: &Source, new: &Source) {
        for package in self.by_folder.values_mut().filter(|package| !package.problems.is_empty()) {
            carry_over(&mut package.problems, path, old, new);
        }
    }

    pub fn clear(&mut self) {
        self.by_folder.clear();
    }

    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.by_folder.values().flat_map(|package| &package.problems)
    }
}
