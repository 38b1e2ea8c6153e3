//! Errors about the lifetimes in types, which rustc would report in generated code.

use crate::collections::{Set, to_vec};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::grammar::{Grammar, ValueType};
use crate::syntax::ast::{Context, GenericKind};
use crate::syntax::{Snippet, Word};

/// Only in the types that the module will have: a rule that is never used does no harm.
pub fn undeclared_lifetimes(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let rust = &grammar.rust;
    let mut written: Vec<&Snippet> = rust.error_type.iter().chain(&rust.extern_type).collect();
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
        diagnostics
            .extend(undeclared(&rust.context, snippet).or_else(|| unnamed(&rust.uses, snippet)));
    }
    for parameter in &rust.context.parameters {
        diagnostics.extend(undeclared(&rust.context, &parameter.value_type));
    }
}

fn has_any(value_type: &Snippet, names: &[&str]) -> bool {
    value_type.words.iter().any(|word| names.contains(&word.text.as_str()))
}

/// A lifetime that is left to inference, which the type of a value cannot have.
fn unnamed(uses: &[Snippet], value_type: &Snippet) -> Option<Diagnostic> {
    // The parameters of a function's type may leave theirs out.
    if has_any(value_type, &["fn", "Fn", "FnMut", "FnOnce"]) || value_type.has_macro_call {
        return None;
    }
    let words: Vec<&str> = to_vec(value_type.normalized.split([' ', '(', '[']));
    let is_unnamed = |pair: &[&str]| match pair {
        ["&", next] => !next.starts_with('\'') || *next == "'_",
        [_, next] => *next == "'_",
        _ => false,
    };
    let has_std_cow: bool = uses.iter().chain([value_type]).any(|path| has_any(path, &["borrow"]));
    let is_bare_cow = |three: &[&str]| {
        has_std_cow && three[..2] == ["Cow", "<"] && matches!(three[2], "str" | "")
    };
    (words.windows(2).any(is_unnamed) || words.windows(3).any(is_bare_cow)).then(|| {
        let code: Code = if value_type.mentions_lifetime("_") {
            Code::UndeclaredLifetime
        } else {
            Code::UnclearValue
        };
        Diagnostic::error(code, "this type needs a lifetime with a name").at(value_type.span).help(
            "for what borrows from the input, write `'src`, as in `&'src str` or `Cow<'src, str>`",
        )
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
