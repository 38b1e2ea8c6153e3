//! What differs between a generated lexer and an `extern` one.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::emit::signature::lifetimes;

use crate::grammar::ValueType;

/// The first parameter of a parse function, and the expression that makes an `Input` of it. Only
/// one that `goes_back` knows the place before its current token.
pub fn parameter(module: &Module, start: &Literal, goes_back: bool) -> (TokenStream, TokenStream) {
    let (names, turbofish) = (&module.names, &module.signature.turbofish);
    let (rt, classify, describe) = (&names.runtime, &names.classify, &names.describe);
    let Some(token) = module.extern_type.as_ref().map(|token| module.rust_type(token)) else {
        let (text, input): (TokenStream, TokenStream) = (module.token_type(), module.input_type());
        let arguments: TokenStream = if module.lexer.is_plain {
            quote!(source)
        } else {
            quote!(#rt::Generated(source), #start, #goes_back)
        };
        return (quote!(source: #text), quote!(#input::new(#arguments)));
    };
    let error = quote!(impl #rt::Debug + #rt::Send + #rt::Sync + 'static);
    let (item, invalid) = (
        quote!((#rt::Result<#token, #error>, #rt::Range<#rt::usize>)),
        number(module.grammar.terminals.len()),
    );
    let looks_ahead: bool = module.compiled.parser_tables.forks_on_readings();
    let tokens = quote!(#rt::IntoIterator::into_iter(tokens));
    (
        quote!(tokens: impl #rt::IntoIterator<Item = #item>),
        quote!(#rt::ExternInput::<_, _, _, _, #looks_ahead>::new(#tokens, #classify #turbofish, #invalid, #describe)),
    )
}

/// The function that gives the text of an `extern` lexer's error.
pub fn describer(module: &Module, token_type: &ValueType) -> TokenStream {
    let (rt, describe) = (&module.names.runtime, &module.names.describe);
    // Only a type that borrows nothing can be told from others at run time.
    let names: Vec<&str> = lifetimes(&module.grammar.rust.context);
    let as_static = |value_type: &ValueType| {
        let words = module.rust_type(value_type).into_iter().map(|token| match token {
            proc_macro2::TokenTree::Ident(word) if names.iter().any(|name| word == name) => {
                quote!(static)
            }
            other => other.into(),
        });
        (!module.types.is_generic(value_type)).then(|| words.collect::<TokenStream>())
    };
    let of_logos = as_static(token_type).into_iter();
    let own_error = (module.error_type.iter())
        .filter(|error| !names.iter().any(|name| error.has_lifetime(name)))
        .filter_map(as_static);
    quote! {
        /// The text of a lexer's error, if it has a type that is known here to be `Display`.
        fn #describe(error: &dyn #rt::Any) -> #rt::Option<#rt::String> {
            use #rt::{NoText as _, ViaDisplay as _, ViaLogos as _};
            let text = (&#rt::Type::<#rt::String>(#rt::PhantomData)).lrgen_own_text(error);
            #(let text = #rt::Option::or(text, (&#rt::Type::<#of_logos>(#rt::PhantomData)).lrgen_logos_text(error));)*
            #(let text = #rt::Option::or(text, (&#rt::Type::<#own_error>(#rt::PhantomData)).lrgen_own_text(error));)*
            text
        }
    }
}
