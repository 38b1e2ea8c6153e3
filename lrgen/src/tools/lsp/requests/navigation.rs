//! Definitions and references.

use std::path::PathBuf;
use std::rc::Rc;

use serde_json::Value;

use super::{Answer, Query};
use crate::syntax::concrete::Role;
use crate::tools::lsp::document::Document;
use crate::tools::lsp::position::{Location, Range};
use crate::tools::lsp::symbols::{Namespace, Occurrence};

/// An occurrence, with its file.
pub type Found = (Rc<Document>, Occurrence);

fn alike(documents: &[Rc<Document>], target: &Occurrence) -> Vec<Found> {
    let found_in = |document: &Rc<Document>| -> Vec<Found> {
        let all = document.occurrences().iter().filter(|occurrence| occurrence.is_like(target));
        all.map(|occurrence| (Rc::clone(document), occurrence.clone())).collect()
    };
    documents.iter().flat_map(found_in).collect()
}

/// The occurrences that the file of the query sees.
fn visible(query: &Query, target: &Occurrence) -> Vec<Found> {
    match target.namespace {
        Namespace::Bindings(_) => alike(std::slice::from_ref(&query.document), target),
        _ => alike(&query.companions(), target),
    }
}

/// A token may have one in each mode, and a rule one for each `#[cfg]`.
pub fn declarations(query: &Query, target: &Occurrence) -> Vec<Found> {
    let mut all: Vec<Found> = visible(query, target);
    if all.iter().any(|(_, occurrence)| occurrence.is_declaration()) {
        all.retain(|(_, occurrence)| occurrence.is_declaration());
    } else {
        all.retain(|(_, occurrence)| occurrence.role == Role::Ranked);
    }
    all
}

/// The files that have to agree on the name. A file that two grammars include ties them together.
pub fn extent(query: &Query, target: &Occurrence) -> Vec<Rc<Document>> {
    if let Namespace::Bindings(_) = target.namespace {
        return vec![Rc::clone(&query.document)];
    }
    let workspace = &query.server.workspace;
    let (mut documents, mut next): (Vec<Rc<Document>>, usize) = (query.companions(), 0);
    while let Some(document) = documents.get(next).cloned() {
        if document.occurrences().iter().any(|occurrence| occurrence.is_like(target)) {
            let roots: Vec<PathBuf> = workspace.roots(&document.path);
            let is_new = |root: &PathBuf| documents.iter().all(|known| known.path != *root);
            for other in workspace.with_included(roots.into_iter().filter(is_new).collect()) {
                if documents.iter().all(|known| known.path != other.path) {
                    documents.push(other);
                }
            }
        }
        next += 1;
    }
    documents
}

/// Empty for a word of Rust that the grammar does not declare.
pub fn occurrences(documents: &[Rc<Document>], target: &Occurrence) -> Vec<Found> {
    let all: Vec<Found> = alike(documents, target);
    let is_ours: bool = target.namespace != Namespace::Context
        || all.iter().any(|(_, occurrence)| occurrence.is_declaration());
    if is_ours { all } else { Vec::new() }
}

fn locations(query: &Query, found: &[Found]) -> Value {
    let location = |(document, occurrence): &Found| document.location(occurrence.span);
    found.iter().map(|place| query.server.workspace.location(&location(place))).collect()
}

pub fn definition(query: &Query) -> Answer {
    let (document, offset): (&Document, usize) = (&query.document, query.offset()?);
    let mut includes = document.includes().iter();
    if let Some((_, path)) =
        includes.find(|(span, path)| span.range().contains(&offset) && path.is_file())
    {
        let start = Location { path: path.clone(), range: Range::default() };
        return Ok(vec![query.server.workspace.location(&start)].into());
    }
    let found = document.occurrence_at(offset).map(|target| declarations(query, target));
    Ok(locations(query, &found.unwrap_or_default()))
}

pub fn references(query: &Query) -> Answer {
    let target: Option<&Occurrence> = query.document.occurrence_at(query.offset()?);
    let mut found: Vec<Found> =
        target.map(|target| occurrences(&extent(query, target), target)).unwrap_or_default();
    if query.params["context"]["includeDeclaration"] == false {
        found.retain(|(_, occurrence)| !occurrence.is_declaration());
    }
    Ok(locations(query, &found))
}
