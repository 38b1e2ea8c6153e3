//! The public functions of one `pub` rule.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::input;
use crate::emit::module::Module;
use crate::emit::names::{Names, identifier};
use crate::emit::rust_text::{Depth, number, tokens, user_documentation};
use crate::emit::shared::conditions;
use crate::emit::signature::Signature;
use crate::grammar::{Start, Symbol, snake_case};

/// An item, with its name in the engine and its public name. They differ if the user's Rust has
/// the same word.
pub struct Entry<'a> {
    pub item: TokenStream,
    pub inner: Ident,
    pub public: Ident,
    pub visibility: &'a str,
}

pub struct Entries<'m, 'a> {
    pub(super) module: &'m Module<'a>,
    pub(super) start: &'a Start,
    pub(super) state: Literal,
    pub(super) value_type: TokenStream,
    /// What runs the actions and the conditions.
    reduce: TokenStream,
}

impl<'m, 'a> Entries<'m, 'a> {
    pub fn new(module: &'m Module<'a>, index: usize) -> Self {
        let start: &Start = &module.grammar.starts[index];
        Self {
            module,
            start,
            state: number(index),
            value_type: module
                .rust_type(module.grammar.value_type(Symbol::Nonterminal(start.nonterminal))),
            reduce: conditions::reducer(module, &module.signature.borrowed),
        }
    }

    /// An expression for the rule's value, given one for the final stacks.
    pub(super) fn value(&self, values: &TokenStream) -> TokenStream {
        let Module { names, machine, stack_names, .. } = self.module;
        let (rt, stack) =
            (&names.runtime, machine.stacks.of(Symbol::Nonterminal(self.start.nonterminal)));
        stack
            .map(|id| &stack_names[id])
            .map_or(quote!(()), |field| quote!(#rt::pop(&mut #values.#field)))
    }

    pub(super) fn entry(&self, name: &str, item: impl FnOnce(&Ident) -> TokenStream) -> Entry<'a> {
        let inner: Ident = self.module.items.fresh(name);
        Entry {
            item: item(&inner),
            inner,
            public: identifier(name),
            visibility: &self.start.visibility,
        }
    }

    /// `text`, with the rule's own doc comments after its first paragraph.
    pub(super) fn docs(&self, text: &str) -> TokenStream {
        let text: String = text.replace("{rule}", &self.start.name);
        let (summary, rest): (&str, &str) = text.split_once("\n\n").unwrap_or((&text, ""));
        let paragraphs =
            [summary, &self.start.docs, rest].into_iter().filter(|text| !text.is_empty());
        user_documentation(&paragraphs.collect::<Vec<_>>().join("\n\n"))
    }

    /// `body` has a `parser`. It is never moved, since it has a field for each type of the grammar.
    fn function(
        &self,
        verb: &str,
        doc: &str,
        extra: &TokenStream,
        result: &TokenStream,
        body: &TokenStream,
    ) -> Entry<'a> {
        let Signature { generics, where_clause, public, .. } = &self.module.signature;
        let (rt, values) = (&self.module.names.runtime, self.module.values_type());
        let (grammar, doc) = (&self.module.names.grammar, self.docs(doc));
        let recovers: bool = verb == "recover";
        let (source, input) =
            input::parameter(self.module, &self.state, recovers || verb == "prefix");
        self.entry(&format!("{verb}_{}", snake_case(&self.start.name)), |name| {
            quote! {
                #doc
                pub fn #name #generics(#source, #public #extra) -> #result #where_clause {
                    let mut parser: #rt::Parser<_, _, #values> =
                        #rt::Parser::new(#grammar {}, #input, #rt::Default::default(), #recovers);
                    #body
                }
            }
        })
    }

    /// A call of the back end.
    fn run(&self) -> TokenStream {
        let Signature { turbofish, borrowed, .. } = &self.module.signature;
        let (run, state) = (&self.module.names.run, &self.state);
        quote!(#run #turbofish(&mut parser, #state, #(#borrowed),*))
    }

    /// The body of a function that stops at the first error.
    fn concluding(&self, outcome: &TokenStream) -> TokenStream {
        let (rt, value) = (&self.module.names.runtime, self.value(&quote!(parser.values)));
        quote! {
            let outcome = #outcome;
            #rt::Result::map(#rt::Parser::conclude(&mut parser, outcome), |()| #value)
        }
    }

    pub fn parse(&self) -> Entry<'a> {
        let doc: &str = "Parses the whole input as `{rule}`.\n\n\
            # Errors\n\nThe first error in the input or from an action.";
        let result: TokenStream = self.module.result_type(&self.value_type);
        self.function("parse", doc, &quote!(), &result, &self.concluding(&self.run()))
    }

    pub fn prefix(&self) -> Entry<'a> {
        let Self { module, state, value_type, reduce, .. } = self;
        let (rt, value) = (&module.names.runtime, self.value(&quote!(parser.values)));
        let doc: &str = "Parses as `{rule}` as much of the input as can go on, and says where the last token ends.\n\n\
            # Errors\n\nIf the rule cannot end there, or the first error from an action.";
        let result: TokenStream = module.result_type(&quote!((#value_type, #rt::usize)));
        let body: TokenStream = quote! {
            let outcome = #rt::Parser::prefix(&mut parser, #state, &mut #reduce);
            #rt::Result::map(outcome, |end| (#value, end))
        };
        self.function("prefix", doc, &quote!(), &result, &body)
    }

    pub fn recover(&self) -> Entry<'a> {
        let Self { module, value_type, reduce, .. } = self;
        let (rt, run, value) =
            (&module.names.runtime, self.run(), self.value(&quote!(parser.values)));
        let allow =
            module.has_reported().then(|| quote!(#rt::Parser::allow_reported(&mut parser);));
        let error: TokenStream = tokens(&module.error_text(Depth::Engine));
        self.function(
            "recover",
            "Parses the whole input as `{rule}`, and goes on after syntax errors.",
            &quote!(),
            &quote!(#rt::Recovered<#value_type, #error>),
            &quote! {
                #allow
                let outcome = #run;
                #rt::map_recovered(#rt::Parser::recover(&mut parser, outcome, #reduce), |()| #value)
            },
        )
    }

    pub fn tree(&self) -> Entry<'a> {
        let (Self { module, state, .. }, text) = (self, self.module.token_type());
        let Names { runtime: rt, lexer, grammar, tables, .. } = &module.names;
        let doc: TokenStream =
            self.docs("The syntax tree of the whole input as `{rule}`, whatever errors that has.");
        let Signature { generics, where_clause, public, .. } = &module.signature;
        let (generics, context, bounds, conditions) = match conditions::of_tree(module) {
            Some(conditions) => (generics.clone(), Some(public), Some(where_clause), conditions),
            None => (quote!(<'src>), None, None, quote!(#rt::no_conditions)),
        };
        self.entry(&format!("tree_{}", snake_case(&self.start.name)), |name| {
            quote! {
                #doc
                #[must_use]
                pub fn #name #generics(source: #text, #context) -> ::lrgen_runtime::tree::Tree<'src, super::lrgen_tree::SyntaxKind> #bounds {
                    #rt::parse_tree(#grammar {}, &#tables::TREE, source, #rt::Generated::<#lexer::Token>(source), #state, &mut #conditions)
                }
            }
        })
    }

    pub fn trace(&self) -> Entry<'a> {
        let Self { module, state, reduce, .. } = self;
        let (rt, tables) = (&module.names.runtime, &module.names.tables);
        let doc: &str = "Parses the whole input as `{rule}`, and shows `observer` each step.\n\n\
            # Errors\n\nThe first error in the input or from an action.";
        let outcome = quote! {
            #rt::Parser::run(&mut parser, #state, &mut #rt::Tracer {
                glossary: #rt::Tables::glossary(&#tables::PARSER),
                reducer: #reduce,
                observer,
            })
        };
        self.function(
            "trace",
            doc,
            &quote!(observer: impl #rt::FnMut(#rt::Step<'_>)),
            &module.result_type(&self.value_type),
            &self.concluding(&outcome),
        )
    }
}
