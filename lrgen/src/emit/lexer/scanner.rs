//! The code that the runtime's scanner needs: a matcher for each mode, and calls of the user's Rust.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::patterns::{Patterns, patterns};
use super::{has_variant, text_type};
use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::grammar::{Condition, LexRule, camel_case};
use crate::lexer::PatternSet;

pub fn items(module: &Module) -> TokenStream {
    let Module { grammar, lexer, scanners, conditions, .. } = module;
    let (mut enums, mut matchers): (TokenStream, TokenStream) = Default::default();
    for (index, (mode, plan)) in grammar.modes.iter().zip(&lexer.modes).enumerate() {
        let name: Ident = format_ident!("Mode{index}{}", camel_case(&mode.name));
        enums.extend(matcher(module, &plan.matcher, &name));
        let rule =
            if plan.matcher.rules.is_empty() { quote!(match rule {}) } else { quote!(rule as u16) };
        let mode: TokenStream = if index + 1 == lexer.modes.len() {
            quote!(_)
        } else {
            let index = number(index);
            quote!(#index)
        };
        matchers.extend(quote!(#mode => rt::longest_match::<#name>(text, |rule| #rule),));
    }
    let tokens = module.variants.enumerate().map(|(id, variant)| {
        if has_variant(grammar, id) { quote!(Some(Self::#variant)) } else { quote!(None) }
    });
    let scanners = grammar.lex_rules().filter_map(LexRule::scanner).map(|path| {
        let (number, name) = (scanners.number(path), scanners.name(path));
        quote!(#number => super::#name(opener, rest),)
    });
    let conditions = grammar.conditions().filter(|condition| !condition.names_context).map(
        |Condition { body, .. }| {
            let (number, name) = (conditions.number(body), conditions.name(body));
            quote!(#number => super::#name(text),)
        },
    );
    let text: TokenStream = text_type(grammar);
    quote! {
        #enums

        impl rt::Lexicon for Token {
            const TABLES: &rt::LexerTables<'static> = &LEXER;
            const TOKENS: &[Option<Self>] = &[#(#tokens),*];

            #[inline]
            fn longest(mode: u16, text: &#text) -> (Option<u16>, usize) {
                match mode { #matchers }
            }

            #[inline]
            fn scan_rest(function: u16, opener: &#text, rest: &#text) -> Option<usize> {
                match function { #(#scanners)* _ => None }
            }

            #[inline]
            fn holds(condition: u16, text: &#text) -> bool {
                match condition { #(#conditions)* _ => false }
            }
        }
    }
}

/// A logos enum with a variant for each rule, the skips too. Its value is the rule's index.
fn matcher(module: &Module, set: &PatternSet, name: &Ident) -> TokenStream {
    let variant = |(rule, index): (&LexRule, &usize)| match rule.terminal {
        Some(id) => Some(format_ident!("{}_{index}", module.variants[id])),
        None => Some(format_ident!("Skip_{index}")),
    };
    let variants: Vec<Option<Ident>> = set.rules.iter().zip(&set.origins).map(variant).collect();
    let Patterns { on_enum, on_variants, items } =
        patterns(module.grammar, set, name, &variants, |_| None);
    let indices = set.origins.iter().copied().map(number);
    quote! {
        #[derive(Clone, Copy)]
        #on_enum
        enum #name { #(#on_variants #variants = #indices),* }
        #items
    }
}
