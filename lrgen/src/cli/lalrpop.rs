//! `lrgen import` for a LALRPOP file.

use std::io::Write;
use std::path::Path;

use anyhow::Result;

use super::arguments::GrammarFile;
use super::dialect::Dialect;
use super::phases::Loaded;
use super::{Status, terminal};
use crate::conflicts::Effort;
use crate::diagnostics::{Diagnostics, Source};
use crate::lalrpop::{self, Imported, Utilities};
use crate::syntax::Surroundings;
use crate::{disk, pipeline};

/// By the file's extension, or else by its header.
pub fn is_lalrpop(path: &Path, bytes: &[u8]) -> bool {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("lalrpop") => true,
        _ => Dialect::of(path, bytes) == Dialect::Lr && lalrpop::has_header(bytes),
    }
}

pub fn import(
    grammar: &GrammarFile,
    (name, bytes): (&str, &[u8]),
    out: &mut impl Write,
) -> Result<Status> {
    let diagnostics = &mut Diagnostics::default();
    let (source, fault) = Source::decode(name, bytes);
    let imported: Option<Imported> = match fault {
        Some(fault) => diagnostics.take(fault.into()),
        None => lalrpop::import(&source, utilities(&grammar.file), diagnostics),
    };
    terminal::show_diagnostics(&source, diagnostics);
    let Some(Imported { mut text, advice }) = imported else { return Ok(Status::AtFault) };
    if let Some(algorithm) = grammar.algorithm.and_then(super::arguments::Method::algorithm) {
        text.insert_str(0, &format!("#![algorithm({})]\n", algorithm.keyword()));
    }
    out.write_all(text.as_bytes())?;
    out.flush()?;
    let status: Status = check(grammar, &text);
    terminal::tell(advice);
    Ok(status)
}

/// Shows what a build would say of the new grammar.
fn check(grammar: &GrammarFile, text: &str) -> Status {
    let diagnostics = &mut Diagnostics::default();
    let surroundings = Surroundings { configuration: &grammar.configuration(), open: &disk::open };
    let (source, file) = pipeline::read("<output>", text.as_bytes(), &surroundings, diagnostics);
    let loaded = Loaded { source, dialect: Dialect::Lr, file, left_out: None };
    if let Some(lowered) = loaded.lower(diagnostics) {
        loaded.tabulate(&lowered, Effort::Quick, diagnostics);
    }
    terminal::show_diagnostics(&loaded.source, diagnostics);
    Status::of(diagnostics)
}

/// By the first version after `lalrpop-util` in the manifests around the grammar.
fn utilities(grammar: &Path) -> Utilities {
    let version = |folder: &Path| {
        let manifest: String =
            String::from_utf8(disk::open(&folder.join("Cargo.toml")).ok()?.1).ok()?;
        let entry: &str = manifest.split_once("lalrpop-util")?.1;
        // In a table of its own, the version is on a later line.
        let lines: usize = if entry.starts_with(']') { 4 } else { 1 };
        let mut strings =
            entry.lines().take(lines).flat_map(|line| line.split('"').skip(1).step_by(2));
        strings.find_map(|text| {
            text.trim_start_matches(['=', '^', '~', ' '])
                .strip_prefix("0.")?
                .split('.')
                .next()?
                .parse::<u32>()
                .ok()
        })
    };
    let minor: Option<u32> =
        grammar.canonicalize().ok().and_then(|path| path.ancestors().skip(1).find_map(version));
    if minor.is_some_and(|minor| minor < 20) { Utilities::Old } else { Utilities::Current }
}
