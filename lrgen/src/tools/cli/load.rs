//! Reads the files that a command is given.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::arguments::{GrammarFile, Method, Reading};
use super::dialect::Dialect;
use super::phases::Loaded;
use super::terminal::Drawn;
use crate::automaton::StateId;
use crate::collections::Id;
use crate::diagnostics::Diagnostics;
use crate::diagnostics::wording::list;
use crate::grammar::Grammar;
use crate::syntax::{Configuration, Surroundings};
use crate::tools::import::yacc;
use crate::tools::run::{Obstacle, Text};
use crate::{disk, limits, pipeline};

const ADVICE: &str = "give the names of tokens, with `--tokens`";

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

    pub fn configuration(&self) -> Configuration {
        self.selection.configuration(&self.file)
    }

    pub fn load(&self, diagnostics: &mut Diagnostics) -> Result<Loaded> {
        let (name, bytes) = bytes(&self.file)?;
        Ok(self.read(&name, &bytes, diagnostics))
    }

    pub fn read(&self, name: &str, bytes: &[u8], diagnostics: &mut Diagnostics) -> Loaded {
        let dialect = Dialect::of(&self.file, bytes);
        let (source, mut file, left_out) = match dialect {
            Dialect::Lr => {
                let surroundings =
                    Surroundings { configuration: &self.configuration(), open: &disk::open };
                let (source, file) = pipeline::read(name, bytes, &surroundings, diagnostics);
                (source, file, None)
            }
            Dialect::Yacc => {
                let (source, imported) = yacc::read(name, bytes, diagnostics);
                let (file, left_out) = imported.unzip();
                (source, file, left_out.flatten())
            }
        };
        if let (Some(file), Some(algorithm)) =
            (&mut file, self.algorithm.and_then(Method::algorithm))
        {
            file.options.algorithm = algorithm;
        }
        Loaded { source, dialect, file, left_out }
    }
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

    /// How the `bytes` of an input are to be read.
    pub fn text<'a>(&self, grammar: &Grammar, bytes: &'a [u8]) -> Result<Text<'a>> {
        if self.tokens {
            let names: Option<&str> = str::from_utf8(bytes).ok();
            return names.map(Text::Names).context("the names of tokens are not UTF-8");
        }
        if grammar.rust.extern_type.is_some() {
            bail!(
                "this grammar cannot lex text here, since its tokens come from an `extern` lexer: {ADVICE}"
            );
        }
        Ok(Text::Source(bytes))
    }
}

/// The error for an input that only the grammar's Rust could lex.
pub fn refusal(Obstacle { reason, span }: Obstacle, name: &str, text: Text) -> anyhow::Error {
    let message = format!("this text cannot be lexed here, since {reason}: {ADVICE}");
    anyhow::Error::msg(Drawn(lrgen_runtime::render_bytes(message, name, text.bytes(), span)))
}
