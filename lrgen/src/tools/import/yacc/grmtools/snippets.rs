//! Makes snippets of a grmtools file's Rust, with the reader of `.lr` files. So whatever an import
//! prints can be read again.

use std::rc::Rc;

use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Source, Span};
use crate::syntax::ast::{Context, File};
use crate::syntax::{self, Configuration, Snippet};
use crate::tools::import::edits::substituted;

/// `text`, with lrgen's name for the lifetime of the input.
pub fn with_source_lifetime(text: &str) -> String {
    substituted(text, &[("'input", "'src"), ("'lexer", "'src")])
}

/// Reads one declaration. A mistake in it is blamed on `span`.
fn declaration<T>(text: &str, span: Span, pick: fn(File) -> Option<T>) -> Fallible<T> {
    let mut diagnostics = Diagnostics::default();
    let file: Option<File> =
        syntax::parse(&Source::new("", text), &Configuration::default(), &mut diagnostics);
    if let Some(error) = diagnostics.sorted().into_iter().find(|message| message.is_error()) {
        return Diagnostic::error(error.code, &error.message).at(span).into();
    }
    let error = || Diagnostic::error(Code::Syntax, "this is not Rust").at(span);
    file.and_then(pick).ok_or_else(|| Box::new(error()))
}

fn placed(snippet: &Snippet, span: Span) -> Snippet {
    Snippet { span, ..snippet.clone() }
}

pub fn value_type(text: &str, span: Span) -> Fallible<Rc<Snippet>> {
    let text: String = format!("rule R -> {} {{}}", with_source_lifetime(text));
    let snippet = declaration(&text, span, |mut file| file.rules.pop()?.value_type)?;
    Ok(Rc::new(placed(&snippet, span)))
}

/// Fails unless all of `text` is one expression.
pub fn action(text: &str, span: Span) -> Fallible<Rc<Snippet>> {
    let snippet = declaration(&format!("rule R {{ () => {text} }}"), span, |mut file| {
        let [only] = &file.rules.pop()?.alternatives[..] else { return None };
        only.action.clone()
    })?;
    Ok(Rc::new(placed(&snippet, span)))
}

pub fn import(path: &str, span: Span) -> Fallible<Snippet> {
    let snippet = declaration(&format!("use {path};"), span, |mut file| file.rust.uses.pop())?;
    Ok(placed(&snippet, span))
}

/// `text` is what follows the keyword.
pub fn context(text: &str, span: Span) -> Fallible<Context> {
    let text: String = format!("context{};", with_source_lifetime(text));
    let mut context: Context = declaration(&text, span, |file| Some(file.rust.context))?;
    for generic in &mut context.generics {
        generic.declaration.span = span;
    }
    for parameter in &mut context.parameters {
        (parameter.name.span, parameter.value_type.span) = (span, span);
    }
    context.where_clause = None;
    Ok(context)
}
