//! The generic parameters and the context that generated functions have.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::names::{Namespace, context_variable, identifier};
use super::rust_text::{Depth, one_line, relocated, tokens};
use crate::syntax::ast::{Context, Generic, GenericKind, Parameter};

/// The lifetime of the input.
pub const SOURCE: &str = "src";

/// The context as the engine writes it. `'src` is among its generics, but for a stream.
pub struct Signature {
    /// `<'src, 'a, T: Bound>`.
    pub generics: TokenStream,
    /// `<'src, 'a, T>`.
    pub arguments: TokenStream,
    /// `::<T>`, or nothing.
    pub turbofish: TokenStream,
    pub where_clause: TokenStream,
    /// A type that mentions every generic parameter, and owns nothing.
    pub marker: TokenStream,
    /// `x: &'a mut X,` for each parameter, as the user wrote it.
    pub public: TokenStream,
    /// The parameters of the engine's own functions, which borrow whatever is not a reference.
    pub private: TokenStream,
    /// How a public function passes each parameter to one of those.
    pub borrowed: Vec<TokenStream>,
    /// How they pass it to one another, and to an action.
    pub lent: Vec<TokenStream>,
    /// How they put it in a value, and still have it afterwards.
    pub kept: Vec<TokenStream>,
}

impl Signature {
    /// The functions of a stream also get its `window`, which has this type.
    pub fn new(context: &Context, runtime: &Ident, window: Option<&TokenStream>) -> Self {
        let locals = Namespace::default();
        let (mut public, mut private) = (quote!(), quote!());
        let (mut borrowed, mut lent, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        for parameter in &context.parameters {
            let name: Ident = context_variable(&parameter.name.text, &locals);
            let written: TokenStream = tokens(&relocated(&parameter.value_type, Depth::Engine));
            let reborrowed: TokenStream =
                tokens(&parameter_type(parameter, runtime, Depth::Engine));
            let mutability: Option<TokenStream> = parameter.is_reborrowed.then(|| quote!(mut));
            let is_mutable: bool = reborrowed.to_string().starts_with("& mut ");
            // A stream is fed many times, so it must not hold on to a `&'a mut`.
            let is_brief: bool = window.is_some() && is_mutable && !parameter.is_reborrowed;
            let written: &TokenStream = if is_brief { &reborrowed } else { &written };
            public.extend(quote!(#mutability #name: #written,));
            lent.push(quote!(#name));
            kept.push(if is_mutable { quote!(&mut *#name) } else { quote!(#name) });
            if parameter.is_reborrowed {
                private.extend(quote!(#name: #reborrowed,));
                borrowed.push(quote!(&mut *#name));
            } else if parameter.is_reference() {
                private.extend(quote!(#name: #reborrowed,));
                borrowed.push(quote!(#name));
            } else {
                private.extend(quote!(#name: &(#reborrowed),));
                borrowed.push(quote!(&#name));
            }
        }

        if let Some(window) = window {
            private.extend(quote!(window: &#window,));
            borrowed.push(quote!(window));
            lent.push(quote!(window));
            kept.push(quote!(window));
        }

        let of_kind = |kinds: &[GenericKind]| -> Vec<Ident> {
            let generics = context.generics.iter().filter(|generic| kinds.contains(&generic.kind));
            generics.map(|generic| identifier(&generic.name)).collect::<Vec<_>>()
        };
        let lifetimes: Vec<TokenStream> = lifetimes(context)[usize::from(window.is_some())..]
            .iter()
            .map(|name| tokens(&format!("'{name}")))
            .collect();
        let types: Vec<Ident> = of_kind(&[GenericKind::Type]);
        let others: Vec<Ident> = of_kind(&[GenericKind::Type, GenericKind::Const]);
        Self {
            generics: tokens(&generics(context, Depth::Engine, window.is_none())),
            arguments: quote!(<#(#lifetimes,)* #(#others),*>),
            turbofish: if others.is_empty() { quote!() } else { quote!(::<#(#others),*>) },
            where_clause: tokens(&where_clause(context, Depth::Engine)),
            marker: quote!(#runtime::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>),
            public,
            private,
            borrowed,
            lent,
            kept,
        }
    }
}

fn declares_source(context: &Context) -> bool {
    let is_source =
        |generic: &Generic| generic.kind == GenericKind::Lifetime && generic.name == SOURCE;
    context.generics.iter().any(is_source)
}

/// The names of the lifetimes, in the order of [`declaration`].
pub fn lifetimes(context: &Context) -> Vec<&str> {
    let own = context.generics.iter().filter(|generic| generic.kind == GenericKind::Lifetime);
    let source: Option<&str> = (!declares_source(context)).then_some(SOURCE);
    source.into_iter().chain(own.map(|generic| generic.name.as_str())).collect()
}

pub fn declaration(context: &Context, depth: Depth) -> String {
    generics(context, depth, true)
}

fn generics(context: &Context, depth: Depth, has_source: bool) -> String {
    let (lifetimes, others): (Vec<&Generic>, Vec<&Generic>) =
        context.generics.iter().partition(|generic| generic.kind == GenericKind::Lifetime);
    let own = lifetimes.iter().chain(&others).map(|g| one_line(relocated(&g.declaration, depth)));
    let source: Option<String> =
        (has_source && !declares_source(context)).then(|| format!("'{SOURCE}"));
    format!("<{}>", source.into_iter().chain(own).collect::<Vec<_>>().join(", "))
}

/// With a space before it, if there is one.
pub fn where_clause(context: &Context, depth: Depth) -> String {
    let clause = context.where_clause.as_ref();
    clause.map_or_else(String::new, |clause| format!(" {}", one_line(relocated(clause, depth))))
}

/// A `&'a mut X` is lent to one action after another, so inside the module it is a `&mut X`.
pub fn parameter_type(parameter: &Parameter, runtime: &Ident, depth: Depth) -> String {
    let text: String = one_line(relocated(&parameter.value_type, depth));
    if parameter.is_reborrowed {
        return format!("&mut <{text} as {runtime}::Deref>::Target");
    }
    match syn::parse_str(&text) {
        Ok(syn::Type::Reference(reference))
            if reference.mutability.is_some() && reference.lifetime.is_some() =>
        {
            format!("&mut {}", reference.elem.to_token_stream())
        }
        _ => text,
    }
}
