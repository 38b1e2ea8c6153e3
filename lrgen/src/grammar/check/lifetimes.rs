//! Errors about the lifetimes in types, which rustc would report in generated code.

use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::syntax::ast::{File, GenericKind, Pattern, SymbolKind};
use crate::syntax::{Snippet, Word};

pub fn lifetimes(file: &File, diagnostics: &mut Diagnostics) {
    let rust = &file.rust;
    let mut types: Vec<&Snippet> = rust.error_type.iter().chain(&rust.extern_type).collect();
    types.extend(rust.context.parameters.iter().map(|parameter| &parameter.value_type));
    for lexeme in &file.lexemes {
        if let Some(Pattern::Extern { value_type, .. }) = &lexeme.pattern {
            types.extend(value_type.as_deref());
        }
    }
    for rule in &file.rules {
        diagnostics.extend(rule.value_type.as_deref().and_then(missing));
        types.extend(rule.value_type.as_deref());
        rule.walk(|symbol| {
            if let SymbolKind::Do { value_type, .. } = &symbol.kind {
                types.extend(value_type.as_deref());
            }
        });
    }
    if file.damage.is_empty() {
        diagnostics.extend(types.into_iter().filter_map(|written| undeclared(file, written)));
    }
}

fn has_any(value_type: &Snippet, names: &[&str]) -> bool {
    value_type.words.iter().any(|word| names.contains(&word.text.as_str()))
}

fn missing(value_type: &Snippet) -> Option<Diagnostic> {
    let is_callable: bool = has_any(value_type, &["fn", "Fn", "FnMut", "FnOnce"]);
    (value_type.normalized.contains("& str") && !is_callable).then(|| {
        Diagnostic::error(Code::UnclearValue, "a reference in a rule's type needs a lifetime")
            .at(value_type.span)
            .help("the text of a token is a `&'src str`")
    })
}

fn undeclared(file: &File, value_type: &Snippet) -> Option<Diagnostic> {
    // `for<'a>` declares its own, and a macro may.
    if has_any(value_type, &["for"]) || value_type.has_macro_call {
        return None;
    }
    let generics = file.rust.context.generics.iter();
    let own = generics.filter(|generic| generic.kind == GenericKind::Lifetime);
    let declared: Vec<&str> =
        own.map(|own| own.name.as_str()).chain(["src", "static", "_"]).collect();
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
