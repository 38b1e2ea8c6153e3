//! What differs between a generated lexer and an `extern` one.

use proc_macro2::TokenStream;
use quote::quote;

use crate::codegen::generics::{Signature, lifetimes};
use crate::codegen::module::Module;
use crate::codegen::rust_text::number;
use crate::codegen::types::has_lifetime;
use crate::grammar::ValueType;

/// What a token carries.
pub fn carried_type(module: &Module) -> TokenStream {
    let rt = &module.names.runtime;
    if let Some(token) = module.extern_type.as_ref().map(|token| module.rust_type(token)) {
        quote!(#rt::Option<#token>)
    } else {
        quote!(&'src str)
    }
}

/// The type of the runtime's `Input`.
pub fn input_type(module: &Module) -> TokenStream {
    let (rt, lexer, carried) = (&module.names.runtime, &module.names.lexer, carried_type(module));
    if module.extern_type.is_some() {
        quote!(impl #rt::Input<Value = #carried>)
    } else {
        quote!(#rt::TextInput<'src, #lexer::Scanner<'src>>)
    }
}

/// The first parameter of a parse function, and the statement that makes an `input` of it.
pub fn parameter(module: &Module) -> (TokenStream, TokenStream) {
    let (names, turbofish) = (&module.names, &module.signature.turbofish);
    let (rt, classify, describe) = (&names.runtime, &names.classify, &names.describe);
    let Some(token) = module.extern_type.as_ref().map(|token| module.rust_type(token)) else {
        let input: TokenStream = input_type(module);
        return (
            quote!(source: &'src str),
            quote!(let input: #input = #rt::TextInput::new(source);),
        );
    };
    let error = quote!(impl #rt::Debug + #rt::Send + #rt::Sync + 'static);
    let invalid = number(module.grammar.terminals.len());
    (
        quote!(tokens: impl #rt::IntoIterator<Item = (#rt::Result<#token, #error>, #rt::Range<usize>)>),
        quote!(let input = #rt::ExternInput::new(tokens.into_iter(), #classify #turbofish, #invalid, #describe);),
    )
}

/// The functions that an `extern` input needs.
pub fn extern_functions(module: &Module, token_type: &ValueType) -> TokenStream {
    let Signature { generics, where_clause, turbofish, .. } = &module.signature;
    let (rt, classify, describe) =
        (&module.names.runtime, &module.names.classify, &module.names.describe);
    let tests = module.grammar.terminals.ids().filter_map(|id| {
        let ([is, _], terminal) = (module.extern_names.get(&id)?, module.terminal(id));
        Some(quote!(if #is #turbofish(token) { return #terminal; }))
    });
    let (token, invalid) = (module.rust_type(token_type), number(module.grammar.terminals.len()));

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
        .filter(|error| !names.iter().any(|name| has_lifetime(error, name)))
        .filter_map(as_static);
    quote! {
        #[inline]
        fn #classify #generics(token: &#token) -> u16 #where_clause {
            #(#tests)*
            #invalid
        }

        /// The text of a lexer's error, if it has a type that is known here to be `Display`.
        fn #describe(error: &dyn #rt::Any) -> #rt::Option<#rt::String> {
            use #rt::{NoText as _, ViaDisplay as _, ViaLogos as _};
            (&#rt::Type::<#rt::String>(#rt::PhantomData)).own_text(error)
                #(.or_else(|| (&#rt::Type::<#of_logos>(#rt::PhantomData)).logos_text(error)))*
                #(.or_else(|| (&#rt::Type::<#own_error>(#rt::PhantomData)).own_text(error)))*
        }
    }
}
