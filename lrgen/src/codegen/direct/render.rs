//! Writes the blocks of a direct parser as Rust.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::blocks::{Block, Exit, Label, Move, Program, Switch};
use super::carrying::Carried;
use super::machine::Machine;
use crate::codegen::engine::Moves;
use crate::codegen::module::Module;
use crate::codegen::rust_text::{comment, number, verbatim};
use crate::codegen::slots::StackId;
use crate::collections::{Id, Map};

/// What makes a jump to each label from the place that is being written.
pub type Jumps = Map<Label, TokenStream>;

pub struct Writer<'a> {
    pub module: &'a Module<'a>,
    pub program: &'a Program,
    pub machine: Machine<'a>,
    pub carried: Carried,
}

impl Writer<'_> {
    /// The body of the function that runs the parser. `blocks` return, or end in `break 'parse`.
    pub fn function(&self, blocks: &TokenStream) -> TokenStream {
        let module: &Module = self.module;
        let carriers = module.slots.stacks.values.enumerate().filter_map(|(stack, value_type)| {
            let (name, value_type) = (carrier(stack), module.rust_type(value_type.as_ref()?));
            Some(quote!(let mut #name: #value_type;))
        });
        let (rt, stacks) = (&module.names.runtime, module.stacks_type());
        let (start, error) = (self.machine.start(), self.machine.rejection());
        quote! {
            use #rt::Input as _;
            let mut stacks: #stacks = #rt::Default::default();
            #(#carriers)*
            let mut entry: u16;
            #start
            'parse: { #blocks }
            #rt::Err(#error)
        }
    }

    /// The block of `label`, after a comment that says where in the grammar it is.
    pub fn labelled(&self, label: Label, jumps: &Jumps) -> TokenStream {
        let Module { grammar, table, .. } = self.module;
        let text: TokenStream = comment(&match label {
            Label::State(id) | Label::Shift(id) => {
                table.dfa.items.describe(table.state(id).kernel[0], grammar)
            }
            Label::Reduce(production) => grammar.describe(production, None),
            Label::Goto(nonterminal) => format!("After {}", grammar.nonterminals[nonterminal].name),
        });
        let (block, nothing) = (&self.program.blocks[&label], verbatim(""));
        let statements: TokenStream = self.block(block, self.carried.at(label), jumps);
        let semicolon = block.branches().is_empty().then(|| quote!(;));
        quote!(#text #nothing #statements #semicolon)
    }

    /// Statements, of which the last jumps or returns. `carried` has its top in a variable.
    fn block(&self, block: &Block, carried: Option<StackId>, jumps: &Jumps) -> TokenStream {
        let (module, rt) = (self.module, &self.module.names.runtime);
        let mut moves = Moves::new(module, quote!(stacks));
        if let Some(stack) = carried.filter(|_| block.exit != Exit::Reject) {
            moves.hold(stack, carrier(stack));
        }
        self.make(&block.moves, &mut moves);

        let is_wanted = |branch: &&Block| self.carried.is_wanted(branch);
        let carried: Option<StackId> = match &block.exit {
            Exit::Jump(label) => self.carried.at(*label),
            _ => moves.last_held().filter(|_| block.branches().iter().any(is_wanted)),
        };
        let write = |branch: &Block| self.block(branch, carried, jumps);
        let exit: TokenStream = match &block.exit {
            Exit::Jump(label) => jumps[label].clone(),
            Exit::OnToken(switch) => {
                cases(&quote!(token), switch, write, |&id| module.terminal(id))
            }
            Exit::OnTop(switch) => {
                cases(&self.machine.top(), switch, write, |state| number(state.index()))
            }
            Exit::Accept => quote!(return #rt::Ok(stacks)),
            Exit::Reject => quote!(break 'parse),
        };
        let statements: TokenStream = match carried {
            Some(stack) => moves.finish_carrying(stack, &carrier(stack)),
            None => moves.finish(),
        };
        quote!(#statements #exit)
    }

    /// The next token is read as late as may be: by then, the latest value has reached memory.
    fn make(&self, planned: &[Move], moves: &mut Moves) {
        let mut reading: Option<TokenStream> = None;
        for &next in planned {
            match next {
                Move::Keep { state, is_shift } => {
                    moves.add(self.machine.keep(&number(state.index()), is_shift));
                }
                Move::Forget(count) => moves.add(self.machine.forget(count)),
                Move::Shift { target, keeps } => {
                    moves.add(reading);
                    reading = self.machine.shift(target, keeps, moves);
                }
                Move::Reduce(id) => {
                    // An empty production has the place of the next token.
                    moves.add(
                        reading.take_if(|_| self.module.grammar.productions[id].symbols.is_empty()),
                    );
                    self.machine.reduce(id, moves);
                }
            }
        }
        moves.add(reading);
    }
}

/// The variable that carries the top of `stack` over a jump.
fn carrier(stack: StackId) -> Ident {
    format_ident!("carried{}", stack.0)
}

fn cases<K, P: ToTokens>(
    subject: &TokenStream,
    switch: &Switch<K>,
    write: impl Fn(&Block) -> TokenStream,
    pattern: impl Fn(&K) -> P,
) -> TokenStream {
    let arms = switch.arms.iter().map(|(keys, block)| {
        let (patterns, body) = (keys.iter().map(&pattern), write(block));
        quote!(#(#patterns)|* => { #body })
    });
    let otherwise: TokenStream = write(&switch.otherwise);
    quote!(match #subject { #(#arms)* _ => { #otherwise } })
}
