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
use crate::lalrpop::{self, Imported, Package};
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
        None => lalrpop::import(&source, &package(&grammar.file), diagnostics),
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

/// From the manifests above the grammar, and the Rust in its folder and those up to the first manifest.
fn package(grammar: &Path) -> Package {
    let text = |path: &Path| String::from_utf8(disk::open(path).ok()?.1).ok();
    let (mut package, path) = (Package::default(), grammar.canonicalize().unwrap_or_default());
    let folders: Vec<&Path> = path.ancestors().skip(1).collect();
    let manifests: Vec<Option<String>> =
        folders.iter().map(|folder| text(&folder.join("Cargo.toml"))).collect();
    for manifest in manifests.iter().flatten() {
        package.read_manifest(manifest);
    }
    let inside: usize = manifests.iter().position(Option::is_some).map_or(1, |root| root + 1);
    let entries =
        folders.iter().take(inside).flat_map(|folder| folder.read_dir()).flatten().flatten();
    let sources =
        entries.map(|entry| entry.path()).filter(|own| own.extension() == Some("rs".as_ref()));
    for source in sources.filter_map(|own| text(&own)) {
        package.read_rust(&source);
    }
    package
}
