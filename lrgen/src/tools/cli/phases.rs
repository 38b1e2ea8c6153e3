//! Runs the phases as every command wants them: with a line of progress, and with messages that
//! fit the file's dialect.

use super::dialect::Dialect;
use super::terminal::ProgressLine;
use crate::automaton::Tabulated;
use crate::conflicts::{self, Effort, Explaining, Explanation};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source};
use crate::lowered::Lowered;
use crate::pipeline;
use crate::syntax::ast::File;

/// A grammar file that the command has read.
pub struct Loaded {
    pub source: Source,
    pub dialect: Dialect,
    /// None if its errors left nothing to work on.
    pub file: Option<File>,
    /// The warning about what an import does not carry over. Only commands that write show it.
    pub left_out: Option<Diagnostic>,
}

impl Loaded {
    pub fn lower(&self, diagnostics: &mut Diagnostics) -> Option<Lowered<'_>> {
        let lowered = pipeline::lower(&self.source, self.file.as_ref()?, diagnostics);
        diagnostics.remove(self.dialect.ignored_warnings());
        lowered
    }

    pub fn tabulate<'a>(
        &self,
        lowered: &'a Lowered,
        effort: Effort,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Tabulated<'a>, Vec<Explanation>)> {
        let product = self.with_progress(effort, |explaining| {
            pipeline::tabulate(lowered, explaining, diagnostics)
        });
        diagnostics.remove(self.dialect.ignored_warnings());
        product
    }

    /// For a command that can work with conflicts: the messages about them are dropped.
    pub fn tabulate_leniently<'a>(
        &self,
        lowered: &'a Lowered,
        diagnostics: &mut Diagnostics,
    ) -> Option<Tabulated<'a>> {
        let (tabulated, _) = self.tabulate(lowered, Effort::None, diagnostics)?;
        diagnostics.remove(&[Code::Conflict, Code::ConflictCount, Code::NeverReduced]);
        Some(tabulated)
    }

    /// Explains every conflict, expected or not.
    pub fn explain(&self, tabulated: &Tabulated) -> Vec<Explanation> {
        self.with_progress(Effort::Thorough, |explaining| conflicts::explain(tabulated, explaining))
    }

    fn with_progress<T>(&self, effort: Effort, work: impl FnOnce(Explaining) -> T) -> T {
        let (line, notation) = (ProgressLine::new(), self.dialect.notation());
        work(Explaining { effort, notation, progress: &|done| line.update(done) })
    }
}
