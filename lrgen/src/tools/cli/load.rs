//! Reads the files that a command is given.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::Status;
use super::arguments::{GrammarFile, Method, Reading};
use super::dialect::Dialect;
use super::phases::Loaded;
use super::terminal::{self, Drawn};
use crate::automaton::{StateId, Tabulated};
use crate::collections::Id;
use crate::compile::Arena;
use crate::diagnostics::wording::list;
use crate::diagnostics::{Colors, Diagnostics, Source};
use crate::grammar::Grammar;
use crate::lowered::Lowered;
use crate::syntax::{Configuration, Options, Surroundings};
use crate::tools::import::bnf::{self, Spelling};
use crate::tools::import::yacc;
use crate::tools::run::{Lent, Obstacle, Text};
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
        self.load_as(Spelling::Book, diagnostics)
    }

    /// `spelling` is that of the symbols of a `.bnf` file.
    pub fn load_as(&self, spelling: Spelling, diagnostics: &mut Diagnostics) -> Result<Loaded> {
        let (name, bytes) = bytes(&self.file)?;
        Ok(self.read(&name, &bytes, spelling, diagnostics))
    }

    /// Does `work` with the LR parser, unless the grammar has other errors than conflicts.
    pub fn with_parser(
        &self,
        reading: &Reading,
        adjust: impl FnOnce(&mut Options),
        work: impl FnOnce(&Tabulated, &Lent) -> Result<Status>,
    ) -> Result<Status> {
        ensure!(!self.is_predictive(), "`ll1` is for `check`, `report` and `parse`");
        let diagnostics = &mut Diagnostics::default();
        let mut loaded: Loaded = self.load(diagnostics)?;
        if let Some(file) = &mut loaded.file {
            adjust(&mut file.options);
        }
        let lowered: Option<Lowered> = loaded.lower(diagnostics);
        let tabulated =
            lowered.as_ref().and_then(|lowered| loaded.tabulate_leniently(lowered, diagnostics));
        terminal::show_diagnostics(&loaded.source, diagnostics);
        let Some(tabulated) = tabulated.filter(|_| !diagnostics.has_errors()) else {
            return Ok(Status::AtFault);
        };
        reading.text(tabulated.grammar, b"")?;
        let (start, arena): (StateId, Arena) =
            (reading.start(tabulated.grammar)?, Arena::default());
        work(&tabulated, &Lent::new(&pipeline::compile(&tabulated, &arena), start, &arena))
    }

    pub fn read(
        &self,
        name: &str,
        bytes: &[u8],
        spelling: Spelling,
        diagnostics: &mut Diagnostics,
    ) -> Loaded {
        let dialect = Dialect::of(&self.file, bytes);
        let (source, mut file, left_out) = match dialect {
            Dialect::Lr => {
                let surroundings =
                    Surroundings { configuration: &self.configuration(), open: &disk::open };
                let (source, file) = pipeline::read(name, bytes, &surroundings, diagnostics);
                (source, file, None)
            }
            Dialect::Bnf => {
                let (source, file) = bnf::read(name, bytes, spelling, diagnostics);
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

    /// The input that the `bytes` of the file `name` hold. The error is a message, if they are not text.
    pub fn decode(
        &self,
        grammar: &Grammar,
        name: &str,
        bytes: Vec<u8>,
        colors: Colors,
    ) -> Result<Vec<u8>, String> {
        if grammar.reads_bytes() && !self.tokens && bytes.len() <= limits::FILE_BYTES {
            return Ok(bytes);
        }
        match Source::decode(name, &bytes) {
            (source, Some(fault)) => Err(fault.render(&source, colors)),
            (source, None) => Ok(String::from_utf8(bytes).unwrap_or(source.text).into_bytes()),
        }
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

/// What to say of an input that only the grammar's Rust could lex.
pub fn excuse(Obstacle { reason, .. }: &Obstacle) -> String {
    format!("this text cannot be lexed here, since {reason}: {ADVICE}")
}

/// The error for such an input.
pub fn refusal(obstacle: Obstacle, name: &str, text: Text) -> anyhow::Error {
    anyhow::Error::msg(Drawn(lrgen_runtime::render_bytes(
        excuse(&obstacle),
        name,
        text.bytes(),
        obstacle.span,
    )))
}
