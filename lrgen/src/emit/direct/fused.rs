//! Writes a direct parser as one function, with its reductions inside.
//!
//! The topmost value is *held* in a variable for as long as a reduction may come next and take it.
//! It goes onto its stack before anything else runs or fails, so nothing can tell the difference.

use lrgen_tables::Nesting;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::blocks::{Arrival, Block, Exit, Instruction, Label, Program};
use super::carrying::Carried;
use super::nesting::{self, Node};
use super::{Direct, flow};
use crate::automaton::StateId;
use crate::collections::{Id, Map};
use crate::compile::machine::{Output, ReductionId, StackId};
use crate::emit::module::Module;
use crate::emit::rust_text::number;
use crate::emit::shared::conditions;
use crate::emit::shared::reductions::{self, Access};
use crate::emit::shared::values::token_value;
use crate::grammar::{Symbol, TerminalId};

/// What makes a jump to each label from the block that is being written.
pub type Jumps = Map<Label, TokenStream>;

pub struct Writer<'a> {
    direct: &'a Direct<'a>,
    pub program: &'a Program,
    carried: Carried,
    access: Access,
}

pub fn body(direct: &Direct, program: &Program, starts: &[StateId]) -> TokenStream {
    let (module, nodes): (&Module, Vec<Node>) = (direct.module, nesting::nest(program));
    let access = Access { values: quote!(parser.values), stack: quote!(&parser.stack) };
    let writer = Writer { direct, program, carried: Carried::new(module, program, &nodes), access };
    let carriers = module.machine.stacks.types.enumerate().map(|(stack, value_type)| {
        let (name, value_type) = (carrier(module, stack), module.rust_type(value_type));
        quote!(let mut #name: #value_type;)
    });
    let rt: &Ident = &module.names.runtime;
    let (selector, beginning) = if module.is_stream {
        (quote!(choice), resumption(module, starts))
    } else {
        (quote!(state), quote!(let mut top: #rt::u16 = 0; let mut token: #rt::u16 = #rt::UNREAD;))
    };
    let blocks: TokenStream = flow::statements(&writer, &nodes, &selector);
    quote! {
        #(#carriers)*
        #beginning
        let mut entry: #rt::u16;
        'parse: { #blocks }
        #rt::Ok(#rt::Halt::Rejected)
    }
}

/// For a stream: runs the driver up to one of the `entries`, and reads the token there.
fn resumption(module: &Module, entries: &[StateId]) -> TokenStream {
    let (rt, entries) = (&module.names.runtime, entries.iter().map(|state| number(state.index())));
    let (reducer, holds) =
        (conditions::reducer(module, &module.signature.kept), conditions::lent(module));
    quote! {
        let outcome = #rt::Parser::run_until(parser, state, &[#(#entries),*], &mut #reducer)?;
        let (state, choice) = match outcome {
            #rt::ControlFlow::Break(halt) => return #rt::Ok(halt),
            #rt::ControlFlow::Continue(entry) => entry,
        };
        let mut top = #rt::Stack::top(&parser.stack);
        let mut token = #rt::Parser::read(parser, state, #holds);
        if token == #rt::UNDECIDED { return #rt::Ok(#rt::Halt::Rejected); }
    }
}

/// The variable that carries the top of `stack` over a jump.
fn carrier(module: &Module, stack: StackId) -> Ident {
    module.variables.numbered("carried", stack.index())
}

impl Writer<'_> {
    /// The block of `label`, after a comment that says where in the grammar it is.
    pub fn labelled(&self, label: Label, jumps: &Jumps) -> TokenStream {
        let (block, comment) = (&self.program.blocks[&label], self.direct.comment(label));
        let statements: TokenStream = self.block(block, self.carried.at(label), jumps);
        let semicolon = block.branches().is_empty().then(|| quote!(;));
        quote!(#comment #statements #semicolon)
    }

    /// Statements, of which the last jumps or returns. `carried` has its top in a variable.
    fn block(&self, block: &Block, carried: Option<StackId>, jumps: &Jumps) -> TokenStream {
        let (module, rt) = (self.direct.module, &self.direct.module.names.runtime);
        let held = carried.map(|stack| (stack, carrier(module, stack)));
        let mut run = Run { writer: self, module, statements: quote!(), held, results: 0 };
        block.instructions.iter().for_each(|&instruction| run.add(instruction));

        let is_wanted = |branch: &&Block| self.carried.is_wanted(branch);
        let carried: Option<StackId> = match &block.exit {
            Exit::Jump(label) => self.carried.at(*label),
            _ => run.held_stack().filter(|_| block.branches().iter().any(is_wanted)),
        };
        let exit: TokenStream = match &block.exit {
            Exit::Jump(label) => jumps[label].clone(),
            Exit::Accept => quote!(return #rt::Ok(#rt::Halt::Accepted)),
            Exit::Reject => {
                let (statements, rejection) = (&run.statements, run.rejection());
                return quote!(#statements #rejection);
            }
            switch => (self.direct)
                .switch(switch, |branch| self.block(branch, carried, jumps))
                .unwrap_or_default(),
        };
        let statements: TokenStream = run.finish(carried);
        quote!(#statements #exit)
    }
}

/// A straight run of instructions.
struct Run<'a> {
    writer: &'a Writer<'a>,
    module: &'a Module<'a>,
    statements: TokenStream,
    /// The variable that has the top of a stack.
    held: Option<(StackId, Ident)>,
    /// How many variables it has declared, so that the next gets a new name.
    results: usize,
}

impl Run<'_> {
    fn add(&mut self, instruction: Instruction) {
        let (rt, holds): (&Ident, _) = (&self.module.names.runtime, conditions::lent(self.module));
        let statement: TokenStream = match instruction {
            Instruction::Push { state, is_undoable } => {
                let push = if is_undoable { quote!(push_undoably) } else { quote!(push) };
                let state = number(state.index());
                quote!(#rt::Stack::#push(&mut parser.stack, #state); top = #state;)
            }
            Instruction::Pop(count) => {
                let count = number(count);
                quote!(#rt::Stack::pop(&mut parser.stack, #count); top = #rt::Stack::top(&parser.stack);)
            }
            Instruction::BeginEmpty => quote!(#rt::Stack::begin_empty(&mut parser.stack);),
            Instruction::Resume => return,
            Instruction::Read(state) => {
                let (state, wait) = (number(state.index()), self.wait());
                quote!(if token == #rt::UNREAD { token = #rt::Parser::read(parser, #state, #holds); #wait })
            }
            Instruction::ReadAfter(production) => {
                let production = number(production.index());
                let read = quote!(#rt::Parser::read_after(parser, #production, #holds));
                let wait: Option<TokenStream> = self.wait();
                quote!(if token == #rt::UNREAD { token = #read; #wait })
            }
            Instruction::Correct(production) => {
                let (production, rejection) = (number(production.index()), self.rejection());
                quote!(if !#rt::Parser::may_reduce(parser, #production, token) { #rejection })
            }
            Instruction::Choose(state) => {
                let (state, rejection) = (number(state.index()), self.rejection());
                let call = quote!(#rt::Parser::choose(parser, #state, token, #holds));
                quote!(let #rt::Some(choice) = #call else { #rejection };)
            }
            Instruction::Nest(Nesting { stack, deepens }) => {
                let stack = number(stack.into());
                quote!(#rt::Parser::nest(parser, #stack, #deepens);)
            }
            Instruction::Shift { valued, arrival } => return self.shift(valued, arrival),
            Instruction::Reduce(id) => return self.reduce(id),
        };
        self.statements.extend(statement);
    }

    fn held_stack(&self) -> Option<StackId> {
        self.held.as_ref().map(|&(stack, _)| stack)
    }

    fn hold(&mut self, stack: StackId, value: &TokenStream) {
        self.results += 1;
        let variable: Ident = self.module.variables.numbered("result", self.results);
        self.statements.extend(quote!(let #variable = #value;));
        self.held = Some((stack, variable));
    }

    /// The statement that puts the held value on its stack by `function`.
    fn store(&self, function: &TokenStream) -> Option<TokenStream> {
        let ((stack, variable), rt) = (self.held.as_ref()?, &self.module.names.runtime);
        let stack: TokenStream = self.writer.access.typed_stack(self.module, *stack);
        Some(quote!(#rt::#function(#stack, #variable);))
    }

    fn release(&mut self) {
        self.statements.extend(self.store(&quote!(push)));
        self.held = None;
    }

    /// Takes the held variable, if it has the top of `stack`. A value that is held for another
    /// stack is pushed there.
    fn claim(&mut self, stack: Option<StackId>) -> Option<Ident> {
        let top = self.held.take_if(|(held, _)| Some(*held) == stack);
        self.release();
        top.map(|(_, variable)| variable)
    }

    /// Ends the run. The top of the stack `carried` is left in that stack's carrier, and any other
    /// held value is pushed.
    fn finish(mut self, carried: Option<StackId>) -> TokenStream {
        let (rt, top) = (&self.module.names.runtime, self.claim(carried));
        let Some(stack) = carried else { return self.statements };
        let (variable, statements) = (carrier(self.module, stack), &self.statements);
        let stack: TokenStream = self.writer.access.typed_stack(self.module, stack);
        match top {
            Some(top) if top == variable => self.statements,
            Some(top) => quote!(#statements #variable = #top;),
            None => quote!(#statements #variable = #rt::pop(#stack);),
        }
    }

    /// Leaves the parse. A held value is first put on its stack, where recovery will look for it.
    fn rejection(&self) -> TokenStream {
        let spill: Option<TokenStream> = self.store(&quote!(spill));
        quote!(#spill break 'parse)
    }

    /// After a read, a stream leaves the parse if the token is undecided.
    fn wait(&self) -> Option<TokenStream> {
        let (rt, rejection) = (&self.module.names.runtime, self.rejection());
        self.module.is_stream.then(|| quote!(if token == #rt::UNDECIDED { #rejection }))
    }

    fn shift(&mut self, valued: Option<TerminalId>, arrival: Option<Arrival>) {
        let (module, rt) = (self.module, &self.module.names.runtime);
        self.release();
        self.statements.extend(quote!(#rt::Parser::shift(parser)?;));
        match valued.and_then(|id| Some((id, module.machine.stacks.of(Symbol::Terminal(id))?))) {
            Some((id, stack)) => {
                self.hold(stack, &token_value(module, id, &quote!(#rt::Parser::take(parser))));
            }
            None if module.extern_type.is_some() => {
                self.statements.extend(quote!(#rt::Parser::release(parser);));
            }
            None => {}
        }
        let state = arrival.map(|arrival| self.writer.direct.arrival(arrival.state)).into_iter();
        let read: TokenStream = if arrival.is_some_and(|arrival| arrival.reads) {
            let (holds, wait) = (conditions::lent(module), self.wait());
            quote!(token = #rt::Parser::read(parser, state, #holds); #wait)
        } else {
            quote!(token = #rt::UNREAD;)
        };
        let push = (arrival.filter(|arrival| arrival.pushes))
            .map(|_| quote!(#rt::Stack::push(&mut parser.stack, state); top = state;));
        self.statements.extend(quote!(#(let state: #rt::u16 = #state;)* #read #push));
    }

    fn reduce(&mut self, id: ReductionId) {
        let reduction = &self.module.machine.reductions[id];
        let top: Option<Ident> = self.claim(reduction.pops.first().map(|&(_, stack)| stack));
        let block: TokenStream = reductions::block(self.module, id, &self.writer.access, top);
        match reduction.output {
            Output::Push(_, stack) => self.hold(stack, &block),
            Output::None | Output::Append(..) => self.statements.extend(block),
        }
    }
}
