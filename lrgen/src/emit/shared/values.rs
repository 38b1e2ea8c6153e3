//! The struct of typed stacks, and the trait through which the runtime works on it.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::left_depths;
use crate::collections::{Id, group};
use crate::compile::machine::StackId;
use crate::compile::terminals::{insertable, inserted_text};
use crate::emit::module::Module;
use crate::emit::names::Names;
use crate::emit::rust_text::{Depth, number, tokens};
use crate::emit::signature::{SOURCE, Signature};
use crate::grammar::{Symbol, TerminalId, TerminalSet};

pub fn items(module: &Module) -> TokenStream {
    let Signature { generics, where_clause, marker, .. } = &module.signature;
    let (rt, name) = (&module.names.runtime, &module.names.values);
    let (values, token, has_spans) =
        (module.values_type(), module.token_type(), module.has_spans());
    let options = &module.grammar.options;
    let has_end: bool =
        has_spans || options.recover || options.prefix || options.push || options.trace;
    let fields: &[Ident] = &module.stack_names;
    let types = module.machine.stacks.types.iter().map(|value_type| module.rust_type(value_type));
    let stacks = (0..fields.len()).map(number);
    let ((shift, functions), insert) = (shift(module), insert(module));
    let [forks_field, no_forks, forks] = forks(module);
    let [reported_field, none_reported, reported] = reported(module);
    let [depths_field, no_depths, depths] = left_depths::items(module);
    let error: TokenStream = tokens(&module.error_text(Depth::Engine));
    let others: TokenStream = if module.is_stream {
        texts(module)
    } else {
        [openers(module), recovery(module), Some(inspect(module))].into_iter().flatten().collect()
    };
    quote! {
            /// The values of the symbols that are on the parser's stack, by type.
            struct #name #generics #where_clause {
                #(#fields: #rt::Vec<#types>,)*
                #forks_field
                #reported_field
                #depths_field
                marker: #marker,
            }

            impl #generics #rt::Default for #values #where_clause {
                #[inline]
                fn default() -> Self {
                    Self { #(#fields: #rt::Vec::new(),)* #no_forks #none_reported #no_depths marker: #rt::PhantomData }
                }
            }

            impl #generics #rt::Values for #values #where_clause {
                type Token = #token;
    type Error = #error;
                const HAS_SPANS: #rt::bool = #has_spans;
                const HAS_END: #rt::bool = #has_end;
                #forks
                #reported
    #depths
                #others

                #[inline(always)]
                fn shift(&mut self, terminal: #rt::u16, _: #rt::Range<#rt::usize>, token: impl #rt::FnOnce() -> #token) { #shift }

                fn insert(&mut self, terminal: #rt::u16, span: #rt::Range<#rt::usize>) { #insert }

                fn discard(&mut self, stack: #rt::u16) {
                    match stack { #(#stacks => #rt::discard(&mut self.#fields),)* _ => {} }
                }
            }

            #functions
        }
}

/// What only a grammar with forks has: a field, its first value, and items of the trait.
fn forks(module: &Module) -> [TokenStream; 3] {
    if module.compiled.parser_tables.forks.is_none() {
        return Default::default();
    }
    let (rt, token) = (&module.names.runtime, module.token_type());
    let items: TokenStream = quote! {
        #[inline(always)]
        fn forks(&self) -> #rt::Option<&#rt::Forks<#token>> { #rt::Some(&self.forks) }

        #[inline(always)]
        fn forks_mut(&mut self) -> #rt::Option<&mut #rt::Forks<#token>> { #rt::Some(&mut self.forks) }
    };
    [quote!(forks: #rt::Forks<#token>,), quote!(forks: #rt::Forks::NONE,), items]
}

/// What only a grammar with a `#[mistake]` or a `report!` has, as for [`forks`].
fn reported(module: &Module) -> [TokenStream; 3] {
    if !module.has_reported() {
        return Default::default();
    }
    let (rt, error) = (&module.names.runtime, tokens(&module.error_text(Depth::Engine)));
    let (has_mistakes, has_reports) = (module.grammar.has_mistakes(), module.grammar.has_reports());
    let items: TokenStream = quote! {
        const HAS_MISTAKES: #rt::bool = #has_mistakes;
        const HAS_REPORTS: #rt::bool = #has_reports;

        #[inline(always)]
        fn reported(&mut self) -> #rt::Option<&mut #rt::Reported<#error>> { #rt::Some(&mut self.reported) }
    };
    [quote!(reported: #rt::Reported<#error>,), quote!(reported: #rt::Default::default(),), items]
}

/// The stacks whose texts a stream must keep.
fn texts(module: &Module) -> TokenStream {
    let (rt, types) = (&module.names.runtime, &module.machine.stacks.types);
    let stacks = (0..types.len()).filter(|&stack| types[StackId::new(stack)].has_lifetime(SOURCE));
    let stacks = stacks.map(number);
    quote!(fn has_text(stack: #rt::u16) -> #rt::bool { match stack { #(#stacks => true,)* _ => false } })
}

/// The tokens whose place is noted for a message. A parser that has spans knows it anyway.
fn openers(module: &Module) -> Option<TokenStream> {
    let (grammar, rt) = (module.grammar, &module.names.runtime);
    let outline = module.compiled.outline.as_ref().filter(|_| !module.machine.has_spans)?;
    let openers = outline.pairs.iter().filter_map(|pair| pair.0.terminal());
    let openers = TerminalSet::of(grammar.terminals.len(), openers);
    let patterns = openers.iter().map(|opener| module.terminal(opener));
    (!grammar.rule_names.is_empty()).then(|| {
        quote! {
            const NOTES_OPENERS: #rt::bool = true;

            #[inline(always)]
            fn is_opener(terminal: #rt::u16) -> #rt::bool {
                match terminal { #(#patterns => true,)* _ => false }
            }
        }
    })
}

/// Under `#![error_details]`, what pushes the value of `error`.
fn recovery(module: &Module) -> Option<TokenStream> {
    let (grammar, rt, token) = (module.grammar, &module.names.runtime, module.token_type());
    let (stack, _) = valued(module, grammar.options.error_details.and(grammar.error_terminal)?)?;
    let field: &Ident = &module.stack_names[stack];
    let own = module.extern_type.as_ref().map(|_| quote!(#rt::with_own_tokens(recovery)));
    let value: TokenStream = own.unwrap_or(quote!(recovery));
    Some(quote! {
        fn insert_error(&mut self, recovery: #rt::Recovery<#token>) {
            #rt::spill(&mut self.#field, #value);
        }
    })
}

/// What an error learns from its token, if the grammar asks for anything.
fn inspect(module: &Module) -> TokenStream {
    let Module { grammar, names, signature, .. } = module;
    let (rt, token, turbofish) = (&names.runtime, module.token_type(), &signature.turbofish);
    let method = |name: TokenStream, result: TokenStream, [adapter, function]: [TokenStream; 2]| {
        quote! {
            fn #name(token: &#token) -> #rt::Option<#result> {
                #rt::Option::#adapter(#rt::Option::as_ref(token), #function)
            }
        }
    };
    let Names { display, keep, duplicate, .. } = names;
    let mut items = TokenStream::new();
    if grammar.rust.displays_tokens.is_some() {
        items.extend(method(
            quote!(display),
            quote!(#rt::String),
            [quote!(map), quote!(#display #turbofish)],
        ));
    }
    if grammar.rust.keeps_found.is_some() {
        let own: TokenStream = quote!(|token| #rt::Some(#duplicate #turbofish(token)));
        items.extend(method(
            quote!(keep),
            quote!(#rt::Kept),
            [quote!(and_then), quote!(#keep #turbofish)],
        ));
        items.extend(method(quote!(duplicate), token.clone(), [quote!(map), own]));
    } else if module.extern_type.is_none() && grammar.options.error_details.is_some() {
        items.extend(
            quote!(fn duplicate(token: &#token) -> #rt::Option<#token> { #rt::Some(*token) }),
        );
    }
    items
}

/// The value of `terminal`, given an expression for what the token carries.
pub fn token_value(module: &Module, terminal: TerminalId, token: &TokenStream) -> TokenStream {
    let (rt, turbofish) = (&module.names.runtime, &module.signature.turbofish);
    let Some(names) = module.extern_names.get(&terminal) else { return token.clone() };
    let terminals = &module.grammar.terminals;
    // A soft keyword with another type of value matches the pattern of `terminal` too.
    let soft = terminals.enumerate().filter(|(_, keyword)| {
        keyword.fallback == Some(terminal) && keyword.value_type == terminals[terminal].value_type
    });
    let takers = [names].into_iter().chain(soft.map(|(keyword, _)| &module.extern_names[&keyword]));
    let takers = takers.map(|names| &names.take);
    quote!(#rt::take_value(#token, &[#(#takers #turbofish),*]))
}

fn valued(module: &Module, terminal: TerminalId) -> Option<(StackId, TerminalId)> {
    Some((module.machine.stacks.of(Symbol::Terminal(terminal))?, terminal))
}

/// The body of `shift`, and the functions that it calls.
fn shift(module: &Module) -> (TokenStream, TokenStream) {
    let Signature { generics, where_clause, turbofish, .. } = &module.signature;
    let rt: &Ident = &module.names.runtime;
    let terminals = module.grammar.listed_terminals().into_iter().filter_map(|t| valued(module, t));
    if module.extern_type.is_none() {
        let arms = group(terminals).into_iter().map(|(stack, terminals)| {
            let patterns = terminals.iter().map(|&terminal| module.terminal(terminal));
            let field: &Ident = &module.stack_names[stack];
            quote!(#(#patterns)|* => #rt::push(&mut self.#field, token()),)
        });
        return (quote!(match terminal { #(#arms)* _ => {} }), quote!());
    }

    // A function for each, so that no frame has room for all their values.
    let (values, token) = (module.values_type(), module.token_type());
    let (mut arms, mut functions): (TokenStream, TokenStream) = Default::default();
    for (stack, terminal) in terminals {
        let name: Ident = module.items.fresh(&format!("shift_{}", terminal.index()));
        let (pattern, field) = (module.terminal(terminal), &module.stack_names[stack]);
        let value: TokenStream = token_value(module, terminal, &quote!(token));
        arms.extend(quote!(#pattern => #name #turbofish,));
        functions.extend(quote! {
            #[inline]
            fn #name #generics(values: &mut #values, token: #token) #where_clause {
                #rt::push(&mut values.#field, #value);
            }
        });
    }
    let body: TokenStream = quote! {
        let function = match terminal { #arms _ => return };
        function(self, token());
    };
    (if functions.is_empty() { quote!() } else { body }, functions)
}

fn insert(module: &Module) -> TokenStream {
    if module.is_stream {
        return quote!();
    }
    let (grammar, rt) = (module.grammar, &module.names.runtime);
    let repairs: Vec<TerminalId> =
        if grammar.options.recover { insertable(grammar) } else { Vec::new() };
    let error = grammar.error_terminal.filter(|_| grammar.options.error_details.is_none());
    let terminals = repairs.into_iter().chain(error);
    let arms = terminals.filter_map(|id| valued(module, id)).map(|(stack, id)| {
        let field: &Ident = &module.stack_names[stack];
        let literal = if grammar.reads_bytes() {
            |text: &str| Literal::byte_string(text.as_bytes())
        } else {
            Literal::string
        };
        let text: Option<Literal> = inserted_text(grammar, id).map(literal);
        let value = text.map_or(quote!(#rt::cover(span.start, span.end)), |text| quote!(#text));
        let pattern: TokenStream = module.terminal(id);
        quote!(#pattern => #rt::spill(&mut self.#field, #value),)
    });
    quote!(match terminal { #(#arms)* _ => {} })
}
