//! Renaming. It refuses a name that would change what the grammar means.

use std::rc::Rc;

use lsp_server::ErrorCode;
use serde_json::json;

use super::navigation::{Found, extent, occurrences};
use super::{Answer, Query, Refusal};
use crate::diagnostics::Span;
use crate::diagnostics::wording::printable;
use crate::grammar::{TEXT, built_ins};
use crate::syntax::ast::{Associativity, ERROR_TOKEN, MAIN_MODE};
use crate::syntax::concrete::{NodeKind, Role, Token, TokenKind};
use crate::syntax::vocabulary::CLAUSES;
use crate::syntax::{self, unraw};
use crate::tools::lsp::document::Document;
use crate::tools::lsp::position::Location;
use crate::tools::lsp::symbols::{Form, Namespace, Occurrence};

fn refuse<T>(reason: &str) -> Result<T, Refusal> {
    Err(Refusal(ErrorCode::RequestFailed, printable(reason)))
}

fn needs_declaration(occurrence: &Occurrence) -> bool {
    matches!(occurrence.role, Role::Symbol | Role::Mode | Role::Pattern | Role::Flag)
}

struct Renaming<'a> {
    target: &'a Occurrence,
    documents: Vec<Rc<Document>>,
    found: Vec<Found>,
}

impl<'a> Renaming<'a> {
    fn new(query: &'a Query) -> Result<Self, Refusal> {
        let Some(target) = query.document.occurrence_at(query.offset()?) else {
            return refuse("there is no name of the grammar here");
        };
        if target.namespace == Namespace::Literals {
            return refuse("a literal is text of the language, and has no name to change");
        }
        let documents: Vec<Rc<Document>> = extent(query, target);
        let found: Vec<Found> = occurrences(&documents, target);
        if found.iter().all(|(_, occurrence)| needs_declaration(occurrence)) {
            return refuse(&format!("the grammar does not declare `{}`", target.name));
        }
        Ok(Self { target, documents, found })
    }

    /// Whether `other` would be mistaken for the target, or the reverse, if they had one name.
    fn clashes(&self, document: &Rc<Document>, other: &Occurrence) -> bool {
        let shares_entry = |outermost: bool| {
            let mut entries =
                document.tree().around(other.span.start).filter(|n| n.kind == NodeKind::Entry);
            let entry = if outermost { entries.last() } else { entries.next() };
            let holds =
                |span: Span| entry.is_some_and(|entry| entry.span.range().contains(&span.start));
            self.found.iter().any(|(file, found)| Rc::ptr_eq(file, document) && holds(found.span))
        };
        match (&self.target.namespace, &other.namespace) {
            (Namespace::Context, Namespace::Context) if other.is_declaration() => true,
            (
                Namespace::Bindings(_) | Namespace::Context,
                Namespace::Bindings(_) | Namespace::Context | Namespace::Keys,
            ) => shares_entry(false),
            (Namespace::Symbols, Namespace::Parameters(_))
            | (Namespace::Parameters(_), Namespace::Symbols) => shares_entry(true),
            // A use of a name that nothing declares may be waiting for this very change.
            (ours, theirs) => ours == theirs && !needs_declaration(other),
        }
    }

    fn check(&self, new: &str) -> Result<(), Refusal> {
        let tokens: Vec<Token> = syntax::tokens(new, Span::new(0, new.len()));
        if !matches!(tokens[..], [Token { kind: TokenKind::Word, .. }]) || new == "_" {
            return refuse(&format!("`{new}` is not a name"));
        }
        let name: &str = unraw(new);
        let is_reserved: bool = match self.target.namespace {
            Namespace::Bindings(_) | Namespace::Context => {
                syn::parse_str::<syn::Ident>(new).is_err()
                    || name == "span"
                    || name == TEXT && self.target.namespace == Namespace::Context
            }
            Namespace::Modes => name == MAIN_MODE,
            _ => {
                let levels = Associativity::ALL.map(Associativity::keyword);
                [name == ERROR_TOKEN, new == "mut", new == "after", new == "before", new == "if"]
                    .contains(&true)
                    || CLAUSES.iter().chain(&levels).any(|&keyword| keyword == new)
                    || built_ins().any(|built_in| built_in == name)
            }
        };
        if is_reserved {
            return refuse(&format!("`{new}` has a meaning of its own"));
        }
        let is_taken = |document: &Rc<Document>| {
            document
                .occurrences()
                .iter()
                .any(|other| other.name == name && self.clashes(document, other))
        };
        if name != self.target.name && self.documents.iter().any(is_taken) {
            return refuse(&format!("`{name}` is in use already"));
        }
        Ok(())
    }
}

pub fn prepare(query: &Query) -> Answer {
    Ok(json!(query.document.range(Renaming::new(query)?.target.span)))
}

pub fn answer(query: &Query) -> Answer {
    let new: &str = query.parameter("newName")?;
    let renaming = Renaming::new(query)?;
    renaming.check(new)?;
    let edit = |(document, Occurrence { span, form, .. }): &Found| match *form {
        Form::Plain | Form::Key => (document.location(*span), new.to_owned()),
        Form::Captured => (document.location(*span), unraw(new).to_owned()),
        Form::Shorthand { start } => {
            let (field, modifiers) =
                (document.source.slice(*span), &document.source.text[start..span.start]);
            (document.location(Span::new(start, span.end)), format!("{field}: {modifiers}{new}"))
        }
    };
    let edits: Vec<(Location, String)> = renaming.found.iter().map(edit).collect();
    Ok(query.server.workspace.edit(&edits))
}
