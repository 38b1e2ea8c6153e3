//! Writes the blocks of a direct parser as Rust.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::blocks::{Alike, Block, Exit, Label, Move, Program, Switch};
use super::carrying::Carried;
use super::flow::{self, Jumps};
use super::nesting::{Node, nest};
use crate::automaton::StateId;
use crate::codegen::engine::Moves;
use crate::codegen::module::Module;
use crate::codegen::rust_text::number;
use crate::codegen::slots::StackId;
use crate::collections::Id;
use crate::grammar::{ProductionId, Symbol};

/// The body of the function that runs the parser.
pub fn render(module: &Module, program: &Program, alike: &Alike, keeps_all: bool) -> TokenStream {
    let has_positions: bool =
        module.grammar.productions.iter().any(|production| production.recipe.reads_spans());
    let nodes: Vec<Node> = nest(program);
    let carried = Carried::new(module, program, &nodes);
    let writer = Writer { module, alike, carried, keeps_all, has_positions };
    let (rt, tables) = (&module.names.runtime, &module.names.tables);
    let blocks: TokenStream = flow::statements(&writer, program, &nodes);
    let carriers = module.slots.stacks.values.enumerate().filter_map(|(stack, value_type)| {
        let (name, value_type) = (carrier(stack), module.rust_type(value_type.as_ref()?));
        Some(quote!(let mut #name: #value_type;))
    });
    let stacks: TokenStream = module.stacks_type();
    let place = has_positions.then(|| quote!(let mut place = #rt::Place::default();));
    let depth = module.grammar.options.max_depth.map(|_| quote!(let mut depth: usize = 0;));
    let mut first_token: TokenStream = writer.advance(&quote!(start));
    first_token.extend(keeps_all.then(|| writer.keep(&quote!(start), true)));
    let (states, error): (TokenStream, TokenStream) = if keeps_all {
        (
            quote!(let mut states = #rt::StateStack::default();),
            quote!(#rt::reject(&#tables, &mut states, &mut input)),
        )
    } else {
        (
            quote!(let mut states = #rt::Vec::<u16>::new(); let mut top: u16 = start;),
            quote!(#rt::reject_by_replay(&#tables, start, input.restarted())),
        )
    };
    quote! {
        use #rt::Input as _;
        let mut stacks: #stacks = #rt::Default::default();
        #states
        #place
        #depth
        let mut token: u16;
        #first_token
        let mut entry: u16;
        #(#carriers)*
        'parse: { #blocks }
        #rt::Err(#error)
    }
}

/// The variable that carries the top of `stack` over a jump.
fn carrier(stack: StackId) -> Ident {
    format_ident!("carried{}", stack.0)
}

pub struct Writer<'a> {
    module: &'a Module<'a>,
    alike: &'a Alike,
    pub carried: Carried,
    keeps_all: bool,
    has_positions: bool,
}

impl Writer<'_> {
    pub fn describe(&self, label: Label) -> String {
        let (grammar, table) = (self.module.grammar, self.module.table);
        match label {
            Label::State(id) | Label::Shift(id) => {
                table.dfa.items.describe(table.state(id).kernel[0], grammar)
            }
            Label::Reduce(production) => grammar.describe(production, None),
            Label::Goto(nonterminal) => format!("After {}", grammar.nonterminals[nonterminal].name),
        }
    }

    /// Statements, of which the last jumps or returns.
    pub fn block(&self, block: &Block, carried: Option<StackId>, jumps: &Jumps) -> TokenStream {
        let (module, names) = (self.module, &self.module.names);
        let mut moves = Moves::new(module, quote!(stacks));
        if let Some(stack) = carried.filter(|_| block.exit != Exit::Reject) {
            moves.hold(stack, carrier(stack));
        }
        // The next token is read as late as may be: by then, the latest value has reached memory.
        let mut reading: Option<TokenStream> = None;
        for &next in &block.moves {
            if self.needs_token(next) {
                moves.add(reading.take().unwrap_or_default());
            }
            match next {
                Move::Keep { state, is_shift } => {
                    moves.add(self.keep(&number(state.index()), is_shift))
                }
                Move::Forget(count) => moves.add(self.forget(count)),
                Move::Shift { target, keeps } => reading = self.shift(target, keeps, &mut moves),
                Move::Reduce(production) => self.reduce(production, &mut moves),
            }
        }
        moves.add(reading.unwrap_or_default());
        let carried: Option<StackId> = match &block.exit {
            Exit::Jump(label) => self.carried.0.get(label).copied(),
            _ if block.branches().into_iter().any(|branch| self.carried.is_wanted(branch)) => {
                moves.last_held()
            }
            _ => None,
        };
        let write = |branch: &Block| self.block(branch, carried, jumps);
        let rt: &Ident = &names.runtime;
        let exit: TokenStream = match &block.exit {
            Exit::Jump(label) => jumps[label].clone(),
            Exit::OnToken(switch) => {
                cases(&quote!(token), switch, write, |&id| module.terminal(id))
            }
            Exit::OnTop(switch) => {
                let top = if self.keeps_all { quote!(states.top()) } else { quote!(top) };
                cases(&top, switch, write, |state| number(state.index()))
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

    fn keep(&self, state: &impl ToTokens, is_shift: bool) -> TokenStream {
        match (self.keeps_all, is_shift) {
            (false, _) => quote!(states.push(top); top = #state;),
            (true, true) => quote!(states.push(#state);),
            (true, false) => quote!(states.push_undoably(#state);),
        }
    }

    fn forget(&self, count: usize) -> TokenStream {
        let (rt, count) = (&self.module.names.runtime, number(count));
        if self.keeps_all {
            quote!(states.pop(#count);)
        } else {
            quote!(top = #rt::pop_states(&mut states, #count);)
        }
    }

    fn needs_token(&self, next: Move) -> bool {
        match next {
            Move::Shift { .. } => true,
            Move::Reduce(id) => self.module.grammar.productions[id].symbols.is_empty(),
            Move::Keep { .. } | Move::Forget(_) => false,
        }
    }

    /// Returns the statements that read the next token, if they can wait.
    fn shift(&self, target: StateId, keeps: bool, moves: &mut Moves) -> Option<TokenStream> {
        let (rt, tables) = (&self.module.names.runtime, &self.module.names.tables);
        if self.module.grammar.options.max_depth.is_some() {
            moves.add(quote! {
                depth += 1;
                if depth > #tables.max_depth { return #rt::Err(#rt::too_deep(#tables.max_depth, input.span())); }
            });
        }
        if let Some(Symbol::Terminal(terminal)) = self.module.table.symbol(target) {
            moves.shift_token(terminal, &quote!(input.take()));
        }
        let mut state: TokenStream = number(target.index()).into_token_stream();
        if let Some(members) = self.alike.get(&target).filter(|_| keeps || self.keeps_all) {
            let mut states: Vec<usize> = vec![0; self.module.grammar.terminals.len()];
            for (terminal, state) in members {
                states[terminal.index()] = state.index();
            }
            states
                .truncate(states.iter().rposition(|&state| state != 0).map_or(0, |last| last + 1));
            let states = states.into_iter().map(number);
            moves.add(quote!(let state: u16 = (&[#(#states),*])[token as usize];));
            state = quote!(state);
        }
        let reading: TokenStream = self.advance(&state);
        if !self.keeps_all && !keeps {
            moves.add(self.has_positions.then(|| quote!(place.pass();)).unwrap_or_default());
            return Some(reading);
        }
        moves.add(reading);
        moves.add(keeps.then(|| self.keep(&state, true)).unwrap_or_default());
        None
    }

    /// Reads the token after a shift to `state`.
    fn advance(&self, state: &TokenStream) -> TokenStream {
        let (rt, tables) = (&self.module.names.runtime, &self.module.names.tables);
        let place = self.has_positions.then(|| quote!(place.advance(input.span());));
        if self.keeps_all {
            quote! {
                states.mark(#state);
                token = #rt::resolve_soft_keyword(&#tables, &states, #state, input.advance());
                #place
            }
        } else {
            quote!(token = input.advance(); #place)
        }
    }

    fn reduce(&self, production: ProductionId, moves: &mut Moves) {
        moves.reduce(production);
        if self.module.grammar.options.max_depth.is_some() {
            match self.module.grammar.productions[production].symbols.len() {
                0 => moves.add(quote!(depth += 1;)),
                1 => {}
                length => {
                    let popped = number(length - 1);
                    moves.add(quote!(depth -= #popped;));
                }
            }
        }
    }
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
