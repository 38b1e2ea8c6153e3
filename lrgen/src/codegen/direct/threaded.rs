//! Writes a direct parser with a function for each block, which returns the number of the next.
//!
//! No function inlines a shift, a reduction or the lexer. So each has a small frame, and the time
//! to compile them all grows in proportion to the grammar.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Direct;
use super::blocks::{Arrival, Block, Exit, Instruction, Label, Program};
use crate::codegen::rust_text::number;
use crate::codegen::shared::conditions;
use crate::codegen::signature::Signature;
use crate::collections::{CollectVec, Id, Map};

pub fn body(direct: &Direct, program: &Program) -> TokenStream {
    let (module, rt) = (direct.module, &direct.module.names.runtime);
    let Signature { turbofish, lent, .. } = &module.signature;
    let writer = Writer { direct, numbers: program.blocks.keys().copied().zip(0..).collect() };
    let names: Vec<Ident> =
        (0..program.blocks.len()).map(|n| module.items.fresh(&format!("block_{n}"))).collect_vec();
    let functions = program.blocks.iter().zip(&names).map(|((&label, block), name)| {
        let comment: TokenStream = direct.comment(label);
        let body: TokenStream = match block.exit {
            // A call is quicker than the way through the loop. A block that branches makes none,
            // so calls never nest.
            Exit::Jump(next) if !program.blocks[&next].branches().is_empty() => {
                let (statements, next) = (writer.statements(block), &names[writer.numbers[&next]]);
                quote!(#statements #next #turbofish(parser, #(#lent),*))
            }
            _ => {
                let block: TokenStream = writer.block(block);
                quote!(#rt::Ok({ #block }))
            }
        };
        let header: TokenStream = module.driver(name, &quote!(), &quote!(#rt::usize));
        quote!(#comment #[inline(never)] #header { #body })
    });
    let starts = program.starts.iter().map(|start| number(writer.numbers[start]));
    quote! {
        #(#functions)*

        #rt::run_blocks([#(#starts),*][state as #rt::usize], |block| {
            let functions = &[#(#names #turbofish),*];
            functions[block](parser, #(#lent),*)
        })
    }
}

struct Writer<'a> {
    direct: &'a Direct<'a>,
    numbers: Map<Label, usize>,
}

impl Writer<'_> {
    /// Statements, and then the number of the next block.
    fn block(&self, block: &Block) -> TokenStream {
        let rt: &Ident = &self.direct.module.names.runtime;
        let statements = self.statements(block);
        let next: TokenStream = match &block.exit {
            Exit::Jump(label) => {
                let next = number(self.numbers[label]);
                quote!(#next)
            }
            Exit::Accept => quote!(#rt::ACCEPTED),
            Exit::Reject => quote!(#rt::REJECTED),
            switch => (self.direct)
                .switch(
                    switch,
                    [quote!(parser.lookahead), quote!(#rt::Stack::top(&parser.stack))],
                    |branch| self.block(branch),
                )
                .unwrap_or_default(),
        };
        quote!(#statements #next)
    }

    fn statements(&self, block: &Block) -> TokenStream {
        block.instructions.iter().map(|&instruction| self.statement(instruction)).collect()
    }

    fn statement(&self, instruction: Instruction) -> TokenStream {
        let module = self.direct.module;
        let Signature { turbofish, lent, .. } = &module.signature;
        let rt: &Ident = &module.names.runtime;
        let reading = |function: TokenStream, place: TokenStream| {
            let holds: TokenStream = conditions::lent(module);
            quote!(if !#rt::Parser::#function(parser, #place, #holds) { return #rt::Ok(#rt::REJECTED); })
        };
        match instruction {
            Instruction::Push { state, is_undoable } => {
                let state = number(state.index());
                quote!(#rt::Parser::push::<#is_undoable>(parser, #state);)
            }
            Instruction::Pop(count) => {
                let count = number(count);
                quote!(#rt::Stack::pop(&mut parser.stack, #count);)
            }
            Instruction::BeginEmpty => quote!(#rt::Stack::begin_empty(&mut parser.stack);),
            Instruction::Shift { arrival, .. } => {
                let arriving = arrival.map(|Arrival { state, reads, pushes }| {
                    let state: TokenStream = self.direct.arrival(state);
                    let read = reads.then(|| reading(quote!(look_ahead), quote!(state)));
                    let push = pushes.then(|| quote!(#rt::Parser::push::<false>(parser, state);));
                    quote!(let state: #rt::u16 = #state; #read #push)
                });
                quote!(let token = #rt::Parser::shift_lookahead(parser)?; #arriving)
            }
            Instruction::Read(state) => {
                let state = number(state.index());
                reading(quote!(look_ahead), quote!(#state))
            }
            Instruction::ReadAfter(production) => {
                let production = number(production.index());
                reading(quote!(look_ahead_after), quote!(#production))
            }
            Instruction::Choose(state) => {
                let (state, holds) = (number(state.index()), conditions::lent(module));
                quote! {
                    let token = parser.lookahead;
                    let choice = #rt::Parser::choose(parser, #state, token, #holds);
                    let #rt::Some(choice) = choice else { return #rt::Ok(#rt::REJECTED) };
                }
            }
            Instruction::Nest(nesting) => nesting.statement(module),
            Instruction::Reduce(id) => {
                let name: &Ident = &module.reduction_names[id];
                quote!(#name #turbofish(&mut parser.values, &parser.stack, #(#lent),*)?;)
            }
        }
    }
}
