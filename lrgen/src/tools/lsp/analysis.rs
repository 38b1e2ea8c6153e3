//! Runs the phases of `lrgen check` on a thread of their own.
//!
//! The search for examples of conflicts can take seconds, so the messages are sent twice: as soon as
//! the table is built, and again with the examples and fixes.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::fixes::{self, Change, Editor};
use super::position::{Location, Range, Ruler};
use super::problem::{Problem, QuickFix};
use super::settings::Settings;
use super::workspace::Workspace;
use super::{guarded, uri};
use crate::conflicts::{self, Effort, Explaining, Explanation, LrNotation};
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Severity, Source, Span};
use crate::syntax::ast::File;
use crate::syntax::concrete::SyntaxTree;
use crate::syntax::{Configuration, Surroundings};
use crate::{disk, limits, pipeline};

const SEARCHING: &str = "lrgen is still searching for an example and a fix";

/// All that a grammar is read from, but for the disk.
pub struct Inputs {
    root: PathBuf,
    /// The client's text of this grammar's open files.
    open_files: BTreeMap<PathBuf, String>,
    configuration: Configuration,
}

impl Inputs {
    pub fn new(root: PathBuf, workspace: &Workspace, settings: &Settings) -> Self {
        let configuration: Configuration = workspace.configurations.get(&root, &settings.selection);
        let documents = workspace.with_included(vec![root.clone()]).into_iter();
        let open = documents.filter(|document| workspace.open.contains_key(&document.path));
        let open_files =
            open.map(|document| (document.path.clone(), document.source.text.clone())).collect();
        Self { root, open_files, configuration }
    }

    pub fn read(&self, diagnostics: &mut Diagnostics) -> (Source, Option<File>) {
        let open = &|path: &Path| {
            let identity: PathBuf = uri::identity(path);
            match self.open_files.get(&identity) {
                Some(text) => Ok((identity, text.clone().into_bytes())),
                None => disk::open(path),
            }
        };
        let bytes: Vec<u8> = open(&self.root).map(|(_, bytes)| bytes).unwrap_or_default();
        let surroundings = Surroundings { configuration: &self.configuration, open };
        pipeline::read(&self.root.to_string_lossy(), &bytes, &surroundings, diagnostics)
    }

    /// The syntax errors of the open files that `source` lacks, since `#[cfg]` turns their `include` off.
    fn dormant_problems(&self, source: &Source) -> Vec<Problem> {
        let active: Vec<PathBuf> =
            source.files().iter().map(|file| uri::identity(file.name.as_ref())).collect();
        let mut found: Vec<Problem> = Vec::new();
        for (path, text) in self.open_files.iter().filter(|(path, _)| !active.contains(path)) {
            let (file, mut diagnostics) =
                (Source::new(&path.to_string_lossy(), text), Diagnostics::default());
            SyntaxTree::read(&file, &mut diagnostics);
            found.extend(problems(&file, &diagnostics, &[]));
        }
        found
    }
}

/// An analysis that may still be running. Dropping this cancels it.
pub struct Analysis {
    is_cancelled: Arc<AtomicBool>,
}

impl Analysis {
    pub fn start(inputs: Inputs, send: impl Fn(Vec<Problem>) + Send + 'static) -> io::Result<Self> {
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let flag: Arc<AtomicBool> = Arc::clone(&is_cancelled);
        std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(move || {
            // Unlike a panic, this prints nothing.
            let checkpoint = || {
                if flag.load(Ordering::Relaxed) {
                    std::panic::resume_unwind(Box::new(()));
                }
            };
            let outcome: Result<(), String> = guarded(|| analyse(&inputs, &checkpoint, &send));
            if let Some(message) = outcome.err().filter(|_| !flag.load(Ordering::Relaxed)) {
                let location = Location { path: inputs.root, range: Range::default() };
                let (code, related, fixes) = Default::default();
                let (severity, origin) = (Severity::Error, "lrgen");
                send(vec![Problem { location, severity, origin, code, message, related, fixes }]);
            }
        })?;
        Ok(Self { is_cancelled })
    }
}

impl Drop for Analysis {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

fn analyse(inputs: &Inputs, checkpoint: &dyn Fn(), send: &dyn Fn(Vec<Problem>)) {
    let diagnostics = &mut Diagnostics::default();
    let (source, file) = &inputs.read(diagnostics);
    let dormant: Vec<Problem> = inputs.dormant_problems(source);
    let send = |problems: Vec<Problem>| send([problems, dormant.clone()].concat());
    checkpoint();
    let lowered = file.as_ref().and_then(|file| pipeline::lower(source, file, diagnostics));
    let explaining =
        Explaining { effort: Effort::None, notation: &LrNotation, progress: &|_| checkpoint() };
    let product =
        lowered.as_ref().and_then(|lowered| pipeline::tabulate(lowered, explaining, diagnostics));
    let Some((tabulated, bare)) = product.as_ref().filter(|(_, bare)| !bare.is_empty()) else {
        return send(problems(source, diagnostics, &[]));
    };
    diagnostics.remove(&[Code::Conflict]);
    diagnostics
        .extend(bare.iter().map(|explanation| explanation.diagnostic.clone().note(SEARCHING)));
    send(problems(source, diagnostics, &[]));

    let explanations: Vec<Explanation> =
        conflicts::explain(tabulated, Explaining { effort: Effort::Thorough, ..explaining });
    diagnostics.remove(&[Code::Conflict]);
    diagnostics.extend(explanations.iter().map(|explanation| explanation.diagnostic.clone()));
    let editor = Editor::new(tabulated);
    let cures: Vec<(&Diagnostic, Vec<Change>)> = explanations
        .iter()
        .map(|explanation| (&explanation.diagnostic, editor.changes(&explanation.cures)))
        .collect();
    send(problems(source, diagnostics, &cures));
}

fn problems(
    source: &Source,
    diagnostics: &Diagnostics,
    cures: &[(&Diagnostic, Vec<Change>)],
) -> Vec<Problem> {
    let files = source.files().iter();
    let files: BTreeMap<&str, (PathBuf, Ruler)> = files
        .map(|file| (&*file.name, (uri::identity(file.name.as_ref()), Ruler::new(file))))
        .collect();
    let locate = |span: Span| {
        let (file, span): (&Source, Span) = source.locate(span);
        let (path, ruler) = &files[&*file.name];
        Location { path: path.clone(), range: ruler.range(file, span) }
    };
    let quick_fix = |Change { title, edits }: &Change| QuickFix {
        title: title.clone(),
        edits: edits.iter().map(|(span, text)| (locate(*span), text.clone())).collect(),
    };
    let problem = |diagnostic: &Diagnostic| {
        let changes =
            cures.iter().filter(|(cured, _)| *cured == diagnostic).flat_map(|(_, changes)| changes);
        let replacement: Option<Change> = fixes::replacement(diagnostic);
        let others = diagnostic.labels.iter().skip(1);
        Problem {
            location: locate(diagnostic.span().unwrap_or_default()),
            severity: diagnostic.severity,
            origin: "lrgen",
            code: Some(diagnostic.code.name().to_owned()),
            message: message(diagnostic),
            related: others.map(|label| (locate(label.span), printable(&label.text))).collect(),
            fixes: changes.chain(&replacement).map(quick_fix).collect(),
        }
    };
    diagnostics.shown().into_iter().map(problem).collect()
}

/// All but the labels of other places.
fn message(diagnostic: &Diagnostic) -> String {
    let label =
        diagnostic.labels.first().map(|label| label.text.clone()).filter(|text| !text.is_empty());
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let helps = diagnostic.helps.iter().map(|help| format!("help: {help}"));
    let parts = [diagnostic.message.clone()].into_iter().chain(label).chain(notes).chain(helps);
    let whole: String = parts.collect::<Vec<String>>().join("\n");
    whole.lines().map(printable).collect::<Vec<String>>().join("\n")
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::sync::mpsc;

    use super::*;

    /// Palindromes are not ambiguous, so the search for an ambiguity takes many steps.
    fn palindromes() -> Inputs {
        let root: PathBuf = uri::identity(Path::new("palindromes.lr"));
        let text: &str = r#"pub rule P { "a" P "a", "b" P "b", () }"#;
        let open_files = [(root.clone(), text.to_owned())].into();
        Inputs { root, open_files, configuration: Configuration::default() }
    }

    #[test]
    fn one_that_is_dropped_does_not_finish_its_search() {
        let sends = |is_dropped: bool| {
            let ((sender, results), (gate, passage)) = (mpsc::channel(), mpsc::channel::<()>());
            let send = move |_| {
                sender.send(()).unwrap();
                passage.recv().unwrap_err();
            };
            let mut analysis = Some(Analysis::start(palindromes(), send).unwrap());
            // The analysis now waits at the gate, between its table and its search.
            results.recv().unwrap();
            analysis.take_if(|_| is_dropped);
            drop(gate);
            1 + results.iter().count()
        };
        assert_eq!([sends(false), sends(true)], [2, 1]);
    }

    #[test]
    fn it_can_be_cancelled_all_through_the_search() {
        let checkpoints = Cell::new(0);
        analyse(&palindromes(), &|| checkpoints.update(|count| count + 1), &drop);
        assert!(checkpoints.get() > 1000, "{checkpoints:?}");
    }
}
