//! The lines of an `extern` block, as patterns that recognise a token and functions that take its
//! value. The functions share a scope with the user's names, so their variables have a prefix.

use std::ops::Range;

use proc_macro2::Ident;

use super::Piece;
use crate::emit::module::{ExternNames, Module};
use crate::emit::names::identifier;
use crate::emit::rust_text::{Depth, one_line, relocated, relocated_word};
use crate::emit::signature;
use crate::grammar::{ExternToken, ExternValue, TerminalId};
use crate::syntax::{Shape, Snippet, Variable, Word};

/// `function`, in the runtime's macro that allows the lints which it may set off.
fn with_lints_allowed(function: &str) -> String {
    format!("::lrgen_runtime::token_function! {{ {function} }}")
}

pub fn pieces(module: &Module) -> Vec<Piece> {
    let (rust, rt) = (&module.grammar.rust, &module.names.runtime);
    let (Some(written), Some(token_type)) = (&rust.extern_type, &module.extern_type) else {
        return Vec::new();
    };
    let token_type: String = module.types.text(token_type, Depth::Actions);
    let generics: String = signature::declaration(&rust.context, Depth::Actions);
    let bounds: String = signature::where_clause(&rust.context, Depth::Actions);
    let mut pieces: Vec<Piece> = import(written, &rust.uses).into_iter().collect();
    let inspector = |name: &Ident, result: &str, body: &str| {
        with_lints_allowed(&format!(
            "fn {name}{generics}(lrgen_token: &{token_type}) -> {result}{bounds} {{ {body} }}"
        ))
    };
    // On the line of its attribute, which is then where rustc says that a trait is missing.
    if let Some(attribute) = rust.displays_tokens {
        let body: String = format!("{rt}::display_token(lrgen_token)");
        pieces.push((
            attribute.start,
            inspector(&module.names.display, &format!("{rt}::String"), &body),
        ));
    }
    if let Some(attribute) = rust.keeps_found {
        let (kept, clone) = (
            format!("{rt}::Option<{rt}::Kept>"),
            format!("<{token_type} as {rt}::Clone>::clone(lrgen_token)"),
        );
        pieces
            .push((attribute.start, inspector(&module.names.keep, &kept, &keep_for_error(module))));
        pieces.push((attribute.start, inspector(&module.names.duplicate, &token_type, &clone)));
    }
    for (id, terminal) in module.grammar.terminals.enumerate() {
        let Some(token) = &terminal.extern_token else { continue };
        let ExternNames { pattern: name, take } = &module.extern_names[&id];
        let mut text: String = match pattern_by_reference(token) {
            (pattern, None) => format!("macro_rules! {name} {{ () => {{ {pattern} }} }}"),
            (pattern, Some(condition)) => inspector(
                name,
                &format!("{rt}::bool"),
                &format!("match *lrgen_token {{ {pattern} if {condition} => true, _ => false }}"),
            ),
        };
        if let Some((pattern, value)) = pattern_with_value(token) {
            let value_type: String = module.types.text(&terminal.value_type, Depth::Actions);
            text.push(' ');
            text += &with_lints_allowed(&format!(
                "fn {take}{generics}(lrgen_token: {token_type}) -> {rt}::Result<{value_type}, {token_type}>{bounds} \
                 {{ match lrgen_token {{ {pattern} => {rt}::Ok({value}), lrgen_other => {rt}::Err(lrgen_other) }} }}"
            ));
        }
        pieces.push((token.pattern.snippet.span.start, text));
    }
    pieces
}

/// The body of the function that keeps a token for an error. An error borrows nothing, and method
/// resolution cannot see that a token does.
fn keep_for_error(module: &Module) -> String {
    let (rt, lifetimes) =
        (&module.names.runtime, signature::lifetimes(&module.grammar.rust.context));
    if module.extern_type.iter().any(|token| lifetimes.iter().any(|name| token.has_lifetime(name)))
    {
        return format!("{rt}::None");
    }
    format!(
        "#[allow(unused_imports)] use {rt}::{{NotKept as _, ViaKept as _}}; \
         (&{rt}::Candidate(lrgen_token)).lrgen_keep()"
    )
}

/// The function that gives a token's terminal. One `match` takes the same time for any token.
pub fn classifier(module: &Module) -> Option<String> {
    let Module { grammar, names, .. } = module;
    let token_type: String = module.types.text(module.extern_type.as_ref()?, Depth::Actions);
    let generics: String = signature::declaration(&grammar.rust.context, Depth::Actions);
    let bounds: String = signature::where_clause(&grammar.rust.context, Depth::Actions);
    let arm = |id: TerminalId| {
        let (name, turbofish) =
            (&module.extern_names.get(&id)?.pattern, &module.signature.turbofish);
        Some(match grammar.terminals[id].extern_token.as_ref()?.condition {
            None => format!("        {name}!() => {},\n", id.0),
            Some(_) => format!("        _ if {name}{turbofish}(lrgen_token) => {},\n", id.0),
        })
    };
    let arms: String = grammar.terminals.ids().filter_map(arm).collect();
    let (rt, name, invalid) = (&names.runtime, &names.classify, grammar.terminals.len());
    Some(with_lints_allowed(&format!(
        "\nfn {name}{generics}(lrgen_token: &{token_type}) -> {rt}::u16{bounds} {{\n    \
         match *lrgen_token {{\n{arms}        _ => {invalid},\n    }}\n}}\n"
    )))
}

/// The `use` by which, after `extern a::Tok`, patterns may say `Tok`.
fn import(token_type: &Snippet, uses: &[Snippet]) -> Option<Piece> {
    let path: syn::Path = syn::parse_str(&relocated(token_type, Depth::Actions)).ok()?;
    let names: Vec<String> =
        path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let [_, .., last] = &names[..] else { return None };
    let is_imported: bool = uses.iter().flat_map(|path| &path.words).any(|word| word.text == *last);
    let root: &str = if path.leading_colon.is_some() { "::" } else { "" };
    let text = format!("#[allow(unused_imports)] use {root}{};", names.join("::"));
    (!is_imported).then_some((token_type.span.start, text))
}

/// The pattern and the condition, for a token that is only borrowed. So that nothing moves, the
/// variables become references, and the condition sees what they refer to.
fn pattern_by_reference(token: &ExternToken) -> (String, Option<String>) {
    // A name that nothing uses may be a constant.
    let is_variable = |variable: &&Variable| {
        variable.has_subpattern
            || matches!(token.value, ExternValue::Variables | ExternValue::Whole)
            || token.condition.as_ref().is_some_and(|condition| condition.mentions(&variable.name))
    };
    let moved = token.pattern.variables.iter().filter(is_variable).filter(|v| !v.is_reference);
    let moved: Vec<&Variable> = moved.collect();
    let variable_at = |word: &Word| moved.iter().find(|v| contains(&v.range, &word.range));
    let pattern: String = rewritten(&token.pattern.snippet, |word| {
        let is_name: bool = variable_at(word)?.range.end == word.range.end;
        Some(if is_name { format!("ref {}", identifier(&word.text)) } else { String::new() })
    });
    let condition: Option<String> = token.condition.as_ref().map(|condition| {
        rewritten(condition, |word| {
            let is_moved: bool = word.is_free && moved.iter().any(|v| v.name == word.text);
            (is_moved && !word.starts_path).then(|| format!("(*{})", identifier(&word.text)))
        })
    });
    (pattern, condition)
}

/// A pattern that takes the token apart, and its value: the only part, or a tuple.
fn pattern_with_value(token: &ExternToken) -> Option<(String, String)> {
    let hole = |number: usize| format!("lrgen_value{}", number + 1);
    let (holes, mut parts): (&[(usize, usize)], Vec<String>) = (&token.pattern.holes, Vec::new());
    let all: Vec<String> = match token.value {
        ExternValue::None => return None,
        ExternValue::Whole => return Some((hole(0), hole(0))),
        ExternValue::Holes => holes.iter().map(|&(_, number)| hole(number)).collect::<Vec<_>>(),
        ExternValue::Variables => token
            .pattern
            .variables
            .iter()
            .map(|v| identifier(&v.name).to_string())
            .collect::<Vec<_>>(),
    };
    for part in all {
        if !parts.contains(&part) {
            parts.push(part);
        }
    }
    let mut pattern: String = rewritten(&token.pattern.snippet, |word| {
        holes.iter().find(|found| found.0 == word.range.start).map(|found| hole(found.1))
    });
    // The condition has held already, and is needed again only to choose the side of a `|`.
    if let Some(condition) = token.condition.as_ref().filter(|_| has_choices(&token.pattern.shape))
    {
        pattern = format!("{pattern} if {}", rewritten(condition, |_| None));
    }
    Some((
        pattern,
        if let [only] = &parts[..] { only.clone() } else { format!("({})", parts.join(", ")) },
    ))
}

fn has_choices(shape: &Shape) -> bool {
    match shape {
        Shape::Constructor { fields, .. } => fields.iter().any(|(_, field)| has_choices(field)),
        other => matches!(other, Shape::Or(_)),
    }
}

fn contains(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

fn rewritten(snippet: &Snippet, replacement: impl Fn(&Word) -> Option<String>) -> String {
    one_line(
        snippet.replace(|word| replacement(word).or_else(|| relocated_word(word, Depth::Actions))),
    )
}
