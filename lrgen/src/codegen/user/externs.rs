//! The lines of an `extern` block, as patterns that recognise a token and functions that take its
//! value. They share a scope with the user's names, so their variables have a prefix.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::Piece;
use crate::codegen::module::{ExternNames, Module};
use crate::codegen::rust_text::{Depth, one_line, relocated, tokens};
use crate::codegen::signature;
use crate::grammar::{TerminalId, ValueType};
use crate::syntax::Snippet;

pub fn pieces(module: &Module) -> Vec<Piece> {
    let (rust, rt) = (&module.grammar.rust, &module.names.runtime);
    let (Some(written), Some(token_type)) = (&rust.extern_type, &module.extern_type) else {
        return Vec::new();
    };
    let token_type: String = module.types.text(token_type, Depth::Actions);
    let generics: String = signature::declaration(&rust.context, Depth::Actions);
    let bounds: String = signature::where_clause(&rust.context, Depth::Actions);
    let mut pieces: Vec<Piece> = import(written, &rust.uses).into_iter().collect();
    for (id, terminal) in module.grammar.terminals.enumerate() {
        let Some(snippet) = &terminal.extern_pattern else { continue };
        let ExternNames { pattern: name, take } = &module.extern_names[&id];
        let pattern: String = one_line(relocated(snippet, Depth::Actions));
        let mut text: String = format!("macro_rules! {name} {{ () => {{ {pattern} }} }}");
        if terminal.value_type != ValueType::Unit {
            let value_type: String = module.types.text(&terminal.value_type, Depth::Actions);
            let (pattern, value) = with_bindings(&pattern);
            text = format!(
                "{text} #[allow(unreachable_patterns, dead_code, clippy::all, clippy::pedantic)] #[inline] \
                 fn {take}{generics}(lrgen_token: {token_type}) -> {rt}::Result<{value_type}, {token_type}>{bounds} \
                 {{ match lrgen_token {{ {pattern} => {rt}::Ok({value}), lrgen_other => {rt}::Err(lrgen_other) }} }}"
            );
        }
        pieces.push((snippet.span.start, text));
    }
    pieces
}

/// The function that gives a token's terminal. One `match` takes the same time for any token.
pub fn classifier(module: &Module) -> Option<String> {
    let Module { grammar, names, .. } = module;
    let token_type: String = module.types.text(module.extern_type.as_ref()?, Depth::Actions);
    let generics: String = signature::declaration(&grammar.rust.context, Depth::Actions);
    let bounds: String = signature::where_clause(&grammar.rust.context, Depth::Actions);
    let arm = |id: TerminalId| {
        Some(format!("        {}!() => {},\n", module.extern_names.get(&id)?.pattern, id.0))
    };
    let arms: String = grammar.terminals.ids().filter_map(arm).collect();
    let (rt, name, invalid) = (&names.runtime, &names.classify, grammar.terminals.len());
    Some(format!(
        "\n#[allow(unreachable_patterns, unused_variables, clippy::all, clippy::pedantic)]\n#[inline]\n\
         fn {name}{generics}(lrgen_token: &{token_type}) -> {rt}::u16{bounds} {{\n    \
         match *lrgen_token {{\n{arms}        _ => {invalid},\n    }}\n}}\n"
    ))
}

/// After `extern a::Tok`, patterns may say `Tok`.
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

/// The pattern with a binding for each `_`, and their value: the only one, or a tuple.
fn with_bindings(pattern: &str) -> (TokenStream, TokenStream) {
    let (mut bound, mut names): (TokenStream, Vec<Ident>) = (quote!(), Vec::new());
    for token in tokens(pattern) {
        if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '|') {
            names.clear();
        }
        bound.extend([bind(token, &mut names)]);
    }
    (bound, if let [only] = &names[..] { quote!(#only) } else { quote!((#(#names),*)) })
}

fn bind(token: TokenTree, names: &mut Vec<Ident>) -> TokenTree {
    match token {
        TokenTree::Ident(ident) if ident == "_" => {
            let name: Ident = format_ident!("lrgen_value{}", names.len() + 1);
            names.push(name.clone());
            name.into()
        }
        TokenTree::Group(group) => {
            let inside = group.stream().into_iter().map(|token| bind(token, names));
            Group::new(group.delimiter(), inside.collect()).into()
        }
        other => other,
    }
}
