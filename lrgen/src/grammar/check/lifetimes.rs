//! Errors about the lifetimes in types, which rustc would report in generated code.

use crate::collections::Set;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::grammar::{Grammar, ValueType};
use crate::syntax::ast::{Context, GenericKind};
use crate::syntax::{Snippet, Word};

/// Only in the types that the module will have: a rule that is never used does no harm.
pub fn undeclared_lifetimes(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let rust = &grammar.rust;
    let mut written: Vec<&Snippet> = rust.error_type.iter().chain(&rust.extern_type).collect();
    written.extend(rust.context.parameters.iter().map(|parameter| &parameter.value_type));
    let mut pending: Vec<&ValueType> = grammar.value_types();
    while let Some(value_type) = pending.pop() {
        if let ValueType::Written(declared) = value_type {
            written.push(&declared.snippet);
        }
        pending.extend(value_type.parts());
    }
    // The instances of a template share their snippets.
    let mut seen: Set<Span> = Set::default();
    for snippet in written.into_iter().filter(|snippet| seen.insert(snippet.span)) {
        diagnostics.extend(undeclared(&rust.context, snippet));
    }
}

fn has_any(value_type: &Snippet, names: &[&str]) -> bool {
    value_type.words.iter().any(|word| names.contains(&word.text.as_str()))
}

pub fn missing_lifetime(value_type: &Snippet) -> Option<Diagnostic> {
    let is_callable: bool = has_any(value_type, &["fn", "Fn", "FnMut", "FnOnce"]);
    (value_type.normalized.contains("& str") && !is_callable).then(|| {
        Diagnostic::error(Code::UnclearValue, "a reference in a rule's type needs a lifetime")
            .at(value_type.span)
            .help("the text of a token is a `&'src str`")
    })
}

fn undeclared(context: &Context, value_type: &Snippet) -> Option<Diagnostic> {
    // `for<'a>` declares its own, and a macro may.
    if has_any(value_type, &["for"]) || value_type.has_macro_call {
        return None;
    }
    let generics = context.generics.iter();
    let lifetimes = generics.filter(|generic| generic.kind == GenericKind::Lifetime);
    let declared: Vec<&str> =
        lifetimes.map(|lifetime| lifetime.name.as_str()).chain(["src", "static", "_"]).collect();
    let Word { text, range, .. } = value_type
        .words
        .iter()
        .find(|word| word.is_lifetime && !declared.contains(&word.text.as_str()))?;
    let start: usize = value_type.span.start;
    Some(
        Diagnostic::error(Code::UndeclaredLifetime, format!("there is no lifetime `'{text}`"))
            .at(Span::new(start + range.start - 1, start + range.end))
            .help("for what borrows from the input, write `'src`")
            .help(format!("declare any other in the context: `context<'{text}>(..);`")),
    )
}
