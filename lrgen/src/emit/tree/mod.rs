//! What a grammar with `#![tree]` adds to its module: `SyntaxKind` and the [`views`].
//!
//! They have a module to themselves, which sees nothing that the grammar imports.

mod views;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::module::Module;
use super::names::identifier;
use super::rust_text::{code_span, number, user_documentation};
use crate::collections::Id;
use crate::grammar::TerminalId;
use crate::schema::Schema;

pub fn items(module: &Module, schema: &Schema) -> TokenStream {
    let variants = schema.kinds.all.iter().enumerate().filter_map(|(number, kind)| {
        let (name, docs): &(String, String) = kind.as_ref()?;
        let docs: TokenStream = user_documentation(&if number < schema.kinds.invalid() {
            module.token_docs(TerminalId::new(number))
        } else if docs.is_empty() {
            format!("The node {}.", code_span(name))
        } else {
            docs.clone()
        });
        let (name, number) = (identifier(name), self::number(number));
        Some(quote!(#docs #name = #number))
    });
    let all = (0..schema.kinds.all.len()).map(|number| kind(schema, number));
    let text: TokenStream = if module.grammar.reads_bytes() { quote!([u8]) } else { quote!(str) };
    let views: TokenStream = views::items(module, schema);
    quote! {
        /// What a node or a token of a tree is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind { #(#variants),* }

        impl ::lrgen_runtime::tree::Kind for SyntaxKind {
            type Text = #text;

            #[inline]
            fn numbered(number: u16) -> Self {
                const ALL: &[SyntaxKind] = &[#(SyntaxKind::#all),*];
                ALL[number as usize]
            }
        }

        /// Typed views of a tree: a struct for each node, and an enum for each rule that is a choice.
        pub mod nodes { #views }
    }
}

/// The variant of `SyntaxKind` that has this number.
fn kind(schema: &Schema, number: usize) -> Ident {
    identifier(schema.kinds.name(number))
}
