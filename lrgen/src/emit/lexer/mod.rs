//! The `Token` enum, and what finds the tokens.
//!
//! If the longest match decides every token, `Token` is itself a logos enum: see [`plain`].
//! Otherwise the runtime's scanner gets tables and a logos enum for each mode: see [`scanner`].
//! A grammar with a tree has the scanner in any case, since logos does not tell what it skips.
//! In both, [`patterns`] writes what logos matches.

pub mod logos;
mod patterns;
mod plain;
mod scanner;

use proc_macro2::TokenStream;
use quote::quote;

use self::plain::Derive;
use super::module::Module;
use super::rust_text::{number, user_documentation};
use crate::collections::Id;
use crate::grammar::{Delimiter, END, Grammar, TerminalId};

pub fn items(module: &Module) -> TokenStream {
    let (grammar, lexer) = (module.grammar, module.lexer);
    let Derive { on_enum, mut on_variants } =
        if lexer.is_plain { plain::derive(module) } else { Derive::default() };
    let variants: Vec<TokenStream> =
        (grammar.terminals.ids().filter(|&id| has_variant(grammar, id)))
            .map(|id| {
                let doc: TokenStream = user_documentation(&module.token_docs(id));
                let (name, terminal) = (&module.variants[id], number(id.index()));
                let patterns: Option<TokenStream> = on_variants.remove(&id);
                quote!(#doc #patterns #name = #terminal)
            })
            .collect::<Vec<_>>();
    let (representation, terminal) = if variants.is_empty() {
        (quote!(), quote!(match self {}))
    } else {
        (quote!(#[repr(u16)]), quote!(self as u16))
    };
    let text: TokenStream = text_type(grammar);
    let by_terminal = grammar.terminals.ids().map(|id| grammar.token(id)).map(|id| {
        let variant = &module.variants[id];
        if has_variant(grammar, id) { quote!(Some(Self::#variant)) } else { quote!(None) }
    });
    let shortcuts: Option<TokenStream> = lexer.is_plain.then(|| plain::shortcuts(module));
    let has_scanner: bool = !lexer.is_plain || lexer.has_rivals() || module.schema.is_some();
    let (matchers, longest) =
        if has_scanner { scanner::matchers(module) } else { Default::default() };
    let callbacks: TokenStream = scanner::callbacks(module);
    let (engine, tables) = (&module.names.engine, &module.names.tables);
    let (handle, starts) = (&module.names.grammar, number(grammar.starts.len()));
    let tokens: TokenStream = if lexer.is_steered(grammar) {
        quote!(rt::steered_tokens::<Token>(super::#engine::#handle {}, #starts, source))
    } else if lexer.is_plain {
        quote!(rt::plain_tokens::<Token>(source))
    } else {
        quote!(rt::scanned_tokens::<Token>(source))
    };
    quote! {
        use ::lrgen_runtime::{__private as rt, LexError, logos};
        use super::#engine::#tables::LEXER;

        /// The tokens of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #on_enum
        #representation
        pub enum Token { #(#variants),* }

        impl rt::Vocabulary for Token {
            type Text = #text;
            const TABLES: &rt::LexerTables<'static> = &LEXER;
            const TOKENS: &[Option<Self>] = &[#(#by_terminal),*];
            #[inline]
            fn terminal(self) -> u16 { #terminal }

            #longest
            #callbacks
        }

        #shortcuts
        #matchers

        /// Every token of `source`, with its bytes.
        pub fn tokens(source: &#text) -> impl Iterator<Item = (Result<Token, LexError>, rt::Range<usize>)> + '_ {
            #tokens
        }
    }
}

fn has_variant(grammar: &Grammar, terminal: TerminalId) -> bool {
    terminal != END
        && grammar.token(terminal) == terminal
        && Some(terminal) != grammar.error_terminal
}

fn text_type(grammar: &Grammar) -> TokenStream {
    if grammar.reads_bytes() { quote!([u8]) } else { quote!(str) }
}

fn delimiter(delimiter: &Delimiter) -> TokenStream {
    match delimiter {
        Delimiter::Exact(text) => quote!(rt::Delimiter::Exact(#text)),
        Delimiter::LineBreak => quote!(rt::Delimiter::LineBreak),
        Delimiter::AnyCase(letters) => quote!(rt::Delimiter::AnyCase(&[#(#letters),*])),
    }
}
