//! The direct back end: the automaton as code that jumps from block to block.
//!
//! 1. [`plan`] makes a block for each thing that the parser does.
//! 2. [`sharing`] and [`alike`] make one block of many, and [`inlining`] joins those that are left.
//! 3. A small parser is [`fused`] into one function, with its actions. [`nesting`] puts the blocks
//!    in loops, [`carrying`] finds the values that can skip their stacks, and [`flow`] writes the
//!    loops and the jumps.
//! 4. The time to optimise a function grows faster than its size. So any other parser is
//!    [`threaded`]: each block is a function that says which comes next.

mod alike;
mod blocks;
mod carrying;
mod flow;
mod fused;
mod inlining;
mod nesting;
mod plan;
mod sharing;
mod threaded;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use self::blocks::{Alike, Block, Exit, Label, Program, Switch};
use super::module::Module;
use super::rust_text::{comment, number};
use crate::automaton::StateId;
use crate::collections::Id;

/// The most states of a parser in one function.
const MOST_FUSED_STATES: usize = 400;
/// rustc overflows its stack on labelled blocks that nest a few times deeper than this.
const MOST_FUSED_LABELS: usize = 400;

pub struct Direct<'a> {
    module: &'a Module<'a>,
    program: Program,
    alike: Alike,
}

impl<'a> Direct<'a> {
    fn may_fuse(module: &Module) -> bool {
        module.table.rows.len() <= MOST_FUSED_STATES
    }

    /// Whether one function would also be quick to compile. The states that skip chains count
    /// here: an expression grammar of a dozen levels may double its states with them.
    pub fn is_small(module: &Module) -> bool {
        module.machine.states.len() <= MOST_FUSED_STATES
    }

    pub fn new(module: &'a Module<'a>) -> Self {
        let (program, alike) = alike::join(module, &sharing::share(module, plan::plan(module)));
        Self { module, program: sharing::share(module, program), alike }
    }

    /// The body of the function that runs the parser, with all of it inside. None if it is too large.
    pub fn fused(&self) -> Option<TokenStream> {
        let program = Self::may_fuse(self.module).then(|| inlining::inline(&self.program, true))?;
        (program.blocks.len() <= MOST_FUSED_LABELS).then(|| fused::body(self, &program))
    }

    /// The same with a function for each block.
    pub fn threaded(&self) -> TokenStream {
        threaded::body(self, &inlining::inline(&self.program, false))
    }

    /// A comment that says where in the grammar `label` is.
    fn comment(&self, label: Label) -> TokenStream {
        let Module { grammar, table, machine, .. } = self.module;
        comment(&match label {
            Label::Start(id) | Label::State(id) | Label::Shift(id) => {
                let kernel = &table.state(machine.states[id].original).kernel;
                table.dfa.items.describe(kernel[0], grammar)
            }
            Label::Reduce(production) => grammar.describe(production, None),
            Label::Goto(id) | Label::ReadAndGoto(id) => {
                format!("After {}", grammar.nonterminals[id].name)
            }
        })
    }

    /// The state that a shift of `token` to `target` leads to. If the shift stands for several,
    /// that comes from a table, since a `match` might become jumps again.
    fn arrival(&self, target: StateId) -> TokenStream {
        let Some(members) = self.alike.get(&target) else {
            return number(target.index()).into_token_stream();
        };
        let mut states: Vec<usize> = Vec::new();
        for (terminal, state) in members {
            states.resize(states.len().max(terminal.index() + 1), 0);
            states[terminal.index()] = state.index();
        }
        let (rt, states) = (&self.module.names.runtime, states.into_iter().map(number));
        quote!((&[#(#states),*])[token as #rt::usize])
    }

    /// The `match` that `exit` is, if it is one, given the lookahead and the state pushed last.
    fn switch(
        &self,
        exit: &Exit,
        [token, top]: [TokenStream; 2],
        write: impl Fn(&Block) -> TokenStream,
    ) -> Option<TokenStream> {
        match exit {
            Exit::OnToken(switch) => {
                Some(arms(&token, switch, write, |&id| self.module.terminal(id)))
            }
            Exit::OnTop(switch) => Some(arms(&top, switch, write, |id| number(id.index()))),
            Exit::OnChoice(switch) => {
                Some(arms(&quote!(choice), switch, write, |id| number(id.index())))
            }
            Exit::Jump(_) | Exit::Accept | Exit::Reject => None,
        }
    }
}

fn arms<K, P: ToTokens>(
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
