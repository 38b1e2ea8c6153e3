//! The grammars that have an open file, each with its latest analysis.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use super::Event;
use super::analysis::{Analysis, Inputs};
use super::problem::Problem;
use super::settings::Settings;
use super::workspace::Workspace;

struct Watched {
    /// The files that the grammar has, and those that it names but lacks.
    files: Vec<PathBuf>,
    number: u64,
    _analysis: Analysis,
    /// None until the analysis has got that far.
    problems: Option<Vec<Problem>>,
}

impl Watched {
    fn has(&self, path: &Path) -> bool {
        self.files.iter().any(|file| file == path)
    }
}

#[derive(Default)]
pub struct Grammars {
    by_root: BTreeMap<PathBuf, Watched>,
    /// The number of the last analysis.
    number: u64,
    /// Some file has changed since the last analyses began.
    pub is_behind: bool,
}

impl Grammars {
    /// Cancels the analyses that a change of this file outdates.
    pub fn invalidate(&mut self, path: &Path) {
        self.by_root.retain(|_, grammar| !grammar.has(path));
        self.is_behind = true;
    }

    pub fn invalidate_all(&mut self) {
        self.by_root.clear();
        self.is_behind = true;
    }

    /// Starts an analysis of each grammar that has none.
    pub fn catch_up(
        &mut self,
        workspace: &Workspace,
        settings: &Settings,
        events: &Sender<Event>,
    ) -> io::Result<()> {
        self.is_behind = false;
        let roots: BTreeSet<PathBuf> =
            workspace.open.keys().flat_map(|path| workspace.roots(path)).collect();
        self.by_root.retain(|root, _| roots.contains(root));
        for root in roots {
            if self.by_root.contains_key(&root) {
                continue;
            }
            let documents = workspace.with_included(vec![root.clone()]);
            let named =
                documents.iter().flat_map(|document| document.includes()).map(|(_, path)| path);
            let files: Vec<PathBuf> = named.chain([&root]).cloned().collect();
            self.number += 1;
            let (events, number) = (events.clone(), self.number);
            let send = move |problems: Vec<Problem>| {
                drop(events.send(Event::Analysed { number, problems }));
            };
            let analysis = Analysis::start(Inputs::new(root.clone(), workspace, settings), send)?;
            self.by_root
                .insert(root, Watched { files, number, _analysis: analysis, problems: None });
        }
        Ok(())
    }

    /// Takes what an analysis has found, and returns its files. None if it has been cancelled.
    pub fn accept(&mut self, number: u64, problems: Vec<Problem>) -> Option<Vec<PathBuf>> {
        let grammar: &mut Watched =
            self.by_root.values_mut().find(|watched| watched.number == number)?;
        grammar.problems = Some(problems);
        Some(grammar.files.clone())
    }

    /// Whether some messages about this file are yet to come.
    pub fn awaits(&self, path: &Path) -> bool {
        self.by_root.values().any(|grammar| grammar.problems.is_none() && grammar.has(path))
    }

    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.by_root.values().filter_map(|grammar| grammar.problems.as_ref()).flatten()
    }
}
