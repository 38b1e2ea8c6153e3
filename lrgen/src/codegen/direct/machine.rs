//! The statements with which a direct parser keeps its states, its depth and its place in the input.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::blocks::Alike;
use crate::automaton::StateId;
use crate::codegen::engine::Moves;
use crate::codegen::module::Module;
use crate::codegen::rust_text::number;
use crate::collections::Id;
use crate::grammar::{ProductionId, Symbol, TerminalId};

pub struct Machine<'a> {
    module: &'a Module<'a>,
    alike: Alike,
    keeps_all: bool,
    has_positions: bool,
}

impl<'a> Machine<'a> {
    pub fn new(module: &'a Module<'a>, alike: Alike, keeps_all: bool) -> Self {
        let mut productions = module.grammar.productions.iter();
        let has_positions: bool = productions.any(|production| production.recipe.reads_spans());
        Self { module, alike, keeps_all, has_positions }
    }

    /// Declares the variables, reads the first token, and keeps the first state.
    pub fn start(&self) -> TokenStream {
        let rt = &self.module.names.runtime;
        let place = self.has_positions.then(|| quote!(let mut place = #rt::Place::default();));
        let depth =
            self.module.grammar.options.max_depth.map(|_| quote!(let mut depth: usize = 0;));
        let reading: TokenStream = self.advance(&quote!(start));
        let states: TokenStream = if self.keeps_all {
            quote!(let mut states = #rt::StateStack::default(); #reading states.push(start);)
        } else {
            quote!(let mut states = #rt::Vec::<u16>::new(); let mut top: u16 = start; #reading)
        };
        quote!(#place #depth let mut token: u16; #states)
    }

    /// The error for the next token.
    pub fn rejection(&self) -> TokenStream {
        let (rt, tables) = (&self.module.names.runtime, &self.module.names.tables);
        if self.keeps_all {
            quote!(#rt::reject(&#tables, &mut states, &mut input))
        } else {
            quote!(#rt::reject_by_replay(&#tables, start, input.restarted()))
        }
    }

    /// The state that was kept last.
    pub fn top(&self) -> TokenStream {
        if self.keeps_all { quote!(states.top()) } else { quote!(top) }
    }

    pub fn keep(&self, state: &impl ToTokens, is_shift: bool) -> TokenStream {
        match (self.keeps_all, is_shift) {
            (false, _) => quote!(states.push(top); top = #state;),
            (true, true) => quote!(states.push(#state);),
            (true, false) => quote!(states.push_undoably(#state);),
        }
    }

    pub fn forget(&self, count: usize) -> TokenStream {
        let (rt, count) = (&self.module.names.runtime, number(count));
        if self.keeps_all {
            quote!(states.pop(#count);)
        } else {
            quote!(top = #rt::pop_states(&mut states, #count);)
        }
    }

    /// Returns the statements that read the next token, if they can wait.
    pub fn shift(&self, target: StateId, keeps: bool, moves: &mut Moves) -> Option<TokenStream> {
        let (rt, tables) = (&self.module.names.runtime, &self.module.names.tables);
        moves.add(self.module.grammar.options.max_depth.map(|_| quote! {
            depth += 1;
            if depth > #tables.max_depth { return #rt::Err(#rt::too_deep(#tables.max_depth, input.span())); }
        }));
        if let Some(Symbol::Terminal(terminal)) = self.module.table.symbol(target) {
            moves.shift_token(terminal, &quote!(input.take()));
        }
        let mut state: TokenStream = number(target.index()).into_token_stream();
        if !self.keeps_all && !keeps {
            moves.add(self.has_positions.then(|| quote!(place.pass();)));
            return Some(self.advance(&state));
        }
        if let Some(members) = self.alike.get(&target) {
            moves.add(look_up_state(members));
            state = quote!(state);
        }
        moves.add(self.advance(&state));
        moves.add(keeps.then(|| self.keep(&state, true)));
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

    pub fn reduce(&self, production: ProductionId, moves: &mut Moves) {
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

/// From a table, since a `match` might become jumps again.
fn look_up_state(members: &[(TerminalId, StateId)]) -> TokenStream {
    let mut states: Vec<usize> = Vec::new();
    for (terminal, state) in members {
        states.resize(states.len().max(terminal.index() + 1), 0);
        states[terminal.index()] = state.index();
    }
    let states = states.into_iter().map(number);
    quote!(let state: u16 = (&[#(#states),*])[token as usize];)
}
