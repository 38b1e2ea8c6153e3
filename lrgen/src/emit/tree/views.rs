//! The module `nodes`. The views have the user's names, which may be those of the prelude, so every
//! other type has its whole path.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::kind;
use crate::emit::module::Module;
use crate::emit::names::identifier;
use crate::emit::rust_text::{code_span, documentation, number, user_documentation};
use crate::schema::{Choice, Count, Field, Node, NodeId, Schema, Variant, View};

struct Writer<'a> {
    module: &'a Module<'a>,
    schema: &'a Schema,
    rt: &'a Ident,
    /// The types of an untyped node and of a token.
    node: TokenStream,
    token: TokenStream,
}

pub fn items(module: &Module, schema: &Schema) -> TokenStream {
    let rt: &Ident = &module.names.runtime;
    let (node, token) =
        (quote!(#rt::Node<'t, super::SyntaxKind>), quote!(#rt::Token<'t, super::SyntaxKind>));
    let writer = Writer { module, schema, rt, node, token };
    let nodes = schema.nodes.ids().map(|id| writer.node(id));
    let choices = schema.choices.iter().map(|choice| writer.choice(choice));
    quote! {
        use ::lrgen_runtime::__private::views as #rt;
        #(#choices)*
        #(#nodes)*
    }
}

impl Writer<'_> {
    fn node(&self, id: NodeId) -> TokenStream {
        let (Self { schema, rt, node, .. }, definition) = (self, &self.schema.nodes[id]);
        let name: Ident = identifier(&definition.name.text);
        let (docs, methods) =
            (node_docs(definition), definition.fields.iter().map(|field| self.method(field)));
        // A field may have the name of one of these functions, which the trait `View` then still has.
        let is_free = |name: &&str| {
            definition.fields.iter().all(|field| schema.field_names[field.number] != *name)
        };
        let functions = ["cast", "node"].into_iter().filter(is_free).map(identifier);
        let methods =
            (!definition.fields.is_empty()).then(|| quote!(impl<'t> #name<'t> { #(#methods)* }));
        quote! {
            #docs
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            pub struct #name<'t> { node: #node }

            #methods

            #rt::node_view!(#name #(, #functions)*);
        }
    }

    fn method(&self, &Field { number: field, count, view }: &Field) -> TokenStream {
        let Self { schema, rt, .. } = self;
        let (text, view_type): (&str, TokenStream) =
            (&schema.field_names[field], self.view_type(view));
        let (name, field, missing) =
            (identifier(text), number(field), number(schema.kinds.of_missing(view)));
        let (docs, result, body): (&str, TokenStream, TokenStream) = match count {
            Count { most: 2.., .. } => (
                "Each {}, in order.",
                quote!(impl #rt::Iterator<Item = #view_type> + #rt::Clone),
                quote!(#rt::fields(self.node, #field)),
            ),
            Count { least: 0, .. } => (
                "The node's {}, if it has one.",
                quote!(#rt::Option<#view_type>),
                quote!(#rt::optional_field(self.node, #field)),
            ),
            _ => (
                "The node's {}. After a syntax error, that may be missing.",
                view_type,
                quote!(#rt::required_field(self.node, #field, #missing)),
            ),
        };
        let docs: TokenStream = documentation(&docs.replace("{}", &code_span(text)));
        quote!(#docs #[inline] pub fn #name(self) -> #result { #body })
    }

    fn view_type(&self, view: View) -> TokenStream {
        let name: Ident = identifier(match view {
            View::Node(id) => &self.schema.nodes[id].name.text,
            View::Choice(id) => &self.schema.choices[id].name.text,
            View::Token(_) => return self.token.clone(),
        });
        quote!(#name<'t>)
    }

    fn choice(&self, choice: &Choice) -> TokenStream {
        let (Self { schema, rt, node, .. }, name) = (self, identifier(&choice.name.text));
        let (mut variants, mut nodes, mut tokens): (TokenStream, Vec<Ident>, Vec<Ident>) =
            Default::default();
        for &variant in &choice.variants {
            let (view, fallback, kinds): (View, String, &mut Vec<Ident>) = match variant {
                Variant::Node(id) => {
                    let Node { docs, syntax, .. } = &schema.nodes[id];
                    let docs = if docs.is_empty() { code_span(&syntax[0]) } else { docs.clone() };
                    (View::Node(id), docs, &mut nodes)
                }
                Variant::Token(id) => (View::Token(id), self.module.token_docs(id), &mut tokens),
            };
            let docs = choice.variant_docs.get(&variant).filter(|docs| !docs.is_empty());
            let docs: TokenStream = user_documentation(docs.unwrap_or(&fallback));
            let (kind, view_type) = (kind(schema, schema.kinds.of(variant)), self.view_type(view));
            variants.extend(quote!(#docs #kind(#view_type),));
            kinds.push(kind);
        }
        let docs: TokenStream = match choice.docs.as_str() {
            "" => documentation(&format!("What the rule {} can be.", code_span(&choice.name.text))),
            docs => user_documentation(docs),
        };
        let parts = choice.parts.iter().map(|&part| identifier(&schema.choices[part].name.text));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum #name<'t> {
                #variants
                /// A node that is missing, or whose tokens fit no alternative.
                Error(#node),
            }

            #rt::choice_view!(#name, nodes(#(#nodes),*), tokens(#(#tokens),*), from(#(#parts),*));
        }
    }
}

/// The doc comments of a node, and then its syntax.
fn node_docs(Node { docs, syntax, .. }: &Node) -> TokenStream {
    let lines = syntax.iter().map(|text| code_span(text));
    let syntax: String = match syntax.len() {
        1 => lines.collect(),
        _ => lines.fold("One of:\n".to_owned(), |list, line| format!("{list}\n- {line}")),
    };
    user_documentation(format!("{docs}\n\n{syntax}").trim_start_matches('\n'))
}
