//! The second part of a generated file: the public functions, and the parser behind them.

mod entries;
mod fed;
mod input;

use proc_macro2::TokenStream;
use quote::quote;

use self::entries::{Entries, Entry};
use super::direct::Direct;
use super::module::Module;
use super::shared::{conditions, reductions, values};
use super::{Export, pretty, tables};
use crate::syntax::Backend;

/// The items of the engine's module, and those of them that users get.
pub fn code<'a>(module: &Module<'a>) -> (String, Vec<Export<'a>>) {
    let options = &module.grammar.options;
    let mut entries: Vec<Entry<'a>> = Vec::new();
    for index in 0..module.grammar.starts.len() {
        let start = Entries::new(module, index);
        if module.is_stream {
            entries.push(start.stream());
            continue;
        }
        entries.push(start.parse());
        entries.extend(options.prefix.then(|| start.prefix()));
        entries.extend(module.recovers().then(|| start.recover()));
        entries.extend(module.schema.map(|_| start.tree()));
        entries.extend(options.trace.then(|| start.trace()));
        entries.extend(options.push.then(|| start.push_parser()));
    }

    let mut items: TokenStream = entries.iter().map(|entry| entry.item.clone()).collect();
    items.extend(module.extern_type.as_ref().map(|token| input::describer(module, token)));
    items.extend([
        if module.is_stream { quote!() } else { grammar(module) },
        back_end(module),
        values::items(module),
        reductions::functions(module),
    ]);
    items.extend(conditions::dispatcher(module));
    let (rt, variables) = (&module.names.runtime, module.variables.all());
    let shadows: TokenStream = quote! {
        #[comment = " These keep the grammar's constants from turning a `let` below into a comparison."]
        use #rt::{#(shadow as #variables),*};
    };

    let home = if module.is_stream { &module.names.streams } else { &module.names.engine };
    let import = |Entry { inner, public, visibility, .. }: &Entry<'a>| {
        let renaming: String =
            if inner == public { String::new() } else { format!(" as {public}") };
        (*visibility, format!("{home}::{inner}{renaming}"))
    };
    let mut text: String = pretty::items(quote!(#shadows #items));
    text.extend((!module.is_stream).then(|| tables::modules(module)));
    (text, entries.iter().map(import).collect::<Vec<_>>())
}

/// The type through which the runtime gets at the tables.
fn grammar(module: &Module) -> TokenStream {
    let (rt, name, tables) = (&module.names.runtime, &module.names.grammar, &module.names.tables);
    let has_forks: bool = module.compiled.parser_tables.forks.is_some();
    let has_empty: bool = module.grammar.productions.iter().any(|rule| rule.symbols.is_empty());
    quote! {
        #[derive(#rt::Clone, #rt::Copy)]
        pub(super) struct #name {}

        impl #rt::Grammar for #name {
            const HAS_FORKS: #rt::bool = #has_forks;
            const HAS_EMPTY_PRODUCTIONS: #rt::bool = #has_empty;

            #[inline(always)]
            fn tables(&self) -> &#rt::Tables<'_> { &#tables::PARSER }
        }
    }
}

/// The function behind every `parse_*`, `recover_*` and stream. It is all that the back ends differ in.
///
/// Code in one function is for release builds alone: unoptimised, its frame would have room for
/// the values of every reduction, and it takes longer to compile.
fn back_end(module: &Module) -> TokenStream {
    let rt = &module.names.runtime;
    let header = module.driver(&module.names.run, &quote!(state: #rt::u16,), &quote!(#rt::Halt));
    let reduce: TokenStream = conditions::reducer(module, &module.signature.lent);
    let tables: TokenStream = quote!(#rt::Parser::run(parser, state, &mut #reduce));
    let fused: Option<TokenStream> = match module.grammar.options.backend {
        Backend::Auto if !Direct::is_small(module) => None,
        Backend::Auto | Backend::Direct => Direct::fused(module),
        Backend::Table => None,
    };
    let Some(fused) = fused else { return quote!(#header { #tables }) };
    quote! {
        #[cfg(debug_assertions)]
        #header { #tables }

        #[cfg(not(debug_assertions))]
        #header { #fused }
    }
}
