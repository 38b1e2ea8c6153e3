//! Reads the files that a command is given.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::arguments::{GrammarFile, Method, Reading};
use super::terminal::ProgressLine;
use crate::automaton::StateId;
use crate::collections::Id;
use crate::conflicts::Effort;
use crate::diagnostics::wording::list;
use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::limits;
use crate::pipeline::Analysis;
use crate::simulate::{self, Input};

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// The file's name in messages, and its bytes up to one past the limit.
pub fn bytes(path: &Path) -> Result<(String, Vec<u8>)> {
    let limit: usize = limits::FILE_BYTES + 1;
    if !is_standard_input(path) {
        return Ok((
            path.to_string_lossy().into_owned(),
            lrgen_build_support::read_at_most(path, limit)?,
        ));
    }
    let mut bytes: Vec<u8> = Vec::new();
    std::io::stdin()
        .take(limit as u64)
        .read_to_end(&mut bytes)
        .context("cannot read standard input")?;
    Ok(("<stdin>".to_owned(), bytes))
}

impl GrammarFile {
    pub fn is_predictive(&self) -> bool {
        self.algorithm == Some(Method::Ll1)
    }

    /// The lowered grammar and, of a yacc file, the warning about what does not carry over.
    pub fn load(&self) -> Result<(Analysis, Option<Diagnostic>)> {
        let (name, bytes) = bytes(&self.file)?;
        let has_sections =
            || bytes.split(|&byte| byte == b'\n').any(|line| line.starts_with(b"%%"));
        let is_yacc: bool = match self.file.extension().and_then(|extension| extension.to_str()) {
            Some("y" | "yy" | "ypp") => true,
            Some("lr") => false,
            _ => has_sections(),
        };
        let (mut analysis, left_out) = if is_yacc {
            Analysis::read_yacc(&name, &bytes)
        } else {
            (Analysis::read(&name, &bytes), None)
        };
        if let (Some(file), Some(algorithm)) =
            (&mut analysis.file, self.algorithm.and_then(Method::algorithm))
        {
            file.options.algorithm = algorithm;
        }
        analysis.lower();
        Ok((analysis, left_out))
    }
}

pub fn tabulate(analysis: &mut Analysis, effort: Effort) {
    let line = ProgressLine::new();
    analysis.tabulate(effort, &|work| line.update(work));
}

/// Builds the table for a command that can work with conflicts, and drops the messages about them.
pub fn tabulate_leniently(analysis: &mut Analysis) {
    tabulate(analysis, Effort::None);
    analysis.diagnostics.remove(&[Code::Conflict, Code::ConflictCount, Code::NeverReduced]);
}

impl Reading {
    pub fn start(&self, grammar: &Grammar) -> Result<StateId> {
        let Some(name) = &self.start else { return Ok(StateId(0)) };
        let index = grammar.starts.iter().position(|start| start.name == *name);
        let names: String =
            list(grammar.starts.iter().map(|start| format!("`{}`", start.name)), "or");
        index
            .map(StateId::new)
            .with_context(|| format!("`{name}` is no `pub` rule: choose {names}"))
    }

    pub fn input<'a>(&self, grammar: &Grammar, text: &'a str) -> Result<Input<'a>> {
        match simulate::obstacle(grammar) {
            _ if self.tokens => Ok(simulate::read_names(grammar, text)),
            Some(reason) => bail!(
                "this grammar cannot lex text here, since {reason}: give the names of tokens, with `--tokens`"
            ),
            None => Ok(simulate::read_text(grammar, text)),
        }
    }
}
