//! The public types of one `pub` rule, which a program feeds: a stream, and a push parser.

use proc_macro2::TokenStream;
use quote::quote;

use super::entries::{Entries, Entry};
use crate::emit::names::Names;
use crate::emit::shared::reductions;
use crate::emit::signature::Signature;

impl<'a> Entries<'_, 'a> {
    pub fn stream(&self) -> Entry<'a> {
        let Self { module, state, .. } = self;
        let Signature { generics, arguments, where_clause, turbofish, public, borrowed, .. } =
            &module.signature;
        let Names { runtime: rt, lexer, grammar, run, .. } = &module.names;
        let (values, kind) = (module.values_type(), module.stream_lexer());
        let [fed, finished] =
            [&quote!(()), &self.value_type].map(|value| module.result_type(value));
        let runner = quote!(|parser, state, window| #run #turbofish(parser, state, #(#borrowed),*));
        let value: TokenStream = self.value(&quote!(values));
        let doc: TokenStream =
            self.docs("A parser of `{rule}` that is fed bytes, which may be cut anywhere.");
        self.entry(&format!("{}Stream", self.start.name), |name| {
            quote! {
                #doc
                pub struct #name #generics(#rt::Stream<#grammar, #kind<#lexer::Token>, #values>) #where_clause;

                impl #generics #name #arguments #where_clause {
                    /// A stream that has had no byte yet.
                    #[must_use]
                    pub fn new() -> Self { Self(#rt::Stream::new(#grammar {}, #kind(#rt::PhantomData), #state)) }

                    /// Takes the next `bytes`, and runs the actions that they decide.
                    ///
                    /// # Errors
                    ///
                    /// The first error in the input or from an action. The stream then starts over.
                    pub fn feed(&mut self, bytes: &[#rt::u8], #public) -> #fed {
                        #rt::Stream::feed(&mut self.0, bytes, #runner)
                    }

                    /// Ends the input, and returns its value. Then the stream starts over.
                    ///
                    /// # Errors
                    ///
                    /// If the input cannot end here, or an action fails.
                    pub fn finish(&mut self, #public) -> #finished {
                        #rt::Result::map(#rt::Stream::finish(&mut self.0, #runner), |mut values| #value)
                    }
                }

                impl #generics #rt::Default for #name #arguments #where_clause {
                    fn default() -> Self { Self::new() }
                }
            }
        })
    }

    pub fn push_parser(&self) -> Entry<'a> {
        let Self { module, state, .. } = self;
        let reduce: TokenStream = reductions::reducer(module, &module.signature.borrowed);
        let final_value: TokenStream = self.value(&quote!(values));
        let Signature { generics, arguments, where_clause, turbofish, public, .. } =
            &module.signature;
        let (rt, lexer, values) =
            (&module.names.runtime, &module.names.lexer, module.values_type());
        let (fed, finished) =
            (module.result_type(&quote!(())), module.result_type(&self.value_type));
        let Names { classify, grammar, .. } = &module.names;
        let [given, asked, terminal_of_given, terminal_of_asked, value] =
            if let Some(token) = &module.extern_type {
                let token: TokenStream = module.rust_type(token);
                let (by_reference, by_value) =
                    (quote!(#classify #turbofish(token)), quote!(#classify #turbofish(&token)));
                [
                    quote!(token: #token),
                    quote!(&#token),
                    by_value,
                    by_reference,
                    quote!(#rt::Some(token)),
                ]
            } else {
                let text: TokenStream = module.token_type();
                let given = quote!(token: #lexer::Token, text: #text);
                let terminal = quote!(#rt::Vocabulary::terminal(token));
                [given, quote!(#lexer::Token), terminal.clone(), terminal, quote!(text)]
            };
        let doc: TokenStream = self.docs("A parser of `{rule}` that is fed a token at a time.");
        self.entry(&format!("{}Parser", self.start.name), |name| {
            quote! {
                #doc
                pub struct #name #generics(#rt::PushParser<#grammar, #values>) #where_clause;

                impl #generics #name #arguments #where_clause {
                    /// A parser that has had no token yet.
                    #[must_use]
                    pub fn new() -> Self { Self(#rt::PushParser::new(#grammar {}, #rt::Default::default(), #state)) }

                    /// The names of exactly the tokens that can come next.
                    #[must_use]
                    pub fn expected(&self) -> #rt::Vec<&'static #rt::str> { #rt::PushParser::expected(&self.0) }

                    /// Whether `token` can come next.
                    #[must_use]
                    pub fn accepts(&self, token: #asked) -> #rt::bool { #rt::PushParser::accepts(&self.0, #terminal_of_asked) }

                    /// Takes the next token, which has the bytes `span` of the input.
                    ///
                    /// # Errors
                    ///
                    /// If the token cannot come next, which leaves the parser as it was. After any
                    /// other error, the parser starts over.
                    pub fn feed(&mut self, #given, span: #rt::Range<#rt::usize>, #public) -> #fed {
                        #rt::PushParser::feed(&mut self.0, #terminal_of_given, #value, span, #reduce)
                    }

                    /// Ends the input, and returns its value. Then the parser starts over.
                    ///
                    /// # Errors
                    ///
                    /// If the input cannot end here, which leaves the parser as it was. After any
                    /// other error, the parser starts over.
                    pub fn finish(&mut self, #public) -> #finished {
                        #rt::Result::map(#rt::PushParser::finish(&mut self.0, #reduce), |mut values| #final_value)
                    }
                }

                impl #generics #rt::Default for #name #arguments #where_clause {
                    fn default() -> Self { Self::new() }
                }
            }
        })
    }
}
