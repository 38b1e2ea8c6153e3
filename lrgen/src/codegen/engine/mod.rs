//! The second part of a generated file: the public functions, and the parser behind them.

mod entries;
mod input;
mod moves;
mod packing;
mod stacks;
mod tables;

use proc_macro2::TokenStream;
use quote::quote;

use self::entries::{Entries, Entry};
pub use self::moves::Moves;
use super::direct;
use super::generics::Signature;
use super::module::Module;
use super::rust_text::pretty;
use crate::syntax::Backend;

/// With more states than this, `backend(auto)` takes tables. `docs/performance.md` has the reason.
const MOST_DIRECT_STATES: usize = 400;

/// The items of the engine's module, and what is imported from it as `inner as public`.
pub fn code(module: &Module) -> (String, Vec<String>) {
    let options = &module.grammar.options;
    let mut entries: Vec<Entry> = Vec::new();
    for place in 0..module.grammar.starts.len() {
        let start = Entries::new(module, place);
        entries.push(start.parse());
        entries.extend(module.recovers().then(|| start.recover()));
        entries.extend(options.trace.then(|| start.trace()));
        entries.extend(options.push.then(|| start.push_parser()));
    }

    let mut items: TokenStream = entries.iter().map(|entry| entry.item.clone()).collect();
    items.extend(module.extern_type.as_ref().map(|token| input::extern_functions(module, token)));
    items.extend(stacks::definition(module));
    items.extend(run_functions(module));
    if options.backend != Backend::Direct || module.recovers() || options.trace || options.push {
        items.extend(stacks::table_interface(module));
    }
    items.extend(module.recovers().then(|| stacks::recovery_interface(module)));

    let import = |Entry { inner, public, .. }: &Entry| {
        if inner == public { public.to_string() } else { format!("{inner} as {public}") }
    };
    (pretty(items) + &tables::statics(module), entries.iter().map(import).collect())
}

/// The function behind every `parse_*`. It is all that the two back ends differ in.
fn run_functions(module: &Module) -> TokenStream {
    let Signature { generics, where_clause, private, .. } = &module.signature;
    let names = &module.names;
    let (rt, run, tables) = (&names.runtime, &names.run, &names.tables);
    let (input, result) = (input::input_type(module), module.result_type(&module.stacks_type()));
    let function = |body: TokenStream| {
        quote! {
            fn #run #generics(start: u16, mut input: #input, #private) -> #result #where_clause { #body }
        }
    };
    let reduce: TokenStream = stacks::reducer(module);
    let table: TokenStream = function(quote!(#rt::parse(&#tables, start, input, #reduce)));
    match module.grammar.options.backend {
        Backend::Direct => function(direct::code(module)),
        // Tables compile sooner, which matters most in a debug build.
        Backend::Auto if module.table.rows.len() <= MOST_DIRECT_STATES => {
            let direct: TokenStream = function(direct::code(module));
            quote!(#[cfg(debug_assertions)] #table #[cfg(not(debug_assertions))] #direct)
        }
        Backend::Auto | Backend::Table => table,
    }
}
