//! What a grammar needs so that `#![max_depth]` counts left recursion. The runtime's
//! `left_depths.rs` has the design. A grammar in which no production deepens gets none of it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::tables::slice;
use crate::collections::{Id, distinct};
use crate::compile::machine::StackId;
use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::grammar::{ProductionId, Symbol};

/// What a reduction does to the left depths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Nesting {
    /// The typed stack of its value, or else the number after the last.
    stack: usize,
    deepens: bool,
}

impl Nesting {
    fn new(Module { grammar, machine, .. }: &Module, id: ProductionId) -> Self {
        let stack = machine.stacks.of(Symbol::Nonterminal(grammar.productions[id].nonterminal));
        Self {
            stack: stack.map_or(machine.stacks.types.len(), Id::index),
            deepens: machine.deepening.contains(id),
        }
    }

    /// None if the production cannot change them.
    pub fn of(module: &Module, id: ProductionId) -> Option<Self> {
        let (machine, symbols) = (&module.machine, &module.grammar.productions[id].symbols);
        let can_be_deep = |&symbol: &Symbol| {
            symbol.nonterminal().is_some() && machine.stacks.of(symbol).is_some()
        };
        let is_link: bool = symbols.len() == 1 && machine.reduction_of[id].is_none();
        (is_counted(module) && !is_link && symbols.iter().any(can_be_deep))
            .then(|| Self::new(module, id))
    }

    /// For direct code, once the production's states are popped.
    pub fn statement(self, module: &Module) -> TokenStream {
        let (rt, stack, deepens) = (&module.names.runtime, number(self.stack), self.deepens);
        quote!(#rt::Parser::nest(parser, #stack, #deepens);)
    }
}

fn is_counted(module: &Module) -> bool {
    !module.machine.deepening.is_empty()
}

/// The `nestings` of the runtime's `Tables`.
pub fn table(module: &Module) -> String {
    let productions = module.grammar.productions.ids().filter(|_| is_counted(module));
    let nestings = productions.map(|id| Nesting::new(module, id));
    slice(nestings.map(|Nesting { stack, deepens }| format!("({stack}, {deepens})")), 1)
}

/// A field of the typed stacks, its first value, and items of their trait.
pub fn items(module: &Module) -> [TokenStream; 3] {
    if !is_counted(module) {
        return Default::default();
    }
    let (rt, types): (&Ident, _) = (&module.names.runtime, &module.machine.stacks.types);
    let rust_type = |stack: usize| module.rust_type(&types[StackId::new(stack)]);
    let deepened = module.machine.deepening.iter().map(|id| Nesting::new(module, id).stack);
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
    [quote!(left_depths: #rt::LeftDepths,), quote!(left_depths: #rt::LeftDepths::NONE,), items]
}
