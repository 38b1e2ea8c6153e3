//! Runs logos's generator, so that a module has what `#[derive(Logos)]` would give it and its crate
//! compiles no procedural macro.
//!
//! The generator's code is opaque to us, but for its tables by byte. A Unicode class has hundreds
//! of those, so they are rewritten as runs, which are far quicker to print and to compile.

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::{Attribute, Item, ItemEnum, Meta};

use crate::diagnostics::{Code, Diagnostic, Span};
use crate::emit::rust_text::{comment, tokens};
use crate::grammar::Grammar;

/// The attributes that logos reads.
const ATTRIBUTES: [&str; 3] = ["logos", "regex", "token"];

/// The error for a grammar that needs the built-in lexer, if this crate was built without it.
pub fn missing_feature(grammar: &Grammar) -> Option<Diagnostic> {
    if cfg!(feature = "lexer") || grammar.rust.extern_type.is_some() {
        return None;
    }
    let first_pattern: Option<Span> =
        grammar.lex_rules().map(|rule| rule.opener.span).min_by_key(|span| span.start);
    let start_rule: Span = grammar.nonterminals[grammar.starts[0].nonterminal].span;
    let message: &str = "this grammar needs the built-in lexer, but lrgen's feature `lexer` is off";
    let diagnostic = Diagnostic::error(Code::LexerFeature, message)
        .label(first_pattern.unwrap_or(start_rule), "there is no `extern` block to give the tokens")
        .help(
            "in `Cargo.toml`, remove `default-features = false` from the build dependency `lrgen`",
        );
    Some(diagnostic)
}

/// Adds its `impl Logos` after each enum that has a `#[logos]`, whose patterns become comments.
pub fn expand(items: Vec<Item>) -> Vec<Item> {
    let mut expanded: Vec<Item> = Vec::new();
    for item in items {
        match item {
            Item::Enum(lexer) if lexer.attrs.iter().any(is_for_logos) => {
                let code: TokenStream = with_runs(generate(lexer.to_token_stream()));
                let implementation: Item = syn::parse2(code).expect("logos writes one `impl`");
                expanded.extend([Item::Enum(with_comments(lexer)), implementation]);
            }
            other => expanded.push(other),
        }
    }
    expanded
}

#[cfg(feature = "lexer")]
use logos_codegen::generate;

#[cfg(not(feature = "lexer"))]
fn generate(_lexer: TokenStream) -> TokenStream {
    unreachable!("`missing_feature` has refused the grammar")
}

fn is_for_logos(attribute: &Attribute) -> bool {
    ATTRIBUTES.iter().any(|name| attribute.path().is_ident(name))
}

/// Puts a comment such as `// token "+"` in the place of each pattern.
fn with_comments(mut lexer: ItemEnum) -> ItemEnum {
    let of_variants = lexer.variants.iter_mut().map(|variant| &mut variant.attrs);
    for attributes in of_variants.chain([&mut lexer.attrs]) {
        let patterns: Vec<Attribute> =
            attributes.extract_if(.., |attribute| is_for_logos(attribute)).collect();
        let comments: TokenStream =
            patterns.into_iter().filter_map(describe).map(|text| comment(&text)).collect();
        attributes.extend(Attribute::parse_outer.parse2(comments).expect("these are attributes"));
    }
    lexer
}

/// The kind and the text of the pattern in `#[token(..)]`, `#[regex(..)]` or `#[logos(skip(..))]`.
fn describe(attribute: Attribute) -> Option<String> {
    let Meta::List(list) = attribute.meta else { return None };
    let mut arguments = list.tokens.into_iter();
    match (arguments.next()?, arguments.next()?) {
        (TokenTree::Literal(pattern), _) => Some(format!("{} {pattern}", list.path.get_ident()?)),
        (kind, TokenTree::Group(inside)) => {
            Some(format!("{kind} {}", inside.stream().into_iter().next()?))
        }
        _ => None,
    }
}

/// Rewrites each table by byte, in the blocks of `code`, as a call of the runtime's `from_runs`.
fn with_runs(code: TokenStream) -> TokenStream {
    let rewrite = |tree: TokenTree| match tree {
        TokenTree::Group(block) if block.delimiter() == Delimiter::Brace => {
            let inside: TokenStream = block.stream();
            // As their only owner, the walk moves the tokens and clones none.
            drop(block);
            Group::new(Delimiter::Brace, with_runs(inside)).into()
        }
        TokenTree::Group(array) if array.delimiter() == Delimiter::Bracket => {
            runs(&array).unwrap_or(array).into()
        }
        other => other,
    };
    code.into_iter().map(rewrite).collect()
}

/// None unless `array` has an element for each byte.
fn runs(array: &Group) -> Option<Group> {
    let text: String = array.stream().to_string();
    let elements: Vec<&str> = text.split(',').map(str::trim_ascii).collect();
    if elements.len() != 256 {
        return None;
    }
    let mut runs = String::new();
    for run in elements.chunk_by(|left, right| left == right) {
        let _ = write!(runs, "({}, {}),", run.len(), run[0]);
    }
    let runs: TokenStream = tokens(&runs);
    Some(Group::new(Delimiter::None, quote!(rt::from_runs(&[#runs]))))
}
