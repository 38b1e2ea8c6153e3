//! The public functions and types of one `pub` rule.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::input;
use crate::codegen::generics::Signature;
use crate::codegen::module::Module;
use crate::codegen::names::identifier;
use crate::codegen::rust_text::{Depth, documentation, number, tokens};
use crate::grammar::{Start, Symbol, snake_case};

/// An item, with its name in the engine and its public name. They differ if the user's Rust has
/// the same word.
pub struct Entry {
    pub item: TokenStream,
    pub inner: Ident,
    pub public: Ident,
}

pub struct Entries<'a> {
    module: &'a Module<'a>,
    start: &'a Start,
    state: Literal,
    value_type: TokenStream,
    /// A closure from the final stacks to the rule's value.
    take_value: TokenStream,
    /// A closure that runs a production's action.
    reduce: TokenStream,
}

impl<'a> Entries<'a> {
    pub fn new(module: &'a Module<'a>, place: usize) -> Self {
        let (rt, stacks) = (&module.names.runtime, module.stacks_type());
        let start: &Start = &module.grammar.starts[place];
        let symbol = Symbol::Nonterminal(start.nonterminal);
        let take_value = if let Some(field) =
            module.slots.value_stack(symbol).map(|stack| &module.stack_names[stack])
        {
            quote!(|mut stacks: #stacks| #rt::pop(&mut stacks.#field))
        } else {
            quote!(|_: #stacks| ())
        };
        Self {
            module,
            start,
            state: number(place),
            value_type: module.rust_type(module.grammar.value_type(symbol)),
            take_value,
            reduce: super::stacks::reducer(module),
        }
    }

    fn entry(&self, name: &str, item: impl FnOnce(&Ident) -> TokenStream) -> Entry {
        let inner: Ident = self.module.items.fresh(name);
        Entry { item: item(&inner), inner, public: identifier(name) }
    }

    fn function(
        &self,
        verb: &str,
        doc: &str,
        extra: &TokenStream,
        result: &TokenStream,
        body: &TokenStream,
    ) -> Entry {
        let Signature { generics, where_clause, public, .. } = &self.module.signature;
        let doc: TokenStream = documentation(&doc.replace("{rule}", &self.start.name));
        let (source, make_input) = input::parameter(self.module);
        self.entry(&format!("{verb}_{}", snake_case(&self.start.name)), |name| {
            quote! {
                #doc
                pub fn #name #generics(#source, #public #extra) -> #result #where_clause {
                    #make_input
                    #body
                }
            }
        })
    }

    pub fn parse(&self) -> Entry {
        let Self { module, state, take_value, .. } = self;
        let Signature { turbofish, passed, .. } = &module.signature;
        let run: &Ident = &module.names.run;
        self.function(
            "parse",
            "Parses the whole input as `{rule}`.\n\n# Errors\n\nThe first error in the input or from an action.",
            &quote!(),
            &module.result_type(&self.value_type),
            &quote!(#run #turbofish(#state, input, #(#passed),*).map(#take_value)),
        )
    }

    pub fn recover(&self) -> Entry {
        let Self { module, state, value_type, take_value, reduce, .. } = self;
        let (rt, tables, remedies) =
            (&module.names.runtime, &module.names.tables, &module.names.remedies);
        let error: TokenStream = tokens(&module.error_text(Depth::Engine));
        self.function(
            "recover",
            "Parses the whole input as `{rule}`, and goes on after syntax errors.",
            &quote!(),
            &quote!(#rt::Recovered<#value_type, #error>),
            &quote!(#rt::map_recovered(#rt::recover(&#tables, &#remedies, #state, input, #reduce), #take_value)),
        )
    }

    pub fn trace(&self) -> Entry {
        let Self { module, state, take_value, reduce, .. } = self;
        let (rt, tables, glossary) =
            (&module.names.runtime, &module.names.tables, &module.names.glossary);
        self.function(
            "trace",
            "Parses the whole input as `{rule}`, and shows `observer` each step.\n\n\
             # Errors\n\nThe first error in the input or from an action.",
            &quote!(observer: impl #rt::FnMut(#rt::Step<'_>)),
            &module.result_type(&self.value_type),
            &quote!(#rt::trace(&#tables, &#glossary, #state, input, #reduce, observer).map(#take_value)),
        )
    }

    pub fn push_parser(&self) -> Entry {
        let Self { module, state, take_value, reduce, .. } = self;
        let Signature { generics, arguments, where_clause, turbofish, public, .. } =
            &module.signature;
        let (rt, tables, lexer) =
            (&module.names.runtime, &module.names.tables, &module.names.lexer);
        let (stacks, carried) = (module.stacks_type(), input::carried_type(module));
        let (fed, finished) =
            (module.result_type(&quote!(())), module.result_type(&self.value_type));
        let classify: &Ident = &module.names.classify;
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
                let given = quote!(token: #lexer::Token, text: &'src str);
                let terminal = quote!(#rt::Vocabulary::terminal(token));
                [given, quote!(#lexer::Token), terminal.clone(), terminal, quote!(text)]
            };
        let doc = documentation(&format!(
            "A parser of `{}` that is fed a token at a time.",
            self.start.name
        ));
        self.entry(&format!("{}Parser", self.start.name), |name| {
            quote! {
                #doc
                pub struct #name #generics(#rt::PushParser<#stacks>) #where_clause;

                impl #generics #name #arguments #where_clause {
                    /// A parser that has had no token yet.
                    #[must_use]
                    pub fn new() -> Self { Self(#rt::PushParser::new(&#tables, #state)) }

                    /// The names of exactly the tokens that can come next.
                    #[must_use]
                    pub fn expected(&self) -> #rt::Vec<&'static str> { self.0.expected() }

                    /// Whether `token` can come next.
                    #[must_use]
                    pub fn accepts(&self, token: #asked) -> bool { self.0.accepts(#terminal_of_asked) }

                    /// Takes the next token, which has the bytes `span` of the input.
                    ///
                    /// # Errors
                    ///
                    /// If the token cannot come next, which leaves the parser as it was. After any
                    /// other error, the parser starts over.
                    pub fn feed(&mut self, #given, span: #rt::Range<usize>, #public) -> #fed {
                        self.0.feed((#terminal_of_given, #value, span), #reduce)
                    }

                    /// Ends the input, and returns its value. Then the parser starts over.
                    ///
                    /// # Errors
                    ///
                    /// If the input cannot end here, which leaves the parser as it was. After any
                    /// other error, the parser starts over.
                    pub fn finish(&mut self, #public) -> #finished {
                        self.0.finish::<#carried, _>(#reduce).map(#take_value)
                    }
                }

                impl #generics #rt::Default for #name #arguments #where_clause {
                    fn default() -> Self { Self::new() }
                }
            }
        })
    }
}
