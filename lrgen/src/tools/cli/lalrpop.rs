//! `lrgen import` for a LALRPOP file.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::arguments::GrammarFile;
use super::dialect::Dialect;
use super::phases::Loaded;
use super::{Status, load, terminal};
use crate::conflicts::Effort;
use crate::diagnostics::{Diagnostics, Source};
use crate::syntax::Surroundings;
use crate::tools::import::lalrpop::{self, Imported, Package};
use crate::tools::{cargo, format};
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
    name: &str,
    bytes: &[u8],
    out: &mut impl Write,
) -> Result<Status> {
    let diagnostics = &mut Diagnostics::default();
    let (source, fault) = Source::decode(name, bytes);
    let imported: Option<Imported> = match fault {
        Some(fault) => diagnostics.take(fault.into()),
        None => lalrpop::import(&source, &package(grammar)?, diagnostics),
    };
    terminal::show_diagnostics(&source, diagnostics);
    let Some(Imported { mut text, advice }) = imported else { return Ok(Status::AtFault) };
    if let Some(algorithm) = grammar.algorithm.and_then(super::arguments::Method::algorithm) {
        text.insert_str(0, &format!("#![algorithm({})]\n", algorithm.keyword()));
    }
    let text: String = format::formatted(text);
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

/// From Cargo, and from the Rust in the grammar's folder, in those up to the manifest's, and in `src`.
fn package(grammar: &GrammarFile) -> Result<Package> {
    if load::is_standard_input(&grammar.file) {
        return Ok(Package::default());
    }
    let manifest: Option<cargo::Package> = cargo::Package::of(&grammar.file).context(
        "cannot read the grammar's package; to import without it, give the grammar on standard input",
    )?;
    let mut package: Package = manifest
        .map(|manifest| Package::new(&manifest, &grammar.selection.features))
        .unwrap_or_default();
    let path: PathBuf = grammar.file.canonicalize().unwrap_or_default();
    let Some(root) = cargo::package_of(&path).or(path.parent()) else { return Ok(package) };
    let folders = path.ancestors().skip(1).take_while(|folder| folder.starts_with(root));
    let source_folder: PathBuf = root.join("src");
    let entries = folders.chain([&*source_folder]).flat_map(Path::read_dir).flatten().flatten();
    let sources =
        entries.map(|entry| entry.path()).filter(|path| path.extension() == Some("rs".as_ref()));
    for text in sources.filter_map(|path| String::from_utf8(disk::open(&path).ok()?.1).ok()) {
        package.read_rust(&text);
    }
    Ok(package)
}
