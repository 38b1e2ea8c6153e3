//! The names that LALRPOP's module brings into scope for types and actions, without a `use`.

use super::Package;
use super::tree::Grammar;
use crate::diagnostics::Span;
use crate::tools::import::rust::Tokens;

#[derive(Default)]
pub struct Imports {
    /// The lines that bring in those which the grammar has.
    pub uses: Vec<&'static str>,
    /// The grammar uses `alloc`, in a `no_std` crate that does not declare it.
    pub lacks_alloc: bool,
}

impl Imports {
    pub fn new(grammar: &Grammar, package: &Package) -> Self {
        let mut imports = Self::default();
        let rust: Vec<Tokens> =
            rust(grammar).map(|span| Tokens::new(grammar.slice(span))).collect();
        let places = |name: &'static str| {
            let all =
                rust.iter().flat_map(|tokens| (0..tokens.count()).map(move |at| (tokens, at)));
            all.filter(move |&(tokens, at)| tokens.at(at) == name && !tokens.is_member(at))
        };
        let starts_path = |name| places(name).any(|(tokens, at)| tokens.starts_path(at));
        if starts_path("alloc") && !package.declares_alloc {
            imports.lacks_alloc = package.is_no_std;
            if !package.is_no_std {
                imports.uses.push("use std as alloc;\n");
            }
        }
        if starts_path("__lalrpop_util") {
            imports.uses.push("use lalrpop_util as __lalrpop_util;\n");
        }
        let mut used = grammar.uses.iter().flat_map(|&span| grammar.tokens_in(span));
        let mut parameters = grammar.rules.iter().flat_map(|rule| &rule.parameters);
        let is_other_token: bool = grammar.token_type().is_some()
            || used.any(|token| token.text == "Token")
            || parameters.any(|parameter| parameter.text == "Token");
        if places("Token").next().is_some() && !is_other_token {
            imports.uses.push("use lalrpop_util::lexer::Token;\n");
        }
        imports
    }
}

/// Each stretch of the file that is Rust.
fn rust(grammar: &Grammar) -> impl Iterator<Item = Span> {
    let types = grammar.rules.iter().filter_map(|rule| rule.value_type);
    let actions =
        grammar.alternatives().filter_map(|(_, written)| Some(written.action.as_ref()?.code));
    let external = grammar.external.iter().map(|block| block.span);
    grammar
        .uses
        .iter()
        .copied()
        .chain([grammar.header.span])
        .chain(external)
        .chain(types)
        .chain(actions)
}
