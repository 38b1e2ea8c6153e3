//! How the lexer gets at the context, for the `if` of a token that names it.

use proc_macro2::TokenStream;
use quote::quote;

use super::reductions;
use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::emit::signature::Signature;
use crate::grammar::Condition;

fn with_context<'a>(module: &Module<'a>) -> impl Iterator<Item = &'a Condition> + use<'a> {
    module.grammar.conditions().filter(|condition| condition.names_context)
}

/// The function that evaluates one of them, by its number.
pub fn dispatcher(module: &Module) -> Option<TokenStream> {
    with_context(module).next()?;
    let Signature { generics, where_clause, turbofish, private, lent, .. } = &module.signature;
    let (rt, holds, text) = (&module.names.runtime, &module.names.holds, module.token_type());
    let arms = with_context(module).map(|Condition { body, parameters, .. }| {
        let (number, name) = (module.conditions.number(body), module.conditions.name(body));
        let context = parameters.iter().map(|&index| &lent[index]);
        quote!(#number => #name #turbofish(#(#context,)* text),)
    });
    let lend = module.is_stream.then(|| quote!(let text = #rt::Window::text(window, text);));
    Some(
        quote! { fn #holds #generics(condition: #rt::u16, text: #text, #private) -> #rt::bool #where_clause {
                    #lend
        match condition { #(#arms)* _ => false }
                }
            },
    )
}

/// What direct code gives each read.
pub fn lent(module: &Module) -> TokenStream {
    let rt = &module.names.runtime;
    if with_context(module).next().is_none() {
        return quote!(#rt::no_conditions);
    }
    let call: TokenStream = call(module, &module.signature.lent);
    quote!(#rt::lend(&mut |condition, text| #call))
}

/// What a `tree_*` gives the runtime. None if no condition names the context.
pub fn of_tree(module: &Module) -> Option<TokenStream> {
    with_context(module).next()?;
    let call: TokenStream = call(module, &module.signature.borrowed);
    Some(quote!(|condition, text| #call))
}

/// What the runtime's drivers get, to run actions and conditions. `context` is what it passes on.
pub fn reducer(module: &Module, context: &[TokenStream]) -> TokenStream {
    if with_context(module).next().is_none() {
        return reductions::reducer(module, context);
    }
    let fields = (0..context.len()).map(number).map(|field| quote!(context.#field));
    let fields: Vec<TokenStream> = fields.collect();
    let (rt, reduce, turbofish) =
        (&module.names.runtime, &module.names.reduce, &module.signature.turbofish);
    let holds: TokenStream = call(module, &fields);
    quote! {
        #rt::with_conditions(
            (#(#context,)*),
            |context, values, stack, production| #reduce #turbofish(values, stack, production, #(#fields),*),
            |context, condition, text| #holds,
        )
    }
}

fn call(module: &Module, context: &[TokenStream]) -> TokenStream {
    let (holds, turbofish) = (&module.names.holds, &module.signature.turbofish);
    quote!(#holds #turbofish(condition, text, #(#context),*))
}
