//! The lines of an `extern` block, as functions that recognise a token and take its value.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::Piece;
use crate::codegen::generics;
use crate::codegen::module::Module;
use crate::codegen::rust_text::{Depth, one_line, relocated, tokens};
use crate::grammar::ValueType;
use crate::syntax::Snippet;

pub fn pieces(module: &Module) -> Vec<Piece> {
    let (rust, rt) = (&module.grammar.rust, &module.names.runtime);
    let (Some(written), Some(token_type)) = (&rust.extern_type, &module.extern_type) else {
        return Vec::new();
    };
    let token_type: String = module.types.text(token_type, Depth::Actions);
    let generics: String = generics::declaration(&rust.context, Depth::Actions);
    let bounds: String = generics::where_clause(&rust.context, Depth::Actions);
    let mut pieces: Vec<Piece> = import(written, &rust.uses).into_iter().collect();
    for (id, terminal) in module.grammar.terminals.enumerate() {
        let Some(snippet) = &terminal.extern_pattern else { continue };
        let [is, take] = &module.extern_names[&id];
        let pattern: String = one_line(relocated(snippet, Depth::Actions));
        let mut text: String = format!(
            "#[allow(unused_variables, clippy::pedantic)] #[inline] \
             fn {is}{generics}(token: &{token_type}) -> bool{bounds} \
             {{ ::core::matches!(*token, {pattern}) }}"
        );
        if terminal.value_type != ValueType::Unit {
            let value_type: String = module.types.text(&terminal.value_type, Depth::Actions);
            let (pattern, value) = with_bindings(&pattern);
            text = format!(
                "{text} #[allow(unreachable_patterns, dead_code, clippy::all, clippy::pedantic)] #[inline] \
                 fn {take}{generics}(token: {token_type}) -> {rt}::Result<{value_type}, {token_type}>{bounds} \
                 {{ match token {{ {pattern} => {rt}::Ok({value}), other => {rt}::Err(other) }} }}"
            );
        }
        pieces.push((snippet.span.start, text));
    }
    pieces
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
            let name: Ident = format_ident!("value{}", names.len() + 1);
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
