//! The `Token` enum, as a logos derive. With modes, each mode is a logos enum of its own.
//!
//! `patterns` writes what logos matches, `keywords` what is looked up after it, and `shortcuts` what
//! is decided before it.

mod characters;
mod keyword_table;
mod keywords;
mod patterns;
mod shortcuts;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use self::patterns::{Patterns, patterns};
use self::shortcuts::{Shortcuts, shortcuts};
use super::module::Module;
use super::names::camel_case;
use super::rust_text::{code_span, documentation, number, tokens};
use crate::collections::{Id, Map};
use crate::grammar::{END, LexRule, Mode, ModeSwitch, TerminalId};

pub fn items(module: &Module) -> TokenStream {
    let grammar = module.grammar;
    let has_modes: bool =
        grammar.modes.len() > 1 || grammar.modes[0].rules.iter().any(|rule| rule.switch.is_some());
    let (derive, mut patterns, lookup) = if has_modes { Default::default() } else { plain(module) };
    let ids = grammar.terminals.ids().filter(|&id| id != END && Some(id) != grammar.error_terminal);
    let variants: Vec<TokenStream> = ids
        .map(|id| {
            let doc: TokenStream =
                documentation(&format!("The token {}.", code_span(&grammar.terminals[id].name)));
            let (name, terminal) = (&module.variants[id], number(id.index()));
            let patterns: Option<TokenStream> = patterns.remove(&id);
            quote!(#doc #patterns #name = #terminal)
        })
        .collect();
    let (representation, terminal) = if variants.is_empty() {
        (quote!(), quote!(match self {}))
    } else {
        (quote!(#[repr(u16)]), quote!(self as u16))
    };
    let invalid: Literal = number(grammar.terminals.len());
    let (scanner, modes) = if has_modes {
        (quote!(ModalScanner), modal(module))
    } else {
        (quote!(PlainScanner), shortcut_table(module))
    };
    quote! {
        use ::lrgen_runtime::{__private as rt, LexError, logos};

        /// The tokens of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #derive
        #representation
        pub enum Token { #(#variants),* }

        impl rt::Vocabulary for Token {
            const INVALID: u16 = #invalid;
            #[inline]
            fn terminal(self) -> u16 { #terminal }
        }

        #lookup
        #modes

        pub type Scanner<'src> = rt::#scanner<'src, Token>;

        /// Every token of `source`, with its bytes.
        pub fn tokens(source: &str) -> impl Iterator<Item = (Result<Token, LexError>, rt::Range<usize>)> + '_ {
            rt::tokens::<Scanner<'_>>(source)
        }
    }
}

/// The attributes of the enum, those of each variant, and the items that they name.
fn plain(module: &Module) -> (TokenStream, Map<TerminalId, TokenStream>, TokenStream) {
    let mode: &Mode = &module.grammar.modes[0];
    let variants: Vec<Option<Ident>> =
        mode.rules.iter().map(|rule| rule.terminal.map(|id| module.variants[id].clone())).collect();
    let Patterns { on_enum, on_variants, items } =
        patterns(module, mode, &format_ident!("Token"), &variants);
    let mut by_terminal: Map<TerminalId, TokenStream> = Map::default();
    for (rule, attributes) in mode.rules.iter().zip(on_variants) {
        if let Some(id) = rule.terminal {
            by_terminal.entry(id).or_default().extend(attributes);
        }
    }
    (on_enum, by_terminal, items)
}

fn shortcut_table(module: &Module) -> TokenStream {
    let Shortcuts { blanks, tokens } = shortcuts(&module.grammar.modes[0]);
    let blanks = Literal::byte_string(&blanks);
    let bytes = tokens.iter().map(|&(byte, _)| Literal::byte_character(byte));
    let variants = tokens.iter().map(|&(_, terminal)| &module.variants[terminal]);
    quote! {
        impl rt::Shortcuts for Token {
            const BY_BYTE: &[rt::Shortcut<Self>; 256] = &rt::shortcuts(#blanks, &[#((#bytes, Self::#variants)),*]);
        }
    }
}

fn modal(module: &Module) -> TokenStream {
    let (mut enums, mut arms): (TokenStream, TokenStream) = Default::default();
    for (index, mode) in module.grammar.modes.iter().enumerate() {
        let name: Ident = format_ident!("Mode{index}{}", camel_case(&mode.name));
        enums.extend(mode_enum(module, mode, &name));
        let index: Literal = number(index);
        arms.extend(quote!(#index => rt::lex_at(source, offset, #name::meaning),));
    }
    quote! {
        #enums
        impl rt::Modes for Token {
            fn lex_in(mode: u16, source: &str, offset: usize) -> rt::Scanned<Self> {
                match mode { #arms _ => None }
            }
        }
    }
}

/// It has a variant for each token, and for each skip that changes the mode.
fn mode_enum(module: &Module, mode: &Mode, name: &Ident) -> TokenStream {
    let variant = |(index, rule): (usize, &LexRule)| match rule.terminal {
        Some(id) => Some(format_ident!("{}_{index}", module.variants[id])),
        None => rule.switch.map(|_| format_ident!("Skip_{index}")),
    };
    let variants: Vec<Option<Ident>> = mode.rules.iter().enumerate().map(variant).collect();
    let Patterns { on_enum, on_variants, items } = patterns(module, mode, name, &variants);
    let (mut body, mut meanings): (TokenStream, Vec<TokenStream>) = Default::default();
    for ((rule, variant), attributes) in mode.rules.iter().zip(&variants).zip(on_variants) {
        if let Some(variant) = variant {
            body.extend(quote!(#attributes #variant,));
            meanings.push(meaning(module, rule));
        }
    }
    // In a debug build, a `match` would take stack for each of its arms.
    let meaning: TokenStream = if meanings.is_empty() {
        quote!(match self {})
    } else {
        quote!(const MEANINGS: &[rt::Lexeme<Token>] = &[#(#meanings),*]; MEANINGS[self as usize])
    };
    quote! {
        #[derive(Clone, Copy)]
        #on_enum
        enum #name { #body }
        impl #name {
            #[inline]
            fn meaning(self) -> rt::Lexeme<Token> { #meaning }
        }
        #items
    }
}

fn meaning(module: &Module, rule: &LexRule) -> TokenStream {
    let variant: Option<&Ident> = rule.terminal.map(|id| &module.variants[id]);
    let token: TokenStream = variant.map_or(quote!(None), |variant| quote!(Some(Token::#variant)));
    let switch: TokenStream = match rule.switch {
        None => quote!(Stay),
        Some(ModeSwitch::Pop) => quote!(Pop),
        Some(ModeSwitch::Push(mode)) => tokens(&format!("Push({mode})")),
    };
    quote!((#token, rt::Switch::#switch))
}
