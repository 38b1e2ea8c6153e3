//! The direct back end: the automaton as code that jumps from block to block.
//!
//! A table-driven parser looks up each action, and then branches on what it has found. All states
//! share that branch, so it is hard to predict, and every value goes through a stack in memory. In
//! direct code the current state is a place in the program, and an action is a jump. Thus
//!
//! ```text
//! pub rule Depth -> u32 { "(" inner:Depth ")" => inner + 1, "x" => 0 }
//! ```
//!
//! becomes two loops, shown here without the arms that reject. The numbers are states, and `top` is
//! the one pushed last:
//!
//! ```text
//! read; push 0
//! loop { match token { "(" => { shift; read; push 2 }
//!                      "x" => { shift; action; break } } }
//! loop { read
//!        match top { 0 => match token { end => accept }
//!                    _ => match token { ")" => { push 4; shift; pop two; action } } } }
//! ```
//!
//! The parser is first a graph of [`blocks`], which these passes make and shrink:
//!
//! 1. [`plan`] makes a block for each state, shift, reduction and goto.
//! 2. [`sharing`] merges equal blocks, as it has those of states 0 and 2 above.
//! 3. [`alike`] merges shifts that differ only in the state that they lead to. That may make more
//!    blocks equal, so `sharing` runs again.
//! 4. [`inlining`] puts a block in place of the only jump to it.
//!
//! Then [`fused`] writes it as one function with the actions inside, as above. Rust has no `goto`, so
//! [`nesting`] arranges the blocks in loops, and [`flow`] writes each jump as a `break` or a
//! `continue`. [`carrying`] finds the values that can stay in a variable across a jump. The time to
//! optimise a function grows faster than its size, so a large parser has tables instead.
//!
//! A stream may halt in any state, and the driver takes it from there to one of a few [`entries`].
//!
//! The idea is Pennello's, who wrote assembly language and kept code addresses on the machine's
//! stack. Safe Rust allows neither, so our stack holds the numbers of states, as that of the tables
//! does. That also lets recovery take over from direct code. The passes follow no paper.
//!
//! Thomas J. Pennello, "Very fast LR parsing", SIGPLAN Symposium on Compiler Construction, 1986.

mod alike;
mod blocks;
mod carrying;
mod entries;
mod flow;
mod fused;
mod inlining;
mod nesting;
mod plan;
mod sharing;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use self::blocks::{Alike, Block, Exit, Label, Program, Switch};
use super::module::Module;
use super::rust_text::{comment, number};
use crate::automaton::StateId;
use crate::collections::Id;
use crate::limits;

/// rustc overflows its stack on labelled blocks that nest a few times deeper than this.
const MOST_FUSED_LABELS: usize = 400;

pub struct Direct<'a> {
    module: &'a Module<'a>,
    alike: Alike,
}

impl<'a> Direct<'a> {
    /// Whether one function would also be quick to compile. The states that skip chains count
    /// here: an expression grammar of a dozen levels may double its states with them.
    pub fn is_small(module: &Module) -> bool {
        module.machine.states.len() <= limits::FUSED_STATES
    }

    /// The body of one function that holds the whole parser. None if it would be too large.
    pub fn fused(module: &'a Module<'a>) -> Option<TokenStream> {
        if module.table.rows.len() > limits::FUSED_STATES {
            return None;
        }
        let starts: Vec<StateId> = if module.is_stream {
            entries::choose(module)
        } else {
            module.machine.states.ids().take(module.grammar.starts.len()).collect()
        };
        let (program, alike) =
            alike::join(module, &sharing::share(module, plan::plan(module, &starts)));
        let program: Program = inlining::inline(&sharing::share(module, program));
        (program.blocks.len() <= MOST_FUSED_LABELS)
            .then(|| fused::body(&Self { module, alike }, &program, &starts))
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

    /// An expression for the state after a shift to `target`. Where [`alike`] has merged several
    /// shifts, it indexes a table by `token`, since a `match` might be compiled to jumps again.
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

    /// Writes `exit` as a `match`, or returns None if it does not branch.
    fn switch(&self, exit: &Exit, write: impl Fn(&Block) -> TokenStream) -> Option<TokenStream> {
        match exit {
            Exit::OnToken(switch) => {
                Some(arms(&quote!(token), switch, write, |&id| self.module.terminal(id)))
            }
            Exit::OnTop(switch) => Some(arms(&quote!(top), switch, write, |id| number(id.index()))),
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
