//! The struct of typed stacks, and the functions through which the runtime's drivers work on it.

use proc_macro2::TokenStream;
use quote::quote;

use super::moves::Moves;
use super::tables::insertable;
use crate::codegen::generics::Signature;
use crate::codegen::module::Module;
use crate::codegen::rust_text::{comment, number};
use crate::collections::{Id, group};
use crate::grammar::{Symbol, TerminalId};

pub fn definition(module: &Module) -> TokenStream {
    let Signature { generics, where_clause, marker, .. } = &module.signature;
    let (rt, name, stacks) = (&module.names.runtime, &module.names.stacks, module.stacks_type());
    let fields = &*module.stack_names;
    let types = module.slots.stacks.values.iter().map(|value_type| {
        value_type.as_ref().map_or(quote!(usize), |value_type| module.rust_type(value_type))
    });
    quote! {
        /// The values of the symbols that are on the parser's stack, by type.
        struct #name #generics #where_clause {
            #(#fields: #rt::Vec<#types>,)*
            marker: #marker,
        }

        impl #generics #rt::Default for #stacks #where_clause {
            fn default() -> Self {
                Self { #(#fields: #rt::Vec::new(),)* marker: #rt::PhantomData }
            }
        }
    }
}

/// A `match` on `subject`, in which cases that have the same statements share an arm.
fn shared_arms(
    subject: &TokenStream,
    cases: impl Iterator<Item = (TokenStream, TokenStream)>,
) -> TokenStream {
    let cases = cases.filter(|(_, statements)| !statements.is_empty());
    let groups =
        group(cases.map(|(pattern, statements)| (statements.to_string(), (pattern, statements))));
    let arms = groups.iter().map(|(_, cases)| {
        let (patterns, statements) = (cases.iter().map(|case| &case.0), &cases[0].1);
        quote!(#(#patterns)|* => { #statements })
    });
    quote!(match #subject { #(#arms)* _ => {} })
}

/// The closure through which a driver reduces. It holds the context.
pub fn reducer(module: &Module) -> TokenStream {
    let (Signature { turbofish, passed, .. }, reduce) = (&module.signature, &module.names.reduce);
    quote!(|stacks, production, place| #reduce #turbofish(stacks, production, place, #(#passed),*))
}

/// What the tables' drivers call to shift and to reduce.
pub fn table_interface(module: &Module) -> TokenStream {
    let Signature { generics, where_clause, private, .. } = &module.signature;
    let (grammar, rt, stacks) = (module.grammar, &module.names.runtime, module.stacks_type());
    let carried: TokenStream = super::input::carried_type(module);
    let shifts = grammar.listed_terminals().into_iter().map(|terminal| {
        let mut moves = Moves::new(module, quote!(self));
        moves.shift_token(terminal, &quote!(token));
        (module.terminal(terminal), moves.finish())
    });
    let shifts: TokenStream = shared_arms(&quote!(terminal), shifts);

    let busy = grammar.productions.ids().filter(|&id| !module.is_idle[id] && !grammar.is_start(id));
    let reductions = busy.map(|production| {
        let mut moves = Moves::new(module, quote!(stacks));
        moves.reduce(production);
        let (text, pattern) =
            (comment(&grammar.describe(production, None)), number(production.index()));
        let statements: TokenStream = moves.finish();
        quote!(#text #pattern => { #statements })
    });
    let (reduce, result) = (&module.names.reduce, module.result_type(&quote!(())));
    quote! {
        impl #generics #rt::Values<#carried> for #stacks #where_clause {
            #[inline]
            fn shift(&mut self, terminal: u16, token: #carried, place: #rt::Place) { #shifts }
        }

        #[inline]
        fn #reduce #generics(stacks: &mut #stacks, production: u16, place: #rt::Place, #private) -> #result
        #where_clause {
            match production { #(#reductions)* _ => {} }
            #rt::Ok(())
        }
    }
}

/// What recovery calls to put in a token, and to drop a symbol.
pub fn recovery_interface(module: &Module) -> TokenStream {
    let Signature { generics, where_clause, .. } = &module.signature;
    let (grammar, rt, stacks) = (module.grammar, &module.names.runtime, module.stacks_type());
    let repairs: Vec<TerminalId> =
        if grammar.options.recover { insertable(grammar) } else { Vec::new() };
    let insertions = repairs.into_iter().chain(grammar.error_terminal).map(|id| {
        let mut moves = Moves::new(module, quote!(self));
        let terminal = &grammar.terminals[id];
        let text: Option<&String> = terminal.placeholder.as_ref().or(terminal.literal.as_ref());
        moves.shift(id, || {
            text.map_or(quote!(#rt::cover(place.start, place.end)), |text| quote!(#text))
        });
        (module.terminal(id), moves.finish())
    });
    let insertions: TokenStream = shared_arms(&quote!(terminal), insertions);

    let terminals = grammar.terminals.ids().map(Symbol::Terminal);
    let discards =
        terminals.chain(grammar.nonterminals.ids().map(Symbol::Nonterminal)).map(|symbol| {
            let fields =
                module.slots.of(symbol).into_iter().map(|(_, stack)| &module.stack_names[stack]);
            let pattern = number(grammar.symbol_number(symbol));
            (quote!(#pattern), quote!(#(self.#fields.pop();)*))
        });
    let discards: TokenStream = shared_arms(&quote!(symbol), discards);
    quote! {
        impl #generics #rt::Mendable for #stacks #where_clause {
            fn insert(&mut self, terminal: u16, place: #rt::Place) { #insertions }
            fn discard(&mut self, symbol: u16) { #discards }
        }
    }
}
