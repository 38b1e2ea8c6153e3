//! What a grammar needs so that `#![max_depth]` counts left recursion. The runtime's
//! `left_depths.rs` has the design. A grammar in which no production deepens gets none of it.

use lrgen_tables::Nesting;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::collections::{Id, distinct};
use crate::compile::machine::StackId;
use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::grammar::{ProductionId, Symbol};

/// What a reduction by this production does to the left depths. None if it cannot change them.
pub fn nesting(module: &Module, id: ProductionId) -> Option<Nesting> {
    let (machine, symbols) = (module.machine, &module.grammar.productions[id].symbols);
    let can_be_deep =
        |&symbol: &Symbol| symbol.nonterminal().is_some() && machine.stacks.of(symbol).is_some();
    let is_link: bool = symbols.len() == 1 && machine.reduction_of[id].is_none();
    (is_counted(module) && !is_link && symbols.iter().any(can_be_deep))
        .then(|| machine.nesting(module.grammar, id))
}

fn is_counted(module: &Module) -> bool {
    !module.machine.deepening.is_empty()
}

/// A field of the typed stacks, its first value, and items of their trait.
pub fn items(module: &Module) -> [TokenStream; 3] {
    if !is_counted(module) {
        return Default::default();
    }
    let (rt, types): (&Ident, _) = (&module.names.runtime, &module.machine.stacks.types);
    let rust_type = |stack: usize| module.rust_type(&types[StackId::new(stack)]);
    let deepened = module
        .machine
        .deepening
        .iter()
        .map(|id| usize::from(module.compiled.parser_tables.nestings[id.index()].stack));
    let deepened = distinct(deepened).into_iter().map(rust_type);
    let (stacks, all) = ((0..types.len()).map(number), (0..types.len()).map(rust_type));
    let items: TokenStream = quote! {
        const COUNTS_LEFT_DEPTH: #rt::bool = #(#rt::needs_drop::<#deepened>())|*;

        #[inline(always)]
        fn left_depths(&mut self) -> #rt::Option<&mut #rt::LeftDepths> { #rt::Some(&mut self.left_depths) }

        fn dropped_type(stack: #rt::u16) -> #rt::Option<&'static #rt::str> {
            match stack { #(#stacks => #rt::dropped_type::<#all>(),)* _ => #rt::None }
        }
    };
    [quote!(left_depths: #rt::LeftDepths,), quote!(left_depths: #rt::Default::default(),), items]
}
