//! The commands that write a module or a grammar: `generate` and `transform`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::arguments::{Generate, Transform};
use super::{Status, load, terminal};
use crate::conflicts::Effort;
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::emit::{self, Generated};
use crate::lowered::Lowered;
use crate::outputs::Inputs;
use crate::pipeline;
use crate::syntax::Atom;
use crate::tools::import::{self, bnf::Spelling};
use crate::tools::textbook::transform::{self, Rewrites};

pub fn generate(generate: &Generate, out: &mut impl Write) -> Result<Status> {
    ensure!(
        !generate.grammar.is_predictive(),
        "lrgen generates LR parsers: `ll1` is for `check`, `report` and `parse`"
    );
    let output = generate.output.as_deref().filter(|path| !load::is_standard_input(path));
    let diagnostics = &mut Diagnostics::default();
    let loaded = generate.grammar.load_as(Spelling::Rust, diagnostics)?;
    let lowered: Option<Lowered> = loaded.lower(diagnostics);
    diagnostics.extend(loaded.left_out.clone());
    let folder: Option<String> = output.map(Generated::folder);
    let generated: Option<Generated> = lowered.and_then(|lowered| {
        let (tabulated, _) = loaded.tabulate(&lowered, Effort::Thorough, diagnostics)?;
        let mut generated = pipeline::generate(&tabulated, folder.as_deref(), diagnostics)?;
        generated.module +=
            &emit::guard::require_configuration(&lowered.file.predicates, &complaint);
        Some(generated)
    });
    terminal::show_diagnostics(&loaded.source, diagnostics);
    let Some(generated) = generated else { return Ok(Status::AtFault) };
    let Some(output) = output else {
        out.write_all(generated.module.as_bytes())?;
        return Ok(Status::Fine);
    };
    let files: Vec<(PathBuf, &str)> = generated.files(output);
    if !generate.check {
        let included: Vec<PathBuf> =
            loaded.source.files()[1..].iter().map(|file| PathBuf::from(&file.name)).collect();
        Inputs { grammar: &generate.grammar.file, included: &included }.write(&files)?;
        return Ok(Status::Fine);
    }
    for (path, text) in files {
        // A checkout may have turned the line ends into CRLF.
        let held = std::fs::read_to_string(&path).map(|text| text.replace("\r\n", "\n"));
        if !held.is_ok_and(|held| held == text) {
            let state: &str = if path.exists() { "out of date" } else { "missing" };
            terminal::tell(format!(
                "error: `{}` is {state}: run this without `--check`\n",
                printable(&path.to_string_lossy())
            ));
            return Ok(Status::AtFault);
        }
    }
    Ok(Status::Fine)
}

/// What a committed module says in a build where `atom` comes out otherwise.
fn complaint(Atom { text, holds, .. }: &Atom) -> String {
    let now: String = if *holds { format!("not({text})") } else { text.clone() };
    let flags: String = match (text.starts_with("feature ="), holds) {
        (true, false) => "`--features` as in this build".to_owned(),
        (true, true) => "`--no-default-features` and `--features` as in this build".to_owned(),
        (false, _) => format!("`--cfg '{now}'`"),
    };
    format!("this parser was generated where `{text}` is {holds}: generate it again, with {flags}")
}

pub fn transform(transform: &Transform, out: &mut impl Write) -> Result<Status> {
    let diagnostics = &mut Diagnostics::default();
    let loaded = transform.grammar.load_as(Spelling::Rust, diagnostics)?;
    let rewrites = Rewrites {
        removes_left_recursion: transform.remove_left_recursion,
        left_factors: transform.left_factor,
    };
    if let (Some(Lowered { file, grammar, .. }), Status::Fine) =
        (&loaded.lower(diagnostics), Status::of(diagnostics))
    {
        if let Some(first) = grammar.precedences.first() {
            diagnostics.push(
                Diagnostic::warning(Code::NotCarriedOver, "not carried over: precedence")
                    .at(first.span),
            );
        }
        let mut markings = grammar.productions.iter().flat_map(|production| &production.markings);
        if let Some(first) = markings.find(|marking| marking.glr || marking.rank.is_some()) {
            let message: &str = "not carried over: `#[glr]` and `#[prefer]`";
            diagnostics
                .push(Diagnostic::warning(Code::NotCarriedOver, message).at(first.alternative));
        }
        if let Some(rewritten) = diagnostics.take(transform::transform(file, grammar, rewrites)) {
            out.write_all(import::print(&rewritten).as_bytes())?;
        }
    }
    terminal::show_diagnostics(&loaded.source, diagnostics);
    Ok(Status::of(diagnostics))
}
