//! The code that the runtime's scanner needs: a matcher for each mode, and calls of the user's Rust.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{patterns, text_type};
use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::grammar::{Condition, LexRule, camel_case};
use crate::lexer::ModePlan;

/// The logos enum of each mode, and the method of `Vocabulary` that runs them.
pub fn matchers(module: &Module) -> (TokenStream, TokenStream) {
    let Module { grammar, lexer, .. } = module;
    let (mut enums, mut arms): (TokenStream, TokenStream) = Default::default();
    for (index, (mode, plan)) in grammar.modes.iter().zip(&lexer.modes).enumerate() {
        let name: Ident = format_ident!("Mode{index}{}", camel_case(&mode.name));
        if let Some(matcher) = matcher(module, plan, &name) {
            let index = number(index);
            enums.extend(matcher);
            arms.extend(quote!(#index => rt::longest_match::<#name>(text, |rule| rule as u16),));
        }
    }
    let text: TokenStream = text_type(grammar);
    let method: TokenStream = quote! {
        #[inline(always)]
        fn longest(mode: u16, text: &#text) -> Option<(u16, usize)> {
            match mode { #arms _ => None }
        }
    };
    (enums, method)
}

/// The methods of `Vocabulary` that call the grammar's `with` functions and conditions.
pub fn callbacks(module: &Module) -> TokenStream {
    let Module { grammar, scanners, conditions, .. } = module;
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

/// A logos enum with a variant for each rule that logos gets, the skips too. Its value is the rule's
/// number. None if it gets no rule.
fn matcher(module: &Module, plan: &ModePlan, name: &Ident) -> Option<TokenStream> {
    let mut rules = patterns::given(plan);
    rules.retain(|rule| plan.gives_to_logos(rule.number));
    let mut variants = TokenStream::new();
    for (index, rule) in rules.iter().enumerate() {
        let variant: Ident = match rule.terminal {
            Some(id) => format_ident!("{}_{}", module.variants[id], rule.number),
            None => format_ident!("Skip_{}", rule.number),
        };
        let attribute = patterns::attribute(rule, &patterns::options(index, rules.len(), None));
        let value = number(rule.number);
        variants.extend(quote!(#attribute #variant = #value,));
    }
    let settings: TokenStream = patterns::settings(module.grammar, true);
    (!rules.is_empty()).then(|| quote!(#[derive(Clone, Copy)] #settings enum #name { #variants }))
}
