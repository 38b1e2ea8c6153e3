//! A stream's values have spans in place of texts. An action gets the texts, for the time of its call.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::module::Module;
use crate::emit::signature::SOURCE;
use crate::grammar::ValueType;

/// An expression for `value`, with a text from the window in place of each span that stands for one.
pub fn with_texts(module: &Module, value_type: &ValueType, value: &TokenStream) -> TokenStream {
    let rt: &Ident = &module.names.runtime;
    let of_item = |item: &ValueType| with_texts(module, item, &quote!(value));
    match value_type {
        _ if !value_type.has_lifetime(SOURCE) => value.clone(),
        ValueType::Option(item) => {
            let item: TokenStream = of_item(item);
            quote!(#rt::Option::map(#value, |value| #item))
        }
        ValueType::List(item) => {
            let item: TokenStream = of_item(item);
            quote!(#rt::map_list(#value, |value| #item))
        }
        ValueType::Tuple(members) => {
            let name = |index: usize| module.variables.numbered("member", index);
            let names: Vec<Ident> = (0..members.len()).map(name).collect();
            let lent =
                |(member, name): (&ValueType, &Ident)| with_texts(module, member, &quote!(#name));
            let members: Vec<TokenStream> = members.iter().zip(&names).map(lent).collect();
            quote!(match #value { (#(#names,)*) => (#(#members,)*) })
        }
        // A stream stops at its first error, so it never shifts `error`.
        ValueType::Recovery(_) => quote!(#rt::unwrap(#rt::None)),
        _ => quote!(#rt::Window::text(window, #value)),
    }
}
